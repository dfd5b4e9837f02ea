// The reference's evolution with groups, collisions and the vacuum term, against other codes. A value with four decimals
// is held to a whole last place: half for its rounding, and half for the two codes' grids.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { packagePath } from "../../src/package-root.ts";
import { solveBoxMultiAngle } from "../../src/testbeds/box/solving/multi-angle/solve.ts";
import { gap, grid, linear } from "./cases.ts";

const problemsOf = async (suite) =>
  Object.fromEntries((await loadSuite(suite)).cases.map(({ id, problem }) => [id, problem]));
const known = await problemsOf("collisions");
const cosenu = await problemsOf(packagePath("reference", "cosenu", "slow.yaml"));

/** Both helicities' number ratios at each sample. */
function ratios(problem, cells = 1, angles = 4, tolerance = 1e-8) {
  const { series } = solveBoxMultiAngle(problem, { ...grid(cells, tolerance), angles });
  return Array.from(series.numberRatioNu, (nu, i) => [nu, series.numberRatioNubar[i]]);
}

// The bound is twice the larger of the two tables' own errors.
test.each(["slow", "matter"])("COSEnu's slow mode is met to 5e-6 through saturation: %s", (id) => {
  const rows = readFileSync(packagePath("reference", "cosenu", `${id}.csv`), "utf8")
    .trim()
    .split("\n")
    .slice(1);
  const theirs = rows.flatMap((row) => row.split(",").slice(1).map(Number));
  expect(gap(ratios(cosenu[id], 96, 20).flat(), theirs)).toBeLessThan(5e-6);
});

test.each([
  ["emu-collisional", [0.9888, 0.6271]],
  ["three-groups", [0.9906, 0.8068]],
])("the %s case ends at the known number ratios", (id, end) => {
  expect(gap(ratios(known[id]).at(-1), end)).toBeLessThan(1e-4);
});

test("Emu's bipolar test has a survival of 0.7694 at 0.2843 ms, and its least, 0.0185, at 0.5686 ms", () => {
  const all = ratios({ ...known["emu-bipolar"], times: { end_ns: 2 * 5.686e5, samples: 401 } });
  expect(gap([...all[100], ...all[200]], [0.7694, 0.7694, 0.0185, 0.0185])).toBeLessThan(1e-4);
  expect(Math.min(...all.map(([nu]) => nu))).toBe(all[200][0]);
});

test("two groups at flux factors of 1/3 and 1/15 evolve as one at 0.2", () => {
  const { groups, ...two } = known["two-groups"];
  const beam = (f) => ({ number_density_cm3: 4.89e32, angular: linear(f) });
  const one = { ...two, species: { nue: beam(0.2), nuebar: beam(-0.2) } };
  const [apart, summed] = [{ ...two, groups }, one].map((problem) => ratios(problem, 96, 24, 1e-6));
  // Only the steps differ, and their errors add up to some tens of tolerances.
  expect(gap(apart.flat(), summed.flat())).toBeLessThan(3e-5);
  expect(gap(apart.at(-1), [0.6969, 0.6969])).toBeLessThan(1e-4);
});

test("absorbed, two-thirds has the known number ratios at 1 and 1.5 ns", () => {
  const all = ratios(known["two-thirds-absorbed"], 112, 40, 1e-6);
  expect(gap([...all[100], ...all[150]], [0.9079, 0.7741, 0.9814, 0.8952])).toBeLessThan(1e-4);
});

test("scattered, two-thirds does not convert", () => {
  const all = ratios({ ...known["two-thirds-scattered"], box: { length_cm: 32 } }, 112, 24, 1e-5).flat();
  expect(Math.min(...all)).toBeGreaterThan(1 - 1e-4);
});
