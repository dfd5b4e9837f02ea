// A program can reach a plan's results through `SolvedSuite`, so they keep the names that version 0.1 gave them.
import type { CaseResults, SolverResults } from "../../../compare/results.ts";
import type { Solved } from "../../../run/requests.ts";
import type { Observables } from "../metrics/observables.ts";

interface BulbSolved extends Solved<Observables> {
  /** @deprecated The same as `observables`. */
  digest?: Observables;
}

export interface BulbResults extends CaseResults<Observables> {
  rungs: BulbSolved[];
  looserSteps?: BulbSolved;
  /** @deprecated The same as `finerGrid`. */
  finerEnergies?: BulbSolved;
  others: Map<string, SolverResults<Observables> & { main: BulbSolved; check?: BulbSolved }>;
}

export function withReleasedNames(results: CaseResults<Observables>): BulbResults {
  const named = (solved: Solved<Observables>): BulbSolved => ({ ...solved, digest: solved.observables });
  const { rungs, looserSteps, finerGrid, others } = results;
  return {
    ...results,
    rungs: rungs.map(named),
    looserSteps: looserSteps && named(looserSteps),
    finerEnergies: finerGrid && named(finerGrid),
    others: new Map(
      [...others].map(([name, own]) => [
        name,
        { ...own, main: named(own.main), check: own.check && named(own.check) },
      ]),
    ),
  };
}
