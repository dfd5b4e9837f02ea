import { expect, test } from "vitest";
import { add, pressureClosure, scale } from "../../src/closures/api.ts";
import { sharedBeams } from "../../src/closures/built-in/shared-beams.ts";
import { withDefaults } from "../../src/closures/closure.ts";
import { pressuresOf } from "../../src/closures/pressure-batch.ts";
import { checkPressureProperties } from "../../src/closures/pressure-properties.ts";
import { crossingsOf, leptonDistribution } from "../../src/testbeds/box/physics/lepton-number.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { solveBoxMoments } from "../../src/testbeds/box/solving/moment/solve.ts";
import { closureStability } from "../../src/testbeds/box/solving/stability/closure.ts";
import { multiAngleStability } from "../../src/testbeds/box/solving/stability/multi-angle.ts";
import { Sandbox, smallCase, uncertified } from "../sandbox.ts";
import { C, entropic, fiducial, grid, mixed, species, until } from "./cases.ts";

const usual = withDefaults(sharedBeams.parameters);
const failing = (closure, params = {}) =>
  checkPressureProperties(closure, params).flatMap(({ name, holds }) => (holds ? [] : [name]));

function firstCall(problem) {
  let seen;
  const pressure = (mode) => {
    seen = { [mode.antineutrino ? "nubar" : "nu"]: mode, ...seen };
    return scale(1 / 3, mode.E);
  };
  const closure = pressureClosure({ name: "spy", partner: true, pressure });
  solveBoxMoments({ ...problem, times: until(0.1, 2) }, closureScheme(closure), grid(16));
  return seen;
}

test("the partner is the other helicity at the same place, on the mode's own scale", () => {
  const { nu, nubar } = firstCall(mixed);
  // There are 1.3 neutrinos, and 1.1 antineutrinos.
  for (const part of ["trace", "x", "y", "z"]) {
    expect(nu.partnerE[part]).toBeCloseTo((1.1 / 1.3) * nubar.E[part], 14);
    expect(nubar.partnerF[part]).toBeCloseTo((1.3 / 1.1) * nu.F[part], 14);
  }
  expect(nu.E.x).not.toBe(0);
  const alone = firstCall({ ...mixed, species: { nue: species(1), nuebar: species(0) } });
  expect([alone.nu.partnerE.trace, alone.nubar.partnerE.trace]).toEqual([0, 0]);
});

test("the properties turn and scale the partner too, and ask that the helicities be treated alike", () => {
  const closure = (extra) =>
    pressureClosure({
      name: "a",
      partner: true,
      pressure(mode) {
        const f = mode.F.trace / mode.E.trace;
        return add(scale((1 + 2 * f * f) / 3, mode.E), scale(f * f * (1 - f * f), extra(mode)));
      },
    });
  const others = (extra) => failing(closure(extra)).filter((name) => name !== "realizability");
  expect(others(({ partnerE }) => partnerE)).toEqual([]);
  expect(others(({ partnerE, antineutrino }) => scale(antineutrino ? -1 : 1, partnerE))).toEqual([
    "helicity symmetry",
  ]);
  expect(others(({ partnerE }) => ({ ...partnerE, x: 0 }))).toEqual(["covariance"]);
  expect(others(({ partnerE }) => scale(partnerE.trace, partnerE))).toEqual(["scaling"]);
  expect(others(({ partnerF }) => partnerF)).toEqual(["mirror symmetry"]);
  expect(failing(sharedBeams, usual)).toEqual(["isotropy", "realizability"]);
});

test("in the bulb such a closure is not applicable, which is no failure", async () => {
  const box = new Sandbox();
  const radii = { start_km: 11, end_km: 11.1, samples: 3 };
  const { code, summary } = await box.json(
    "run",
    box.suite(smallCase({ ...uncertified, radii, closures: ["shared-beams"] })),
  );
  expect([code, summary.cases[0].solvers[1]]).toMatchObject([
    0,
    { verdict: "not applicable", findings: [expect.stringContaining("other helicity")] },
  ]);
});

