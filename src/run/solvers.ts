import type { AnyClosure, Values } from "../closures/closure.ts";
import type { GeometryAlong } from "../closures/factor-table.ts";
import type { Checks } from "../closures/forms/form.ts";
import type { MarchHooks } from "../numerics/march.ts";
import type { Team } from "../numerics/thread-team.ts";
import type { Work } from "./job.ts";
/** How the pool follows a solve. `Recorded` is the testbed's own. */
export interface JobHooks<Recorded = unknown> extends MarchHooks<Recorded> {
  /** The most threads that may share the solve. */
  threads: number;
  /** Called at the start if the solve can use help. */
  onTeam(team: Team): void;
  /** Gets the place at which the closure is being asked: see `WATCH`. */
  watch: Float64Array;
}

/** What a worker needs of a testbed. This is all that runs closures. */
export interface Solvers<W extends Work = Work> {
  /** `closure` is the work's own, already loaded. */
  solve(work: W, closure: AnyClosure | undefined, hooks: JobHooks): Promise<unknown>;
  /** Why a closure's step may have collapsed, and what to try. Nothing if very short steps are to be expected. */
  whyCollapsed(work: W): string | undefined;
  /** For a testbed in which a factor may depend on the geometry. */
  geometryOf?(problem: W["problem"]): GeometryAlong | undefined;
  /** For the forms that are checked on this testbed's test states. */
  checks?(): Promise<Checks>;
  /** Answers a question that `verify` puts to a closure without a solve. */
  examine(question: unknown, closure: AnyClosure, params: Values, watch: Float64Array): Promise<unknown>;
}
