import { formatNumber, plural } from "../../format.ts";
import type { CaseSummary, RunSummary } from "../../store/summary.ts";
import { type Content, type Markup, markup } from "../markup.ts";
import { describeCertificate } from "../wording.ts";
import { badge, list, type Page, table } from "./parts.ts";

/** With more closures than this, they are the rows of the verdict table and not its columns. */
const WIDE = 4;
const LISTED = 5;

const some = (names: string[]): string =>
  names.slice(0, LISTED).join(", ") + (names.length > LISTED ? ` and ${names.length - LISTED} more` : "");

function best(page: Page, { leaderboard }: RunSummary): Content {
  if (!leaderboard.length) return markup`<p>This run has no closures.</p>`;
  const leaders = leaderboard.filter(({ rank }) => rank === 1);
  const [first] = leaders;
  if (leaderboard.length === 1)
    return markup`<p class="answer">${page.solver(first.closure)}</p><p>It is the only one in this run.</p>`;
  if (!first.wins)
    return markup`<p class="answer">Inconclusive</p><p>No closure beats another by more than the uncertainty.</p>`;
  return markup`<p class="answer">${leaders.map(({ closure }) => [page.solver(closure), " "])}</p>
<p>${leaders.length > 1 ? "They tie. The first" : "It"} wins ${first.wins} and loses ${first.losses} of ${first.wins + first.losses + first.inconclusive} head-to-head contests on onset, luminosity and spectra. The rest are inconclusive.</p>`;
}

function weaknesses(page: Page, { leaderboard, cases }: RunSummary): Content {
  const lines = leaderboard.slice(0, LISTED).map(({ closure }) => {
    const where = (verdict: string): string[] =>
      cases
        .filter(({ solvers }) =>
          solvers.some((solver) => solver.name === closure && solver.verdict === verdict),
        )
        .map(({ id }) => id);
    const parts = [
      ["failed", "fails to run in"],
      ["differs", "differs in"],
      ["not applicable", "does not apply to"],
      ["inconclusive", "inconclusive in"],
    ]
      .filter(([verdict]) => where(verdict).length)
      .map(([verdict, words]) => `${words} ${some(where(verdict))}`);
    return markup`${page.solver(closure)} ${parts.join("; ") || "agrees everywhere"}`;
  });
  return [
    list(lines, "bare") || markup`<p>This run has no closures.</p>`,
    leaderboard.length > LISTED && markup`<p>The table has the rest.</p>`,
  ];
}

function trust({ cases }: RunSummary): Content {
  const withStatus = (status: string): string[] =>
    cases.filter(({ certificate }) => certificate.status === status).map(({ id }) => id);
  const meanings = [
    ["unconverged", "nothing is concluded from what has not converged"],
    ["unchecked", "no ladder was solved, so there are no error bars"],
    ["statistical", "the onset and the averages hold, single points do not"],
    ["converged", ""],
  ].filter(([status]) => withStatus(status).length);
  const doubted = withStatus("unconverged").length + withStatus("unchecked").length;
  const answer =
    doubted === cases.length
      ? withStatus("unconverged").length
        ? "No"
        : "Not checked"
      : doubted
        ? `Not in ${plural(doubted, "case")}`
        : "Yes, within its error bars";
  return markup`<p class="answer">${answer}</p>${list(
    meanings.map(
      ([status, meaning]) => markup`${badge(status)} ${some(withStatus(status))}${meaning && `: ${meaning}`}`,
    ),
    "bare",
  )}`;
}

function verdictTable(page: Page, { cases, leaderboard }: RunSummary): Markup {
  const link = ({ id }: CaseSummary, i: number): Markup => markup`<a href="#case-${i}">${id}</a>`;
  const reference = ({ certificate }: CaseSummary): Markup =>
    markup`${badge(certificate.status)}<small>${describeCertificate(certificate)}</small>`;
  const cell = (item: CaseSummary, closure: string, terse: boolean): Content => {
    const solver = item.solvers.find(({ name }) => name === closure);
    if (!solver) return "";
    const findings = solver.failure ? solver.failure.cause : solver.findings.join("; ");
    return terse
      ? markup`<span title="${findings}">${badge(solver.verdict ?? "")}</span>`
      : markup`${badge(solver.verdict ?? "")}<small>${findings}</small>`;
  };
  const closures = leaderboard.map(({ closure }) => closure);
  if (closures.length <= WIDE) {
    const rows = cases.map((item, i) => [
      link(item, i),
      reference(item),
      ...closures.map((closure) => cell(item, closure, false)),
    ]);
    return table(
      ["Case", "Reference", ...closures.map((closure) => page.solver(closure))],
      rows,
      [],
      "verdicts",
    );
  }
  const rows = closures.map((closure) => [
    page.solver(closure),
    ...cases.map((item) => cell(item, closure, true)),
  ]);
  return table(
    ["", ...cases.map(link)],
    [["Reference", ...cases.map(({ certificate }) => badge(certificate.status))], ...rows],
    [],
    "verdicts terse",
  );
}

export function overviewSection(page: Page, summary: RunSummary): Markup {
  return markup`<section id="verdicts">
<div class="cards">
<div class="card"><h2>Which closure is best?</h2>${best(page, summary)}</div>
<div class="card"><h2>Where does each fail?</h2>${weaknesses(page, summary)}</div>
<div class="card"><h2>Can the reference be trusted?</h2>${trust(summary)}</div>
</div>
${verdictTable(page, summary)}
</section>`;
}

export function leaderboardSection(page: Page, { leaderboard }: RunSummary): Content {
  const rows = leaderboard.map((row) => [
    row.rank,
    page.solver(row.closure),
    formatNumber(row.score, 2),
    row.wins,
    row.losses,
    row.inconclusive,
    row.agrees,
    row.differs,
    row.not_applicable,
    row.failed,
  ]);
  return (
    leaderboard.length > 1 &&
    markup`<section id="leaderboard"><h2>Leaderboard</h2>
<p class="lead">Every closure meets every other on the onset, luminosity and spectral errors of each case. A win needs a margin beyond both uncertainties. The score is wins minus losses, over contests. The last four columns count cases.</p>
${table(["Rank", "Closure", "Score", "Wins", "Losses", "Inconclusive", "Agrees", "Differs", "Not applicable", "Failed"], rows, [0, 2, 3, 4, 5, 6, 7, 8, 9])}</section>`
  );
}
