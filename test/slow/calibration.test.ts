import { describe, expect, test } from "vitest";
import { coverageOf, MODES, solveDrawn } from "../calibrate/coverage.mjs";

test.each([
  ["a false instability that a grid twice as fine shares", "7", 37, "given"],
  ["a swap that only a finer grid comes near", "7", 9, "given"],
  ["an edge on a plateau near 1/2", "7", 5, "given"],
  ["two onsets that a coarse grid shifts unequally", "7", 18, "given"],
  ["fine structure that every count of moments damps", "10", 7, "auto"],
  ["an instability that every count of moments damps", "15", 3, "auto"],
  ["a ratio whose pole grazes the floor", "14", 17, "auto"],
  ["an onset at the end of the case", "17", 2, "given"],
  ["a swap narrower than the finer grid", "18", 24, "auto"],
  ["a phase that is unmasked only at the end of the case", "203", 18, "auto"],
])("no value is beyond three bars with %s", async (_, seed, index, mode) => {
  const { values, beyondThree } = coverageOf(
    await solveDrawn(seed, [index], { modes: [mode], cache: false }),
    mode,
  );
  expect(values.length).toBeGreaterThan(0);
  expect(beyondThree).toEqual([]);
});

// The first cases of a published seed. The bulb's have both orderings, with and without matter, and the box's both seeds.
describe.each([
  ["bulb", "19", [0, 1, 2], 100],
  ["box", "4", [0, 1, 2, 3], 30],
])("in the %s", async (testbed, seed, indices, fewest) => {
  const solved = await solveDrawn(seed, indices, { testbed, cache: false });

  test.each(MODES)("on %s grids, the error bars cover solves of far higher resolution", (mode) => {
    const { values, inside, beyondThree } = coverageOf(solved, mode);
    expect(values.length).toBeGreaterThan(fewest);
    expect(inside).toBeGreaterThanOrEqual(0.95);
    expect(beyondThree).toEqual([]);
  });
});
