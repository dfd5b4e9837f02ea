import type { Failure } from "../numerics/failure.ts";
import { REFERENCE } from "../suite/case.ts";
import type { Method } from "./certify.ts";
import type { Digest } from "./digest.ts";

/** One solve as the comparator gets it: a digest, or why there is none. */
export interface Solved {
  label: string;
  digest?: Digest;
  failure?: Failure;
  cached: boolean;
}

export interface ReferenceResults {
  method: Method;
  /** The reference's count of angles or of moments. */
  angles: number;
  /** By ascending count. The last is the reference. */
  rungs: Solved[];
  looserSteps?: Solved;
  finerEnergies?: Solved;
  /** The last is the one that counts: a multipole solve, or beside a multipole reference, one with another absorber. */
  opinions: Solved[];
}

/** The solves of a closure or the analytic solver. */
export interface SolverResults {
  main: Solved;
  /** With tighter steps. */
  check?: Solved;
  /** On the finer energy grid. */
  finer?: Solved;
  /** From the reference's start, where that is later. */
  later?: Solved;
}

export interface CaseResults extends ReferenceResults {
  others: Map<string, SolverResults>;
}

export function referenceOf({ rungs }: ReferenceResults): Solved {
  return rungs[rungs.length - 1];
}

export function digestOf(results: CaseResults | undefined, solver: string): Digest | undefined {
  return results && (solver === REFERENCE ? referenceOf(results) : results.others.get(solver)?.main)?.digest;
}

/** Every solve behind the reference, with the one that each is read against. */
export function ladderSolves(results: ReferenceResults): [Solved, Solved | undefined][] {
  const { rungs, looserSteps, finerEnergies, opinions } = results;
  const checks = [looserSteps, finerEnergies].filter((check) => check !== undefined);
  const remark = results.method === "multipole" ? "" : ", second opinion";
  return [
    ...rungs.map((rung, i): [Solved, Solved] => [rung, rungs[i - 1]]),
    ...checks.map((check): [Solved, Solved] => [check, rungs[rungs.length - 2]]),
    ...opinions.map((own): [Solved, Solved] => [{ ...own, label: own.label + remark }, referenceOf(results)]),
  ];
}
