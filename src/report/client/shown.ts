// The numbers that a figure shows. The tooltip and the CSV both read them here.

import type { Figure, LinePanel, MapPanel, Panel, Series } from "../figure.ts";
import { cellRange } from "./map.ts";
import { type PageState, visible } from "./state.ts";

export type Range = [from: number, to: number];

/** A figure as the reader has set it. */
export interface Shown {
  figure: Figure;
  /** The chosen view's name, if there are several. */
  view: string;
  /** Without the solvers that are hidden. */
  panels: Panel[];
  range: Range;
}

export interface Point {
  series: Series;
  x: number;
  y: number | null;
  error: number | null;
  /** Its case, in a figure of several. */
  name?: string;
}

export const within = (value: number, [from, to]: Range): boolean => value >= from && value <= to;

function fullRange({ x: axis }: Figure, panels: Panel[]): Range {
  const shaped = panels.flatMap((panel) =>
    panel.kind === "map" && panel.aspect ? cellRange(panel.xs, axis) : [],
  );
  if (shaped.length) return [Math.min(...shaped), Math.max(...shaped)];
  const ends = panels
    .flatMap((panel) => (panel.kind === "map" ? [panel.xs] : panel.series.map(({ x }) => x)))
    .flatMap((x) => (x.length ? [x[0], x[x.length - 1]] : []));
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  if (axis.type === "log") return [low / 1.2, high * 1.2];
  const discrete = panels.some(
    (panel) => panel.kind === "lines" && panel.series.some(({ style }) => style === "points"),
  );
  const room =
    low === high
      ? axis.type === "utc"
        ? 43_200_000
        : Math.abs(low) / 10 || 1
      : discrete
        ? (high - low) / 25
        : 0;
  return [low - room, high + room];
}

export function shownOf(state: PageState, figure: Figure, viewIndex: number): Shown {
  const { label, panels } = figure.views[viewIndex];
  return {
    figure,
    view: figure.views.length > 1 ? label : "",
    panels: visible(state, panels).map((panel) =>
      panel.kind === "map"
        ? panel
        : { ...panel, series: visible(state, panel.series), markers: visible(state, panel.markers) },
    ),
    range: state.zooms.get(figure.zoom ?? "") ?? fullRange(figure, panels),
  };
}

/** The points of each series in a range of x. A gap in a curve is a point, but a case without a value is none. */
export function pointsOf(panel: LinePanel, range: Range): Point[][] {
  return panel.series
    .filter(({ guide }) => !guide)
    .map((series) =>
      series.x
        .map((x, i): Point => {
          const name = (series.names ?? panel.names)?.[i];
          return { series, x, y: series.y[i], error: series.error?.[i] ?? null, name };
        })
        .filter(({ x, y, name }) => within(x, range) && (y !== null || name === undefined)),
    );
}

/** How many points of a curve or a map the page holds, and how many the run folder does. */
export function countsOf(data: Series | MapPanel): { kept: number; stored: number } {
  const kept = "values" in data ? data.xs.length * new Set(data.ys).size : data.x.length;
  return { kept, stored: data.stored ?? kept };
}

/** A sentence for the caption, if the figure has fewer points than the run folder. */
export function describeThinning({ panels }: Shown): string {
  const counts = panels.flatMap((panel) =>
    panel.kind === "map" ? countsOf(panel) : panel.series.map(countsOf),
  );
  const [kept, stored] = (["kept", "stored"] as const).map((key) =>
    counts.reduce((sum, count) => sum + count[key], 0),
  );
  const share = Math.floor((100 * kept) / stored) || "under 1";
  return kept < stored ? ` The figure and its CSV keep ${share}% of the stored points.` : "";
}
