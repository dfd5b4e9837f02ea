import { expect, test } from "vitest";
import { scalarClosure } from "../../src/closures/api.ts";
import { scalarFromBatch } from "../../src/closures/forms/scalar.ts";
import { TestBench } from "../../src/testbeds/bulb/closures/test-bench.ts";

/** The error in E/P along a path in f whose roots are known, and the calls that each point took. */
function follow(chi, rounded = chi) {
  let calls = 0;
  const factors = (at, out) => {
    calls++;
    out.set(at.fluxFactor.map(rounded));
  };
  const closure = { name: "batched", ...scalarFromBatch(2, { readsFluxFactor: true, factors }) };
  const { applied, model } = new TestBench(closure, {});
  const [pressure, out] = [new Float64Array(model.modes), new Float64Array(model.modes)];
  const path = Array.from({ length: 2001 }, (_, i) => 0.8 + i * 1e-4);
  const errors = path.map((f) => {
    applied.energyRatios(20, pressure.fill(chi(f) / f), out);
    return Math.abs(out[0] * chi(f) - 1);
  });
  return { error: Math.max(...errors), calls: calls / path.length };
}

const levermore = (f) => (3 + 4 * f * f) / (5 + 2 * Math.sqrt(4 - 3 * f * f));

test("a smooth closure of f is inverted to rounding, in about one call a point", () => {
  const { error, calls } = follow(levermore);
  expect(error).toBeLessThan(1e-14);
  expect(calls).toBeLessThan(1.2);
});

test("a table's kinks are not rounded off", () => {
  const table = (f) => {
    // Each knot falls just beside a point of the path.
    const low = Math.floor((f - 3e-7) * 50) / 50 + 3e-7;
    return levermore(low) + (f - low) * 50 * (levermore(low + 0.02) - levermore(low));
  };
  expect(follow(table).error).toBeLessThan(1e-13);
});

test("answers in single precision are inverted to that precision, at no greater cost", () => {
  const { error, calls } = follow(levermore, (f) => Math.fround(levermore(f)));
  expect(error).toBeLessThan(2e-6);
  expect(calls).toBeLessThan(1.2);
});

test("past the end of the branch, a batch gives what single calls give", () => {
  const factors = (at, out) => out.set(at.fluxFactor.map(levermore));
  const closures = [
    { name: "batched", ...scalarFromBatch(2, { readsFluxFactor: true, factors }) },
    scalarClosure({ name: "single", eddingtonFactor: ({ fluxFactor }) => levermore(fluxFactor) }),
  ];
  const [batched, single] = closures.map((closure) => {
    const { applied, model } = new TestBench(closure, {});
    return [0.95, 1.0005, 1.1, 0.5, 0.9].map((pressure) => {
      const out = new Float64Array(model.modes);
      applied.energyRatios(
        20,
        out.map(() => pressure),
        out,
      );
      return out[0];
    });
  });
  expect(single.map(Number.isNaN)).toEqual([false, false, true, true, false]);
  expect(batched).toEqual(single.map((ratio) => (Number.isNaN(ratio) ? ratio : expect.closeTo(ratio, 12))));
});
