// The search for a closure's waves on the sphere, against brute force.

import { expect, test } from "vitest";
import { LIGHT_SPEED_CM_S } from "../../src/physics/constants.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { closureTheory } from "../../src/testbeds/box/solving/stability/closure-theory.ts";
import { builtIn, problemOf, sharedShape, sphereGrowth } from "../box/closure-waves.ts";
import { randomSphereState } from "../box/sphere-states.mjs";
import { bruteForce, seeded } from "../twins/wave-search.mjs";

const STATES = 8;

test.each([
  ["minerbo", () => builtIn("minerbo")],
  ["kershaw", () => builtIn("kershaw")],
  ["traced-entropy", () => builtIn("traced-entropy")],
  ["two pencils", (problem) => sharedShape(problem, 0)],
  ["an ellipsoid", (problem) => sharedShape(problem, 1)],
])("brute force finds no faster wave of %s", (name, schemeOf) => {
  const draw = seeded(name.length);
  let growing = 0;
  for (let i = 0; i < STATES; i++) {
    const problem = problemOf(randomSphereState(draw).species);
    const [model, scheme] = [buildBoxModel(problem), schemeOf(problem)];
    const [best] = bruteForce(
      sphereGrowth(model, scheme),
      model.leptonPotentialPerCm,
      1e3 * model.totalPotentialPerCm,
      15_000,
      i + 1,
    );
    if (best) growing++;
    expect(closureTheory(problem, scheme).fastest.growthRatePerS).toBeGreaterThanOrEqual(
      0.999 * LIGHT_SPEED_CM_S * (best?.rate ?? 0),
    );
  }
  expect(growing).toBeGreaterThan(STATES / 2);
});
