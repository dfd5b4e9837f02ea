import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LIGHT_SPEED_CM_S } from "../../src/physics/constants.ts";
import { leptonToward } from "../../src/testbeds/box/physics/lepton-number.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { sidesOf } from "../../src/testbeds/box/physics/sphere-sides.ts";
import { referenceTheory } from "../../src/testbeds/box/solving/stability/theories.ts";
import { drawFrom } from "../box/random-states.mjs";
import { beam, shallowSphereStates, speciesOf } from "../box/sphere-states.mjs";
import { fastestByForce } from "../twins/sphere-waves.mjs";

function depthOf(state) {
  const { greaterPerCm, lesserPerCm } = sidesOf(buildBoxModel(state));
  return lesserPerCm / greaterPerCm;
}

test.each([0.003, 0.03, 0.3])("at a depth of %s, brute force finds no faster wave on the sphere", (depth) => {
  const draw = drawFrom(1000 * depth);
  const ratios = shallowSphereStates(draw, 6, depth, depthOf).map((state) => {
    const model = buildBoxModel(state);
    const G = (v) => leptonToward(model, v);
    const forced = fastestByForce(
      G,
      model.leptonPotentialPerCm,
      Math.sign(G(sidesOf(model).deepest)),
      draw,
      120,
    );
    const { fastest, uncertaintyPerS, matrix } = referenceTheory(state, 48);
    expect(uncertaintyPerS).toBeLessThan(1e-3 * fastest.growthRatePerS);
    expect(matrix.agrees).toBe(true);
    return (LIGHT_SPEED_CM_S * forced) / fastest.growthRatePerS;
  });
  expect(Math.max(...ratios)).toBeLessThan(1 + 1e-4);
  // Brute force can miss a narrow band, but mostly it reaches the same top.
  expect(ratios.filter((ratio) => ratio > 1 - 1e-4).length).toBeGreaterThan(ratios.length / 2);
});

test("every state of `survey` grows on the sphere as it does on the axis", () => {
  const [, ...rows] = readFileSync("suites/survey/states.csv", "utf8").trim().split("\n");
  expect(rows.length).toBeGreaterThan(100);
  for (const row of rows.map((line) => line.split(",").map(Number))) {
    const [axis, sphere] = [
      (density, flux_factor) => ({
        number_density_cm3: density,
        angular: { kind: "max-entropy", flux_factor },
      }),
      (density, flux_factor) => beam(density / 1e33, [0, 0, flux_factor]),
    ].map((own) => {
      const species = ["nue", "nuebar", "nux", "nuxbar"].map((name, i) => [
        name,
        own(row[2 * i + 1], row[2 * i + 2]),
      ]);
      return referenceTheory({ species: Object.fromEntries(species) }, 48).fastest.growthRatePerS;
    });
    expect(Math.abs(sphere - axis)).toBeLessThanOrEqual(1e-4 * axis);
  }
});

test("a table that is too jagged for the search is not called settled", () => {
  const draw = drawFrom(1);
  const v = Array.from({ length: 200 }, (_, i) => (2 * i) / 199 - 1);
  const table = { kind: "table", v, values: v.map(() => 0.3 + draw()) };
  const species = { nue: speciesOf(1, table), nuebar: speciesOf(0.7, { kind: "isotropic" }) };
  const { fastest, uncertaintyPerS } = referenceTheory({ species }, 48);
  expect(uncertaintyPerS).toBeGreaterThan(0.01 * fastest.growthRatePerS);
});
