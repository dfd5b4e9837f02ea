import type { MessagePort } from "node:worker_threads";
import type { FactorTable, TableUse } from "../closures/factor-table.ts";
import type { Call } from "../closures/forms/form.ts";
import type { PropertyResult } from "../closures/property.ts";
import type { Failure } from "../failure.ts";
import type { Team } from "../numerics/thread-team.ts";
import type { ClosureUse } from "../suite/case.ts";
import type { Job, Result } from "./job.ts";

/** What the pool asks of a worker, and what it gets back. */
export interface Tasks {
  solve: [{ job: Job; cacheFolder?: string; threads: number; port: MessagePort }, Result];
  help: [{ team: Team }, number];
  properties: [{ closure: ClosureUse }, PropertyResult[]];
  /** A table for each problem, where there can be one. */
  tabulate: [
    { closure: ClosureUse; problems: { testbed: string; problem: object }[] },
    (FactorTable | undefined)[],
  ];
  /** For each table, a point at which solves read it and the closure gives another value, if there is one. */
  confirm: [
    { closure: ClosureUse; problems: ({ testbed: string; problem: object } & TableUse)[] },
    (number | undefined)[],
  ];
  /** Whether a closure answers as it did, in each of some solves. */
  replay: [{ closure: ClosureUse; samples: Call[][] }, boolean[]];
  /** A testbed's own question to a closure, and the answer. */
  examine: [{ closure: ClosureUse; testbed: string; question: unknown }, unknown];
}

export type Task<Kind extends keyof Tasks = keyof Tasks> = {
  [K in Kind]: { kind: K; watch: Float64Array } & Tasks[K][0];
}[Kind];
export type Answer<Kind extends keyof Tasks, Why = Failure> =
  { value: Tasks[Kind][1] } | { failure: Why; partial?: unknown };

/** What a running solve tells the pool. */
export type Notice = { team: Team } | { warning: string } | { resumedAt: number };

/** The slots of a task's `watch`, which is shared memory. A testbed writes the first two: where its closure is asked. */
export const WATCH = { asked: 0, detail: 1, reached: 2, started: 3, calls: 4 } as const;

/** Keeps many calls in a row from being taken for one that hangs. */
export const signOfLife = (watch: Float64Array) => (): void => {
  watch[WATCH.calls] = (watch[WATCH.calls] || 0) + 1;
};
