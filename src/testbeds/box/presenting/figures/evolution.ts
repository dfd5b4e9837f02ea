import { lookupIn } from "../../../../compare/verdict.ts";
import type { Axis, ColourScale, Figure, LinePanel, MapPanel, Marker } from "../../../../report/figure.ts";
import type { CaseData } from "../../../../report/figures/case-data.ts";
import { figureOf, HELICITY } from "../../../../report/figures/case-data.ts";
import { roundedCell, roundedCoordinate } from "../../../../report/figures/digits.ts";
import type { DataTable } from "../../../../store/arrow.ts";
import { numbers } from "../../../../store/arrow.ts";
import type { BoxSummary } from "../../judging/comparator.ts";

export type BoxData = CaseData<BoxSummary>;

export const TIME: Axis = { label: "Time t (ns)" };
export const NUMBER_RATIO: Axis = { label: "Nₑₑ(t) / Nₑₑ(0)" };

/** A map has at most this many rows. */
const MAP_ROWS = 128;

const inTime = ({ item }: BoxData, columns: number): Pick<Figure, "x" | "zoom" | "columns"> => ({
  x: TIME,
  zoom: item.id,
  columns,
});

function onsetMarkers({ item, solvers }: BoxData): Marker[] {
  const find = lookupIn(item.metrics);
  return solvers.flatMap((solver) => {
    const x = find(solver, "onset_time_ns")?.value ?? null;
    return x === null ? [] : [{ x, solver }];
  });
}

export function survivalFigure(data: BoxData): Figure[] {
  const caption =
    "The box's electron-flavour number over its starting value. The lower panels show each solver minus the reference. The grey band is the reference's error bar. Dotted lines mark the onsets.";
  return figureOf({ title: "Survival against time", caption, ...inTime(data, 2) }, [
    ...HELICITY.map(
      ({ key, name }): LinePanel => ({
        kind: "lines",
        title: name,
        y: NUMBER_RATIO,
        series: data.series("evolution", `number_ratio_${key}`),
        markers: onsetMarkers(data),
      }),
    ),
    ...HELICITY.map(({ key }) => data.difference("evolution", `number_ratio_${key}`, "Difference")),
  ]);
}

export function coherenceFigure(data: BoxData): Figure[] {
  const panel = (column: string, y: Axis): LinePanel => ({
    kind: "lines",
    y,
    series: data
      .series("evolution", column)
      .map((line) => (y.type === "log" ? { ...line, y: line.y.map((value) => value || null) } : line)),
  });
  const caption =
    "The first panel is the neutrinos' mean flavour coherence, which rises as a straight line in the linear phase. The second shows how far the worst cell's moments are from those of any real distribution. The others are the mean phases between the moments' off-diagonals. P = χE has no phase of its own.";
  return figureOf({ title: "Coherence, realizability and phases", caption, ...inTime(data, 2) }, [
    panel("coherence", { label: "⟨|Eₑₓ|⟩ / N", type: "log" }),
    panel("realizability_violation", { label: "Most negative eigenvalue / N", domain: [0, 0.01] }),
    panel("phase_ef_rad", { label: "|arg Fₑₓ − arg Eₑₓ| (rad)" }),
    panel("phase_ep_rad", { label: "|arg Pₑₓ − arg Eₑₓ| (rad)" }),
  ]);
}

function mapPanel(data: BoxData, solver: string, column: string, colour: ColourScale): MapPanel {
  const table = data.table(solver, "space-time") as DataTable;
  const [times, places, values] = ["t_ns", "z_cm", column].map((name) => numbers(table, name));
  const width = times.findIndex((t) => t > times[0]);
  const shown = Math.min(width, MAP_ROWS, 2 * data.buckets);
  const rows = Array.from({ length: shown }, (_, k) => Math.floor(((k + 0.5) * width) / shown));
  const xs = [...times.filter((_, row) => row % width === 0)];
  return {
    kind: "map",
    title: solver,
    solver,
    y: { label: "z (cm)" },
    xs: xs.map(roundedCoordinate),
    ys: rows.map((row) => roundedCoordinate(places[row])),
    values: xs.flatMap((_, i) => rows.map((row) => roundedCell(values[i * width + row]))),
    stored: values.length,
    colour,
  };
}

export function spaceTimeFigure(data: BoxData): Figure[] {
  const solvers = data.having("space-time", "z_cm");
  const view = (label: string, column: string, colour: ColourScale): Figure["views"][number] => ({
    label,
    panels: solvers.map((solver) => mapPanel(data, solver, column, colour)),
  });
  const views = [
    view("Survival", "number_ratio_nu", { label: "Nₑₑ / Nₑₑ(0)", scheme: "viridis", domain: [0, 1] }),
    view("Coherence", "coherence", { label: "|Eₑₓ| / N", scheme: "magma", domain: [0, 0.5] }),
  ];
  const caption =
    "Where and when each solver converts the neutrinos' flavour. The map is sampled, so it does not resolve the shortest waves.";
  return solvers.length ? [{ title: "Space-time maps", caption, ...inTime(data, 4), views }] : [];
}
