import { expect, test } from "vitest";
import { cauchyIntegral } from "../../src/numerics/cauchy.ts";
import { panelEdges } from "../../src/numerics/quadrature.ts";
import { leptonDistribution } from "../../src/testbeds/box/physics/lepton-number.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { linearProblem } from "../../src/testbeds/box/physics/question.ts";
import { angleModes } from "../../src/testbeds/box/solving/stability/angle-modes.ts";
import {
  multiAngleGrowth,
  multiAngleStability,
} from "../../src/testbeds/box/solving/stability/multi-angle.ts";
import { rayGrowth, raysOf } from "../twins/box-rays.ts";
import { C, entropic, fiducial, linear, species } from "./cases.ts";
import { drawFrom, randomState, shallowStates } from "./random-states.mjs";

const leptonOf = (state) => leptonDistribution(buildBoxModel(state), 2001).leptonPerCm;
const table = (v, values) => ({ kind: "table", v, values });

test("the roots of the determinant are the eigenvalues of the whole matrix", () => {
  const draw = drawFrom(11);
  let growing = 0;
  for (const state of [fiducial, ...Array.from({ length: 60 }, () => randomState(draw))]) {
    const model = buildBoxModel(state);
    const angles = 2 + Math.floor(30 * draw());
    const scale = model.leptonPotentialPerCm;
    const { centre } = angleModes(model, angles);
    for (const kappa of [2e-4, -1e-2, 40, ...Array.from({ length: 5 }, () => 4 * draw() - 2)]) {
      const k = centre + scale * kappa;
      const plain = rayGrowth(raysOf(model, angles), [k]);
      // Rounding splits two close eigenvalues by its square root.
      expect(Math.abs(multiAngleGrowth(model, angles)(k) - plain)).toBeLessThan(1e-6 * scale);
      if (plain > 1e-3 * scale) growing++;
    }
  }
  expect(growing).toBeGreaterThan(100);
});

test("the determinant holds where all angles turn at one rate, and where some hold no lepton number", () => {
  const halves = {
    nue: species(1, table([-1, 0.2, 1], [0, 0, 1])),
    nuebar: species(0.8, table([-1, -0.3, 1], [1, 0, 0])),
  };
  for (const model of [fiducial, { species: halves }].map(buildBoxModel)) {
    const { centre } = angleModes(model, 16);
    const plain = rayGrowth(raysOf(model, 16), [centre]);
    expect(plain).toBeGreaterThan(0.1);
    // The root is taken 1e-4 lepton potentials away, and a rate changes no faster than k.
    expect(Math.abs(multiAngleGrowth(model, 16)(centre) - plain)).toBeLessThan(
      1e-4 * model.leptonPotentialPerCm,
    );
  }
});

test.each([1e-12, -1e-6, 0.01, 3])(
  "the integral of v^2 / (v - u) is 2u + u^2 ln((u - 1)/(u + 1)) at Im u = %s",
  (im) => {
    const integrals = [8, 1000].map((panels) => cauchyIntegral((v) => v * v, panelEdges(panels)));
    for (const re of [-1.2, -0.999, 0, 0.3, Math.SQRT1_2]) {
      const size = Math.log(Math.hypot(re - 1, im) / Math.hypot(re + 1, im));
      const turn = Math.atan2(im, re - 1) - Math.atan2(im, re + 1);
      const [a, b] = [re * re - im * im, 2 * re * im];
      for (const integral of integrals)
        expect(integral({ re, im })).toEqual({
          re: expect.closeTo(2 * re + a * size - b * turn, 9),
          im: expect.closeTo(2 * im + a * turn + b * size, 9),
        });
    }
  },
);

test("a crossing 0.3% deep grows as it does on 1,024 angles, which find no faster wave", () => {
  for (const state of shallowStates(drawFrom(12), 12, 0.003, leptonOf)) {
    const { fastest, uncertaintyPerS } = multiAngleStability(state);
    const many = multiAngleGrowth(buildBoxModel(state), 1024);
    expect(uncertaintyPerS).toBeLessThan(1e-4 * fastest.growthRatePerS);
    expect((C * many(fastest.kPerCm)) / fastest.growthRatePerS).toBeCloseTo(1, 2);
    for (const shift of [-3, 3])
      expect(C * many(fastest.kPerCm + (shift * fastest.growthRatePerS) / C)).toBeLessThan(
        fastest.growthRatePerS,
      );
  }
});

test.each([0.98, -0.98])("a faint beam with a flux factor of %s is found, however few the angles", (f) => {
  const state = { species: { nue: species(1), nuebar: species(0.02, entropic(f)) } };
  const [few, usual] = [4, 48].map((angles) => multiAngleStability(state, angles).fastest);
  expect(few.growthRatePerS / usual.growthRatePerS).toBeCloseTo(1, 6);
  expect((C * multiAngleGrowth(buildBoxModel(state), 512)(few.kPerCm)) / few.growthRatePerS).toBeCloseTo(
    1,
    4,
  );
});

test("a state is stable with confidence only if it has no crossing", () => {
  const beside = (nuebar) => multiAngleStability({ species: { nue: species(1), nuebar } });
  const isSurelyStable = ({ fastest, uncertaintyPerS }) => fastest.growthRatePerS + uncertaintyPerS === 0;
  expect(isSurelyStable(beside(species(0.499, linear(1 / 3))))).toBe(true);
  expect(isSurelyStable(beside(species(0.500001, linear(1 / 3))))).toBe(false);
  // This spike lies between any two angles, and between the points at which a smooth G is searched.
  const spike = table([-1, 0.30001, 0.30002, 0.30003, 1], [1, 1, 4, 1, 1]);
  expect(isSurelyStable(beside(species(0.5, spike)))).toBe(false);
});

test("the error bar of a very shallow crossing covers a faster band that the search loses", () => {
  const one = (number_density_cm3, flux_factor) => ({
    number_density_cm3,
    angular: { kind: "max-entropy", flux_factor },
  });
  const problem = linearProblem({
    species: { nue: one(5e32, 0.5607204175321386), nuebar: one(7.22926713352416e31, 0.24956165939802305) },
  });
  const { fastest, uncertaintyPerS } = multiAngleStability(problem, 96);
  // The eigenvalues on discrete rays that crowd at the crossing give 2.63e-5/cm, at k = 3.23/cm.
  expect(Math.abs(fastest.growthRatePerS - 2.63e-5 * C)).toBeLessThan(uncertaintyPerS);
});
