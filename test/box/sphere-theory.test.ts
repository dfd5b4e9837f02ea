// The reference's linear theory on the sphere.
import { expect, test } from "vitest";
import { legendreCauchy } from "../../src/numerics/legendre-cauchy.ts";
import { legendrePolynomials, panelEdges, panelRule } from "../../src/numerics/quadrature.ts";
import { LIGHT_SPEED_CM_S, numberPotentialPerCm } from "../../src/physics/constants.ts";
import { add3, dot3, frameAlong, length3, scale3, unit3 } from "../../src/physics/space.ts";
import { checkTheory } from "../../src/testbeds/box/judging/linear/judge.ts";
import {
  cornersOf,
  crossingsOf,
  isCrossed,
  leptonAt,
  leptonToward,
  seesCrossing,
} from "../../src/testbeds/box/physics/lepton-number.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { integralOf } from "../../src/testbeds/box/physics/shapes.ts";
import { partsOf } from "../../src/testbeds/box/physics/sphere-lepton.ts";
import { sphereDirectionsOf, startingRays } from "../../src/testbeds/box/physics/state.ts";
import { checkByRays } from "../../src/testbeds/box/solving/stability/rays/matrix.ts";
import { Relation } from "../../src/testbeds/box/solving/stability/rays/relation.ts";
import { scanOf } from "../../src/testbeds/box/solving/stability/rays/scan.ts";
import { seriesOf } from "../../src/testbeds/box/solving/stability/rays/series.ts";
import { rayGrowthOn, sphereGrowthAlong } from "../../src/testbeds/box/solving/stability/rays/theory.ts";
import { referenceTheories, referenceTheory } from "../../src/testbeds/box/solving/stability/theories.ts";
import { rayGrowth } from "../twins/box-rays.ts";
import { fastestByForce } from "../twins/sphere-waves.mjs";
import { drawFrom } from "./random-states.mjs";
import { beam, speciesOf } from "./sphere-states.mjs";

const state = (nue, nuebar, nux = undefined, nuxbar = nux) => ({
  species: { nue, nuebar, ...(nux && { nux, nuxbar }) },
});
const linear = (share, flux) => beam(0.489 * share, flux, "linear");
const theoryOf = (problem, along = undefined) => referenceTheory(problem, 48, along);
const rateOf = ({ fastest }) => fastest.growthRatePerS / 1e9;
const waveOf = ({ sphere }) => sphere.peaks[0].wavevectorPerCm;
const apart = (a, b) => length3(add3(a, b, -1));
const checked = (theory) =>
  checkTheory({ theory, model: buildBoxModel(FIDUCIAL) }, { angles: theory.angles });

const FIDUCIAL = state(linear(1, [0, 0, 1 / 3]), linear(1, [0, 0, -1 / 3]));
const SLOWED = state(beam(1, [-0.41, 0.13, -0.3]), beam(0.81, [-0.52, 0.23, -0.29]));
const SKEW = {
  species: { ...SLOWED.species, nux: beam(0.3, [0.1, 0.5, 0.2]), nuxbar: beam(0.3, [0.2, 0.4, 0.3]) },
};

