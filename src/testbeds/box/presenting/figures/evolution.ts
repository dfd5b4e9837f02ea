import { vectorText } from "../../../../format.ts";
import type { Axis, ColourScale, Figure, LinePanel, MapPanel } from "../../../../report/figure.ts";
import type { CaseData } from "../../../../report/figures/case-data.ts";
import { figureOf, type SolverTable } from "../../../../report/figures/case-data.ts";
import { roundedCell, roundedCoordinate } from "../../../../report/figures/digits.ts";
import { numbers } from "../../../../store/arrow.ts";
import type { BoxSummary } from "../../judging/comparator.ts";
import { summedOver } from "../contents.ts";

export type BoxData = CaseData<BoxSummary>;

export const TIME: Axis = { label: "Time t (ns)" };
export const NUMBER_RATIO: Axis = { label: "Nₑₑ(t) / Nₑₑ(0)" };

/** A map has at most this many rows. */
const MAP_ROWS = 128;

/** On the sphere, a sentence that says which way some quantities are taken. */
export function alongBox({ item }: BoxData, what: string, verb = "is"): string {
  const { direction } = item.certificate;
  return direction ? ` Here ${what} ${verb} along the box, which lies along ${vectorText(direction)}.` : "";
}

export function survivalFigure(data: BoxData): Figure[] {
  const caption = `The box's electron-flavour number over its starting value${summedOver(data.item.inputs.problem)}. The lower panels show each solver minus the reference. The grey band is the reference's error bar. Dotted lines mark the onsets.`;
  const onsets = data.markers(() => "onset_time_ns");
  const panels = data.withDifferences("evolution", "number_ratio", () => NUMBER_RATIO, 1, onsets);
  return figureOf({ title: "Survival against time", caption, ...data.frame(TIME) }, panels);
}

export function coherenceFigure(data: BoxData): Figure[] {
  const panel = (column: string, y: Axis): LinePanel => ({
    kind: "lines",
    y,
    series: data
      .series("evolution", column)
      .map((line) => (y.type === "log" ? { ...line, y: line.y.map((value) => value || null) } : line)),
  });
  const coherence = panel("coherence", { label: "⟨|Eₑₓ|⟩ / N", type: "log" });
  // With no flux there are no phases, and nothing can be unrealizable.
  if (data.item.certificate.tests_no_closure) {
    const caption = "The neutrinos' flavour coherence. An instability shows as a straight rise.";
    return figureOf({ title: "Coherence", caption, ...data.frame(TIME, 1) }, [coherence]);
  }
  const caption = `The first panel is the neutrinos' mean flavour coherence, which rises as a straight line in the linear phase. The second shows how far the worst cell's moments are from those of any real distribution. The others are the mean phases between the moments' off-diagonals. P = χE has no phase of its own.${alongBox(data, "F and P", "are the parts")}`;
  return figureOf({ title: "Coherence, realizability and phases", caption, ...data.frame(TIME) }, [
    coherence,
    panel("realizability_violation", { label: "Most negative eigenvalue / N", domain: [0, 0.01] }),
    panel("phase_ef_rad", { label: "|arg Fₑₓ − arg Eₑₓ| (rad)" }),
    panel("phase_ep_rad", { label: "|arg Pₑₓ − arg Eₑₓ| (rad)" }),
  ]);
}

function mapPanel(
  data: BoxData,
  { solver, table }: SolverTable,
  column: string,
  colour: ColourScale,
): MapPanel {
  const [times, places, values] = ["t_ns", "z_cm", column].map((name) => numbers(table, name));
  const width = times.findIndex((t) => t > times[0]);
  const shown = Math.min(width, MAP_ROWS, 2 * data.buckets);
  const rows = Array.from({ length: shown }, (_, k) => Math.floor(((k + 0.5) * width) / shown));
  const xs = [...times.filter((_, row) => row % width === 0)];
  return {
    kind: "map",
    title: solver,
    solver,
    y: { label: data.item.certificate.direction ? "z, along the box (cm)" : "z (cm)" },
    xs: xs.map(roundedCoordinate),
    ys: rows.map((row) => roundedCoordinate(places[row])),
    values: xs.flatMap((_, i) => rows.map((row) => roundedCell(values[i * width + row]))),
    stored: values.length,
    colour,
  };
}

export function spaceTimeFigure(data: BoxData): Figure[] {
  const tables = data.tablesNamed("space-time");
  const view = (label: string, column: string, colour: ColourScale): Figure["views"][number] => ({
    label,
    panels: tables.map((own) => mapPanel(data, own, column, colour)),
  });
  const views = [
    view("Survival", "number_ratio_nu", { label: "Nₑₑ / Nₑₑ(0)", scheme: "viridis", domain: [0, 1] }),
    view("Coherence", "coherence", { label: "|Eₑₓ| / N", scheme: "magma", domain: [0, 0.5] }),
  ];
  const caption = `Where and when each solver converts the neutrinos' flavour. The map is sampled, so it does not resolve the shortest waves.${alongBox(data, "z", "is the distance")}`;
  return tables.length ? [{ title: "Space-time maps", caption, ...data.frame(TIME, 4), views }] : [];
}
