import { describe, expect, test } from "vitest";
import { shapeOf, sidesOf } from "../../src/closures/built-in/lepton-sides.ts";
import { sharedEllipsoid } from "../../src/closures/built-in/shared-ellipsoid.ts";
import { tensorsOf } from "../../src/closures/tensor-batch.ts";
import { PARTS } from "../../src/physics/flavour.ts";
import { ALONG_Z, add3, dot3, SPACE, scale3 } from "../../src/physics/space.ts";
import { isCrossed } from "../../src/testbeds/box/physics/lepton-number.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { linearProblem } from "../../src/testbeds/box/physics/question.ts";
import { projectedOn } from "../../src/testbeds/box/physics/sphere.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { solveBoxMoments } from "../../src/testbeds/box/solving/moment/solve.ts";
import { closureTheory } from "../../src/testbeds/box/solving/stability/closure-theory.ts";
import { referenceTheory } from "../../src/testbeds/box/solving/stability/theories.ts";
import { grid } from "../box/cases.ts";
import { skewed, TURN, turned } from "../box/tensor-cases.ts";

let seed = 20270102;
function between(low, high) {
  seed = (seed * 48271) % 2147483647;
  return low + ((high - low) * seed) / 2147483647;
}
const near = (f, spread) => f.map((part) => part + between(-spread, spread));

/** Each species as a number and a flux factor. In turn there are no heavy flavours, like ones and unlike ones. */
const STATES = Array.from({ length: 30 }, (_, i) => {
  const f = near([0, 0, 0], 0.35);
  const nux = [i % 3 && between(0.1, 1.1), near(f, 0.15)];
  const nuxbar = i % 3 === 2 ? [nux[0] * between(0.8, 1.2), near(nux[1], 0.05)] : nux;
  return { nue: [1, f], nuebar: [between(0.5, 1.5), near(f, i < 12 ? 0.02 : 0.15)], nux, nuxbar };
});

function problemOf(state) {
  const species = Object.entries(state).map(([name, [number, flux_factor]]) => [
    name,
    { number_density_cm3: 1e33 * number, sphere: { kind: "max-entropy", flux_factor } },
  ]);
  return linearProblem({ species: projectedOn(Object.fromEntries(species), ALONG_Z) });
}

const theoryOf = (problem) => closureTheory(problem, closureScheme(sharedEllipsoid, {}));
const momentsOf = ([number, f]) => [number, ...scale3(number, f)];

/** The state as the closure is given it, with a coherence of this size and no pattern. */
function modeOf({ nue, nuebar, nux, nuxbar }, coherence, turn = (f) => f) {
  const [[E, ...F], [partnerE, ...partnerF]] = [
    [nue, nux],
    [nuebar, nuxbar],
  ].map((flavours, h) => {
    const [e, x] = flavours.map(([number, f]) => momentsOf([number, turn(f)]));
    const across = (n) => [Math.sin(n + h), ...turn([Math.sin(2 * n + h), Math.cos(n - h), 0.3])];
    return e.map((_, k) => ({
      trace: e[k] + x[k],
      x: coherence * across(1)[k],
      y: coherence * across(2)[k],
      z: e[k] - x[k],
    }));
  });
  return { E, F, partnerE, partnerF, antineutrino: false };
}
const tensorOf = (mode) => tensorsOf(sharedEllipsoid, {}, [mode])[0];

describe("the linear theory of shared-ellipsoid, in seeded states", () => {
  const problems = STATES.map(problemOf);
  const crossed = problems.map((problem) => isCrossed(buildBoxModel(problem)));
  const theories = problems.map(theoryOf);

  test("every part has real signal speeds in every direction, and none is faster than light", () => {
    for (const { complexSpeed, topSpeed } of theories) {
      expect(complexSpeed).toBeUndefined();
      expect(topSpeed).toBeLessThanOrEqual(1);
    }
  });

  test.each([0, 1e-8, 1e-4, 1e-2])(
    "the speeds are real with nux and only %f as many antineutrinos",
    (share) => {
      const state = { nue: [1, [0.3, 0.1, 0.3]], nuebar: [share, [0, 0, 0]], nux: [0.8, [0, 0.5, 0]] };
      expect(theoryOf(problemOf(state)).complexSpeed).toBeUndefined();
    },
  );

  test("nothing grows without a crossing", () => {
    const stable = theories.filter((_, i) => !crossed[i]);
    expect(stable.length).toBeGreaterThan(5);
    expect(stable.map(({ fastest }) => fastest.growthRatePerS)).toEqual(stable.map(() => 0));
  });

  test("the median error in growth is under 2%", () => {
    const errors = problems
      .flatMap((own, i) =>
        crossed[i]
          ? theories[i].fastest.growthRatePerS / referenceTheory(own, 48).fastest.growthRatePerS
          : [],
      )
      .map((ratio) => Math.abs(ratio - 1))
      .sort((a, b) => a - b);
    expect(errors.length).toBeGreaterThan(10);
    expect(errors[errors.length >> 1]).toBeLessThan(0.02);
  });

  test("a crossing of the traces that the heavy flavours undo is stable", () => {
    const state = { nue: [1, [0, 0.1, 0]], nuebar: [0.9, [0, 0.1, 0]] };
    const problem = problemOf({ ...state, nux: [0.5, [0.05, 0, 0]], nuxbar: [0.6, [0, 0, 0]] });
    expect(isCrossed(buildBoxModel(problem))).toBe(false);
    const { fastest, complexSpeed } = theoryOf(problem);
    expect([fastest.growthRatePerS, complexSpeed]).toEqual([0, undefined]);
  });
});

