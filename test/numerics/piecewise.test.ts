import { expect, test } from "vitest";
import { piecewiseFunction, samplePiecewise } from "../../src/numerics/piecewise.ts";

const EDGES = Array.from({ length: 129 }, (_, i) => i / 128);
const POINTS = Array.from({ length: 20_000 }, (_, i) => (i * Math.SQRT2) % 1);
const levermore = (f) => (3 + 4 * f * f) / (5 + 2 * Math.sqrt(4 - 3 * f * f));

function sampled(of) {
  let samples = 0;
  const table = samplePiecewise((points) => {
    samples += points.length;
    return points.map(of);
  }, EDGES);
  const read = table && piecewiseFunction(JSON.parse(JSON.stringify(table)));
  const error = (truth = of, points = POINTS) => Math.max(...points.map((x) => Math.abs(read(x) - truth(x))));
  return { read, samples, error };
}

test("a smooth factor is held to rounding by about a thousand samples", () => {
  const { samples, error } = sampled(levermore);
  expect(error()).toBeLessThan(2e-15);
  expect(samples).toBeLessThan(1200);
});

test("the kinks of a table, a jump and a square root's end are not rounded off", () => {
  const table = (f) => {
    const low = Math.floor(f * 37) / 37;
    return levermore(low) + (f - low) * 37 * (levermore(low + 1 / 37) - levermore(low));
  };
  const beside = (places) =>
    places.flatMap((x) => [-1e-5, -1e-8, -1e-11, 1e-11, 1e-8, 1e-5].map((by) => x + by));
  const knots = Array.from({ length: 36 }, (_, i) => (i + 1) / 37);
  expect(sampled(table).error(table, [...POINTS, ...beside(knots)])).toBeLessThan(1e-12);
  const jump = (f) => levermore(f) + (f > 0.7 ? 1e-3 : 0);
  expect(sampled(jump).error(jump, [...POINTS, ...beside([0.7])])).toBeLessThan(1e-12);
  const root = (f) => 2 - Math.sqrt(1 - f);
  expect(sampled(root).error(root, [...POINTS, 1 - 1e-9])).toBeLessThan(1e-11);
});

test.each([
  ["single precision", (f) => Math.fround(levermore(Math.fround(f))), 3e-7],
  ["a bisection that stops at 1e-7", (f) => Math.round(1e7 * levermore(f)) / 1e7, 3e-7],
])("%s is sampled to its own precision, and no further", (_, noisy, bound) => {
  const { samples, error } = sampled(noisy);
  expect(error(levermore)).toBeLessThan(bound);
  expect(samples).toBeLessThan(6000);
});

test("where there is no value there is a hole, and it is no wider than it must be", () => {
  const { read } = sampled((f) => (f > 0.9 || f === 0 ? Number.NaN : levermore(f)));
  expect([0, 0.9 + 1e-11, 0.95, 1.1].map(read)).toEqual(Array(4).fill(Number.NaN));
  for (const f of [1e-11, 0.9 - 1e-11]) expect(read(f)).toBeCloseTo(levermore(f), 13);
});

test("a function that is rough everywhere gets no table, and is soon given up", () => {
  const { read, samples } = sampled((f) => levermore(f) + 1e-3 * Math.sin(1e9 * f));
  expect([read, samples < 6000]).toEqual([undefined, true]);
});

test.each([
  [2e-12, 10_000],
  [1e-8, 70_000],
])("a root finder that stops within %d takes under %i samples, and is held to that", (within, most) => {
  // Exact on most stretches, as when the last step lands on the root, and rough on the rest.
  const { samples, error } = sampled(
    (f) => levermore(f) + (Math.sin(900 * f) > 0.8 ? within * Math.sin(1e9 * f) : 0),
  );
  expect(samples).toBeLessThan(most);
  expect(error(levermore)).toBeLessThan(10 * within);
});
