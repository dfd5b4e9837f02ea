// The phrases that the testbeds' parts of a methods paragraph share.

import type { Certificate } from "../compare/certify.ts";
import { formatNumber, listed, plural } from "../format.ts";
import type { CaseSummary } from "../store/summary.ts";
import type { Cite } from "./credits.ts";

/** What a methods paragraph needs of a testbed. */
export interface Methodical<S extends CaseSummary = CaseSummary> {
  /** Whole sentences on how some of its cases were solved, and on where the standard ones are from. */
  describeMethods(cases: S[], cite: Cite): string[];
}

/** One number, or the least and the greatest. */
export function range(values: number[], digits = 6): string {
  const ends = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  return [...new Set(ends.map((end) => formatNumber(end, digits)))].join(" to ");
}

export function counted(values: number[], one: string, many = `${one}s`): string {
  return `${range(values)} ${range(values) === "1" ? one : many}`;
}

/** Says which of the cases a clause is true of. It is empty if that is the only case. */
export function inCases(count: number, all: number): string {
  if (count < all) return ` in ${plural(count, "case")}`;
  return all > 1 ? " in every case" : "";
}

/** The cases whose reference gave a result, and so has a resolution to quote. */
export function solvedOf<S extends CaseSummary>(cases: S[]): S[] {
  return cases.filter(({ solvers }) => solvers[0].state === "solved");
}

/** Each clause that some cases have, with their count, in the order of `clauses`. */
function tally<Key extends string>(keys: Key[], clauses: Record<Key, string>): string {
  const found = (Object.keys(clauses) as Key[]).filter((key) => keys.includes(key));
  return listed(
    found.map((key) => clauses[key] + inCases(keys.filter((own) => own === key).length, keys.length)),
  );
}

/** What the convergence checks found. */
export function statusSentence(cases: CaseSummary[]): string {
  const checked = solvedOf(cases).filter(({ certificate }) => certificate.status !== "unchecked");
  const accuracies = checked.map(({ inputs }) => inputs.reference.accuracy);
  const keys = cases.map(({ solvers, certificate: { objection, status } }) =>
    solvers[0].state !== "solved" ? "failed" : objection ? "withdrawn" : status,
  );
  const found = tally(keys, {
    converged: "converged",
    statistical: "converged only in its averages",
    unconverged: "did not converge",
    withdrawn: "could not represent the state",
    unchecked: "was not checked for convergence",
    failed: "failed",
  });
  return `${checked.length ? `At a target accuracy of ${range(accuracies)}, the` : "The"} reference ${found}.`;
}

/** What an independent method found, in the cases in which the reference was checked at all. */
export function crossCheckSentence<S extends CaseSummary>(
  cases: S[],
  method: string,
  resultOf: (certificate: S["certificate"]) => NonNullable<Certificate["cross_check"]>,
): string[] {
  const keys = cases.map((item) => (solvedOf([item]).length ? resultOf(item.certificate) : "none"));
  const [agrees, disagrees] = ["agrees", "disagrees"].map((key) => keys.filter((own) => own === key).length);
  const clauses = [
    ...(agrees ? [`agreed${inCases(agrees, keys.length)}`] : []),
    ...(disagrees ? [`disagreed${inCases(disagrees, keys.length)}`] : []),
  ];
  if (!clauses.length) return [];
  const rest = agrees + disagrees < keys.length ? ", and was not made in the rest" : "";
  return [`A cross-check ${method} ${listed(clauses)}${rest}.`];
}

/** The cross-check of a certificate. One from the first release has only `second_opinion`. */
export function crossCheckOf({
  cross_check,
  second_opinion,
}: Certificate): NonNullable<Certificate["cross_check"]> {
  return cross_check ?? (second_opinion ? (second_opinion.agrees ? "agrees" : "disagrees") : "none");
}

/** A published problem, and how to recognise it in any suite. */
export interface Standard<Problem> {
  is(problem: Problem): boolean;
  /** What is taken from where, as in "the beams of X". */
  source(cite: Cite): string;
}

const MOST_NAMED = 6;

/** A sentence on the cases that take something from a published problem. */
export function standardsSentence<S extends CaseSummary>(
  cases: S[],
  standards: Standard<S["inputs"]["problem"]>[],
  cite: Cite,
): string[] {
  const clauses = standards.flatMap(({ is, source }) => {
    const ids = cases.filter(({ inputs }) => is(inputs.problem)).map(({ id }) => id);
    if (!ids.length) return [];
    const subject =
      cases.length === 1 ? "It" : ids.length > MOST_NAMED ? `${ids.length} of them` : listed(ids);
    return `${subject} ${ids.length > 1 ? "have" : "has"} ${source(cite)}`;
  });
  return clauses.length ? [`${cases.length > 1 ? "Of these cases, " : ""}${clauses.join("; ")}.`] : [];
}

/** Whether an input is a published value, to the digits in which that is given. */
export const isNear = (value: number, published: number): boolean =>
  Math.abs(value - published) <= 1e-4 * Math.abs(published);
