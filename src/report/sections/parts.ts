import type { Measurement } from "../../compare/metric.ts";
import { formatMeasured } from "../../format.ts";
import { caseLink } from "../anchors.ts";
import type { Figure } from "../figure.ts";
import { type Content, Markup, markup } from "../markup.ts";
import type { Presenters } from "../presenter.ts";
import { toneOf } from "../wording.ts";

/** What every section needs of the page. */
export interface Page {
  presenters: Presenters;
  /** Takes figures for the script to draw, and gives their places. */
  place(figures: Figure[], subject?: string): Markup;
  /** A solver's name beside its colour. */
  solver(name: string): Markup;
  /** By case, the figures of a closure on the reference's own moments. They are made while the case's tables are open. */
  aloneFigures: Map<string, Figure[]>;
  /** The cases that have a section. */
  sections: ReadonlySet<string>;
}

/** A part of the page that has a place in the menu. */
export interface Section {
  id: string;
  title: string;
  body: Content;
}

/** A link, if the case has a section. */
export function caseName({ sections }: Page, id: string): Content {
  return sections.has(id) ? markup`<a href="${caseLink(id)}">${id}</a>` : id;
}

export function badge(word: string, tone: string = toneOf(word)): Markup {
  return markup`<span class="badge ${tone}">${word}</span>`;
}

/** `numeric` lists the columns to align right. On a narrow screen, a table of the kind `stack` puts each cell on a line, after its heading. */
export function table(header: Content[], rows: Content[][], numeric: number[] = [], kind = ""): Markup {
  const align = (k: number): Content => numeric.includes(k) && markup` class="number"`;
  // Markup's text is escaped already.
  const labels = header.map(
    (cell) =>
      kind.includes("stack") &&
      markup` data-label="${new Markup(markup`${cell}`.text.replace(/<[^>]*>/g, ""))}"`,
  );
  return markup`<div class="scroll"><table class="${kind}"><thead><tr>${header.map((cell, k) => markup`<th${align(k)}>${cell}</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr>${row.map((cell, k) => markup`<td${align(k)}${labels[k]}>${cell}</td>`)}</tr>\n`)}</tbody></table></div>`;
}

const inFull = ({ value, uncertainty }: Measurement): string => formatMeasured(value, uncertainty);

export function measured(
  row: Measurement | undefined,
  format: (row: Measurement) => string = inFull,
): Content {
  if (!row) return "";
  const text = format(row);
  if (row.reference_status === "unconverged")
    return markup`<span class="doubtful" title="Unconverged: no verdict rests on it">${text} ?</span>`;
  return row.reference_status === "statistical" && row.value !== null
    ? markup`<span title="Statistical: it holds on average only">${text} ~</span>`
    : text;
}

export function list(items: Content[], kind = ""): Content {
  return (
    items.length > 0 && markup`<ul class="${kind}">${items.map((item) => markup`<li>${item}</li>`)}</ul>`
  );
}