// Emu's three tests, three merger states of Richers's, and three that a projection changes. The rates, in 1/ns, and
// the wavevectors are from separate programs in NumPy.
test.each([
  ["Fiducial", FIDUCIAL, 64.934, [0, 0, 2.851]],
  ["90Degree", state(linear(1, [0, 0, 1 / 3]), linear(1, [0, 1 / 3, 0])), 45.915, [0, -1.425, 1.425]],
  ["TwoThirds", state(linear(1, [0, 0, 0]), linear(2 / 3, [0, 0, -1 / 3])), 13.522, [0, 0, 1.407]],
  [
    "NSM1",
    state(
      beam(1.421954, [0.0974572, 0.0421763, -0.1343326]),
      beam(1.914624, [0.0723796, 0.0313235, -0.3446878]),
      beam(0.4911352, [-0.0216583, 0.0743161, -0.5354595]),
    ),
    62.587,
    [0.142, 0.061, 4.48],
  ],
  [
    "NSM2",
    state(
      beam(2.329361, [0.008632, -0.0173681, -0.1635356]),
      beam(2.852792, [0.0070482, -0.0141814, -0.2338453]),
      beam(1.502679, [-0.0475909, -0.023143, -0.267947]),
    ),
    12.479,
    [0.043, -0.086, 4.03],
  ],
  [
    "NSM3",
    state(
      beam(2.880057, [0.0004458, -0.0032902, 0.0043812]),
      beam(3.742165, [0.0003431, -0.0025322, -0.1305663]),
      beam(0.4831622, [-0.0008288, -0.0051364, -0.1291853]),
    ),
    45.275,
    [0, -0.02, 6.95],
  ],
  [
    "hidden",
    state(beam(1, [0.49, -0.05, -0.27]), beam(0.76, [0.59, -0.14, -0.32])),
    7.601,
    [-1.451, 1.27, 0.728],
  ],
  ["slowed", SLOWED, 12.271, [1.232, -1.173, -0.185]],
  ["narrow", state(beam(1, [0.67, -0.18, -0.15]), beam(0.79, [0.8, -0.16, -0.14])), 12.176, undefined],
])("%s has its known fastest wave, and the matrix agrees", (_, problem, rate, k) => {
  const theory = theoryOf(problem);
  expect(rateOf(theory)).toBeCloseTo(rate, 3);
  if (k) expect(apart(waveOf(theory), k)).toBeLessThan(0.006);
  expect(apart(scale3(theory.fastest.kPerCm, theory.sphere.line), waveOf(theory))).toBeLessThan(1e-12);
  expect(Math.max(...theory.growthRatePerS) / 1e9).toBeCloseTo(rate, 3);
  expect(theory.uncertaintyPerS / 1e9).toBeLessThan(1e-4 * rate);
  expect(theory.matrix.ratePerS / 1e9 / rate).toBeCloseTo(1, 3);
  expect(checked(theory).warnings).toEqual([]);
});

function relationOf(problem) {
  const model = buildBoxModel(problem);
  return new Relation(seriesOf(partsOf(model)), model.leptonPotentialPerCm);
}

test("Fiducial has a wave that breaks its symmetry, at 10.58/ns", () => {
  const relation = relationOf(FIDUCIAL);
  const rates = scanOf(relation)([0, 0, 1]).map(
    ({ omega }) => (LIGHT_SPEED_CM_S / 1e9) * relation.modeNear([0, 0, 1.41], omega)?.im,
  );
  expect(rates.filter((rate) => Math.abs(rate - 10.58) < 0.005)).not.toEqual([]);
});

test("the integrals of the Legendre polynomials are those of a plain sum, near the real axis and far from it", () => {
  const { nodes, weights } = panelRule(panelEdges(400));
  for (const [re, im] of [
    [0.3, 0.02],
    [-0.999, 0.001],
    [1.05, 1e-9],
    [0.2, 0.7],
    [-3e4, 1e3],
  ]) {
    const found = new Float64Array(80);
    legendreCauchy({ re, im }, found);
    nodes.forEach((x, i) => {
      const share = weights[i] / 2 / ((x - re) ** 2 + im * im);
      legendrePolynomials(x, 40).forEach((p, l) => {
        found[2 * l] -= p * share * (x - re);
        found[2 * l + 1] -= p * share * im;
      });
    });
    expect(Math.max(...found.map(Math.abs))).toBeLessThan(1e-11);
  }
});

test("the general path's whole matrix grows as fast at the same wavevector", () => {
  const problem = state(beam(1, [0.3, 0, 0.2]), beam(0.9, [-0.2, 0.3, -0.1]));
  const [model, theory] = [buildBoxModel(problem), theoryOf(problem)];
  const directions = sphereDirectionsOf(8, 6, theory.sphere.line);
  const rays = startingRays(model, directions).flatMap(({ z }, p) =>
    directions.map(({ velocity }, j) => ({ population: model.populations[p], velocity, z: z[j] })),
  );
  expect((LIGHT_SPEED_CM_S * rayGrowth(rays, waveOf(theory))) / theory.fastest.growthRatePerS).toBeCloseTo(
    1,
    3,
  );
});

