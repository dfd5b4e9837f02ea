import { formatNumber } from "../../../format.ts";
import { largest } from "../../../numerics/series.ts";
import type { Axis, ColourScale, Figure, LinePanel, Series } from "../../../report/figure.ts";
import { figureOf, HELICITY, thinned } from "../../../report/figures/case-data.ts";
import { roundedValue } from "../../../report/figures/digits.ts";
import { NEUTRAL } from "../../../report/palette.ts";
import { type DataTable, numbers } from "../../../store/arrow.ts";
import type { BulbData } from "./axes.ts";
import { ENERGY, energyMaps, probabilityAxis, radial } from "./axes.ts";

const superscript = (power: number): string =>
  [...String(power)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻").join("");

export function spectraFigures(data: BulbData): Figure[] {
  const { energies, radii } = data.item.inputs.problem;
  const [finished] = data.having("spectra", "energy_MeV");
  if (energies.points === 1 || !finished) return [];
  const table = data.table(finished, "spectra") as DataTable;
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
      const initial = (from: string, style: Series["style"]): Series => ({
        label: `initial ${from} flavour`,
        colour: NEUTRAL,
        style,
        ...thinned(energyMeV, numbers(table, `spectrum_${key}_${from}_initial`), data.buckets),
      });
      return {
        kind: "lines",
        title: `Final ${symbol}${flavour === "e" ? "ₑ" : "ₓ"}`,
        y: { label: `dṄ/dE (10${superscript(power)} s⁻¹ MeV⁻¹)` },
        series: [
          initial("e", "dashed"),
          initial("x", "dotted"),
          ...data.series("spectra", `spectrum_${key}_${flavour}_final`),
        ].map(scaled),
      };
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

export function conversionFigure(data: BulbData): Figure[] {
  if (data.item.inputs.problem.energies.points === 1) return [];
  const colour: ColourScale = { label: "Transition probability", scheme: "viridis", domain: [0, 1] };
  const panels = energyMaps(data, data.solvers, "moments", "p_*", colour);
  const caption =
    "Where in radius and energy each solver converts flavour. The map is sampled at 61 radii, so it does not resolve fast oscillations.";
  return figureOf({ title: "Conversion maps", caption, ...radial(data, 4) }, panels);
}

export function closureMapFigure(data: BulbData): Figure[] {
  const solvers = data.item.solvers.map(({ name }) => name);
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
    const panels = energyMaps(data, solvers, "closure-map", column, colour);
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
  return shown.length ? [{ title, caption, ...radial(data, 4), views: shown }] : [];
}
