import { expect, test } from "vitest";
import { coverageOf, MODES, solveDrawn } from "../calibrate/coverage.mjs";

// The first of the published cases: both orderings, with and without matter.
const solved = await solveDrawn("4", [0, 1, 2], { cache: false });

test.each(MODES)("on %s grids, the error bars cover solves of far higher resolution", (mode) => {
  const { values, inside, beyondThree } = coverageOf(solved, mode);
  expect(values.length).toBeGreaterThan(100);
  expect(inside).toBeGreaterThanOrEqual(0.95);
  expect(beyondThree).toEqual([]);
});
