// The search over wavevectors of the linear theory with every term: it must miss no wave, however thin its band.
import { expect, test } from "vitest";
import { inverseLangevin } from "../../src/numerics/langevin.ts";
import { LIGHT_SPEED_CM_S } from "../../src/physics/constants.ts";
import { add3, length3, scale3, unit3 } from "../../src/physics/space.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { referenceMaps } from "../../src/testbeds/box/solving/stability/growth-maps.ts";
import { referenceTheory } from "../../src/testbeds/box/solving/stability/theories.ts";
import { problemOf, randomUnlike, speciesOf, sphereRaysOf } from "../box/unlike-states.mjs";
import { rayGrowth, raysOf } from "../twins/box-rays.ts";

const theoryOf = (problem, along = undefined) => referenceTheory(problem, 48, along);
const perCm = ({ fastest }) => fastest.growthRatePerS / LIGHT_SPEED_CM_S;
const isSettled = ({ uncertaintyPerS, fastest, matrix }) =>
  uncertaintyPerS < 1e-3 * fastest.growthRatePerS && matrix.agrees;

/**
 * As mu / omega grows, a wave at the light cone has arg(delta - w) = a arg(delta + w), where a is the ratio of nuebar
 * to nue in its direction, and delta is its distance from the cone. This is the highest Im delta, over w.
 */
function coneGrowth(a) {
  const angles = Array.from({ length: 5000 }, (_, i) => (Math.PI * (i + 0.5)) / 5000);
  return Math.max(...angles.map((t) => (2 * Math.sin(a * t) * Math.sin(t)) / Math.sin((1 - a) * t)));
}

test.each([
  ["axis", -1],
  ["axis", 1],
  ["sphere", -1],
  ["sphere", 1],
])(
  "the slow wave at the light cone is found on the %s at mu / omega = 1e7, for dm2 of sign %i",
  (geometry, sign) => {
    const fluxes = [[0, 0, 0.6], geometry === "axis" ? [0, 0, 0.3] : [0.2, 0.1, 0.3]];
    const [own, bar] = fluxes.map((f) => scale3(inverseLangevin(length3(f)), unit3(f)));
    const norm = (Z) => length3(Z) / Math.sinh(length3(Z));
    const greatest = (Math.exp(length3(add3(bar, own, -1))) * norm(bar)) / norm(own);
    const [nue, nuebar] = fluxes.map((f, i) =>
      speciesOf(i ? 0.7 / greatest : 1, geometry === "axis" ? f[2] : f),
    );
    const mixing = { delta_m2_eV2: sign * 3e-4, theta_rad: 1e-6 };
    const problem = problemOf([{ energy_MeV: 20, species: { nue, nuebar } }], { mixing });
    const [theory, w] = [theoryOf(problem), Math.abs(buildBoxModel(problem).populations[0].vacuumPerCm.z)];
    expect(perCm(theory) / w / coneGrowth(0.7)).toBeCloseTo(1, 3);
    expect(isSettled(theory)).toBe(true);
  },
);

test.each([
  ["axis", [0.2, 0.5]],
  [
    "sphere",
    [
      [0, 0, 0.2],
      [0, 0, 0.5],
    ],
  ],
  [
    "sphere, with no symmetry",
    [
      [0.1, 0, 0.2],
      [0, 0.1, 0.47],
    ],
  ],
])("as absorption vanishes, a shallow crossing on the %s grows as it does with none", (_, [own, bar]) => {
  const [free, damped] = [0, 1e-10].map((kappa) =>
    theoryOf(problemOf([{ species: { nue: speciesOf(1, own, kappa), nuebar: speciesOf(0.473, bar) } }])),
  );
  expect(free.crossingDepth).toBeLessThan(1e-3);
  expect(perCm(damped) / perCm(free)).toBeCloseTo(1, 4);
  expect(isSettled(damped)).toBe(true);
});

test("groups alone change nothing on the sphere", () => {
  const group = (share, f) => ({
    species: {
      nue: speciesOf(share, [0, 0, f], 0, "linear"),
      nuebar: speciesOf(share, [0, f, 0], 0, "linear"),
    },
  });
  const [two, one] = [[group(0.5, 0.3), group(0.5, 0.1)], [group(1, 0.2)]].map((all) =>
    theoryOf(problemOf(all)),
  );
  expect(perCm(two) / perCm(one)).toBeCloseTo(1, 6);
});

