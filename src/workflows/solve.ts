import type { CaseResults } from "../compare/results.ts";
import type { Shard } from "../run/shard.ts";
import { requireShard } from "../run/shard.ts";
import type { SolvedSuite, SolveOptions } from "../run/solve-suite.ts";
import { solveCases } from "../run/solve-suite.ts";
import type { Suite } from "../suite/case.ts";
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
  const outcomes = [...(await solveCases(suite, testbedOf, options, shard)).outcomes.values()];
  return {
    jobs: outcomes.length,
    failed: outcomes.filter((outcome) => "failure" in outcome && outcome.failure.cause !== "not-applicable")
      .length,
  };
}
