import type { CaseResults } from "../compare/results.ts";
import type { Shard } from "../run/shard.ts";
import { requireShard } from "../run/shard.ts";
import { solveStates } from "../run/solve-states.ts";
import type { SolvedSuite, SolveOptions } from "../run/solve-suite.ts";
import { solveCases } from "../run/solve-suite.ts";
import type { Suite } from "../suite/case.ts";
import { refuseSummarised } from "../suite/packed-states.ts";
import { testbedOf } from "../testbeds/index.ts";
/** Does every solve that a suite needs, or finds it in the cache. A solve that fails is an outcome, not an error. */
export function solveSuite(
  suite: Suite,
  options: SolveOptions<CaseResults> = {},
): Promise<SolvedSuite<CaseResults>> {
  return solveCases(suite, testbedOf, options);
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
  count(await solveCases(withoutTables(suite), testbedOf, options, shard));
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
