import { briefOf } from "../../compare/assess.ts";
import { otherMethod } from "../../compare/certify.ts";
import type { Standing } from "../../compare/ranking.ts";
import type { Verdict } from "../../compare/verdict.ts";
import { plural } from "../../format.ts";
import { groupBy } from "../../group-by.ts";
import { type CaseSummary, countLeftOut, type RunSummary } from "../../store/summary.ts";
import { type Content, type Markup, markup } from "../markup.ts";
import type { Division } from "../standings.ts";
import { describeScore, divisionsOf, projectionMark, testsNoClosure } from "../standings.ts";
import {
  describeMissingCrossChecks,
  describeObjections,
  describeReferenceMethods,
  idsOf,
  some,
} from "../wording.ts";
import { badge, caseName, list, type Page, table } from "./parts.ts";

/** With more closures than this, they are the rows of the verdict table and not its columns. */
const WIDE = 4;
const LISTED = 5;
/** The first few names of more cases than this say nothing. */
const MANY = 20;

const namedOrCounted = (ids: string[]): string =>
  ids.length > MANY ? plural(ids.length, "case") : some(ids);

/** Outside solvers take fewer tests, and so have no rank. They come after the closures. */
function solverNames({ cases, leaderboard }: Pick<Division, "cases" | "leaderboard">): string[] {
  const outside = cases.flatMap(({ solvers }) => solvers.filter(({ kind }) => kind === "outside"));
  return [...new Set([...leaderboard.map(({ closure }) => closure), ...outside.map(({ name }) => name)])];
}

function best(page: Page, division: Division): Content {
  const { leaderboard } = division;
  const [first] = leaderboard;
  const named = ({ closure, moments, projected }: Standing): Markup =>
    markup`${page.solver(closure)}${moments ? markup` <small>${plural(moments, "moment")}${projectionMark({ projected })}</small>` : ""} `;
  if (leaderboard.length === 1)
    return markup`<p class="answer">${named(first)}</p><p>It is the only one here.</p>`;
  if (testsNoClosure(division))
    return markup`<p class="answer">Not tested</p><p>Every closure is exact here.</p>`;
  if (first.score === null)
    return markup`<p class="answer">Inconclusive</p><p>No reference has converged far enough to rank them.</p>`;
  const leaders = leaderboard.filter(({ rank }) => rank === 1);
  if (leaders.length === leaderboard.length)
    return markup`<p class="answer">Inconclusive</p><p>All score ${describeScore(first)}.</p>`;
  const reach = (row: Standing, sign: number): number =>
    (row.score ?? 0) + sign * (row.score_uncertainty ?? 0);
  const close = leaderboard.filter((row) => row.rank > 1 && reach(row, 1) >= reach(first, -1));
  return markup`<p class="answer">${leaders.map(named)}</p>
<p>${leaders.length > 1 ? "They tie. The first" : "It"} scores ${describeScore(first)}, and wins ${first.wins} and loses ${first.losses} of ${plural(first.wins + first.losses + first.inconclusive, "test")}.${
    close.length > 0 && ` Within the error bars, ${some(close.map(({ closure }) => closure))} may be as good.`
  }${Boolean(first.projected) && ` It knows only z, so in ${plural(first.projected ?? 0, "case")} it met no wave off one axis.`}${Boolean(first.unchecked) && " This takes an unchecked reference at face value."}</p>`;
}

function weaknesses(page: Page, { leaderboard, cases }: Division): Content {
  const names = solverNames({ cases, leaderboard });
  const lines = names.slice(0, LISTED).map((closure) => {
    const byVerdict = groupBy(cases, ({ solvers }) => solvers.find(({ name }) => name === closure)?.verdict);
    const where = (verdict: string): string[] => idsOf(byVerdict.get(verdict as Verdict) ?? []);
    const parts = [
      ["failed", "fails to run in"],
      ["differs", "differs in"],
      ["not applicable", "does not apply to"],
      ["inconclusive", "inconclusive in"],
      ["unchecked", "unchecked in"],
    ]
      .filter(([verdict]) => where(verdict).length)
      .map(([verdict, words]) => `${words} ${namedOrCounted(where(verdict))}`);
    const absent = cases.filter(({ solvers }) => !solvers.some(({ name }) => name === closure));
    if (absent.length) parts.push(`is not entered in ${namedOrCounted(idsOf(absent))}`);
    const projected = leaderboard.find((row) => row.closure === closure)?.projected;
    return markup`${page.solver(closure)} ${parts.join("; ") || "agrees everywhere"}${Boolean(projected) && `. It got the projection on one axis in ${plural(projected ?? 0, "case")}`}`;
  });
  return [
    list(lines, "bare") || markup`<p>This run has no closures.</p>`,
    names.length > LISTED && markup`<p>The table has the rest.</p>`,
  ];
}

