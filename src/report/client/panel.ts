import * as Plot from "@observablehq/plot";
import type { Axis, LinePanel, Panel, Series } from "../figure.ts";
import { svgElement } from "./dom.ts";
import { mapOptions } from "./map.ts";
import { colourOf, DASHES, type PageState } from "./state.ts";
import { fittedSize } from "./text-size.ts";

export type Drawn = (SVGSVGElement | HTMLElement) & Plot.Plot;

export interface Frame {
  width: number;
  x: Axis;
  range: [number, number];
}

const HEIGHTS = { lines: 260, short: 150, map: 210 };
const MARGINS = { right: 14, bottom: 42 };
/** Of the frame of a map that has a shape of its own. */
const TALLEST_MAP = 340;
const LABEL_SIZE = 11.5;
const CENTRED = { labelAnchor: "center", labelArrow: "none" } as const;
/** Asked for fewer, a difference panel may label only its zero, and so have no scale. */
const SHORT_TICKS = 4;

const isExtreme = (value: number): boolean =>
  value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e6);

/** A number with all its digits and a true minus sign, and without thousands separators. */
export function numberText(value: number, withPower = isExtreme(value)): string {
  return (withPower ? value.toExponential() : String(value)).replaceAll("-", "−").replace("e+", "e");
}

export const tickText = (value: number): string =>
  numberText(Number(value.toPrecision(isExtreme(value) ? 4 : 8)), isExtreme(value));

/** What shows in the range of x, with a little room, within the axis's own bounds. */
function verticalRange(
  { y, short }: LinePanel,
  series: Series[],
  [from, to]: Frame["range"],
): [number, number] {
  let [low, high] = y.domain ?? (short ? [0, 0] : [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY]);
  for (const line of series) {
    line.y.forEach((value, i) => {
      if (value === null || line.x[i] < from || line.x[i] > to) return;
      const [below, above] = edges(value, (line.band ?? line.error)?.[i] ?? 0, y);
      [low, high] = [Math.min(low, below), Math.max(high, above)];
    });
  }
  if (!(low <= high)) return [0, 1];
  if (y.limits) [low, high] = [Math.max(low, y.limits[0]), Math.min(high, y.limits[1])];
  if (y.type === "log") return [low / 1.5, high * 1.5];
  const room = 0.04 * (high - low) || 1e-3 * Math.abs(high) || 1e-6;
  return [low - room, high + room];
}

/** The lower and upper edge of a band or bar at one point. A value that is itself out of bounds keeps its place. */
function edges(
  value: number,
  error: number,
  { possible: [least, most] = [-Infinity, Infinity] }: Axis,
): number[] {
  return [Math.min(value, Math.max(least, value - error)), Math.max(value, Math.min(most, value + error))];
}

function seriesMarks(state: PageState, line: Series, axis: Axis): Plot.Markish[] {
  const colour = colourOf(state, line);
  const { x, style } = line;
  const error = line.band ?? line.error;
  const y = line.y.map((value) => value ?? Number.NaN);
  const [y1, y2] = [0, 1].map((side) =>
    y.map((value, i) => edges(value, error?.[i] ?? Number.NaN, axis)[side]),
  );
  const discrete = style === "points" || style === "dots";
  const marks: Plot.Markish[] = [];
  if (error)
    marks.push(
      discrete
        ? Plot.ruleX(x, { x, y1, y2, stroke: colour })
        : Plot.areaY(x, { x, y1, y2, fill: "#888888", fillOpacity: 0.35 }),
    );
  if (style !== "dots")
    marks.push(
      Plot.line(x, {
        x,
        y,
        stroke: colour,
        strokeWidth: colour === "currentColor" ? 1.5 : 1.25,
        strokeDasharray: DASHES[style ?? ""],
      }),
    );
  if (discrete) {
    // All the dots as one path of round, zero-length strokes: thousands of circles would be slow.
    const twice = (values: number[]): number[] => values.flatMap((value) => [value, value, Number.NaN]);
    const size = x.length < 60 ? 6 : x.length < 200 ? 3.5 : 2;
    marks.push(
      Plot.line(twice(x), {
        x: twice(x),
        y: twice(y),
        stroke: colour,
        strokeWidth: size,
        strokeLinecap: "round",
      }),
    );
  }
  return marks;
}

