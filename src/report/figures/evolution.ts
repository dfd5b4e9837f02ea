import type { SolverChange } from "../../compare/regression.ts";
import { formatNumber } from "../../format.ts";
import { numbers, texts } from "../../store/arrow.ts";
import { REFERENCE } from "../../suite/case.ts";
import type { Figure, LinePanel, Series } from "../figure.ts";
import { RUNG_COLOURS } from "../palette.ts";
import { type CaseData, figureOf, HELICITY, RADIUS, thinned } from "./case-data.ts";

const LUMINOSITY = { label: "Lₑₑ(r) / Lₑₑ(start)" };
const radial = (data: CaseData): Pick<Figure, "x" | "zoom" | "columns"> => ({
  x: RADIUS,
  zoom: data.item.id,
  columns: 2,
});

export function luminosityFigure(data: CaseData): Figure[] {
  const caption =
    "The ee luminosity over its starting value, and below, each solver minus the reference. The grey band is the reference's uncertainty. Dotted lines mark the onsets.";
  return figureOf({ title: "Luminosity against radius", caption, ...radial(data) }, [
    ...HELICITY.map(
      ({ key, name }): LinePanel => ({
        kind: "lines",
        title: name,
        y: LUMINOSITY,
        series: data.series("radial", `lum_ratio_${key}`, { digits: 6, detail: 4 }),
        markers: data.onsets(),
      }),
    ),
    ...HELICITY.map(({ key }) => data.difference("radial", `lum_ratio_${key}`, "Difference")),
  ]);
}

export function probabilityFigure(data: CaseData): Figure[] {
  const energy = `${formatNumber(data.item.inputs.problem.probe_energy_MeV)} MeV`;
  const caption =
    "The share of the flux's flavour asymmetry that has been swapped. A value outside 0 to 1 is unphysical.";
  return figureOf({ title: `Transition probability at ${energy}`, caption, ...radial(data) }, [
    ...HELICITY.map(
      ({ key, name, symbol }): LinePanel => ({
        kind: "lines",
        title: name,
        y: { label: `P(${symbol}ₑ → ${symbol}ₓ)`, possible: [0, 1] },
        series: data.series("radial", `p_${key}`, { digits: 4, detail: 2 }),
        markers: data.onsets(),
      }),
    ),
    ...HELICITY.map(({ key }) => data.difference("radial", `p_${key}`, "Difference")),
  ]);
}

export function twinFigure(data: CaseData): Figure[] {
  const { compare, problem } = data.item.inputs;
  const caption = `The neutrinos' transition probability at ${formatNumber(problem.probe_energy_MeV)} MeV in this case, minus that in ${compare.twin}.`;
  const series = data.series("radial", "p_nu_minus_twin", { digits: 3, detail: 2 });
  return figureOf({ title: `Difference from ${compare.twin}`, caption, ...radial(data), columns: 1 }, [
    { kind: "lines", y: { label: "ΔP" }, series, markers: data.onsets() },
  ]);
}

export function ladderFigure(data: CaseData): Figure[] {
  const table = data.table(REFERENCE, "ladder");
  if (!table) return [];
  const { samples } = data.item.inputs.problem.radii;
  const labels = [...new Set(texts(table, "rung"))];
  const top = labels.findLastIndex((label) => !label.includes(","));
  const part = (column: string, k: number): Float64Array =>
    numbers(table, column).subarray(k * samples, (k + 1) * samples);
  const series = (values: (k: number) => Float64Array, digits: number): Series[] =>
    labels.map((label, k) => ({
      label,
      colour: k === top ? "currentColor" : RUNG_COLOURS[k % RUNG_COLOURS.length],
      style: k > top ? "dashed" : undefined,
      ...thinned(part("r_km", k), values(k), data.buckets, digits),
    }));
  const { pointwise_to_km: parting } = data.item.certificate;
  const markers = parting === null ? [] : [{ x: parting, text: "rungs part" }];
  const caption =
    "The reference solved again with fewer angles or moments, looser steps, a finer energy grid, and a second opinion. Below, each minus the reference.";
  return figureOf({ title: "Convergence ladder", caption, ...radial(data) }, [
    ...HELICITY.map(
      ({ key, name }): LinePanel => ({
        kind: "lines",
        title: name,
        y: LUMINOSITY,
        series: series((k) => part(`lum_ratio_${key}`, k), 5),
        markers,
      }),
    ),
    ...HELICITY.map(({ key }): LinePanel => {
      const reference = part(`lum_ratio_${key}`, top);
      return {
        kind: "lines",
        short: true,
        y: { label: "Difference" },
        series: series((k) => part(`lum_ratio_${key}`, k).map((value, i) => value - reference[i]), 3),
      };
    }),
  ]);
}

/** `changes` are this case's rows of a comparison. */
export function overlayFigure(data: CaseData, changes: SolverChange[], against: string): Figure[] {
  const panels = HELICITY.map(({ key, name }, h): LinePanel => {
    const old = changes.flatMap(({ solver, old_curves }): Series[] =>
      old_curves ? [{ label: `${solver}, before`, solver, style: "dots", ...old_curves[h] }] : [],
    );
    const now = data
      .series("radial", `lum_ratio_${key}`, { detail: 2 })
      .map(({ error: _, ...series }) => series);
    return { kind: "lines", title: name, y: LUMINOSITY, series: [...now, ...old] };
  });
  const caption = `Lines are this run. Dots are the points kept of ${against}: where nothing changed, they lie on the lines.`;
  return figureOf({ title: `${data.item.id}: before and now`, caption, ...radial(data) }, panels);
}
