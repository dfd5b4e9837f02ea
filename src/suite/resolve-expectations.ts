import { suggest } from "../suggest.ts";
import { ANALYTIC, EVERY_CLOSURE, type Expectation, REFERENCE } from "./case.ts";
import type { Resolver } from "./resolver.ts";
import type { SharedInput } from "./schema.ts";
import type { Complain } from "./schema-problems.ts";

/** `listed` are the closures that the file lists, and `running` those that this run has. */
export function resolveExpectations(
  expect: SharedInput["expect"],
  {
    listed,
    running,
    outside,
    analytic,
  }: { listed: string[]; running: string[]; outside: string[]; analytic: boolean },
  resolver: Resolver,
  complain: Complain,
): Expectation[] {
  const known = [REFERENCE, ...(analytic ? [ANALYTIC] : []), EVERY_CLOSURE, ...listed, ...outside];
  return Object.entries(expect ?? {}).flatMap(([solver, metrics]) => {
    if (!known.includes(solver)) {
      complain(["expect", solver], `is not a solver of this case. ${suggest(solver, known)}`);
      return [];
    }
    const other = outside.includes(solver) ? "outside" : "closure";
    const kind = solver === REFERENCE ? "reference" : solver === ANALYTIC ? "analytic" : other;
    const names = resolver.metricNames(kind);
    const solvers =
      kind === "closure" ? running.filter((name) => solver === EVERY_CLOSURE || name === solver) : [solver];
    return Object.entries(metrics).flatMap(([metric, { min, max }]) => {
      const path = ["expect", solver, metric];
      if (!names.includes(metric)) complain(path, `is not a metric of ${solver}. ${suggest(metric, names)}`);
      else if (min === undefined && max === undefined) complain(path, "has no bound. Give min, max or both.");
      else if (min !== undefined && max !== undefined && min > max)
        complain(path, `has min ${min} above max ${max}. Swap them.`);
      return solvers.map((name) => ({ solver: name, metric, min, max }));
    });
  });
}