test("the matrix refuses a wave whose rate is 3% off", () => {
  const [relation, theory] = [relationOf(SLOWED), theoryOf(SLOWED)];
  const k = waveOf(theory);
  const omega = relation.modeNear(k, scanOf(relation)(unit3(add3(k, relation.centre, -1)))[0].omega);
  const wrong = { k, omega: { ...omega, im: 1.03 * omega.im } };
  const matrix = checkByRays(partsOf(buildBoxModel(SLOWED)), wrong, relation.centre);
  expect(matrix.agrees).toBe(false);
  expect(matrix.ratePerS / 1e9).toBeCloseTo(12.271, 2);
  expect(checked({ ...theory, matrix }).warnings[0]).toMatch(/by the eigenvalues on \d+ directions/);
});

const moved = ({ species }, move) => ({
  species: Object.fromEntries(
    Object.entries(species).map(([name, own]) => [
      name,
      { ...own, sphere: { ...own.sphere, flux_factor: move(own.sphere.flux_factor) } },
    ]),
  ),
});
const turned = (v) => frameAlong([0.5, -0.7, 0.2]).map((axis) => dot3(axis, v));

test.each([
  ["turned", turned],
  ["reflected", (v) => turned([v[0], -v[1], v[2]])],
])("a %s state has the same answer, moved in the same way", (_, move) => {
  for (const problem of [FIDUCIAL, SLOWED, SKEW]) {
    const [own, other] = [problem, moved(problem, move)];
    const [before, after] = [own, other].map((each) => theoryOf(each));
    expect(rateOf(after) / rateOf(before)).toBeCloseTo(1, 8);
    expect(apart(waveOf(after), move(waveOf(before)))).toBeLessThan(1e-3);
    expect(after.crossingDepth / before.crossingDepth).toBeCloseTo(1, 5);
    expect(buildBoxModel(other).leptonPotentialPerCm / buildBoxModel(own).leptonPotentialPerCm).toBeCloseTo(
      1,
      5,
    );
  }
});

/** A state on the axis, and the same on the sphere. */
function both(...species) {
  const axis = species.map(([density, angular]) => ({ number_density_cm3: 1e33 * density, angular }));
  const lifted = ({ angular }) =>
    "flux_factor" in angular ? { ...angular, flux_factor: [0, 0, angular.flux_factor] } : angular;
  return [state(...axis), state(...axis.map((own) => ({ ...own, sphere: lifted(own) })))];
}

test.each([
  [
    "beams",
    [1, { kind: "max-entropy", flux_factor: 0.9 }],
    [0.6, { kind: "max-entropy", flux_factor: 0.98 }],
  ],
  ["gaussians", [1, { kind: "gaussian", sigma: 0.6 }], [0.9, { kind: "gaussian", sigma: 0.53 }]],
  ["a table", [1, { kind: "table", v: [-1, 0.2, 1], values: [0.4, 1, 1.1] }], [0.8, { kind: "isotropic" }]],
])("%s about z grow as on the axis", (_, ...species) => {
  const [axis, sphere] = both(...species);
  const [known, whole, alongZ] = [theoryOf(axis), theoryOf(sphere), theoryOf(sphere, [0, 0, 1])];
  for (const own of [whole, alongZ]) expect(rateOf(own) / rateOf(known)).toBeCloseTo(1, 4);
  expect(alongZ.sphere).toBeUndefined();
  expect(alongZ.fastest.kPerCm / known.fastest.kPerCm).toBeCloseTo(1, 2);
  expect(whole.sphere.line.map(Math.abs)).toEqual([0, 0, 1]);
  const model = buildBoxModel(axis);
  const sides = [1, -1].map((sign) =>
    integralOf((v) => Math.max(0, sign * leptonAt(model, v)), [...crossingsOf(model), ...cornersOf(model)]),
  );
  expect((whole.crossingDepth * Math.max(...sides)) / Math.min(...sides)).toBeCloseTo(1, 3);
});

const TWO_CROSSINGS = both(
  ...[
    [1, -0.283],
    [1.462, -0.317],
    [0.559, -0.98],
    [0.559, -0.808],
  ].map(([density, flux_factor]) => [density, { kind: "max-entropy", flux_factor }]),
);

