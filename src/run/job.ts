import type { Failure, PlaceKey } from "../failure.ts";
import { canonicalJson, sha256 } from "../hash.ts";
import type { ClosureUse } from "../suite/case.ts";
import type { ResultKeys } from "../tables/results.ts";
import { codeHash } from "./versions.ts";
/** What a testbed asks of one of its solvers. All of it but `stallS` is part of the job's key. */
export interface Work {
  solver: string;
  problem: object;
  settings?: { max_steps: number };
  /** The closure whose rule the solve runs. */
  closure?: ClosureUse;
  /** How long that may take over one call. */
  stallS?: number;
}

/** A run of an outside solver. Its problem is the exported one. */
export interface CommandWork extends Work {
  solver: "command";
  command: string[];
  folder: string;
  timeoutS: number;
  keys: ResultKeys;
  /** The files that the suite lists for it. Without them, its result serves one run alone. */
  depends?: string[];
  /** By path, hashes of those files, of the programs and files that the command names, and of the table reader. */
  sources?: Record<string, string>;
}

export const isCommand = (work: Work): work is CommandWork => work.solver === "command";

/** What a solve will take on one core. */
export interface Estimate {
  steps: number;
  seconds: number;
  /** The solver's working memory. */
  bytes: number;
  /** Ascending positions that divide the work evenly. */
  milestones: number[];
}

/** What a testbed's solvers mean by a position. */
export interface Coordinates {
  unit: string;
  /** The keys under which a failure holds the position, and what else places a closure's call. */
  keys: [position: PlaceKey, detail?: PlaceKey];
}

/** What making a job needs of a testbed. */
export interface Costing<W extends Work = Work> {
  name: string;
  coordinates: Coordinates;
  costOf(work: W): { estimate: Estimate; resultBytes: number };
}

/** One solve. Plain JSON, so that it can go to a thread or to another machine. */
export type Job<W extends Work = Work> = W & {
  testbed: string;
  /** A hash of all that can change the result. Jobs with one key are one job. */
  key: string;
  label: string;
  coordinates: Coordinates;
  estimate: Estimate;
  resultBytes: number;
};

export interface Result<Solution = unknown> {
  solution: Solution;
  /** The time that the solve took when it was done. */
  seconds: number;
  /** Where the solve read the table that stood in for its closure. The closure must confirm the table there. */
  readings?: number[];
}

export interface Failed<Solution = unknown> {
  failure: Failure;
  /** The solution as far as it got, if the solver could keep it. */
  partial?: Solution;
}

export type Outcome<Solution = unknown> = (Result<Solution> | Failed<Solution>) & { cached: boolean };

function contentOf({ closure, stallS: _, ...work }: Work): unknown {
  if (!closure) return work;
  const { use, sourceHash, behaviourHash, params, runtime } = closure;
  return { ...work, closure: [use, sourceHash, behaviourHash, params, runtime?.identity ?? null] };
}

export function makeJob<W extends Work>(label: string, work: W, costing: Costing<W>): Job<W> {
  const { name: testbed, coordinates } = costing;
  const key = sha256(codeHash(), testbed, canonicalJson(contentOf(work))).slice(0, 40);
  return { ...work, testbed, key, label, coordinates, ...costing.costOf(work) };
}

/** Each job once, the longest first. */
export function longestFirst(jobs: Job[]): Job[] {
  const distinct = new Map(jobs.toReversed().map((job) => [job.key, job]));
  return [...distinct.values()].sort(
    (a, b) => b.estimate.seconds - a.estimate.seconds || (a.key < b.key ? -1 : 1),
  );
}

export const estimatedSeconds = (jobs: Job[]): number =>
  jobs.reduce((sum, job) => sum + job.estimate.seconds, 0);
