import type { MessagePort } from "node:worker_threads";
import type { PropertyResult } from "../closures/properties.ts";
import type { ClosureMap } from "../compare/closure-map.ts";
import type { Failure } from "../numerics/failure.ts";
import type { Problem } from "../physics/problem.ts";
import type { CrewSite } from "../solvers/multi-angle/crew.ts";
import type { Solution } from "../solvers/solution.ts";
import type { ClosureUse } from "../suite/case.ts";
import type { Job, Result } from "./job.ts";

/** What the pool asks of a worker, and what it gets back. */
export interface Tasks {
  solve: [{ job: Job; cacheFolder?: string; threads: number; port: MessagePort }, Result];
  help: [{ site: CrewSite }, number];
  properties: [{ closure: ClosureUse }, PropertyResult[]];
  map: [{ closure: ClosureUse; problem: Problem; reference: Solution }, ClosureMap];
}

export type Task<Kind extends keyof Tasks = keyof Tasks> = {
  [K in Kind]: { kind: K; watch: Float64Array } & Tasks[K][0];
}[Kind];
export type Answer<Kind extends keyof Tasks> = { value: Tasks[Kind][1] } | { failure: Failure };

/** What a running solve tells the pool. */
export type Notice = { site: CrewSite } | { warning: string } | { resumedKm: number };

/** The slots of a task's `watch`, which is shared memory. The closure's applier writes the first two. */
export const WATCH = { askedKm: 0, askedMeV: 1, reachedKm: 2, started: 3 } as const;
