import { expect, test } from "vitest";
import { solveBoxMultiAngle } from "../../src/testbeds/box/solving/multi-angle/solve.ts";
import { grid, mixed, until } from "./cases.ts";

test("a solve whose steps were free is repeated bit for bit by a looser tolerance", () => {
  const seen = { free: 0, bound: 0 };
  for (const samples of [2, 31, 101, 201])
    for (const tolerance of [1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2]) {
      const [own, looser] = [tolerance, 10 * tolerance].map((each) =>
        solveBoxMultiAngle({ ...mixed, times: until(20, samples) }, { ...grid(24, each), angles: 6 }),
      );
      if (own.stepsWereFree) expect([looser.steps, looser.series]).toEqual([own.steps, own.series]);
      if (own.stepsWereFree) seen.free++;
      else if (looser.steps < own.steps) seen.bound++;
    }
  expect(Math.min(seen.free, seen.bound)).toBeGreaterThan(4);
});
