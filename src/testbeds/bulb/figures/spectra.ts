import { formatNumber } from "../../../format.ts";
import { largest, last } from "../../../numerics/series.ts";
import type { Axis, ColourScale, Figure, LinePanel, MapPanel, Series } from "../../../report/figure.ts";
import { figureOf, HELICITY, lines } from "../../../report/figures/case-data.ts";
import { roundedCell, roundedCoordinate, roundedValue } from "../../../report/figures/digits.ts";
import { NEUTRAL } from "../../../report/palette.ts";
import { type DataTable, numbers } from "../../../store/arrow.ts";
import { evenlySpaced } from "../physics/problem.ts";
import type { BulbData } from "./axes.ts";
import { ENERGY, probabilityAxis, RADIUS } from "./axes.ts";

const superscript = (power: number): string =>
  [...String(power)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻").join("");

export function spectraFigures(data: BulbData): Figure[] {
  const { energies, radii } = data.item.inputs.problem;
  const table = data.tablesNamed("spectra")[0]?.table;
  if (energies.points === 1 || !table) return [];
  const energyMeV = numbers(table, "energy_MeV");
  const peak = largest(
    HELICITY.flatMap(({ key }) =>
      ["e", "x"].map((flavour) => largest(numbers(table, `spectrum_${key}_${flavour}_initial`))),
    ),
  );
  const power = Math.floor(Math.log10(peak || 1));
  const scaled = (series: Series): Series => ({
    ...series,
    y: series.y.map((value) => value && roundedValue(value / 10 ** power)),
  });
  const spectra = (["e", "x"] as const).flatMap((flavour) =>
    HELICITY.map(({ key, symbol }): LinePanel => {
      const initial = (from: string, style: Series["style"]): Series => {
        const values = numbers(table, `spectrum_${key}_${from}_initial`);
        return data.curve({ label: `initial ${from} flavour`, colour: NEUTRAL, style }, energyMeV, values);
      };
      const final = data.series("spectra", `spectrum_${key}_${flavour}_final`);
      const series = [initial("e", "dashed"), initial("x", "dotted"), ...final].map(scaled);
      const y = { label: `dṄ/dE (10${superscript(power)} s⁻¹ MeV⁻¹)` };
      return lines(`Final ${symbol}${flavour === "e" ? "ₑ" : "ₓ"}`, y, series);
    }),
  );
  const end = `${formatNumber(radii.end_km)} km`;
  const frame = { x: ENERGY, columns: 2 };
  const ofSpectra = `Number spectra at ${end}. A full swap moves a curve from one grey line to the other.`;
  const ofProbability = `The transition probability at ${end}. The lower panels show each solver minus the reference.`;
  const y = (symbol: string): Axis => ({ ...probabilityAxis(symbol), domain: [0, 1], limits: [-0.5, 1.5] });
  const panels = data.withDifferences("spectra", "p", y);
  return [
    ...figureOf({ title: "Initial and final spectra", caption: ofSpectra, ...frame }, spectra),
    ...figureOf({ title: "Transition probability against energy", caption: ofProbability, ...frame }, panels),
  ];
}

type Cells = Pick<MapPanel, "xs" | "ys" | "values" | "stored">;

const MAP_ENERGIES = 60;

/** Maps of a column against radius and energy, for each solver and helicity. `*` in `column` takes nu and nubar. */
function energyMaps(data: BulbData, name: string, column: string, colour: ColourScale): MapPanel[] {
  return data.tablesNamed(name).flatMap(({ solver, table }) =>
    HELICITY.flatMap(({ key, symbol }): MapPanel[] => {
      const values = numbers(table, column.replace("*", key));
      if (!values.some(Number.isFinite)) return [];
      const cells = cellsOf(data, table, values);
      return [{ kind: "map", title: `${solver}, ${symbol}`, solver, y: ENERGY, ...cells, colour }];
    }),
  );
}

function cellsOf(data: BulbData, table: DataTable, values: Float64Array): Cells {
  const points = data.item.certificate.energies ?? data.item.inputs.problem.energies.points;
  const energies = numbers(table, "energy_MeV").subarray(0, points);
  // A map's rows are evenly spaced, whatever the grid's spacing.
  const rows = Array.from(
    evenlySpaced(energies[0], last(energies), Math.min(points, MAP_ENERGIES, data.buckets)),
    (q) => {
      const distances = energies.map((other) => Math.abs(other - q));
      return distances.indexOf(Math.min(...distances));
    },
  );
  const radii = [...numbers(table, "r_km").filter((_, row) => row % points === 0)];
  return {
    xs: radii.map(roundedCoordinate),
    ys: rows.map((row) => roundedCoordinate(energies[row])),
    values: radii.flatMap((_, i) => rows.map((row) => roundedCell(values[i * points + row]))),
    stored: values.length,
  };
}

export function conversionFigure(data: BulbData): Figure[] {
  if (data.item.inputs.problem.energies.points === 1) return [];
  const colour: ColourScale = { label: "Transition probability", scheme: "viridis", domain: [0, 1] };
  const panels = energyMaps(data, "moments", "p_*", colour);
  const caption =
    "Where in radius and energy each solver converts flavour. The map is sampled at 61 radii, so it does not resolve fast oscillations.";
  return figureOf({ title: "Conversion maps", caption, ...data.frame(RADIUS, 4) }, panels);
}

export function closureMapFigure(data: BulbData): Figure[] {
  const diverging = (label: string): ColourScale => ({ label, scheme: "BuRd", domain: [0, 0] });
  const drive: ColourScale = {
    label: "|E − true E| / |E − F|",
    scheme: "magma",
    type: "log",
    domain: [1e-3, 1],
  };
  const errors: [label: string, column: string, ColourScale][] = [
    ["Drive", "drive_error_*", drive],
    ["Size", "size_error_*", diverging("|E| / |true E| − 1")],
    ["Phase", "phase_error_*_rad", diverging("arg Eₑₓ − arg true Eₑₓ (rad)")],
  ];
  const views = errors.map(([label, column, colour]) => {
    const panels = energyMaps(data, "closure-map", column, colour);
    // A diverging scale spans all but the largest fiftieth, so that a few cells do not wash out the rest.
    const sizes = panels
      .flatMap(({ values }) => values.flatMap((value) => (value === null ? [] : [Math.abs(value)])))
      .sort((a, b) => a - b);
    const reach = sizes[Math.floor(0.98 * sizes.length)] || 1e-12;
    if (!colour.type) colour.domain = [-reach, reach];
    return { label, panels };
  });
  const caption =
    "The closure is given the reference's own F and P, and its E is compared with the true E. Only E − F drives the self-interaction, so watch the drive error: the error in E relative to E − F. Blank cells have no amplitude, or are outside the closure's range.";
  const shown = views.filter(({ panels }) => panels.length);
  const title = `${data.item.id}: the closure alone`;
  return shown.length ? [{ title, caption, ...data.frame(RADIUS, 4), views: shown }] : [];
}
