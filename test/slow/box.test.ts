// The values are those of a separate code. Each bound is half of its last place, unless a comment says otherwise.

import { expect, test } from "vitest";
import { builtInClosures } from "../../src/closures/built-in/index.ts";
import { LATE_SHARE } from "../../src/numerics/series.ts";
import { lateMean } from "../../src/testbeds/box/judging/metrics/means.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { solveBoxMoments } from "../../src/testbeds/box/solving/moment/solve.ts";
import { solveBoxMultiAngle } from "../../src/testbeds/box/solving/multi-angle/solve.ts";
import { closureStability } from "../../src/testbeds/box/solving/stability/closure.ts";
import { checkGrowth, stabilityFinding } from "../../src/testbeds/box/solving/stability/findings.ts";
import {
  multiAngleGrowth,
  multiAngleStability,
} from "../../src/testbeds/box/solving/stability/multi-angle.ts";
import { C, codeComparison, cosenu, fiducial, gap, grid, twoThirds, until } from "../box/cases.ts";

const minerbo = closureScheme(builtInClosures.get("minerbo"));

test.each([
  ["fiducial", fiducial, [0.6896, 0.908], [0.7472, 1.216], "alike"],
  ["two-thirds", twoThirds, [0.1436, 0.448], [0.3424, 17.7], "far-shorter"],
  ["cosenu", cosenu, [0.0437, 0.164], [0.4521, 26.1], "far-shorter"],
  ["code-comparison", codeComparison, [0.0127, 0.128], [0.455, 38.9], "far-shorter"],
])("the fastest waves of the %s case are the known ones", (_, problem, ofReference, ofMinerbo, kind) => {
  const [rays, closure] = [multiAngleStability(problem), closureStability(problem, minerbo)];
  for (const [{ fastest }, [rate, k]] of [
    [rays, ofReference],
    [closure, ofMinerbo],
  ]) {
    expect(fastest.growthRatePerS / C).toBeCloseTo(rate, 4);
    expect(Math.abs(fastest.kPerCm)).toBeCloseTo(k, k > 10 ? 1 : 3);
  }
  expect(stabilityFinding(buildBoxModel(problem), rays, closure).kind).toBe(kind);
});

test.each([
  ["fiducial", fiducial, 0.52],
  ["two-thirds", twoThirds, 0.74],
])("the %s case grows as linear theory says, and ends at the known mean", (_, problem, mean) => {
  const solution = solveBoxMultiAngle(problem, { ...grid(300, 1e-5), angles: 48 });
  expect(checkGrowth(solution, multiAngleGrowth(buildBoxModel(problem), 48)).verdict).toBe("agrees");
  // The late mean itself moves by up to 0.006 between resolutions, so the bound is a whole last place.
  expect(Math.abs(lateMean(solution.timeNs, solution.series.numberRatioNu, LATE_SHARE) - mean)).toBeLessThan(
    0.01,
  );
});

test("Minerbo has the known number ratio at 100/mu in the two-thirds case, on a grid that hides its fastest waves", () => {
  const { series } = solveBoxMoments({ ...twoThirds, times: until(100, 2) }, minerbo, grid(1200, 1e-5));
  expect(series.numberRatioNu[1]).toBeCloseTo(0.8857, 4);
});

// These two allow a whole last place: half for the rounding, and half for the grid.
test.each([
  ["fiducial", { ...fiducial, times: until(60, 4) }, [1, 0.9148, 0.8069, 0.6719]],
  ["two-thirds", { ...twoThirds, times: until(200, 5) }, [0.9106, 0.7908, 0.7153]],
])("the %s case has the known number ratios", (_, problem, known) => {
  const { series } = solveBoxMultiAngle(problem, { ...grid(300, 1e-5), angles: 28 });
  expect(gap(series.numberRatioNu.slice(-known.length), known)).toBeLessThan(1e-4);
});

test("Minerbo has the known number ratios in the fiducial case, and P in phase with E", () => {
  const { series } = solveBoxMoments({ ...fiducial, times: until(60, 4) }, minerbo, grid(500, 1e-5));
  expect(gap(series.numberRatioNu, [1, 0.964, 0.8484, 0.7449])).toBeLessThan(1e-4);
  expect(series.phaseEP[3]).toBeLessThan(1e-14);
  expect(series.phaseEF[3]).toBeGreaterThan(0.1);
});