function lineOptions(state: PageState, panel: LinePanel, frame: Frame): Plot.PlotOptions {
  const series = panel.series;
  const middle = (frame.range[0] + frame.range[1]) / 2;
  const markers = (panel.markers ?? []).flatMap((marker, k) => {
    const { x, text } = marker;
    const side =
      x > middle ? ({ textAnchor: "end", dx: -4 } as const) : ({ textAnchor: "start", dx: 4 } as const);
    return [
      Plot.ruleX([x], { stroke: colourOf(state, marker), strokeDasharray: "2 3" }),
      text
        ? Plot.text([x], { x: [x], text: [text], frameAnchor: "top", dy: 16 + 12 * (k % 4), ...side })
        : null,
    ];
  });
  return {
    height: panel.short ? HEIGHTS.short : HEIGHTS.lines,
    y: { type: panel.y.type ?? "linear", domain: verticalRange(panel, series, frame.range) },
    // Broken lines go over solid ones, which show through them.
    marks: [
      Plot.gridY({ ticks: panel.short ? SHORT_TICKS : 5, strokeOpacity: 0.08 }),
      ...series
        .toSorted((a, b) => Number(Boolean(a.style)) - Number(Boolean(b.style)))
        .flatMap((line) => seriesMarks(state, line, panel.y)),
      ...markers,
    ],
  };
}

export function drawPanel(state: PageState, panel: Panel, frame: Frame): Drawn {
  const { marks = [], ...own } =
    panel.kind === "map"
      ? { height: HEIGHTS.map, ...mapOptions(panel, frame.x) }
      : lineOptions(state, panel, frame);
  const short = panel.kind === "lines" && panel.short;
  const logFormat = (domain: number[]): string => (Math.min(...domain) < 1e-4 ? "~e" : "~g");
  const tickFormat = { linear: tickText, log: logFormat(frame.range), utc: undefined }[
    frame.x.type ?? "linear"
  ];
  const aspect = panel.kind === "map" && panel.aspect;
  const [marginLeft, marginTop] = [aspect ? 52 : panel.kind === "map" ? 44 : 66, panel.title ? 24 : 10];
  const room = frame.width - marginLeft - MARGINS.right;
  const inner = aspect ? Math.max(1, Math.min(room, TALLEST_MAP / aspect)) : room;
  if (aspect) own.height = Math.round(aspect * inner) + marginTop + MARGINS.bottom;
  const plot = Plot.plot({
    ...own,
    width: frame.width,
    marginLeft,
    marginRight: MARGINS.right + room - inner,
    marginTop,
    marginBottom: MARGINS.bottom,
    clip: "frame",
    style: { fontSize: `${LABEL_SIZE}px`, background: "transparent", overflow: "visible" },
    ariaLabel: `${panel.title ?? ""} ${panel.y.label} against ${frame.x.label}`.trim(),
    x: { type: frame.x.type ?? "linear", domain: frame.range },
    marks: [
      ...marks,
      Plot.frame({ strokeOpacity: 0.35, clip: false }),
      Plot.axisX({
        ...CENTRED,
        label: frame.x.label,
        labelOffset: 35,
        tickSpacing: 70,
        ticks: frame.x.ticks,
        tickFormat,
      }),
      Plot.axisY({
        ...CENTRED,
        label: panel.y.label,
        ticks: panel.y.ticks ?? (short ? SHORT_TICKS : 5),
        tickFormat: panel.y.type === "log" ? logFormat([...(own.y?.domain ?? [])]) : tickText,
      }),
      panel.title
        ? Plot.text([panel.title], {
            frameAnchor: "top-left",
            dy: -16,
            fontWeight: 600,
            fontSize: fittedSize(panel.title, frame.width - marginLeft, 12.5, 600),
            clip: false,
          })
        : null,
    ],
  });
  const parts = panel.y.label.split(/_\{(.*?)\}/);
  const label = parts.map((part, k) =>
    k % 2 ? svgElement("tspan", { "baseline-shift": "sub", "font-size": "80%" }, part) : part,
  );
  const [xLabel, yLabel] = ["x", "y"].map((axis) =>
    plot.querySelector(`[aria-label="${axis}-axis label"] text`),
  );
  yLabel?.replaceChildren(...label);
  // A label is centred on the frame, which is off the panel's centre.
  xLabel?.setAttribute("font-size", String(fittedSize(frame.x.label, frame.width - marginLeft, LABEL_SIZE)));
  yLabel?.setAttribute("font-size", String(fittedSize(parts.join(""), Number(own.height) - 32, LABEL_SIZE)));
  return plot;
}

/** An axis label as plain text. */
export function plainLabel({ label }: Axis): string {
  return label.replace(/_\{(.*?)\}/g, "_$1");
}
