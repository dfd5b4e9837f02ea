import type { Figure, Panel } from "../figure.ts";
import { element, svgElement } from "./dom.ts";
import { plainLabel } from "./panel.ts";

const TITLE_HEIGHT = 30;

export function download(title: string, extension: string, type: string, content: string): void {
  const url = URL.createObjectURL(new Blob([content], { type }));
  element("a", {
    href: url,
    download: `${title.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "")}.${extension}`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(url), 10_000);
}

/** The drawn legend and panels as one picture, black on white whatever the page's theme. */
export function figureSvg(title: string, body: HTMLElement): string {
  const box = body.getBoundingClientRect();
  const parts = [...body.querySelectorAll("svg")].map((svg) => {
    const { left, top } = svg.getBoundingClientRect();
    return svgElement(
      "g",
      { transform: `translate(${left - box.left},${top - box.top + TITLE_HEIGHT})` },
      svg.cloneNode(true),
    );
  });
  const [width, height] = [Math.ceil(box.width), Math.ceil(box.height) + TITLE_HEIGHT];
  const picture = svgElement(
    "svg",
    {
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      color: "#000",
      "font-family": "system-ui, sans-serif",
    },
    svgElement("rect", { width, height, fill: "#fff" }),
    svgElement("text", { x: 4, y: 19, "font-size": 15, "font-weight": 600 }, title),
    ...parts,
  );
  return new XMLSerializer().serializeToString(picture);
}

/** Text is quoted, and kept from starting as a spreadsheet's formula would. */
function cell(value: string | number | null | undefined): string {
  if (typeof value !== "string") return String(value ?? "");
  return `"${(/^\s*[=+\-@]/.test(value) ? `'${value}` : value).replaceAll('"', '""')}"`;
}

/** One row for each point. The byte-order mark makes spreadsheets read the symbols right. */
export function figureCsv(figure: Figure, panels: Panel[]): string {
  const xOf = (x: number): string | number => (figure.x.type === "utc" ? new Date(x).toISOString() : x);
  const [first] = panels;
  const header =
    first?.kind === "map"
      ? ["panel", figure.x.label, first.y.label, first.colour.label]
      : ["panel", "quantity", "series", figure.x.label, "value", "uncertainty"];
  const rows = panels.flatMap((panel, k) => {
    if (panel.kind === "map")
      return panel.values.map((value, i) => [
        panel.title,
        panel.xs[Math.floor(i / panel.ys.length)],
        panel.ys[i % panel.ys.length],
        value,
      ]);
    // A difference panel belongs to the one above it.
    const title = (panel.short ? panels[k - figure.columns]?.title : panel.title) ?? "";
    return panel.series.flatMap((series) =>
      series.x.map((x, i) => [
        title,
        plainLabel(panel.y),
        series.label,
        xOf(x),
        series.y[i],
        series.error?.[i],
      ]),
    );
  });
  return `\uFEFF${[header, ...rows].map((row) => row.map(cell).join(",")).join("\r\n")}\r\n`;
}
