import type { CaseResults } from "../compare/results.ts";
import { surveyed } from "../compare/survey.ts";
import type { Shard } from "../run/shard.ts";
import { requireShard } from "../run/shard.ts";
import { solveStates } from "../run/solve-states.ts";
import type { SolvedSuite, SolveOptions } from "../run/solve-suite.ts";
import { solveCases } from "../run/solve-suite.ts";
import type { Suite } from "../suite/case.ts";
import { refuseSummarised } from "../suite/packed-states.ts";
import { testbedOf } from "../testbeds/index.ts";

/** A survey's states have no figures of their own. */
function drawing<R>(suite: Suite, options: SolveOptions<R>): SolveOptions<R> {
  const many = surveyed(testbedOf, suite.cases);
  return { isDrawn: (item) => !many.has(item), ...options };
}

/** Does every solve that a suite needs, or finds it in the cache. A solve that fails is an outcome, not an error. */
export function solveSuite(
  suite: Suite,
  options: SolveOptions<CaseResults> = {},
): Promise<SolvedSuite<CaseResults>> {
  return solveCases(suite, testbedOf, drawing(suite, options));
}

/** Solves one part of a suite's jobs into the cache. */
export async function solveShard(
  suite: Suite,
  shard: Shard,
  options: SolveOptions = {},
): Promise<{ jobs: number; failed: number }> {
  requireShard(shard);
  const counts = { jobs: 0, failed: 0 };
  const count = ({ outcomes }: SolvedSuite): void => {
    counts.jobs += outcomes.size;
    for (const outcome of outcomes.values())
      if ("failure" in outcome && outcome.failure.cause !== "not-applicable") counts.failed++;
  };
  refuseSlurm(suite, options);
  const rest = withoutTables(suite);
  count(await solveCases(rest, testbedOf, drawing(rest, options), shard));
  for (const table of suite.cases.filter(({ states }) => states))
    for await (const solved of solveStates(suite, table, testbedOf, options, shard)) count(solved);
  return counts;
}

/** The suite less its cases with `keep: summary`. */
export const withoutTables = (suite: Suite): Suite => ({
  ...suite,
  cases: suite.cases.filter(({ states }) => !states),
});

export function refuseSlurm(suite: Suite, { slurm }: SolveOptions): void {
  if (slurm)
    refuseSummarised(
      suite,
      "--executor slurm would queue anew for each part of it",
      "Submit an array whose tasks run --shard i/n with one cache, and then run without --shard",
    );
}