// The smaller coherences leave the heavy flavours told apart, in full or in part.
describe.each([0, 1e-3, 0.02, 0.2])("shared-ellipsoid at a coherence of %s", (coherence) => {
  test("P_ii is E, and the tensor turns with the fluxes", () => {
    for (const state of STATES) {
      const mode = modeOf(state, coherence);
      const [P, after] = [mode, modeOf(state, coherence, turned)].map(tensorOf);
      const misses = PARTS.flatMap((part) => [
        P[0][0][part] + P[1][1][part] + P[2][2][part] - mode.E[part],
        ...SPACE.flatMap((i) =>
          SPACE.map(
            (j) =>
              after[i][j][part] -
              dot3(
                TURN[i],
                P.map((row) =>
                  dot3(
                    TURN[j],
                    row.map((entry) => entry[part]),
                  ),
                ),
              ),
          ),
        ),
      ]);
      expect(Math.max(...misses.map(Math.abs))).toBeLessThan(1e-10);
    }
  });

  test("exchanging the two flavours exchanges their P", () => {
    const flip = ({ trace, x, y, z }) => ({ trace, x, y: -y, z: -z });
    for (const state of STATES) {
      const mode = modeOf(state, coherence);
      const { E, F, partnerE, partnerF } = mode;
      const flipped = { E: flip(E), F: F.map(flip), partnerE: flip(partnerE), partnerF: partnerF.map(flip) };
      const [P, after] = [mode, flipped].map((own) => tensorOf(own).flat());
      const misses = P.flatMap((entry, n) => PARTS.map((part) => flip(entry)[part] - after[n][part]));
      expect(Math.max(...misses.map(Math.abs))).toBeLessThan(1e-12);
    }
  });
});

test("the two sides of G have the numbers and the mean v of a sum over the sphere", () => {
  const [plus, minus] = [
    [1, [0.5, -0.2, 0.4]],
    [0.8, [0.3, 0.1, 0.6]],
  ].map((own) => shapeOf(momentsOf(own)));
  const sums = [0, 1].map(() => ({ number: 0, flux: [0, 0, 0] }));
  const count = 100_000;
  for (let i = 0; i < count; i++) {
    const [z, turn] = [(2 * i + 1) / count - 1, Math.PI * (3 - Math.sqrt(5)) * i];
    const v = [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
    const G =
      (Math.exp(plus.level + dot3(plus.slope, v)) - Math.exp(minus.level + dot3(minus.slope, v))) *
      (2 / count);
    const sum = sums[Number(G < 0)];
    sum.number += Math.abs(G);
    sum.flux = add3(sum.flux, v, Math.abs(G));
  }
  expect(sums[0].number - sums[1].number).toBeCloseTo(0.2, 5);
  for (const [n, { number, mean }] of sidesOf(plus, minus).entries()) {
    expect(number).toBeCloseTo(sums[n].number, 5);
    for (const i of SPACE) expect(mean[i]).toBeCloseTo(sums[n].flux[i] / sums[n].number, 4);
  }
});

test("a state with four unlike fluxes evolves through saturation in a few hundred steps", () => {
  const settings = { ...grid(48, 1e-5), max_steps: 1000 };
  const { numberRatioNu } = solveBoxMoments(skewed(), closureScheme(sharedEllipsoid, {}), settings).series;
  expect(Math.min(...numberRatioNu)).toBeLessThan(0.9);
  // The heavy flavour has 0.3 of the number, which a whole swap would leave.
  expect(Math.min(...numberRatioNu)).toBeGreaterThan(0.3);
});