test("a wave that breaks the axial symmetry is found on the sphere, and left out along the box and on the axis", () => {
  const mixing = { delta_m2_eV2: 300, theta_rad: 1e-6 };
  const [onSphere, onAxis] = [(f) => [0, 0, f], (f) => f].map((flux) =>
    problemOf(
      [
        {
          energy_MeV: 20,
          species: { nue: speciesOf(1, flux(0.5), 0.02), nuebar: speciesOf(0.9, flux(0.5)) },
        },
      ],
      { mixing },
    ),
  );
  const [whole, along, axis] = [theoryOf(onSphere), theoryOf(onSphere, [0, 0, 1]), theoryOf(onAxis)];
  expect(perCm(along) / perCm(axis)).toBeCloseTo(1, 6);
  expect(perCm(whole)).toBeGreaterThan(1.05 * perCm(axis));
  const [{ wavevectorPerCm }] = whole.sphere.peaks;
  expect(rayGrowth(sphereRaysOf(buildBoxModel(onSphere), 7), wavevectorPerCm) / perCm(whole)).toBeCloseTo(
    1,
    3,
  );

  const cells = { first: -4, last: 4, count: 21 };
  const chart = { along: [0, 0, 1], across: [1, 0, 0], isPolar: false, x: cells, y: cells };
  const { near } = referenceMaps({
    problem: onSphere,
    charts: { near: chart, far: chart },
    peaks: whole.sphere.peaks,
  });
  const mapped = near.growthRatePerS[21 * 12 + 11] / LIGHT_SPEED_CM_S;
  expect(mapped / rayGrowth(sphereRaysOf(buildBoxModel(onSphere), 7), [0.4, 0, 0.8])).toBeCloseTo(1, 2);
});

test("on seeded states the whole matrix has the same rate at the peak, and no higher one at any k", () => {
  let compared = 0;
  for (let seed = 1; seed <= 10; seed++) {
    const problem = randomUnlike(seed, 1 + (seed % 2), false);
    const [model, theory] = [buildBoxModel(problem), theoryOf(problem)];
    const [rate, bar] = [perCm(theory), theory.uncertaintyPerS / LIGHT_SPEED_CM_S];
    const [few, some, many] = [16, 32, 64].map((angles) => raysOf(model, angles));
    // The matrix's own error is under its change with the angles.
    const excessAt = (k) => {
      const [rough, fine] = [some, many].map((rays) => rayGrowth(rays, [k]));
      return { excess: fine - rate, allowed: bar + Math.abs(fine - rough) + 1e-12 };
    };
    const scanned = Array.from(
      { length: 31 },
      (_, i) => model.flavourRatePerCm * 0.25 * Math.sinh(i / 5 - 3),
    );
    const rates = scanned.map((k) => rayGrowth(few, [k]));
    const highest = excessAt(scanned[rates.indexOf(Math.max(...rates))]);
    expect(highest.excess, `seed ${seed}`).toBeLessThan(highest.allowed);
    if (!rate) continue;
    const atPeak = excessAt(theory.fastest.kPerCm);
    expect(Math.abs(atPeak.excess), `seed ${seed}`).toBeLessThan(atPeak.allowed);
    compared++;
  }
  expect(compared).toBeGreaterThan(5);
});

// An opacity that all flavours share lowers every rate by itself, so it can leave a patch as small as is wished.
test.each([
  ["axis", 0.3, 0.1],
  ["sphere", [0, 0, 0.3], [0.1, 0, 0.1]],
])(
  "on the %s a patch of growth just past a threshold is found, and just short of it all is stable",
  (_, own, bar) => {
    const theoryWith = (shared) => {
      const heavy = speciesOf(0, own, shared);
      const [nue, nuebar] = [speciesOf(1, own, 0.002 + shared), speciesOf(0.5, bar, 0.02 + shared)];
      return theoryOf(problemOf([{ species: { nue, nuebar, nux: heavy, nuxbar: heavy } }]));
    };
    const rate = perCm(theoryWith(0));
    const [past, short] = [1 - 1e-4, 1 + 1e-4].map((share) => theoryWith(share * rate));
    expect(perCm(past) / (1e-4 * rate)).toBeCloseTo(1, 1);
    expect([perCm(short), short.uncertaintyPerS]).toEqual([0, 0]);
  },
);
