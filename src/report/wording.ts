// Sentences that the terminal, the report and the Markdown summary share.

import { type Guard, PASSING, type Regression, type SolverChange } from "../compare/regression.ts";
import { formatNumber, plural } from "../format.ts";
import type { CaseSummary, RunSummary, Score, Verification } from "../store/summary.ts";

export type Tone = "good" | "warn" | "bad";
type WordTone = Tone | "info" | "off" | "plain";

const TONES: Record<Exclude<WordTone, "plain">, string[]> = {
  good: ["agrees", "converged", "held", "holds", "unchanged", "improved", "better"],
  info: ["statistical", "new"],
  warn: ["inconclusive", "unconverged", "unchecked"],
  off: ["differs", "worse"],
  bad: ["failed", "fails", "broken", "regressed", "missing", "inputs changed"],
};

/** How a verdict or status is to be coloured. */
export function toneOf(word: string): WordTone {
  return (Object.keys(TONES) as (keyof typeof TONES)[]).find((tone) => TONES[tone].includes(word)) ?? "plain";
}

export function describeChange({ remarks, moved }: SolverChange): string[] {
  const lines = moved.map(
    ({ metric, before, after, tolerance, change }) =>
      `${metric} ${change}: ${formatNumber(before, 6)} -> ${formatNumber(after, 6)} (tolerance ${formatNumber(tolerance, 2)})`,
  );
  return [...remarks, ...lines];
}

function describeCurves({ curves }: Guard): string {
  if (!curves) return "no curves";
  if (curves.share >= 1) return "whole curves";
  return `curves to ${formatNumber(curves.to, 3)} ${curves.unit} (${formatNumber(100 * curves.share, 2)}%)`;
}

/** How much of a solve the comparison could have caught a change in. */
export function describeGuard({ guard, change }: SolverChange): string {
  if (!guard) return change === "new" ? "nothing" : "";
  return `${guard.metrics} of ${plural(guard.metrics + guard.unguarded.length, "metric")}, ${describeCurves(guard)}`;
}

function tallyGuards({ solvers }: Regression): string[] {
  const guards = solvers.flatMap(({ guard }) => guard ?? []);
  const fresh = solvers.filter(({ change }) => change === "new").length;
  if (!guards.length) return fresh ? ["Nothing in this run is guarded."] : [];
  const whole = guards.filter(({ unguarded, curves }) => !unguarded.length && curves?.share === 1).length;
  const guarded = guards.reduce((sum, { metrics }) => sum + metrics, 0);
  const all = guards.reduce((sum, { unguarded }) => sum + unguarded.length, guarded);
  return [
    `It guards ${guarded} of ${plural(all, "metric")}, and ${whole} of ${plural(guards.length + fresh, "solve")} in full.`,
  ];
}

/** Names the cases whose reference did not come from angle bins, if there are any. */
export function describeMethods(cases: Pick<CaseSummary, "id" | "certificate">[]): string[] {
  const ids = cases.filter(({ certificate }) => certificate.method === "multipole").map(({ id }) => id);
  return ids.length ? [`The reference is the multipole result in ${ids.join(", ")}.`] : [];
}

export function rivalsIn(scores: Score[]): string[] {
  return [...new Set(scores.flatMap(({ against }) => Object.keys(against)))];
}

export function tallyScores({ scores }: Verification): string[] {
  return rivalsIn(scores).map((rival) => {
    const count = (outcome: string): number =>
      scores.filter(({ against }) => against[rival] === outcome).length;
    return `Against ${rival}, over all error metrics: ${count("better")} better, ${count("worse")} worse, ${count("inconclusive")} inconclusive.`;
  });
}

/** What a run comes to, the gravest first. */
export function describeOutcome({ cases, verification, regression, exit_code }: RunSummary): {
  sentences: string[];
  tone: Tone;
} {
  const sentences: string[] = [];
  const failed = cases.flatMap(({ id, solvers }) =>
    solvers.filter(({ state }) => state === "failed").map(({ name }) => `${id} / ${name}`),
  );
  if (failed.length) sentences.push(`FAILED: ${failed.join(", ")}.`);
  if (regression) {
    const changes = [...new Set(regression.solvers.map(({ change }) => change))].sort(
      (a, b) => Number(PASSING.includes(a)) - Number(PASSING.includes(b)),
    );
    const counts = changes.map(
      (kind) => `${regression.solvers.filter(({ change }) => change === kind).length} ${kind}`,
    );
    sentences.push(
      `${regression.passed ? "Matches the baseline" : "DOES NOT MATCH the baseline"}: ${counts.join(", ")}.`,
      ...tallyGuards(regression),
    );
  }
  if (verification?.properties.length) {
    const broken = verification.properties.filter(({ holds }) => !holds).map(({ name }) => name);
    sentences.push(
      broken.length
        ? `${verification.closure} FAILS: ${broken.join(", ")}.`
        : `${verification.closure} has all ${verification.properties.length} properties.`,
    );
  }
  for (const { testbed, reason } of verification?.skipped ?? [])
    sentences.push(`It does not apply to the ${testbed}: ${reason}`);
  const withStatus = (status: string): string[] =>
    cases.filter(({ certificate }) => certificate.status === status).map(({ id }) => id);
  const unconverged = withStatus("unconverged");
  if (unconverged.length)
    sentences.push(`INCONCLUSIVE: the reference is unconverged in ${unconverged.join(", ")}.`);
  const outcomes = cases.flatMap(({ expectations }) => expectations.map(({ outcome }) => outcome));
  if (outcomes.length) {
    const unmet = ["broken", "inconclusive"]
      .map((kind) => [kind, outcomes.filter((outcome) => outcome === kind).length] as const)
      .filter(([, count]) => count);
    const held = outcomes.filter((outcome) => outcome === "held").length;
    sentences.push(
      `${[`${held} of ${plural(outcomes.length, "expectation")} held`, ...unmet.map(([kind, count]) => `${count} ${kind.toUpperCase()}`)].join(", ")}.`,
    );
  }
  if (!sentences.length) sentences.push("Every solve finished. The suite states no expectations.");
  const unchecked = withStatus("unchecked");
  if (unchecked.length)
    sentences.push(`The reference is unchecked in ${unchecked.join(", ")}, so there are no error bars.`);
  sentences.push(...describeMethods(cases));
  return { sentences, tone: exit_code ? "bad" : unconverged.length || unchecked.length ? "warn" : "good" };
}
