// A finished run in words, for a program that drives this one, such as the Python package.
import {
  answerOf,
  briefOf,
  describeChange,
  isSurveyed,
  type RunSummary,
  shownChanges,
  surveysOf,
  toneOf,
} from "../index.ts";
import { firstLines } from "./results.ts";

/** The lines on each solver that a check has found changed. */
const MOST_CHANGES = 5;

/** The lines above a table of verdicts, its rows, and the lines below it. */
export function wordingOf(summary: RunSummary): object {
  const { verification, regression } = summary;
  const surveys = surveysOf(summary);
  const rows = summary.cases.flatMap((item) =>
    item.solvers
      .filter(({ verdict }) => verdict)
      .map((solver) => ({
        case: item.id,
        solver: solver.name,
        verdict: solver.verdict,
        finding: briefOf(solver),
        reference_status: item.certificate.status,
        tone: toneOf(solver.verdict ?? ""),
        shown: !isSurveyed(surveys, item) && (!verification || verification.closure === solver.name),
      })),
  );
  const { tone, statements, scores, advice } = answerOf(summary);
  const above = statements.map(({ text }) => text);
  if (verification) return { tone, above, rows, below: [...scores, ...advice] };
  const states = surveys.flatMap(({ states: count, closures }) =>
    closures.map(({ name, brief }) => `Of ${count} states: ${name} ${brief}.`),
  );
  const changes = (regression ? shownChanges(regression).solvers : []).flatMap((row) => {
    const lines = describeChange(row);
    if (row.change === "unchanged" && !lines.length) return [];
    return [`${row.case} / ${row.solver}: ${row.change}`, ...firstLines(lines, MOST_CHANGES)].join("\n  ");
  });
  return { tone, above, rows, below: [...states, ...changes] };
}
