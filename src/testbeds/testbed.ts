import type { Comparator } from "../compare/comparator.ts";
import type { CaseResults } from "../compare/results.ts";
import type { Methodical } from "../report/methods-wording.ts";
import type { Presenter } from "../report/presenter.ts";
import type { Work } from "../run/job.ts";
import type { Planner } from "../run/plan.ts";
import type { CaseSummary } from "../store/summary.ts";
import type { SolverTables, Tabulator } from "../store/tables.ts";
import type { Case, ClosureUse } from "../suite/case.ts";
import type { Resolver } from "../suite/resolver.ts";
/** How `verify` gives a closure a reference's own moments. Nothing evolves, so no error feeds on another. */
export interface AloneTest<O = unknown> {
  /** The default closure that is shown beside it. */
  beside: string;
  /** For the testbed's `examine`, on a worker. Undefined if this reference has no moments to give. */
  question(reference: O): unknown;
  read(reference: O, answer: unknown): { errors: object; tables: SolverTables };
}

export interface AuthorSuite<C extends Case = Case> {
  name: string;
  /** What one of its cases becomes for this closure: another case, or none. */
  adapted?(item: C): C | [];
}

/**
 * A kind of problem. Each layer of the harness declares the part that it needs, and knows no more of it.
 * Its solvers are apart, in solvers.ts, and so is its schema, in schemas.ts.
 *
 * `C` is its case, `W` the work for one solve, `O` what it observes of a solution, `R` all the solves of a case,
 * and `S` what a run's summary holds of one.
 */
export interface Testbed<
  C extends Case = Case,
  W extends Work = Work,
  O = unknown,
  R extends CaseResults<O> = CaseResults<O>,
  S extends CaseSummary = CaseSummary,
> extends Resolver<C>,
    Planner<C, W, O, R>,
    Comparator<C, O, R>,
    Tabulator<O, R>,
    Presenter<C, S>,
    Methodical<S> {
  /** The built-in suites in which `verify` and `tune` try a closure. The first gives the run its name. */
  suitesFor(closure: ClosureUse): AuthorSuite<C>[];
  /** Why a closure cannot run in this testbed at all, if its description shows that. */
  refusalOf?(closure: ClosureUse): string | undefined;
  /** For `examine`, which answers with why a closure cannot run in this testbed at all, or with null. */
  obstacleQuestion?(item: C): unknown;
  /** For `examine`, which answers with the properties that need this testbed's equations. There may be no cases. */
  propertyQuestion?(cases: C[]): unknown;
  alone?: AloneTest<O>;
}
