import * as Plot from "@observablehq/plot";
import type { ColourScale, MapPanel, Panel, Series } from "../figure.ts";
import { svgElement } from "./dom.ts";
import { colourOptions, symbolOf, ZERO_GREY } from "./map.ts";
import { tickText } from "./panel.ts";
import { colourOf, DASHES, type PageState } from "./state.ts";
import { FONT, fittedSize, textWidth } from "./text-size.ts";

const ROW = 18;
const [SIZE, SAMPLE] = [12, 26];

/** A sample, drawn from x = 0 to 20, and its name. */
interface Entry {
  label: string;
  sample: SVGElement;
}

/** A count or a list. Over less than a few decades, Plot's own logarithmic ticks run into each other. */
function ticksOf({ type, domain: [low, high] }: ColourScale): number | number[] {
  if (type === "signed") return [low, 0, high];
  if (type !== "log" || high > 500 * low) return 3;
  const first = Math.floor(Math.log10(low));
  return [1, 3, 10, 30, 100, 300, 1000, 3000]
    .map((times) => times * 10 ** first)
    .filter((at) => at >= low && at <= high);
}

function ramp(colour: ColourScale, width: number): SVGElement {
  const options = {
    label: colour.label,
    width: Math.min(width, 320),
    marginLeft: 20,
    marginRight: 20,
    ticks: ticksOf(colour),
    tickFormat: (value: number) => tickText(value),
  };
  return Plot.legend({ color: colourOptions(colour), ...options }) as SVGElement;
}

function seriesEntry(state: PageState, series: Series): Entry {
  const dots = series.style === "dots";
  const sample = svgElement("line", {
    x2: 20,
    stroke: colourOf(state, series),
    "stroke-width": dots ? 4 : 2.5,
    "stroke-linecap": "round",
    "stroke-dasharray": dots ? "0 7" : (DASHES[series.style ?? ""] ?? "none"),
  });
  return { label: series.label, sample };
}

function mapEntries({ colour: { zero }, spots = [] }: MapPanel): Entry[] {
  const grey = svgElement("rect", { x: 6, y: -6, width: 14, height: 12, fill: ZERO_GREY });
  return [
    ...(zero ? [{ label: zero, sample: grey }] : []),
    ...spots.map(({ label, symbol }) => ({
      label,
      sample: svgElement("g", { transform: "translate(13,0)" }, ...symbolOf(symbol)),
    })),
  ];
}

/** The key to a figure's panels. It is SVG, so that it is saved with them. */
export function drawLegend(state: PageState, panels: Panel[], width: number): SVGElement {
  const all = panels.flatMap((panel) =>
    panel.kind === "map" ? mapEntries(panel) : panel.series.map((series) => seriesEntry(state, series)),
  );
  const scale = panels[0]?.kind === "map" ? [ramp(panels[0].colour, width)] : [];
  if (scale.length && !all.length) return scale[0];
  let [x, y] = [4, Number(scale[0]?.getAttribute("height") ?? 0) + ROW / 2];
  const entries = all
    .filter((own, i) => all.findIndex(({ label }) => label === own.label) === i)
    .map(({ label, sample }) => {
      const length = SAMPLE + textWidth(label, SIZE) + 18;
      if (x > 4 && x + length > width) [x, y] = [4, y + ROW];
      const entry = svgElement(
        "g",
        { transform: `translate(${x},${y})` },
        sample,
        svgElement(
          "text",
          { x: SAMPLE, dy: "0.34em", "font-size": fittedSize(label, width - SAMPLE - 4, SIZE) },
          label,
        ),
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
      overflow: "visible",
      "font-family": FONT,
    },
    ...scale,
    ...entries,
  );
}
