// The tables of a case on the sphere: G in every direction, and linear theory at every wavevector.

import { AXIS_NAMES, type Triple } from "../../../physics/space.ts";
import type { DataTable } from "../../../store/arrow.ts";
import { type Columns, type SolverTables, tableOf } from "../../../store/tables.ts";
import type { BoxObservables } from "../judging/metrics/observables.ts";
import { projectionAxis } from "../judging/projection-axis.ts";
import { leptonToward } from "../physics/lepton-number.ts";
import type { BoxModel } from "../physics/model.ts";
import { type Cells, centreOf, type GrowthMap } from "../solving/stability/chart.ts";
import type { Dispersion, Wave } from "../solving/stability/dispersion.ts";

const DEGREE = Math.PI / 180;
/** Cells of 3 degrees. */
const LONGITUDES: Cells = { first: -178.5, last: 178.5, count: 120 };
const LATITUDES: Cells = { first: -88.5, last: 88.5, count: 60 };

/** The two coordinates of every cell. The second changes faster. */
function cellColumns(x: Cells, y: Cells): [Float64Array, Float64Array] {
  const cells = new Float64Array(x.count * y.count);
  return [
    cells.map((_, row) => centreOf(x, Math.floor(row / y.count))),
    cells.map((_, row) => centreOf(y, row % y.count)),
  ];
}

function tableWith(columns: Columns, vectors: Record<string, Triple> = {}): DataTable {
  const metadata = Object.entries(vectors).map(([key, vector]) => [key, JSON.stringify(vector)]);
  const table = tableOf(columns, (name) => (name.endsWith("_deg") ? "deg" : undefined));
  return { ...table, metadata: Object.fromEntries(metadata) };
}

export function leptonMapTable(model: BoxModel): DataTable {
  const [longitude_deg, latitude_deg] = cellColumns(LONGITUDES, LATITUDES);
  const lepton_per_cm = longitude_deg.map((longitude, row) => {
    const [turn, rise] = [DEGREE * longitude, DEGREE * latitude_deg[row]];
    const velocity: Triple = [
      Math.cos(rise) * Math.cos(turn),
      Math.cos(rise) * Math.sin(turn),
      Math.sin(rise),
    ];
    const lepton = leptonToward(model, velocity);
    // Rounding gives G no sign where the species cancel.
    return Math.abs(lepton) > 1e-13 * model.totalPotentialPerCm ? lepton : 0;
  });
  return tableWith({ longitude_deg, latitude_deg, lepton_per_cm });
}

function growthTable({ along, across, isPolar, x, y, growthRatePerS }: GrowthMap): DataTable {
  const [first, second] = cellColumns(x, y);
  const places: Columns = isPolar
    ? { k_per_cm: first.map(Math.exp), angle_deg: second.map((angle) => Number((angle / DEGREE).toFixed(9))) }
    : { k_along_per_cm: first, k_across_per_cm: second };
  return tableWith({ ...places, growth_rate_per_s: growthRatePerS }, { along, across });
}

function peaksTable(peaks: Wave[]): DataTable {
  const parts = AXIS_NAMES.map((name, i) => [
    `wavevector_${name}_per_cm`,
    Float64Array.from(peaks, ({ wavevectorPerCm }) => wavevectorPerCm[i]),
  ]);
  const growth_rate_per_s = Float64Array.from(peaks, ({ growthRatePerS }) => growthRatePerS);
  return tableOf({ ...Object.fromEntries(parts), growth_rate_per_s });
}

/** `box` is the direction of an evolution. Where it can be, each solver's curve is cut along one and the same line. */
export function sphereTheoryTables(own: BoxObservables, box?: Triple): SolverTables {
  const { theory, alongBox, maps, problem } = own;
  if (!theory) return {};
  const { sphere } = theory;
  const curveTable = ({ kPerCm, growthRatePerS }: Dispersion, line: Triple): DataTable =>
    tableWith(
      { k_per_cm: kPerCm, growth_rate_per_s: growthRatePerS },
      { [sphere ? "along" : "projected_on"]: line },
    );
  const dispersion = (): DataTable => {
    if (box && alongBox) return curveTable(alongBox, box);
    if (!sphere) return curveTable(theory, projectionAxis(problem.species));
    return maps?.cut ? curveTable(maps.cut, maps.near.along) : curveTable(theory, sphere.line);
  };
  return {
    dispersion,
    ...(sphere?.peaks.length && { peaks: () => peaksTable(sphere.peaks) }),
    ...(maps && { "growth-near": () => growthTable(maps.near), "growth-far": () => growthTable(maps.far) }),
  };
}
