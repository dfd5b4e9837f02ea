// Sentences that the terminal, the report and the Markdown summary share.

import { otherMethod } from "../compare/certify.ts";
import {
  countSolves,
  type Guard,
  PASSING,
  type Regression,
  type SolverChange,
} from "../compare/regression.ts";
import { formatNumber, plural } from "../format.ts";
import { groupBy } from "../group-by.ts";
import {
  type CaseSummary,
  faultsOf,
  type RunSummary,
  type Score,
  type Verification,
} from "../store/summary.ts";
import type { Tone } from "./statements.ts";

type WordTone = Tone | "info" | "off" | "plain";

const TONES: Record<Exclude<WordTone, "plain">, string[]> = {
  good: ["agrees", "converged", "held", "holds", "unchanged", "improved", "better"],
  info: ["statistical", "new"],
  warn: ["inconclusive", "unconverged", "unchecked", "limit"],
  off: ["differs", "worse"],
  bad: ["failed", "fails", "defect", "broken", "regressed", "missing", "inputs changed"],
};

const LISTED = 5;
/** A table of changes has a row for each solve, up to this many. */
const MOST_ROWS = 200;
const MOST_MOVED = 15;

export const idsOf = (cases: { id: string }[]): string[] => cases.map(({ id }) => id);

/** The first few names of a list. */
export function some(names: string[], most: number = LISTED): string {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${names.length - most} more` : "");
}

/** The rows of a comparison to show: all, or of very many the first that have changed. `rest` says what is not shown. */
export function shownChanges({ solvers }: Pick<Regression, "solvers">): {
  solvers: SolverChange[];
  rest: string[];
} {
  const isSummarised = solvers.some(({ states }) => states);
  if (solvers.length <= MOST_ROWS && !isSummarised) return { solvers, rest: [] };
  const moved = solvers.filter(({ change }) => change !== "unchanged");
  const named = moved.filter(({ states }) => !states);
  const shown = named
    .toSorted((a, b) => Number(PASSING.includes(a.change)) - Number(PASSING.includes(b.change)))
    .slice(0, MOST_MOVED);
  const [same, more] = [countSolves(solvers) - countSolves(moved), countSolves(moved) - shown.length];
  const listed =
    named.length < moved.length
      ? `of which --json lists ${named.length - shown.length}`
      : "which --json lists";
  const hidden = [
    ...(same ? [plural(same, "unchanged solve")] : []),
    ...(more ? [`${more} more changes, ${listed}`] : []),
  ];
  return { solvers: shown, rest: [`Not shown: ${hidden.join(", and ")}.`] };
}

/** How a verdict or status is to be coloured. */
export function toneOf(word: string): WordTone {
  return (Object.keys(TONES) as (keyof typeof TONES)[]).find((tone) => TONES[tone].includes(word)) ?? "plain";
}

export function describeChange({ remarks, moved, states }: SolverChange): string[] {
  const lines = moved.map(
    ({ metric, before, after, tolerance, change }) =>
      `${metric} ${change}: ${formatNumber(before, 6)} -> ${formatNumber(after, 6)} (tolerance ${formatNumber(tolerance, 2)})`,
  );
  return [...(states ? [`This stands for ${plural(states, "state")}.`] : []), ...remarks, ...lines];
}

function describeCurves({ curves, envelope }: Guard): string {
  if (!curves) return envelope ? "the curves' envelope" : "no curves";
  if (curves.share >= 1) return "whole curves";
  const points = `curves to ${formatNumber(curves.to, 3)} ${curves.unit} (${formatNumber(100 * curves.share, 2)}%)`;
  return envelope ? `${points}, then their envelope` : points;
}

/** How much of a solve the comparison could have caught a change in. */
export function describeGuard({ guard, change }: SolverChange): string {
  if (!guard) return change === "new" ? "nothing" : "";
  return `${guard.metrics} of ${plural(guard.metrics + guard.unguarded.length, "metric")}, ${describeCurves(guard)}`;
}

/** Names the cases whose reference did not come from angle bins, if there are any. */
export function describeReferenceMethods(cases: Pick<CaseSummary, "id" | "certificate">[]): string[] {
  return [...groupBy(cases, ({ certificate }) => otherMethod(certificate))].flatMap(([method, own]) =>
    method ? [`The reference is the ${method} result in ${idsOf(own).join(", ")}.`] : [],
  );
}

/** Names the cases whose reference is certified by its convergence study alone, if there are any. */
export function describeMissingCrossChecks(cases: Pick<CaseSummary, "id" | "certificate">[]): string[] {
  const certified = cases.filter(({ certificate }) =>
    ["converged", "statistical"].includes(certificate.status),
  );
  const ids = idsOf(certified.filter(({ certificate }) => certificate.cross_check === "none"));
  return ids.length ? [`No independent method has cross-checked the reference in ${some(ids)}.`] : [];
}

/** Names the cases in which a closure's agreement shows nothing, and those in which linear theory may mislead. */
export function describeCaseLimits(cases: Pick<CaseSummary, "id" | "certificate" | "inputs">[]): string[] {
  const exact = idsOf(
    cases.filter(({ certificate, inputs }) => certificate.tests_no_closure && inputs.closures.length),
  );
  const moving = idsOf(cases.filter(({ certificate }) => certificate.unsteady));
  return [
    ...(exact.length ? [`No closure is tested in ${some(exact)}: all are exact there.`] : []),
    ...(moving.length
      ? [`In ${some(moving)} the start is not steady, so linear theory is only that of a frozen start.`]
      : []),
  ];
}

/** Counts and names the cases that the testbed cannot pose truly, in a clause for each reason. */
export function describeObjections(cases: Pick<CaseSummary, "id" | "certificate">[]): string[] {
  return [...groupBy(cases, ({ certificate }) => certificate.objection)].flatMap(([reason, own]) =>
    reason ? [`${reason} in ${own.length} of ${plural(cases.length, "case")} (${some(idsOf(own))})`] : [],
  );
}

/** When a run was made, and at which commit of its suite's folder. */
export function describeOrigin({ created, versions }: RunSummary): string {
  return `${created.slice(0, 16).replace("T", " ")} UTC${versions.commit ? ` · commit ${versions.commit}` : ""}`;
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

/** A sentence on a closure's defects. There is none for a closure that has no properties to test. */
export function describeProperties(verification: Verification): string | undefined {
  const { closure, properties, strict = true } = verification;
  const faults = faultsOf(verification).map(({ name }) => name);
  if (faults.length)
    return `${closure} ${strict ? "FAILS" : faults.length > 1 ? "has DEFECTS" : "has a DEFECT"}: ${faults.join(", ")}.`;
  if (!properties.length) return undefined;
  return `${closure} has ${properties.every(({ holds }) => holds) ? `all ${properties.length} properties` : "no defect"}.`;
}

/** "holds", or else what kind of failure it is. */
export function propertyWord({ holds, kind }: Verification["properties"][number]): string {
  return holds ? "holds" : (kind ?? "fails");
}
