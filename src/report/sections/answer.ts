// The first screen: what the run found and, for a verification, the figure of its worst case.

import { type Answer, splitTraceback } from "../answer.ts";
import { numberColumns } from "../case-verdicts.ts";
import type { Figure } from "../figure.ts";
import { type Content, type Markup, markup } from "../markup.ts";
import { type Statement, worstTone } from "../statements.ts";
import { badge, caseName, type Page, table } from "./parts.ts";

export function banner(statements: Statement[]): Markup {
  const lines = statements.map(({ text, tone }) => markup`<p data-tone="${tone}">${text}</p>\n`);
  return markup`<div class="outcome ${worstTone(statements)}">${lines}</div>`;
}

function adviceLine(line: string): Markup {
  const [text, traceback] = splitTraceback(line);
  const [, label, rest] = text.split(/^(\w+:)/);
  return markup`<p class="step"><strong>${label}</strong>${rest}</p>${
    traceback && markup`<details><summary>Traceback</summary><pre>${traceback}</pre></details>`
  }\n`;
}

function worstFigure(page: Page, { worstCase }: Answer, figures: Figure[]): Content {
  if (!worstCase) return false;
  const { id, verdict, brief } = worstCase;
  const label = verdict === "agrees" ? "Nearest to a limit" : "Worst case";
  return markup`<div id="worst"><h2>${label}: ${caseName(page, id)}</h2>
<p>${badge(verdict)} ${brief}</p>${figures.length ? page.place(figures, id) : markup`<p class="lead">It has no result there to draw.</p>`}</div>`;
}

/** `heading` is the page's own. `figures` show the worst case. */
export function verifyScreen(page: Page, heading: Markup, answer: Answer, figures: Figure[]): Markup {
  const { statements, rows, scores, advice } = answer;
  const { headings, cellsOf } = numberColumns(rows);
  // Numbers take the place of the testbed, as there is no room for both.
  const rest = (brief: string, testbed: string): string[] => (headings.length ? [brief] : [brief, testbed]);
  const cells = rows.map((row) => [
    caseName(page, row.case),
    badge(row.verdict),
    ...cellsOf(row),
    ...rest(row.brief, row.testbed),
  ]);
  const header = [
    "Case",
    "Verdict",
    ...headings.map((own) => own[0].toUpperCase() + own.slice(1)),
    ...rest("Main finding", "Testbed"),
  ];
  return markup`<section id="verdicts" class="verified">
<header>${heading}${banner(statements)}${advice.map(adviceLine)}</header>
${worstFigure(page, answer, figures)}
<div class="rest">${
    rows.length > 0 &&
    table(
      header,
      cells,
      headings.map((_, k) => k + 2),
      "own",
    )
  }
${scores.map((line) => markup`<p class="lead">${line}</p>\n`)}</div></section>`;
}
