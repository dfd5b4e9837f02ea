import * as Plot from "@observablehq/plot";
import type { ColourScale, Panel } from "../figure.ts";
import { svgElement } from "./dom.ts";
import { colourOptions, tickText } from "./panel.ts";
import { colourOf, DASHES, type PageState, visible } from "./state.ts";

const ROW = 18;
const ruler = Object.assign(document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D, {
  font: "12px system-ui, sans-serif",
});

function ramp(colour: ColourScale, width: number): SVGElement {
  const options = {
    label: colour.label,
    width: Math.min(width, 320),
    marginLeft: 20,
    marginRight: 20,
    ticks: 3,
    tickFormat: (value: number) => tickText(value),
  };
  return Plot.legend({ color: colourOptions(colour), ...options }) as SVGElement;
}

/** The key to a figure's panels. It is SVG, so that it is saved with them. */
export function drawLegend(state: PageState, panels: Panel[], width: number): SVGElement {
  if (panels[0]?.kind === "map") return ramp(panels[0].colour, width);
  const all = panels.flatMap((panel) => (panel.kind === "lines" ? visible(state, panel.series) : []));
  let [x, y] = [4, ROW / 2];
  const entries = all
    .filter((series, i) => all.findIndex(({ label }) => label === series.label) === i)
    .slice(0, 40)
    .map((series) => {
      const length = 44 + ruler.measureText(series.label).width;
      if (x > 4 && x + length > width) [x, y] = [4, y + ROW];
      const dots = series.style === "dots";
      const stroke = {
        stroke: colourOf(state, series),
        "stroke-width": dots ? 4 : 2.5,
        "stroke-linecap": "round",
        "stroke-dasharray": dots ? "0 7" : (DASHES[series.style ?? ""] ?? "none"),
      };
      const entry = svgElement(
        "g",
        { transform: `translate(${x},${y})` },
        svgElement("line", { x2: 20, ...stroke }),
        svgElement("text", { x: 26, dy: "0.34em" }, series.label),
      );
      x += length;
      return entry;
    });
  const height = y + ROW / 2;
  return svgElement(
    "svg",
    {
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      fill: "currentColor",
      "font-size": 12,
      "font-family": "system-ui, sans-serif",
    },
    ...entries,
  );
}
