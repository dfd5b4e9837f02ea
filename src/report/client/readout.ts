// What the tooltip says of a place in a panel.

import type { Axis, LinePanel, MapPanel, Panel } from "../figure.ts";
import { element } from "./dom.ts";
import { cellRange } from "./map.ts";
import { type Drawn, numberText, plainLabel } from "./panel.ts";
import { type Point, pointsOf, type Range, type Shown, within } from "./shown.ts";
import { colourOf, type PageState } from "./state.ts";

/** In a panel's own pixels. */
export type Pixel = [x: number, y: number];

export interface Readout {
  rows: HTMLElement[];
  /** The dot that was picked, in a scatter plot. */
  dot?: Pixel;
}

const MOST_ROWS = { curves: 20, dots: 6 };
/** Dots that are closer than this many pixels look like one, and are listed together. */
const OVERLAP = 1;

const valueText = (value: number | null): string => (value === null ? "none" : numberText(value));

const row = (tag: "th" | "td", ...cells: (Node | string)[]): HTMLElement =>
  element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));

const swatch = (colour: string): HTMLElement =>
  element("span", { class: "solver" }, element("i", { style: `background:${colour}` }));

function nearest<Item>(items: Item[], distance: (item: Item) => number): Item | undefined {
  return items.reduce((best, item) => (distance(item) < distance(best) ? item : best), items[0]);
}

function pointRows(
  state: PageState,
  axis: Axis,
  panel: LinePanel,
  points: Point[],
  most: number,
): HTMLElement[] {
  const rows = points
    .slice(0, most)
    .flatMap(({ series, x, y, error, name }, k) => [
      ...(name === points[k - 1]?.name ? [] : [element("tr", {}, element("th", { colspan: 3 }, name ?? ""))]),
      row(
        "td",
        element("span", {}, swatch(colourOf(state, series)), series.label),
        axis.type === "utc" ? new Date(x).toISOString().slice(0, 19).replace("T", " ") : valueText(x),
        valueText(y) + (error && y !== null ? ` ± ${valueText(error)}` : ""),
      ),
    ]);
  const more = points.length > most ? [row("th", `and ${points.length - most} more`)] : [];
  return points.length ? [row("th", "", axis.label, plainLabel(panel.y)), ...rows, ...more] : [];
}

/** Gives the nearest dot in the plane, and any that it hides. */
function dotReader(state: PageState, shown: Shown, panel: LinePanel, plot: Drawn): (at: Pixel) => Readout {
  const [xScale, yScale] = [plot.scale("x"), plot.scale("y")];
  const dots = pointsOf(panel, shown.range)
    .flat()
    .filter(({ y }) => y !== null && within(y, yScale?.domain as Range))
    .map((point) => ({ point, pixel: [xScale?.apply(point.x), yScale?.apply(point.y)] as Pixel }));
  const apart = (a: Pixel, b: Pixel): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
  return (at) => {
    const best = nearest(dots, ({ pixel }) => apart(pixel, at));
    if (!best) return { rows: [] };
    const hidden = dots.filter((dot) => dot !== best && apart(dot.pixel, best.pixel) < OVERLAP);
    const points = [best, ...hidden].map(({ point }) => point);
    return { rows: pointRows(state, shown.figure.x, panel, points, MOST_ROWS.dots), dot: best.pixel };
  };
}

/** Each curve is thinned on its own, so each value is given with the x that it belongs to. */
function curveReader(state: PageState, shown: Shown, panel: LinePanel, plot: Drawn): (at: Pixel) => Readout {
  const curves = pointsOf(panel, shown.range);
  const scale = plot.scale("x");
  return ([across]) => {
    const points = curves.flatMap((own) => nearest(own, ({ x }) => Math.abs(scale?.apply(x) - across)) ?? []);
    return { rows: pointRows(state, shown.figure.x, panel, points, MOST_ROWS.curves) };
  };
}

/** Gives the cell that is drawn at the place, with that cell's own coordinates. */
function mapReader({ figure }: Shown, panel: MapPanel, plot: Drawn): (at: Pixel) => Readout {
  const cell = (values: number[], axis: "x" | "y", pixel: number): number => {
    const [low, high] = cellRange(values, axis === "x" ? figure.x : panel.y).map((end) =>
      plot.scale(axis)?.apply(end),
    );
    return Math.floor((values.length * (pixel - low)) / (high - low));
  };
  const { xs, ys, values } = panel;
  return ([across, down]) => {
    const [i, j] = [cell(xs, "x", across), Math.min(ys.length - 1, Math.max(0, cell(ys, "y", down)))];
    const cells: [string, number | null][] = [
      [figure.x.label, xs[i]],
      [panel.y.label, ys[j]],
      [panel.colour.label, values[i * ys.length + j]],
    ];
    const line = ([label, value]: (typeof cells)[number]): HTMLElement =>
      element("tr", {}, element("th", {}, label), element("td", {}, valueText(value)));
    return { rows: i in xs ? cells.map(line) : [] };
  };
}

export function readerOf(state: PageState, shown: Shown, panel: Panel, plot: Drawn): (at: Pixel) => Readout {
  if (panel.kind === "map") return mapReader(shown, panel, plot);
  const isScatter = panel.series.every(({ style, names, guide }) => style === "dots" || names || guide);
  return (isScatter ? dotReader : curveReader)(state, shown, panel, plot);
}
