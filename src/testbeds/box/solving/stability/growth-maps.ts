// The jobs that map growth over planes of k. Each cell gets the fastest growth that is found in it.

import { LIGHT_SPEED_CM_S } from "../../../../physics/constants.ts";
import { scale3, type Triple } from "../../../../physics/space.ts";
import { buildBoxModel } from "../../physics/model.ts";
import type { TensorScheme } from "../moment/scheme.ts";
import type { BoxWork, Charted, GrowthMaps } from "../work.ts";
import { type Chart, cellOf, type GrowthMap, wavevectorAt } from "./chart.ts";
import { searchOf, wavesOf } from "./closure-sphere.ts";
import { scanDispersion } from "./dispersion.ts";
import { rayGrowthOn } from "./rays/theory.ts";
import { scanPath } from "./resonances.ts";
import { scanLine } from "./ridges.ts";
import { isUnlike, unlikeGrowthOn } from "./unlike/theory.ts";
import type { WaveMatrix } from "./wave-matrix.ts";

/** In lepton potentials, the growth of the faintest ridge that is sought. */
const FAINTEST = 3e-3;

/** `ratesOn` gives each cell's growth over c. A peak that is known gives its own to the cell that it lies in. */
function mapsOf({ charts, peaks }: Charted, ratesOn: (chart: Chart) => Float64Array): GrowthMaps {
  const [near, far] = [charts.near, charts.far].map((chart): GrowthMap => {
    const rates = ratesOn(chart).map((rate) => LIGHT_SPEED_CM_S * rate);
    for (const { wavevectorPerCm, growthRatePerS } of peaks) {
      const cell = cellOf(chart, wavevectorPerCm);
      if (cell !== undefined) rates[cell] = Math.max(rates[cell], growthRatePerS);
    }
    return { ...chart, growthRatePerS: rates };
  });
  return { near, far };
}

/** Far out a ridge is much thinner than a cell. So each row and each column is also searched between the centres. */
export function ridgeRates(chart: Chart, matrix: WaveMatrix, resolution: number): Float64Array {
  const [columns, rows] = [chart.x.count, chart.y.count];
  const rates = new Float64Array(columns * rows);
  const scan = (count: number, step: number, place: (t: number) => [number, number]): void => {
    const path = (t: number): Triple => wavevectorAt(chart, ...place(t));
    // It starts and ends outside, so that a ridge in the outermost cell lies between two samples.
    const places = Array.from({ length: Math.ceil((count + 1) / step) + 1 }, (_, n) => n * step - 1);
    for (const { t, sample } of scanPath(matrix, path, places, resolution)) {
      const [i, j] = place(Math.round(t));
      if (i >= 0 && i < columns && j >= 0 && j < rows)
        rates[i * rows + j] = Math.max(rates[i * rows + j], sample.rate);
    }
  };
  // Frequencies change faster with the direction of k than with its size.
  for (let i = 0; i < columns; i++) scan(rows, 1, (t) => [i, t]);
  for (let j = 0; j < rows; j++) scan(columns, 3, (t) => [t, j]);
  return rates;
}

export function closureMaps(
  work: BoxWork & Charted,
  scheme: TensorScheme,
  signOfLife?: () => void,
): GrowthMaps {
  const model = buildBoxModel(work.problem);
  const [matrix, search, { along }] = [wavesOf(model, scheme), searchOf(model), work.charts.near];
  matrix.onSample = signOfLife;
  const also = scanLine(matrix, search, [0, 0, 0], along).map(({ t }) => t);
  return {
    ...mapsOf(work, (chart) => ridgeRates(chart, matrix, FAINTEST * search.scale)),
    cut: scanDispersion((k) => matrix.at(scale3(k, along)).rate, { ...search, centre: 0, points: 801, also }),
  };
}

export function referenceMaps(work: BoxWork & Charted): GrowthMaps {
  const model = buildBoxModel(work.problem);
  const ratesOn = isUnlike(model) ? unlikeGrowthOn(model, work.peaks) : rayGrowthOn(model);
  return mapsOf(work, (chart) =>
    ratesOn(
      Array.from({ length: chart.x.count }, (_, i) =>
        Array.from({ length: chart.y.count }, (_, j) => wavevectorAt(chart, i, j)),
      ),
    ),
  );
}
