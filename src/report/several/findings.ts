// What a comparison of several runs comes to, in sentences.

import type { Change } from "../../compare/regression.ts";
import { plural } from "../../format.ts";
import { groupBy } from "../../group-by.ts";
import { faultsOf, type RunSummary } from "../../store/summary.ts";
import { answerTo } from "../answer.ts";
import type { Presenters } from "../presenter.ts";
import { describeScore, divisionsOf } from "../standings.ts";
import { type Statement, stated } from "../statements.ts";
import { some } from "../wording.ts";
import type { Step } from "./changes.ts";
import type { InputDifference, LabelledRun } from "./match-cases.ts";
import type { SolverNames } from "./solver-names.ts";

const NAMED = 3;

interface ScoreMove {
  before: number;
  after: number;
  /** The leaderboard's, if there are several. */
  title?: string;
}

/** A solver's score before and after, on each leaderboard on which it moved. */
export type ScoreMoves = (step: Step, solver: string) => ScoreMove[];

export function scoreMoves(presenters: Presenters, merged: RunSummary, nameOf: SolverNames): ScoreMoves {
  const divisions = divisionsOf(presenters, merged);
  return ({ earlier, later }, solver) =>
    divisions.flatMap(({ leaderboard, title }) => {
      const [before = null, after = null] = [earlier, later].map(
        (run) => leaderboard.find(({ closure }) => closure === nameOf(run, solver))?.score,
      );
      return before !== null && after !== null && before !== after ? [{ before, after, title }] : [];
    });
}

function describeScores(moves: ScoreMove[]): string {
  const phrases = moves.map(
    ({ before, after, title }) =>
      `${after > before ? "rose" : "fell"} from ${before.toFixed(3)} to ${after.toFixed(3)}${title ? ` in the ${title}` : ""}`,
  );
  return phrases.length ? ` Its score ${phrases.join("; ")}.` : "";
}

/** The properties that a closure had in one verification, and lacks in the next. */
function lostProperties({ earlier, later }: Step): string[] {
  const [before, after] = [earlier, later].map(({ summary }) => summary.verification);
  if (!before || before.closure !== after?.closure) return [];
  const held = before.properties.filter(({ holds }) => holds).map(({ name }) => name);
  return faultsOf(after).flatMap(({ name }) => (held.includes(name) ? [name] : []));
}

/** The solvers that are worse than in an earlier run, as a heading names them. */
export function describeRegressions(steps: Step[], movesOf: ScoreMoves): string | undefined {
  const found = steps.flatMap((step) => {
    const moved = step.solvers.filter(({ change }) => change === "regressed").map(({ solver }) => solver);
    const closure = step.later.summary.verification?.closure;
    return [
      ...(closure && lostProperties(step).length ? [{ solver: closure, gains: false }] : []),
      ...[...new Set(moved)].map((solver) => {
        const moves = movesOf(step, solver);
        return { solver, gains: moves.length > 0 && moves.every(({ before, after }) => after > before) };
      }),
    ];
  });
  if (!found.length) return undefined;
  const names = some([...new Set(found.map(({ solver }) => solver))], NAMED);
  return `${names} regressed${found.every(({ gains }) => gains) ? " in part" : ""}`;
}

/** The solvers that gave the same in every run that has them. */
export function describeUnchanged(steps: Step[]): Statement[] {
  const rows = steps.flatMap(({ solvers }) => solvers);
  const same = [...groupBy(rows, ({ solver }) => solver)].flatMap(([solver, own]) =>
    own.every(({ change }) => change === "unchanged") ? [solver] : [],
  );
  return same.length ? stated("plain", `Unchanged between the runs: ${some(same)}.`) : [];
}