function trust({ cases }: Division): Content {
  const withStatus = (status: string): string[] =>
    cases.filter(({ certificate }) => certificate.status === status).map(({ id }) => id);
  const meanings = [
    ["unconverged", "nothing is concluded from what has not converged"],
    ["unchecked", "no convergence checks were run, so there are no error bars"],
    ["statistical", "the onset and the averages have converged, but single points have not"],
    ["converged", ""],
  ].filter(([status]) => withStatus(status).length);
  const untrusted = withStatus("unconverged").length + withStatus("unchecked").length;
  const ofNone = withStatus("unconverged").length ? "No" : "Not checked";
  const ofSome = untrusted ? `Not in ${plural(untrusted, "case")}` : "Yes, within its error bars";
  const answer = untrusted === cases.length ? ofNone : ofSome;
  return markup`<p class="answer">${answer}</p>${list(
    meanings.map(
      ([status, meaning]) =>
        markup`${badge(status)} ${namedOrCounted(withStatus(status))}${meaning && `: ${meaning}`}`,
    ),
    "bare",
  )}${[...describeObjections(cases).map((clause) => `No verdict is given, since ${clause}.`), ...describeReferenceMethods(cases), ...describeMissingCrossChecks(cases)].map((sentence) => markup`<p>${sentence}</p>`)}`;
}

function verdictTable(page: Page, { cases, leaderboard }: Division): Content {
  if (!cases.length) return false;
  const link = ({ id }: CaseSummary): Content => caseName(page, id);
  const reference = ({ certificate, inputs }: CaseSummary): Markup =>
    markup`${badge(certificate.status)}<small>${page.presenters(inputs).describeCertificate(certificate)}</small>`;
  const cell = (item: CaseSummary, closure: string, terse: boolean): Content => {
    const solver = item.solvers.find(({ name }) => name === closure);
    if (!solver) return "";
    const all = solver.failure ? briefOf(solver) : solver.findings.join("; ");
    return markup`<span title="${all}">${badge(solver.verdict ?? "")}</span>${terse ? solver.projected && markup`<small>projected</small>` : markup`<small>${briefOf(solver)}</small>`}`;
  };
  const closures = solverNames({ cases, leaderboard });
  if (closures.length <= WIDE) {
    const rows = cases.map((item) => [
      link(item),
      reference(item),
      ...closures.map((closure) => cell(item, closure, false)),
    ]);
    const header = ["Case", "Reference", ...closures.map((closure) => page.solver(closure))];
    return table(header, rows, [], "verdicts stack");
  }
  const rows = closures.map((closure) => [
    page.solver(closure),
    ...cases.map((item) => cell(item, closure, true)),
  ]);
  const references = cases.map(({ certificate }) => [
    badge(certificate.status),
    otherMethod(certificate) && markup`<small>${otherMethod(certificate)}</small>`,
  ]);
  return table(["", ...cases.map(link)], [["Reference", ...references], ...rows], [], "verdicts terse stack");
}

/** Every solver's verdicts. A verification is of one closure, so it does not ask which is best. */
export function overview(page: Page, summary: RunSummary): Markup {
  const { notes = [], left_out: leftOut = [] } = summary.suite;
  const parts = divisionsOf(page.presenters, summary).map(
    (division) => markup`${division.title && markup`<h3>In the ${division.title}</h3>`}
<div class="cards">
${!summary.verification && division.leaderboard.length > 0 && markup`<div class="card"><h2>Which closure is best?</h2>${best(page, division)}</div>`}
<div class="card"><h2>Where does each fail?</h2>${weaknesses(page, division)}</div>
<div class="card"><h2>Can the reference be trusted?</h2>${trust(division)}</div>
</div>
${verdictTable(page, { ...division, cases: division.cases.filter(({ id }) => page.sections.has(id)) })}
`,
  );
  return markup`${parts}${list(notes, "notes")}${
    leftOut.length > 0 &&
    markup`<details><summary>${plural(countLeftOut(summary.suite), "row")} left out${summary.suite.more_left_out && `, of which these are the first ${leftOut.length}`}</summary>${list(leftOut, "notes")}</details>`
  }`;
}
