import { describe, expect, test } from "vitest";
import {
  add,
  mixingModel,
  pressureClosure,
  quantumClosure,
  scalarClosure,
  scale,
} from "../../src/closures/api.ts";
import { builtInPressureClosures } from "../../src/closures/built-in/index.ts";
import { withDefaults } from "../../src/closures/closure.ts";
import { checkMixProperties } from "../../src/closures/mix-properties.ts";
import { pressureNoise } from "../../src/closures/precision.ts";
import { checkPressureProperties } from "../../src/closures/pressure-properties.ts";
import { PARTS } from "../../src/physics/flavour.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { closureStability } from "../../src/testbeds/box/solving/stability/closure.ts";
import { checkProperties } from "../../src/testbeds/bulb/closures/properties.ts";
import { species, twoThirds } from "../box/cases.ts";
import { far, moments, vary } from "../cases.ts";

const { fround } = Math;
const kershaw = (f) => (1 + 2 * f * f) / 3;
const kershawP = ({ E, F }) => scale(kershaw(F.trace / E.trace), E);
const closureOf = (pressure) => pressureClosure({ name: "mine", pressure });
const rounded = (matrix) => Object.fromEntries(PARTS.map((part) => [part, fround(matrix[part])]));
const defects = (results) => results.filter(({ kind }) => kind === "defect").map(({ name }) => name);

/** With an offset, small numbers round as badly as large ones, as they do after a network's bias. */
const inSingle = (closure, offset = 0) => ({
  ...closure,
  rule(field, P, params) {
    for (const moment of [field.E, field.F, field.partnerE, field.partnerF].filter(Boolean))
      for (const part of PARTS) moment[part].set(moment[part].map(fround));
    closure.rule(field, P, params);
    for (const part of PARTS) P[part].set(P[part].map((value) => fround(value + offset) - offset));
  },
});

