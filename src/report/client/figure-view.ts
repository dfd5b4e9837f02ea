import type { Figure, Panel } from "../figure.ts";
import { element } from "./dom.ts";
import { drawLegend } from "./legend.ts";
import { drawPanel } from "./panel.ts";
import { followPointer } from "./pointer.ts";
import { download, figureCsv, figureSvg } from "./save.ts";
import type { PageState } from "./state.ts";

/** Columns are dropped before a panel gets narrower than this. */
const NARROWEST = { lines: 300, map: 230 };

function horizontalRange({ x: axis }: Figure, panels: Panel[]): [number, number] {
  const ends = panels
    .flatMap((panel) => (panel.kind === "map" ? [panel.xs] : panel.series.map(({ x }) => x)))
    .flatMap((x) => [x[0], x[x.length - 1]]);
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

/** One figure on the page: its title, menu, buttons, panels and caption. */
export class FigureView {
  private readonly body = element("div", { class: "drawing" });
  private readonly menu: HTMLSelectElement;

  constructor(
    readonly node: HTMLElement,
    readonly figure: Figure,
    private readonly state: PageState,
  ) {
    const name =
      figure.zoom && !figure.title.startsWith(figure.zoom) ? `${figure.zoom}: ${figure.title}` : figure.title;
    const button = (label: string, save: () => void): HTMLElement =>
      Object.assign(element("button", { type: "button", title: `Save as ${label}` }, label), {
        onclick: save,
      });
    this.menu = element(
      "select",
      { "aria-label": "What to show" },
      ...figure.views.map(({ label }) => element("option", {}, label)),
    );
    this.menu.onchange = () => this.draw();
    const tools = element(
      "div",
      { class: "tools" },
      ...(figure.views.length > 1 ? [this.menu] : []),
      button("SVG", () => {
        this.draw();
        download(name, "svg", "image/svg+xml", figureSvg(name, this.body));
      }),
      button("CSV", () => download(name, "csv", "text/csv", figureCsv(figure, this.panels()))),
    );
    node.append(
      element("div", { class: "heading" }, element("h3", {}, figure.title), tools),
      this.body,
      element("figcaption", {}, figure.caption),
    );
  }

  draw(width: number = this.node.clientWidth): void {
    const { figure, state } = this;
    const panels = this.panels().filter((panel) => panel.kind === "lines" || !state.hidden.has(panel.solver));
    const fit = Math.max(1, Math.floor(width / NARROWEST[panels[0]?.kind ?? "lines"]));
    // Panels that come in pairs stay in pairs.
    const columns = Math.min(figure.columns, panels.length || 1, figure.columns === 4 && fit === 3 ? 2 : fit);
    const range = state.zooms.get(figure.zoom ?? "") ?? horizontalRange(figure, panels);
    // In one column, a difference panel follows the one that it belongs to.
    const paired = columns === 1 && panels.length === 4 && panels[2].kind === "lines" && panels[2].short;
    const plots = (paired ? [0, 2, 1, 3].map((k) => panels[k]) : panels).map((panel) => {
      const plot = drawPanel(state, panel, { width: Math.floor(width / columns), x: figure.x, range });
      followPointer(state, figure, panel, plot);
      return plot;
    });
    const grid = element(
      "div",
      { class: "panels", style: `grid-template-columns:repeat(${columns},minmax(0,1fr))` },
      ...plots,
    );
    this.body.replaceChildren(drawLegend(state, panels, width), grid);
    this.node.dataset.drawn = "true";
  }

  private panels(): Panel[] {
    return this.figure.views[Math.max(0, this.menu.selectedIndex)].panels;
  }
}
