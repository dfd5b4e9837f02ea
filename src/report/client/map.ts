// What is drawn inside the frame of a map.

import * as Plot from "@observablehq/plot";
import type { Axis, ColourScale, MapPanel, Spot } from "../figure.ts";
import { svgElement } from "./dom.ts";

/** It is see-through, so that it suits a light page and a dark one. */
export const ZERO_GREY = "rgba(136, 136, 136, 0.2)";

const PATHS: Record<Spot["symbol"], string> = {
  cross: "M-4,-4L4,4M-4,4L4,-4",
  circle: "M-6.5,0a6.5,6.5 0 1 0 13,0a6.5,6.5 0 1 0 -13,0",
  triangle: "M-5,-5.5L5,0L-5,5.5Z",
  diamond: "M-5.5,0L0,5.5L5.5,0L0,-5.5Z",
  square: "M-4,-4H4V4H-4Z",
};

/** Black on a white edge, which shows on any colour. */
export function symbolOf(symbol: Spot["symbol"]): SVGElement[] {
  const shape = { d: PATHS[symbol], fill: "none", "stroke-linecap": "round", "stroke-linejoin": "round" };
  return [
    svgElement("path", { ...shape, stroke: "#fff", "stroke-width": 3.6 }),
    svgElement("path", { ...shape, stroke: "#000", "stroke-width": 1.5 }),
  ];
}

export function colourOptions({ scheme, type, domain }: ColourScale): Plot.ScaleOptions {
  if (type === "signed") return { scheme, type: "diverging", symmetric: false, domain, clamp: true };
  return { scheme, type: type ?? "linear", domain, clamp: true };
}

/** The range that cells cover, from their centres. */
export function cellRange(values: number[], axis: Axis): [number, number] {
  const [first, last] = [values[0], values[values.length - 1]];
  if (axis.type === "log") {
    const half = (last / first) ** (0.5 / (values.length - 1));
    return [first / half, last * half];
  }
  const half = (last - first) / (values.length - 1) / 2 || 0.5;
  return [first - half, last + half];
}

/** The line between the two signs, on straight lines between the cells' centres. */
function zeroLine({ xs, ys, values }: MapPanel): Plot.Markish {
  const points: number[][] = [];
  for (let i = 1; i < xs.length; i++)
    for (let j = 1; j < ys.length; j++) {
      const corners = [
        [i - 1, j - 1],
        [i, j - 1],
        [i, j],
        [i - 1, j],
      ].map(([a, b]) => [xs[a], ys[b], values[a * ys.length + b] ?? 0]);
      // Where one sign only fades to 0, nothing crosses.
      if (!corners.some(([, , value]) => value < 0)) continue;
      const cuts = corners.flatMap(([x, y, value], k) => {
        const [nextX, nextY, next] = corners[(k + 1) % 4];
        const share = value / (value - next);
        return value > 0 !== next > 0 ? [[x + share * (nextX - x), y + share * (nextY - y)]] : [];
      });
      for (let k = 1; k < cuts.length; k += 2) points.push(cuts[k - 1], cuts[k], [Number.NaN, Number.NaN]);
    }
  return Plot.line(points, { stroke: "#000", strokeWidth: 1.2, strokeLinecap: "round" });
}

/** They may stand on the frame, and so are not cut off at it. */
function spotsMark(spots: Spot[]): Plot.RenderFunction {
  return (_, { x, y }) =>
    svgElement(
      "g",
      { "aria-label": "spots" },
      ...spots.map((spot) =>
        svgElement("g", { transform: `translate(${x?.(spot.x)},${y?.(spot.y)})` }, ...symbolOf(spot.symbol)),
      ),
    );
}

export function mapOptions(panel: MapPanel, x: Axis): Plot.PlotOptions {
  const { xs, ys, values, colour, spots } = panel;
  const [[x1, x2], [y1, y2]] = [cellRange(xs, x), cellRange(ys, panel.y)];
  const floor = colour.type === "log" ? colour.domain[0] : Number.NEGATIVE_INFINITY;
  const shown = (value: number | null): number =>
    value === null || (colour.zero && value === 0) ? Number.NaN : Math.max(floor, value);
  const rows = ys.flatMap((_, j) => xs.map((_, i) => shown(values[i * ys.length + j])));
  // Plot would take the cells to be even in x itself.
  const places = x.type === "log" && {
    x: ys.flatMap(() => xs),
    y: ys.flatMap((y) => xs.map(() => y)),
    fill: rows,
  };
  const cells = { width: xs.length, height: ys.length, x1, x2, y1, y2, ...places };
  return {
    y: { domain: [y1, y2] },
    color: colourOptions(colour),
    marks: [
      colour.zero ? Plot.frame({ fill: ZERO_GREY }) : null,
      Plot.raster(rows, { ...cells, imageRendering: "pixelated" }),
      colour.type === "signed" ? zeroLine(panel) : null,
      spots ? spotsMark(spots) : null,
    ],
  };
}