describe("the properties of a closure in single precision", () => {
  /** The trace is exact. The rest rounds otherwise in a batch than alone, as a matrix product does. */
  const network = (fault = 0) =>
    pressureClosure({
      name: "network",
      pressures({ modes, E, F }, P) {
        for (let m = 0; m < modes; m++) {
          const chi = kershaw(F.trace[m] / E.trace[m]);
          P.trace[m] = chi * E.trace[m];
          const own = modes > 1 ? fround(fround(chi / 3) * 3) + fault : fround(chi);
          for (const part of ["x", "y", "z"]) P[part][m] = own * E[part][m];
        }
      },
    });

  test("noise is found in any part of P, and a kink or a table is not taken for it", () => {
    // A number near 0.5 rounds by up to 3e-8, and a fourth difference multiplies that by 8 to 16.
    expect(pressureNoise(network(), {})).toBeGreaterThan(3e-8);
    expect(pressureNoise(network(), {})).toBeLessThan(1e-6);
    const table = (f) => {
      const low = Math.floor(200 * f) / 200;
      return kershaw(low) + 200 * (f - low) * (kershaw(low + 0.005) - kershaw(low));
    };
    expect(
      pressureNoise(
        closureOf(({ E, F }) => scale(table(F.trace / E.trace), E)),
        {},
      ),
    ).toBeLessThan(1e-14);
  });

  test("rounding is no defect, but a fault a few hundred times larger is", () => {
    expect(defects(checkPressureProperties(network(), {}))).toEqual([]);
    const faulty = checkPressureProperties(network(2e-5), {});
    expect(faulty.find(({ name }) => name === "locality").holds).toBe(false);
    const skewed = inSingle(closureOf((mode) => ({ ...kershawP(mode), x: 0.3 * mode.E.x })));
    expect(defects(checkPressureProperties(skewed, {}))).toContain("covariance");
  });

  const beams = ({ F, P, bulbFluxFactor: f, bulbEddingtonFactor: chi }) =>
    add(scale(1 / f + chi / f ** 3, F), scale(-1 / f ** 2, P));
  const quantum = (energyDensity) => quantumClosure({ name: "mine", energyDensity });

  test("a matrix E and a factor keep the properties that they have in double precision", () => {
    const failing = (closure) =>
      checkProperties(closure, {}).flatMap(({ name, holds }) => (holds ? [] : name));
    expect(failing(quantum((mode) => rounded(beams(mode))))).toEqual(failing(quantum(beams)));
    expect(failing(quantum((mode) => rounded({ ...beams(mode), y: 0 })))).toContain("covariance");
    const exact = ({ bulbEddingtonFactor }) => fround(bulbEddingtonFactor);
    expect(failing(scalarClosure({ name: "mine", eddingtonFactor: exact }))).toEqual([]);
  });

  test("a mixing model is allowed its own noise, and no more", () => {
    const model = (noise, loss) =>
      mixingModel({
        name: "idle",
        mix: ({ N, F }) => ({
          N: N.map((row) => row.map((n) => n * (1 - loss + noise * Math.sin(n / 1e24)))),
          F,
        }),
      });
    const keepsNumber = (own) => checkMixProperties(own, {}).find(({ name }) => name === "number").holds;
    expect([model(1e-5, 0), model(0, 2e-5), model(1e-5, 1e-3)].map(keepsNumber)).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("the bulb finds the inward beam of a matrix closure in single precision", () => {
    const stiff = vary(far, { radii: { start_km: 110, end_km: 110.2, samples: 3 }, energies: { points: 4 } });
    const twoMoment = ({ P, bulbEddingtonFactor: chi }) => rounded(scale(1 / chi, rounded(P)));
    expect(moments(stiff, quantum(twoMoment)).solution.implicit).toBe(true);
  });
});

describe("linear theory in single precision", () => {
  const shape = (flux_factor) => ({ kind: "max-entropy", flux_factor });
  const stateOf = (nue, nuebar) => ({ ...twoThirds, species: { nue, nuebar } });
  const crossed = stateOf(species(1, shape(0.5)), species(0.9, shape(0.7)));

  test.each([
    ["Kershaw's P", inSingle(closureOf(kershawP))],
    ["Kershaw's P after a bias", inSingle(closureOf(kershawP), 0.7)],
    [
      "Kershaw's factor",
      scalarClosure({ name: "mine", eddingtonFactor: (at) => fround(kershaw(fround(at.fluxFactor))) }),
    ],
  ])("%s has the speeds and the growth of double precision", (_, closure) => {
    const [own, exact] = [closure, closureOf(kershawP)].map((each) =>
      closureStability(crossed, closureScheme(each)),
    );
    // The traces' speeds solve v^2 = chi' v + chi - f chi'.
    expect(own.topSpeed).toBeCloseTo((2 * 0.7 + Math.sqrt(3 - 2 * 0.7 ** 2)) / 3, 3);
    expect(own).toMatchObject({ hyperbolic: true, causal: true, smooth: true, shortWaves: "stable" });
    const rate = exact.fastest.growthRatePerS;
    expect(Math.abs(own.fastest.growthRatePerS - rate)).toBeLessThan(own.roundingPerS);
    expect(own.roundingPerS).toBeLessThan(1e-3 * rate);
  });

  test("speeds that differ only by rounding make no false short waves", () => {
    const sharedBeams = builtInPressureClosures.get("shared-beams");
    const state = stateOf(species(0.9961, shape(-0.1994)), species(1.066, shape(-0.1097)));
    const [own, exact] = [inSingle(sharedBeams), sharedBeams].map((each) =>
      closureStability(state, closureScheme(each, withDefaults(each.parameters))),
    );
    expect(own.shortWaves).toBe("stable");
    expect(Math.abs(own.fastest.growthRatePerS - exact.fastest.growthRatePerS)).toBeLessThan(
      own.roundingPerS,
    );
  });

  test("complex speeds, speeds above c and a kink are still found", () => {
    const of = (pressure) => closureStability(crossed, closureScheme(inSingle(closureOf(pressure))));
    expect(of(({ E }) => scale(-0.01, E))).toMatchObject({
      shortWaves: "unbounded",
      complexSpeed: { im: expect.closeTo(0.1, 3) },
    });
    expect(of(({ E }) => scale(1.1, E)).causal).toBe(false);
    const kinked = ({ E, F }) => {
      const chi = (1 + Math.min(1, Math.hypot(F.x, F.y) / (Math.hypot(E.x, E.y) || 1))) / 3;
      return { ...scale(1 / 3, E), x: chi * E.x, y: chi * E.y };
    };
    expect(of(kinked).smooth).toBe(false);
  });
});
