import type { RunSummary } from "../../store/summary.ts";
import { type Content, type Markup, markup } from "../markup.ts";
import { type Division, divisionsOf, isRanked, standingsTable } from "../standings.ts";
import { caseName, type Page, table } from "./parts.ts";

function leaderboardOf(page: Page, { leaderboard, cases, title }: Division): Markup {
  // An older run has each closure's count of moments among its inputs only.
  const uses = [...new Set(cases.map(({ inputs }) => inputs.closures))].flat();
  const { header, rows, numeric, caption, worstCases } = standingsTable(
    page.presenters(cases[0].inputs).criteria,
    leaderboard.map((row) => ({ moments: uses.find(({ name }) => name === row.closure)?.moments, ...row })),
  );
  return markup`${title && markup`<h3>In the ${title}</h3>`}
<p class="lead">${caption.join(" ")}</p>
${table(
  header.map((heading) => heading.replace(/^[a-z](?=[a-z])/, (letter) => letter.toUpperCase())),
  rows.map((cells, i) =>
    cells.map((cell, k) => {
      const id = worstCases[i][k];
      return k === 1
        ? page.solver(cell)
        : [cell, id && markup` <small>worst in ${caseName(page, id)}</small>`];
    }),
  ),
  numeric,
  "standings",
)}`;
}

export function leaderboards(page: Page, summary: RunSummary): Content {
  return divisionsOf(page.presenters, summary)
    .filter(isRanked)
    .map((division) => leaderboardOf(page, division));
}