test("with no spread, shared-beams has its beams at the centroids of G, and grows as two beams do", () => {
  const problem = {
    ...fiducial,
    species: { nue: species(1, entropic(0.1)), nuebar: species(0.9, entropic(0.5)) },
  };
  const { v, leptonPerCm } = leptonDistribution(buildBoxModel(problem), 20_001);
  const [[g1, v1], [g2, v2]] = [1, -1].map((sign) => {
    const side = leptonPerCm.map((g, i) => Math.max(0, sign * g) * (i % 20_000 ? 1e-4 : 5e-5));
    const total = side.reduce((sum, g) => sum + g);
    return [total, side.reduce((sum, g, i) => sum + g * v[i], 0) / total];
  });
  const params = { own: 0, other: 0, shallow: 0 };
  const pure = (trace) => ({ trace, x: 0, y: 0, z: trace });
  const state = { E: pure(1), F: pure(0.1), partnerE: pure(0.9), partnerF: pure(0.45), antineutrino: false };
  expect(pressuresOf(sharedBeams, params, [state])[0].z).toBeCloseTo((v1 + v2) * 0.1 - v1 * v2, 6);
  const { fastest, shortWaves } = closureStability(problem, closureScheme(sharedBeams, params));
  expect(fastest.growthRatePerS / C).toBeCloseTo((1 - v1 * v2) * Math.sqrt(g1 * g2), 5);
  expect(shortWaves).toBe("stable");
});

test("on states that it was not tuned on, it is never unstable without a crossing, and its median error is under 10%", () => {
  let seed = 20_260;
  const between = (low, high) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return low + ((high - low) * seed) / 2_147_483_647;
  };
  const [errors, stable] = [[], []];
  for (let i = 0; errors.length < 24 || stable.length < 24; i++) {
    const f = between(-0.8, 0.8);
    const one = (low, high) => species(between(low, high), entropic(f + between(-0.18, 0.18)));
    const heavy = i % 3 ? { nux: one(0, 1.5), nuxbar: one(0, 1.5) } : {};
    const problem = { ...fiducial, species: { nue: one(1, 1), nuebar: one(0.5, 1.5), ...heavy } };
    const crosses = crossingsOf(buildBoxModel(problem)).length > 0;
    if ((crosses ? errors : stable).length === 24) continue;
    const own = closureStability(problem, closureScheme(sharedBeams, usual)).fastest.growthRatePerS;
    if (crosses) errors.push(Math.abs(own / multiAngleStability(problem).fastest.growthRatePerS - 1));
    else stable.push(own);
  }
  expect(stable).toEqual(Array(24).fill(0));
  expect(errors.sort((a, b) => a - b)[12]).toBeLessThan(0.1);
});

test("its growth stays within 10% of the rays' as the crossing goes from deep to a few parts in a thousand", () => {
  const depths = [0.95, 0.85, 0.75, 0.665].map((antineutrinos) => {
    const beams = { nue: species(1, entropic(0.05)), nuebar: species(antineutrinos, entropic(0.22)) };
    const problem = { ...fiducial, species: beams };
    const own = closureStability(problem, closureScheme(sharedBeams, usual)).fastest.growthRatePerS;
    expect(Math.abs(own / multiAngleStability(problem).fastest.growthRatePerS - 1)).toBeLessThan(0.1);
    const { leptonPerCm } = leptonDistribution(buildBoxModel(problem), 2001);
    const [small, large] = [-1, 1].map((sign) =>
      leptonPerCm.reduce((sum, g) => sum + Math.max(0, sign * g), 0),
    );
    return small / large;
  });
  expect(depths[0]).toBeGreaterThan(0.3);
  expect(depths[3]).toBeLessThan(0.005);
});
