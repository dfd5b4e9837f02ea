import { resolve } from "node:path";
import { expect } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { makeJob } from "../../src/run/job.ts";
import { solveLocally } from "../../src/run/local.ts";
import { Pool } from "../../src/run/pool.ts";
import { box as testbed } from "../../src/testbeds/box/index.ts";
import { gap, grid, mixed, until } from "../box/cases.ts";

/** Flavour turns at once, and it is too short for rounding to grow. */
const turning = { ...mixed, times: until(4, 5), seed: { ...mixed.seed, amplitude: 0.3 } };

/** The outcomes of some closures' solves in a small periodic box. */
export async function solvedInBox(sandbox, closures, params = undefined, contents = {}) {
  const problem = { ...turning, ...contents };
  const named = closures.map((use, i) => ({
    use: use.includes(".") ? resolve(sandbox.folder, use) : use,
    name: `twin-${i}`,
    params,
  }));
  const [item] = (await loadSuite("fast", { cases: ["fiducial"], closures: named })).cases;
  const jobs = item.closures.map((closure) =>
    makeJob(closure.name, { solver: "moments", problem, settings: grid(24), closure, stallS: 60 }, testbed),
  );
  const pool = new Pool(2);
  const outcomes = await solveLocally(jobs, pool, undefined, {}).finally(() => pool.close());
  return jobs.map(({ key }) => outcomes.get(key));
}

export async function expectTwinsInBox(sandbox, closures, params = undefined, contents = {}) {
  const outcomes = await solvedInBox(sandbox, closures, params, contents);
  expect(outcomes.map(({ failure }) => failure)).toEqual(closures.map(() => undefined));
  const [wanted, ...others] = outcomes.map(({ solution }) =>
    Object.values(solution.evolution.series).flatMap((series) => [...series].filter(Number.isFinite)),
  );
  expect(wanted.length).toBeGreaterThan(20);
  for (const [i, got] of others.entries()) {
    expect(got.length).toBe(wanted.length);
    expect(gap(got, wanted), closures[i + 1]).toBeLessThan(1e-9);
  }
}
