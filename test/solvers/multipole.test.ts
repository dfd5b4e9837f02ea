import { deserialize, serialize } from "node:v8";
import { expect, test } from "vitest";
import { gaussJacobi } from "../../src/numerics/orthogonal.ts";
import { last } from "../../src/numerics/series.ts";
import { solveAnalytic } from "../../src/testbeds/bulb/analytic/solve.ts";
import { spectralGap } from "../../src/testbeds/bulb/metrics/observables.ts";
import { MultipoleEquations } from "../../src/testbeds/bulb/multipole/equations.ts";
import { emissionsOf } from "../../src/testbeds/bulb/multipole/expansion.ts";
import { solveMultipole } from "../../src/testbeds/bulb/multipole/solve.ts";
import { buildModel } from "../../src/testbeds/bulb/physics/model.ts";
import {
  apart,
  digested,
  msw,
  multiAngle,
  multipole,
  multipoleSettings,
  small,
  vary,
  xflat,
  xflatColumns,
} from "../cases.ts";
import { multipoleSlope } from "../twins/multipole-slope.ts";

const UNEQUAL = [2, 1, 0, 0.5];

test.each([-0.5, 0, 3, 100])("Gauss's rule for s^%f is exact up to degree 2n - 1", (power) => {
  for (const n of [2, 7, 64]) {
    const { nodes, weights } = gaussJacobi(n, power);
    for (const degree of [0, 1, n, 2 * n - 1]) {
      const sum = nodes.reduce((total, s, i) => total + weights[i] * s ** degree, 0);
      expect(sum / ((power + 1) / (power + degree + 1))).toBeCloseTo(1, 10);
    }
  }
});

test.each([-0.5, 0, 100])(
  "the absorber takes no flux, and leaves a coherent beam alone, at beta = %f",
  (beta) => {
    const [{ absorber, weights }] = emissionsOf(buildModel(vary(small, { beta })), {
      moments: 24,
      gamma: 3,
      order: 4,
    });
    const total = (values) => values.reduce((sum, value) => sum + value, 0);
    for (const [j, weight] of weights.entries()) {
      expect(Math.abs(total(absorber.map((row, i) => weights[i] * row[j])))).toBeLessThan(1e-13);
      expect(Math.abs(Math.sqrt(weight) * total(absorber[j]))).toBeLessThan(1e-13);
    }
    // Its trace is the sum of its rates.
    expect(total(absorber.map((row, i) => row[i]))).toBeCloseTo(
      total(absorber.map((_, n) => 3 * (n / 23) ** 4)),
      9,
    );
  },
);

test.each([
  [2, 0, "lab"],
  [7, UNEQUAL, "lab"],
  [12, [1, 1, 0, 1], "co-rotating"],
])(
  "the SIMD kernel gives its twin's slopes with %i moments, betas of %j, in the %s frame",
  (moments, beta, frame) => {
    const model = buildModel(vary(small, { beta, frame, energies: { points: 5 } }));
    const emissions = emissionsOf(model, { moments, gamma: 3, order: 4 });
    const equations = new MultipoleEquations(model, emissions, 1);
    equations.lambda = () => -40;
    const [state, out] = [equations.space.create(), equations.space.create()];
    for (let i = 0; i < state.length; i++) state[i] = Math.sin(i * i);
    const unpack = (numbers) =>
      emissions.map(({ beams, u }, k) =>
        beams.map((_, b) =>
          Array.from(u, (_, i) => {
            const at = equations.indexOf(k, b, i);
            return { trace: 0, x: numbers[at], y: numbers[at + 2], z: numbers[at + 4] };
          }),
        ),
      );
    equations.slope(12, state, out);
    const flat = (nested) => nested.flat(2).flatMap(({ x, y, z }) => [x, y, z]);
    const wanted = flat(multipoleSlope(model, emissions, 12, -40, unpack(state)));
    expect(apart(flat(unpack(out)), wanted)).toBeLessThan(1e-12 * Math.max(...wanted));
  },
);

test.each([[0], [3], [UNEQUAL]])(
  "it meets the exact MSW solution from the surface, with betas of %j",
  (beta) => {
    const problem = vary(msw, { beta, radii: { samples: 101 } });
    const exact = digested(problem, solveAnalytic(problem));
    const found = multipole(problem, 48, { tolerance: 1e-8 });
    for (const h of [0, 1])
      expect(apart(found.probeProbability[h], exact.probeProbability[h])).toBeLessThan(1e-4);
  },
);

test("it meets the angle bins through a collective swap with unequal betas, and conserves lepton number", () => {
  const problem = vary(small, { beta: [0.5, 1, 0, 1] });
  const [own, bins] = [multipole(problem, 24), multiAngle(problem, 400)];
  expect(last(bins.luminosity[1])).toBeLessThan(0.9);
  expect(apart(own.luminosity[1], bins.luminosity[1])).toBeLessThan(0.002);
  expect(spectralGap(own, bins)).toBeLessThan(0.002);
  expect(Math.abs(last(own.leptonNumber) - own.leptonNumber[0])).toBeLessThan(1e-9);
});

test("it meets XFLAT in falling matter", () => {
  const { probability } = multipole(xflat, 32);
  const [, ...spectra] = xflatColumns("spectra.csv");
  const gaps = spectra.flatMap((column, h) => column.map((p, i) => Math.abs(p - probability[h][i])));
  expect(gaps.reduce((sum, gap) => sum + gap) / gaps.length).toBeLessThan(0.005);
});

test("going on from a checkpoint gives the same bits", () => {
  const settings = multipoleSettings(small, 6);
  const saved = [];
  const whole = solveMultipole(small, settings, {
    onLeg: (checkpoint) => saved.push(serialize(checkpoint())),
  });
  for (const at of [3, 40])
    expect(solveMultipole(small, settings, { resume: deserialize(saved[at]) })).toEqual(whole);
});