test("two crossings with no symmetric wave are settled on the sphere", () => {
  const [axis, sphere] = TWO_CROSSINGS;
  for (const blind of [theoryOf(axis), theoryOf(sphere, [0, 0, 1])]) {
    expect(rateOf(blind)).toBe(0);
    expect(blind.uncertaintyPerS).toBeGreaterThan(0);
  }
  const [model, theory] = [buildBoxModel(sphere), theoryOf(sphere)];
  const forced = fastestByForce(
    (v) => leptonToward(model, v),
    model.leptonPotentialPerCm,
    1,
    drawFrom(1),
    30,
  );
  expect(theory.fastest.growthRatePerS / (LIGHT_SPEED_CM_S * forced)).toBeCloseTo(1, 4);
  expect(checked(theory).warnings).toEqual([]);
});

test("rounding does not change which wave of a ring or a mirror pair is given", () => {
  const ring = TWO_CROSSINGS[1];
  const pair = state(
    beam(1, [0.6, 0, 0.1]),
    beam(3, [0, 0, 0.3]),
    beam(0, [0, 0, 0]),
    beam(1, [-0.6, 0, 0.1]),
  );
  for (const problem of [ring, pair]) {
    const k = waveOf(theoryOf(problem));
    expect(Math.abs(k[0])).toBeGreaterThan(0.1 * length3(k));
    const draw = drawFrom(1);
    for (let i = 0; i < 3; i++) {
      const nudged = moved(problem, (v) => v.map((part) => part + 1e-13 * (draw() - 0.5)));
      expect(apart(waveOf(theoryOf(nudged)), k)).toBeLessThan(1e-3 * length3(k));
    }
  }
});

test("a line that misses the fastest wave and a grid of wavevectors give the same growth", () => {
  const [model, line] = [buildBoxModel(SKEW), unit3(add3(theoryOf(SKEW).sphere.line, [0.1, 0.1, 0.2]))];
  const ks = Array.from({ length: 41 }, (_, i) => (i - 20) / 4);
  const grid = ks.map((y) => ks.map((x) => add3(scale3(x, line), frameAlong(line)[0], y)));
  const row = rayGrowthOn(model)(grid).subarray(20 * 41, 21 * 41);
  const [growthAt, top] = [sphereGrowthAlong(model, line), Math.max(...row)];
  expect(top).toBeGreaterThan(0);
  for (const [i, k] of ks.entries()) expect(Math.abs(growthAt(k) - row[i])).toBeLessThan(0.002 * top);
});

test("the lepton potential is the mean of |G|, which is |mu f| 3 / 2 for a G of 3 mu f . v", () => {
  const model = buildBoxModel(state(linear(1, [0.1, 0, 0.2]), linear(1, [0, 0.2, 0])));
  expect(model.leptonPotentialPerCm / numberPotentialPerCm(4.89e32)).toBeCloseTo((3 / 2) * 0.3, 8);
});

// Opposite its flux, 1 + 3 f . v falls to 1 - 3 |f|, and exp(Z . v) to 2 Z / (exp(2 Z) - 1) of its mean.
const GRAZED = [
  ["linear", 0.25, 0.25],
  ["max-entropy", 1 / Math.tanh(2) - 1 / 2, 4 / Math.expm1(4)],
];

test.each(GRAZED)(
  "a %s shape that grazes another is stable on one side, and never on the other",
  (kind, f, least) => {
    const [under, over] = [1 - 1e-8, 1 + 1e-8].map((share) =>
      state(
        beam(1, scale3(f, unit3([0.3, -0.5, 0.7])), kind),
        speciesOf(share * least, { kind: "isotropic" }),
      ),
    );
    expect([under, over].map((own) => isCrossed(buildBoxModel(own)))).toEqual([false, true]);
    const directions = sphereDirectionsOf(16, 16, [0, 0, 1]);
    expect([under, over, SLOWED].map((own) => seesCrossing(buildBoxModel(own), directions))).toEqual([
      true,
      false,
      true,
    ]);
    const [stable, doubted] = referenceTheories({
      problem: {},
      states: [under.species, over.species],
      reference: { certify: true },
    } as never).map(({ theory }) => theory);
    expect(stable).toMatchObject({ uncertaintyPerS: 0, crossingDepth: 0, sphere: { peaks: [] } });
    expect(checked(stable)).toEqual({ warnings: [], opinion: "not needed" });
    expect(checked(doubted).warnings[0]).toMatch(/has a crossing/);
  },
);
