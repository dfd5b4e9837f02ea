import { failureOf } from "../failure.ts";
import type { Solved } from "../run/requests.ts";
import { REFERENCE } from "../suite/case.ts";
export interface ReferenceResults<O = unknown> {
  /** The solver that gave it. */
  method: string;
  /** The reference's count of angles or of moments. */
  angles: number;
  /** By ascending count. The last is the reference. */
  rungs: Solved<O>[];
  looserSteps?: Solved<O>;
  /** On a finer grid of whatever else the testbed divides up. */
  finerGrid?: Solved<O>;
  /** The checks along any further axes. Each is the middle rung with one setting changed. */
  variations?: Solved<O>[];
  /** Solves of the same problem by other means, of which the last counts. A testbed may have another kind of opinion. */
  opinions: Solved<O>[];
  /** Whether the last of those is by the reference's own method after all, and so is no cross-check. */
  isOpinionOwnMethod?: boolean;
}

/** The solves of a closure or the analytic solver. */
export interface SolverResults<O = unknown> {
  main: Solved<O>;
  /** With tighter steps. */
  check?: Solved<O>;
  /** On the finer grid. */
  finer?: Solved<O>;
  /** From the reference's start, where that is later. */
  later?: Solved<O>;
}

export interface CaseResults<O = unknown> extends ReferenceResults<O> {
  others: Map<string, SolverResults<O>>;
}

export function referenceOf<O>({ rungs }: ReferenceResults<O>): Solved<O> {
  return rungs[rungs.length - 1];
}

export function observablesOf<O>(results: CaseResults<O> | undefined, solver: string): O | undefined {
  return (
    results && (solver === REFERENCE ? referenceOf(results) : results.others.get(solver)?.main)?.observables
  );
}

/** Every solve behind the reference, with the one that each is read against. */
export function ladderSolves<O>(results: ReferenceResults<O>): [Solved<O>, Solved<O> | undefined][] {
  const { rungs, looserSteps, finerGrid, variations = [], opinions } = results;
  const checks = [looserSteps, finerGrid, ...variations].filter((check) => check !== undefined);
  const remark = results.method === REFERENCE ? ", cross-check" : "";
  return [
    ...rungs.map((rung, i): [Solved<O>, Solved<O>] => [rung, rungs[i - 1]]),
    ...checks.map((check): [Solved<O>, Solved<O>] => [check, rungs[rungs.length - 2]]),
    ...opinions.map((own): [Solved<O>, Solved<O>] => [
      { ...own, label: own.label + remark },
      referenceOf(results),
    ]),
  ];
}

/** For a solver that is known not to apply without running it. */
export function notApplicable<O>(label: string, message: string): SolverResults<O> {
  return { main: { label, failure: failureOf({ cause: "not-applicable", message }), cached: false } };
}