export function describeStep(step: Step, movesOf: ScoreMoves, differences: InputDifference[]): Statement[] {
  const { earlier, later, solvers: rows } = step;
  const span = `from ${earlier.label} to ${later.label}`;
  const lost = lostProperties(step);
  const differing = new Set(differences.map((difference) => difference.case));
  const changed = [...groupBy(rows, ({ solver }) => solver)].flatMap(([solver, own]) => {
    const where = (change: Change): string[] =>
      own.filter((row) => row.change === change).map((row) => row.case);
    const [worse, better] = [where("regressed"), where("improved")];
    const count = (ids: string[]): string =>
      `${ids.length} of ${plural(own.length, "case")} (${some(ids, NAMED)})`;
    // Where a case's inputs differ, another sentence says so. What is left is a closure's own parameters.
    const retuned = where("inputs changed").filter((id) => !differing.has(id));
    const unmoved = `The parameters of ${solver} changed ${span}, and no error of its verdicts moved beyond its bars.`;
    if (!worse.length && !better.length) return retuned.length ? stated("warn", unmoved) : [];
    const scores = describeScores(movesOf(step, solver));
    if (!worse.length) return stated("good", `${solver} improved ${span} in ${count(better)}.${scores}`);
    const gains = better.length ? `, and improved in ${better.length}` : "";
    return stated("bad", `${solver} REGRESSED ${span} in ${count(worse)}${gains}.${scores}`);
  });
  const loss = `${later.summary.verification?.closure} REGRESSED ${span}: it has lost ${lost.join(", ")}.`;
  return [...(lost.length ? stated("bad", loss) : []), ...changed];
}

/** How the runs' own closures rank: those that were verified, and those of other runs that not every run has. */
export function describeRanking(
  presenters: Presenters,
  merged: RunSummary,
  runs: LabelledRun[],
  nameOf: SolverNames,
): Statement[] {
  const closuresOf = ({ summary }: LabelledRun): string[] =>
    summary.leaderboard.map(({ closure }) => closure);
  const own = new Map(
    runs.flatMap((run) => {
      const verified = run.summary.verification?.closure;
      const names = verified
        ? [verified]
        : closuresOf(run).filter((name) => !runs.every((other) => closuresOf(other).includes(name)));
      return names.map((name) => [nameOf(run, name), name] as const);
    }),
  );
  return divisionsOf(presenters, merged).flatMap(({ leaderboard, title }) => {
    const rows = leaderboard.filter(({ closure, score }) => own.has(closure) && score !== null);
    // The versions of one closure have a sentence of their own.
    if (new Set(rows.map(({ closure }) => own.get(closure))).size < 2) return [];
    const [first, second] = rows;
    const lead = (first.score ?? 0) - (second.score ?? 0);
    const isClose = lead <= (first.score_uncertainty ?? 0) + (second.score_uncertainty ?? 0);
    const scores = some(
      rows.map((row) => `${row.closure} ${describeScore(row)}`),
      NAMED,
    );
    const caveat = isClose ? ` The ${rows.length > 2 ? "first " : ""}two cannot be told apart.` : "";
    return stated("plain", `Scores${title ? ` in the ${title}` : ""}, the best first: ${scores}.${caveat}`);
  });
}

export function describeDifferences(differences: InputDifference[]): Statement[] {
  const kinds = [
    [true, "The INPUTS DIFFER", "Each run's version of such a case is shown apart."],
    [false, "The solvers' settings differ", "Each solver is measured against its own run's reference."],
  ] as const;
  return kinds.flatMap(([apart, opening, meaning]) => {
    const own = differences.filter((difference) => difference.apart === apart);
    if (!own.length) return [];
    const ids = [...new Set(own.map((difference) => difference.case))];
    const example = `${ids.length > 1 ? `in ${ids[0]}, ` : ""}${some(own[0].changes, 1)}`;
    return stated("warn", `${opening} in ${some(ids, NAMED)} (${example}). ${meaning}`);
  });
}

/** The good and bad news of each run's own report. What several runs say alike is said once. */
export function describeRuns(presenters: Presenters, runs: LabelledRun[]): Statement[] {
  const said = new Map<string, { tone: Statement["tone"]; labels: string[] }>();
  for (const { label, summary } of runs) {
    for (const { text, tone } of answerTo(presenters, summary).statements) {
      if (tone !== "plain") said.set(text, { tone, labels: [...(said.get(text)?.labels ?? []), label] });
    }
  }
  return [...said].map(([text, { tone, labels }]) => ({ text: `In ${some(labels)}: ${text}`, tone }));
}
