import type { Figure, LinePanel, MapPanel, Panel } from "../figure.ts";
import { element } from "./dom.ts";
import { type Drawn, plainLabel, tickText } from "./panel.ts";
import { colourOf, type PageState, visible } from "./state.ts";

/** A shorter drag is a click. */
const DRAG_PIXELS = 6;
const tip = element("div", { class: "tip", role: "status", hidden: "" });
const band = element("div", { class: "selection", hidden: "" });

function nearest(values: number[], target: number): number {
  return values.reduce(
    (best, value, i) => (Math.abs(value - target) < Math.abs(values[best] - target) ? i : best),
    0,
  );
}

const valueText = (value: number | null): string => (value === null ? "none" : tickText(value));

function lineReadout(state: PageState, figure: Figure, panel: LinePanel, x: number): HTMLElement[] {
  const xText = (value: number): string =>
    figure.x.type === "utc" ? new Date(value).toISOString().slice(0, 16).replace("T", " ") : tickText(value);
  // Each series is thinned on its own, so each value is given with the x that it belongs to.
  const rows = visible(state, panel.series)
    .slice(0, 20)
    .map((series) => {
      const i = nearest(series.x, x);
      const error = series.error?.[i];
      const name = element(
        "span",
        { class: "solver" },
        element("i", { style: `background:${colourOf(state, series)}` }),
        series.label,
      );
      return element(
        "tr",
        {},
        element("td", {}, name),
        element("td", {}, xText(series.x[i])),
        element("td", {}, valueText(series.y[i]) + (error ? ` ± ${tickText(error)}` : "")),
      );
    });
  return [
    element(
      "tr",
      {},
      element("th"),
      element("th", {}, figure.x.label),
      element("th", {}, plainLabel(panel.y)),
    ),
    ...rows,
  ];
}

function mapReadout(figure: Figure, panel: MapPanel, x: number, y: number): HTMLElement[] {
  const [i, j] = [nearest(panel.xs, x), nearest(panel.ys, y)];
  const rows: [string, number | null][] = [
    [figure.x.label, panel.xs[i]],
    [panel.y.label, panel.ys[j]],
    [panel.colour.label, panel.values[i * panel.ys.length + j]],
  ];
  return rows.map(([label, value]) =>
    element("tr", {}, element("th", {}, label), element("td", {}, valueText(value))),
  );
}

/** Shows values under the pointer, and zooms on a drag. */
export function followPointer(state: PageState, figure: Figure, panel: Panel, plot: Drawn): void {
  document.body.append(tip, band);
  const target = plot as HTMLElement;
  const at = (axis: "x" | "y", pixel: number): number => {
    const box = plot.getBoundingClientRect();
    const scale = plot.scale(axis);
    const [low, high] = [...(scale?.range ?? [])].sort((a, b) => a - b);
    const local =
      ((pixel - (axis === "x" ? box.left : box.top)) * Number(plot.getAttribute("width"))) / box.width;
    return Number(scale?.invert?.(Math.min(high, Math.max(low, local))));
  };
  let dragFrom: number | undefined;
  const leave = (): void => {
    dragFrom = undefined;
    tip.hidden = band.hidden = true;
  };

  target.addEventListener("pointermove", ({ clientX, clientY }) => {
    const x = at("x", clientX);
    tip.replaceChildren(
      element(
        "table",
        {},
        ...(panel.kind === "map"
          ? mapReadout(figure, panel, x, at("y", clientY))
          : lineReadout(state, figure, panel, x)),
      ),
    );
    tip.hidden = false;
    const left =
      clientX + 16 + tip.offsetWidth < innerWidth
        ? clientX + 16
        : Math.max(0, clientX - 16 - tip.offsetWidth);
    tip.style.cssText = `left:${left}px;top:${Math.max(0, Math.min(clientY + 12, innerHeight - tip.offsetHeight - 4))}px`;
    const { top, height } = plot.getBoundingClientRect();
    const from = dragFrom ?? clientX;
    band.hidden = false;
    band.style.cssText = `left:${Math.min(from, clientX)}px;width:${Math.abs(from - clientX) || 1}px;top:${top + 10}px;height:${height - 52}px`;
  });
  target.addEventListener("pointerleave", leave);
  const key = figure.zoom;
  if (key === undefined) return;
  target.addEventListener("pointerdown", (event) => {
    dragFrom = event.clientX;
    target.setPointerCapture(event.pointerId);
  });
  target.addEventListener("pointerup", ({ clientX }) => {
    const from = dragFrom ?? clientX;
    leave();
    const [low, high] = [from, clientX]
      .map((pixel) => Number(at("x", pixel).toPrecision(6)))
      .sort((a, b) => a - b);
    if (Math.abs(clientX - from) >= DRAG_PIXELS && high > low) state.setZoom(key, [low, high]);
  });
  target.addEventListener("dblclick", () => state.setZoom(key));
}
