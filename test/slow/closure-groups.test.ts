import { expect, test } from "vitest";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { closureGrowth } from "../../src/testbeds/box/solving/stability/closure.ts";
import { wavesOf } from "../../src/testbeds/box/solving/stability/closure-sphere.ts";
import { closureTheory } from "../../src/testbeds/box/solving/stability/closure-theory.ts";
import { C } from "../box/cases.ts";
import { everything, minerbo, onSphere } from "../box/moment-cases.ts";

test("a theory that merges its groups says so, and its error bar covers their own rate", () => {
  const problem = everything({ count: 40, opacity: 0.5 });
  const { fastest, coarse, roundingPerS } = closureTheory(problem, minerbo);
  expect(coarse).toMatch(/takes 16 groups in place of the 40/);
  const own = C * closureGrowth(buildBoxModel(problem), minerbo)(fastest.kPerCm);
  expect(Math.abs(own - fastest.growthRatePerS)).toBeLessThan(roundingPerS);
  expect(roundingPerS).toBeLessThan(0.01 * own);
});

test("with five damped groups, no wave on a lattice outgrows what the search on the sphere finds", () => {
  const problem = onSphere(everything({ count: 5 }));
  const { fastest, coarse } = closureTheory(problem, minerbo);
  const [waves, places] = [wavesOf(buildBoxModel(problem), minerbo), [-1.5, -1, -0.5, 0, 0.5, 1, 1.5]];
  const rates = places.flatMap((x) => places.flatMap((y) => places.map((z) => C * waves.at([x, y, z]).rate)));
  expect(Math.max(...rates)).toBeLessThan(fastest.growthRatePerS);
  expect(Math.max(...rates)).toBeGreaterThan(0.8 * fastest.growthRatePerS);
  expect(coarse).toMatch(/may miss a narrow band/);
});
