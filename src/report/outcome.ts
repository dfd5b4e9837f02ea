// What a run comes to, in sentences.

import { countSolves, PASSING, type Regression } from "../compare/regression.ts";
import { plural } from "../format.ts";
import { type CaseSummary, census, countLeftOut, type RunSummary } from "../store/summary.ts";
import { type Statement, stated } from "./statements.ts";
import {
  describeCaseLimits,
  describeMissingCrossChecks,
  describeObjections,
  describeReferenceMethods,
  some,
} from "./wording.ts";

function describeFailedSolves(cases: CaseSummary[]): Statement[] {
  const failed = cases.flatMap(({ id, solvers }) =>
    solvers.filter(({ state }) => state === "failed").map(({ name }) => `${id} / ${name}`),
  );
  return failed.length ? stated("bad", `FAILED: ${some(failed)}.`) : [];
}

function describeGuards({ solvers }: Regression): Statement[] {
  const checked = solvers.filter(({ guard }) => guard);
  const fresh = countSolves(solvers.filter(({ change }) => change === "new"));
  if (!checked.length)
    return fresh ? stated("warn", "Nothing in this run was checked against the baseline.") : [];
  const whole = countSolves(
    checked.filter(
      ({ guard, old_curves }) => !guard?.unguarded.length && (!old_curves || guard?.curves?.share === 1),
    ),
  );
  const guarded = checked.reduce((sum, { guard, states = 1 }) => sum + states * (guard?.metrics ?? 0), 0);
  const all = checked.reduce(
    (sum, { guard, states = 1 }) => sum + states * (guard?.unguarded.length ?? 0),
    guarded,
  );
  return stated(
    fresh ? "warn" : "plain",
    `Checked ${guarded} of ${plural(all, "metric")}, and ${whole} of ${plural(countSolves(checked) + fresh, "solve")} in full.`,
  );
}

function describeBaseline(regression: Regression): Statement[] {
  const { solvers, passed } = regression;
  const counts = [...new Set(solvers.map(({ change }) => change))]
    .sort((a, b) => Number(PASSING.includes(a)) - Number(PASSING.includes(b)))
    .map((kind) => `${countSolves(solvers.filter(({ change }) => change === kind))} ${kind}`)
    .join(", ");
  return [
    ...(passed
      ? stated("good", `Matches the baseline: ${counts}.`)
      : stated("bad", `DOES NOT MATCH the baseline: ${counts}.`)),
    ...describeGuards(regression),
  ];
}

function describeExpectations(cases: CaseSummary[]): Statement[] {
  const outcomes = cases.flatMap(({ expectations }) => expectations.map(({ outcome }) => outcome));
  const count = (kind: string): number => outcomes.filter((outcome) => outcome === kind).length;
  const unmet = ["broken", "inconclusive"]
    .filter(count)
    .map((kind) => `${count(kind)} ${kind.toUpperCase()}`);
  const held = `${count("held")} of ${plural(outcomes.length, "expectation")} held`;
  return outcomes.length ? stated(unmet.length ? "bad" : "good", `${[held, ...unmet].join(", ")}.`) : [];
}

/** Counts the verdicts of all the closures and outside solvers together. */
function describeVerdicts(cases: CaseSummary[]): Statement[] {
  const verdicts = cases.flatMap(({ solvers }) =>
    solvers.flatMap(({ kind, verdict }) => (kind === "analytic" ? [] : (verdict ?? []))),
  );
  const counts = [
    ["agrees", "agree"],
    ["differs", "differ"],
    ["inconclusive"],
    ["unchecked"],
    ["not applicable"],
    ["failed"],
  ].flatMap(([verdict, ofSeveral = verdict]) => {
    const count = verdicts.filter((own) => own === verdict).length;
    return count ? [`${count} ${count > 1 ? ofSeveral : verdict}`] : [];
  });
  const tone = verdicts.every((verdict) => verdict === "agrees") ? "good" : "warn";
  return counts.length ? stated(tone, `Verdicts against the reference: ${counts.join(", ")}.`) : [];
}

/** What limits the trust in a run's references and inputs. */
export function describeWarnings({ suite, cases }: Pick<RunSummary, "suite" | "cases">): Statement[] {
  const [unresolved, unchecked] = ["unconverged", "unchecked"].map((wanted) =>
    cases
      .filter(({ certificate: { status, objection } }) => status === wanted && !objection)
      .map(({ id }) => id),
  );
  return stated(
    "warn",
    ...(unresolved.length ? [`INCONCLUSIVE: the reference is unconverged in ${some(unresolved)}.`] : []),
    ...describeObjections(cases).map((clause) => `INCONCLUSIVE: ${clause}.`),
    ...(suite.left_out ? [`Left out: ${plural(countLeftOut(suite), "row")} that could not be used.`] : []),
    ...(unchecked.length
      ? [`The reference is unchecked in ${some(unchecked)}, so there are no error bars.`]
      : []),
  );
}

/** The statements that end a `run` or a `check`. A verification has a verdict sheet instead. */
export function describeRun(summary: RunSummary): Statement[] {
  const [{ suite, regression }, cases] = [summary, census(summary)];
  const checks = [
    ...describeFailedSolves(cases),
    ...(regression ? describeBaseline(regression) : []),
    ...describeExpectations(cases),
  ];
  return [
    ...(checks.length ? checks : stated("plain", "Every solve finished. The suite states no expectations.")),
    ...describeVerdicts(cases),
    ...stated("plain", ...describeCaseLimits(cases)),
    ...describeWarnings({ suite, cases }),
    ...stated("plain", ...describeReferenceMethods(cases), ...describeMissingCrossChecks(cases)),
  ];
}
