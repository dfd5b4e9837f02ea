import type { AnyClosure, Values } from "../closures/closure.ts";
import type { Team } from "../numerics/thread-team.ts";
import type { Work } from "./job.ts";
/** How the pool follows a solve. `Checkpoint` is the solver's own. */
export interface JobHooks<Checkpoint = unknown> {
  /** The most threads that may share the solve. */
  threads: number;
  /** Called at the start if the solve can use help. */
  onTeam(team: Team): void;
  onStep(position: number): void;
  /** Called between legs. The checkpoint is made of views: copy or write it before returning. */
  onLeg(checkpoint: () => Checkpoint): void;
  resume?: Checkpoint;
  /** Gets the place at which the closure is being asked: see `WATCH`. */
  watch: Float64Array;
}

/** What a worker needs of a testbed. This is all that runs closures. */
export interface Solvers<W extends Work = Work> {
  /** `closure` is the work's own, already loaded. */
  solve(work: W, closure: AnyClosure | undefined, hooks: JobHooks): Promise<unknown>;
  /** Answers a question that `verify` puts to a closure without a solve. */
  examine(question: unknown, closure: AnyClosure, params: Values, watch: Float64Array): Promise<unknown>;
}
