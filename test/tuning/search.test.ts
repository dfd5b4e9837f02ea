import { expect, test } from "vitest";
import { splitCases } from "../../src/tuning/hold-out.ts";
import { search } from "../../src/tuning/search.ts";
import { profileValues, sharpnessOf } from "../../src/tuning/sharpness.ts";
import { axesOf, onAxis } from "../../src/tuning/space.ts";
import { gainOf } from "../../src/tuning/tuning.ts";
import { apart } from "../cases.ts";

async function least(loss, start, budget = 500) {
  const seen = [];
  const settled = await search(async (points) => {
    seen.push(...points);
    return seen.length > budget ? undefined : points.map(loss);
  }, start);
  expect(seen.flat().every((x) => x >= 0 && x <= 1)).toBe(true);
  return { settled, at: seen.reduce((a, b) => (loss(b) < loss(a) ? b : a)) };
}

test.each([
  ["a kink", ([x]) => Math.abs(x - 0.137), [0.9], [0.137]],
  ["the deeper of two wells", ([x]) => Math.min((x - 0.1) ** 2, (x - 0.8) ** 2 - 0.05), [0.1], [0.8]],
  ["a slanted crease", ([x, y]) => 10 * Math.abs(x + y - 1) + Math.abs(x - 0.3), [0.9, 0.9], [0.3, 0.7]],
  ["a minimum on a face", ([x, y]) => x + (y - 0.4) ** 2, [1, 1], [0, 0.4]],
  [
    "a bowl in three dimensions",
    ([x, y, z]) => (x - 0.2) ** 2 + 5 * (y - x) ** 2 + (z - 0.6) ** 2,
    [0, 1, 0],
    [0.2, 0.2, 0.6],
  ],
])("the search finds %s", async (_, loss, start, expected) => {
  const { settled, at } = await least(loss, start);
  expect(settled).toBe(true);
  expect(apart(at, expected)).toBeLessThan(5e-3);
});

test("a search that runs out of trials says so, and a flat loss ends it", async () => {
  expect((await least(([x]) => Math.abs(x - 0.137), [0.9], 8)).settled).toBe(false);
  expect((await least(() => 1, [0.5, 0.5], 100)).settled).toBe(true);
});

test("the interval ends where a tent has fallen by the margin, or at the end of the range", () => {
  const axis = { name: "k", min: 0, max: 10 };
  const profile = profileValues(axis, 2).map((value) => ({ value, score: value > 2 ? (2 - value) / 10 : 0 }));
  const { interval, open } = sharpnessOf(profile, 2, 0.03);
  expect(apart(interval, [0, 2.3])).toBeLessThan(1e-12);
  expect(open).toEqual([true, false]);
});

test("a gain counts only beyond both error bars", () => {
  const outcome = (before, after, bar) =>
    gainOf(
      [],
      [before, after].map((score) => ({ score, score_uncertainty: bar })),
    ).outcome;
  expect(outcome(0.1, 0.19, 0.05)).toBe("inconclusive");
  expect(outcome(0.1, 0.21, 0.05)).toBe("better");
  expect(outcome(0.21, 0.1, 0.05)).toBe("worse");
  expect(outcome(0.1, 0.9, null)).toBe("unchecked");
  expect(outcome(null, null, null)).toBe("inconclusive");
});

test("every third case is held out, and a sweep stays together", () => {
  const cases = [
    { id: "a" },
    { id: "b" },
    { id: "c1", sweep: { of: "c" } },
    { id: "c2", sweep: { of: "c" } },
    { id: "d" },
  ];
  const held = (some, named = undefined) => splitCases(some, named).heldOut.map(({ id }) => id);
  expect(held(cases)).toEqual(["c1", "c2"]);
  expect(held(cases.slice(0, 2))).toEqual(["b"]);
  expect(held(cases.slice(0, 1))).toEqual([]);
  expect(held(cases, ["c2", "a"])).toEqual(["a", "c2"]);
  expect(() => held(cases, ["e"])).toThrow('no case "e"');
  expect(() => held(cases, ["a", "b", "c", "d"])).toThrow("Every case is held out");
});

test("a parameter is searched only over a range that is known and allowed", () => {
  const declared = { a: { default: 1, min: 0, max: 2 }, b: { default: 1, min: 0 } };
  const axes = (fixed, ranges = {}) => axesOf("mine", declared, fixed, ranges);
  expect(axes({ b: 3 })).toEqual([{ name: "a", min: 0, max: 2 }]);
  expect(axes({ a: 1 }, { b: [1, 5] })).toEqual([{ name: "b", min: 1, max: 5 }]);
  expect(() => axes({})).toThrow("b has no min and max");
  expect(() => axes({}, { b: [-1, 5] })).toThrow("at least 0");
  expect(() => axes({}, { b: [5, 1] })).toThrow("lower end first");
  expect(() => axes({ b: 1 }, { b: [1, 5] })).toThrow("both a fixed value and a range");
  expect(() => axes({ b: 1 }, { c: [1, 5] })).toThrow("c is not a parameter");
  expect(() => axes({ a: 1, b: 1 })).toThrow("nothing to tune");
  expect(onAxis({ min: 0, max: 3e-9 }, 1.23456e-9)).toBe(1.2346e-9);
});
