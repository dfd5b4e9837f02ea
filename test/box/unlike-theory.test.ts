// The reference's linear theory with groups, collisions and the vacuum term.
import { expect, test } from "vitest";
import { LIGHT_SPEED_CM_S } from "../../src/physics/constants.ts";
import { checkTheory } from "../../src/testbeds/box/judging/linear/judge.ts";
import { buildBoxModel, CM_PER_NS } from "../../src/testbeds/box/physics/model.ts";
import { linearProblem, UNIFORM_BOX } from "../../src/testbeds/box/physics/question.ts";
import { withGroupCount } from "../../src/testbeds/box/physics/spectra.ts";
import { symmetryAbout } from "../../src/testbeds/box/physics/symmetry.ts";
import { multiAngleGrowth } from "../../src/testbeds/box/solving/stability/multi-angle.ts";
import { referenceTheory } from "../../src/testbeds/box/solving/stability/theories.ts";
import { rayGrowth, raysOf } from "../twins/box-rays.ts";
import * as cases from "./group-cases.ts";
import { problemOf, speciesOf, sphereRaysOf } from "./unlike-states.mjs";

const theoryOf = (problem, along = undefined) => referenceTheory(linearProblem(problem), 48, along);
const perCm = ({ fastest }) => fastest.growthRatePerS / LIGHT_SPEED_CM_S;
const checked = (problem, theory) => checkTheory({ theory, model: buildBoxModel(problem) }, { angles: 0 });
const uniform = (species, more = {}) =>
  problemOf([{ energy_MeV: 20, species }], { box: UNIFORM_BOX, ...more });

// The values are from a separate program with the whole matrix, and are held to their last digit.
test.each([
  ["emuCollisional", 9.12425, 5, cases.emuCollisional],
  ["threeGroups", 3.675, 3, cases.threeGroups],
  ["groupsAlone", 38.96, 2, cases.groupsAlone],
  ["twoThirdsScattered", 13.06, 2, cases.twoThirdsScattered],
])("%s grows at %f/ns", (_, perNs, digits, problem) => {
  const theory = theoryOf(problem);
  expect(theory.fastest.growthRatePerS / 1e9).toBeCloseTo(perNs, digits);
  expect(checked(problem, theory).warnings).toEqual([]);
});

test("one group with the mean opacities grows at 6.833/ns, where three grow at 3.675", () => {
  const { groups, species } = cases.threeGroups;
  const merged = Object.entries(species).map(([name, { number_density_cm3: number }]) => {
    const opacities = groups.map(
      ({ species: { [name]: own } }) => own.number_density_cm3 * own.absorption_per_cm,
    );
    return [name, cases.absorbed(number, opacities.reduce((a, b) => a + b) / number)];
  });
  expect(CM_PER_NS * perCm(theoryOf(uniform(Object.fromEntries(merged))))).toBeCloseTo(6.833, 3);
});

test("absorbed two-thirds grows at 14.192/ns at k = 1.251 and 2.848/ns at k = 0, in any matter", () => {
  const problem = { ...cases.twoThirdsAbsorbed, matter: { kind: "constant", density_g_cm3: 1e12, ye: 0.3 } };
  const { fastest, matrix } = theoryOf(problem);
  expect(fastest.growthRatePerS / 1e9).toBeCloseTo(14.192, 3);
  expect(fastest.kPerCm).toBeCloseTo(1.251, 3);
  expect(matrix.ratePerS / 1e9).toBeCloseTo(14.192, 3);
  expect(CM_PER_NS * multiAngleGrowth(buildBoxModel(problem), 48)(0)).toBeCloseTo(2.848, 3);
  const inOneCell = theoryOf({ ...problem, box: UNIFORM_BOX });
  expect([[...inOneCell.kPerCm], inOneCell.fastest.kPerCm]).toEqual([[0], 0]);
  expect(CM_PER_NS * perCm(inOneCell)).toBeCloseTo(2.848, 3);
});

test("a uniform box has no fast wave that needs a k, with or without groups", () => {
  const theory = theoryOf({ ...cases.groupsAlone, box: UNIFORM_BOX });
  expect([perCm(theory), theory.uncertaintyPerS]).toEqual([0, 0]);
});

/** The faster root of 1 + c sum g / (omega + i Gamma) = 0. c is 1 for the isotropic wave, and -1/3 for the dipole. */
function isotropicGrowth({ populations }, c) {
  const [[g, gBar], [a, b]] = [
    populations.map((own) => c * own.potentialPerCm),
    populations.map((own) => own.absorptionPerCm.electron / 2),
  ];
  const [re, im] = [(g + gBar) ** 2 - (a - b) ** 2, 2 * (a - b) * (g - gBar)];
  const size = Math.hypot(re, im);
  return ((re > 0 ? Math.abs(im) / Math.sqrt(2 * (size + re)) : Math.sqrt((size - re) / 2)) - a - b) / 2;
}

test.each([
  ["gapless", 0.8, 0.02, 0.002],
  ["gapped", 0.8, 0.002, 0.02],
  ["resonant", 1, 1e-3, 1e-4],
  ["very slow", 0.8, 1e-7, 1e-8],
  ["opaque", 1.2, 3000, 0],
])("the %s collisional wave of an isotropic gas solves its quadratic", (_, ratio, kappa, kappaBar) => {
  const problem = uniform({ nue: speciesOf(1, 0, kappa), nuebar: speciesOf(ratio, 0, kappaBar) });
  const [model, theory] = [buildBoxModel(problem), theoryOf(problem)];
  const exact = Math.max(isotropicGrowth(model, 1), isotropicGrowth(model, -1 / 3));
  expect(exact).toBeGreaterThan(0);
  expect(Math.abs(perCm(theory) - exact)).toBeLessThan(theory.uncertaintyPerS / LIGHT_SPEED_CM_S);
  expect(checked(problem, theory)).toMatchObject({ warnings: [], opinion: { label: expect.any(String) } });
});

test("in the normal ordering only the dipole of an isotropic gas grows, and a run does not hold it", () => {
  const species = { nue: speciesOf(1, 0), nuebar: speciesOf(1, 0) };
  for (const delta_m2_eV2 of [-2.5e-3, 2.5e-3]) {
    const problem = uniform(species, { mixing: { delta_m2_eV2, theta_rad: 1e-6 } });
    const model = buildBoxModel(problem);
    const [w, mu] = [Math.abs(model.populations[0].vacuumPerCm.z), model.totalPotentialPerCm];
    const bipolar = Math.sqrt(w * ((delta_m2_eV2 < 0 ? mu : mu / 3) - w));
    expect(perCm(theoryOf(problem)) / bipolar).toBeCloseTo(1, 6);
    expect(multiAngleGrowth(model, 48)(0) / bipolar).toBeCloseTo(delta_m2_eV2 < 0 ? 1 : 0, 6);
  }
});

test("a top at k = 0 is put there, and equal opacities without a crossing are stable but by no theorem", () => {
  expect(theoryOf({ ...cases.emuCollisional, box: { length_cm: 1 }, mixing: undefined }).fastest.kPerCm).toBe(
    0,
  );
  const stable = problemOf([{ species: { nue: speciesOf(1, 0, 0.1), nuebar: speciesOf(0.5, 0, 0.1) } }]);
  const theory = theoryOf(stable);
  expect(perCm(theory)).toBe(0);
  expect(checked(stable, theory)).toEqual({ warnings: [] });
});

test("too few groups for a spectrum leave the rate unsettled, and its bar holds the rate with many", () => {
  const thermal = (temperature_MeV, absorption_per_cm) => ({
    spectrum: { temperature_MeV, eta: 0 },
    absorption_per_cm,
  });
  const spectra = {
    opacities: { at_MeV: 20, power: 2 },
    species: { nue: thermal(4, 0.24), nuebar: thermal(5, 0.023) },
  };
  const given = { box: UNIFORM_BOX, species: { nue: speciesOf(6, 0), nuebar: speciesOf(5, 0) }, spectra };
  const [few, many] = [2, 16].map((count) => withGroupCount(given, count));
  const [rough, fine] = [few, many].map((problem) => theoryOf(problem));
  expect(checked(few, rough).warnings[0]).toMatch(/with 2 groups, and at .* with 18\. Raise spectra.groups/);
  expect(checked(many, fine).warnings).toEqual([]);
  expect(LIGHT_SPEED_CM_S * Math.abs(perCm(rough) - perCm(fine))).toBeLessThan(rough.uncertaintyPerS);
});

test("the rate of a table with a corner is within its bar of the whole matrix", () => {
  const angular = { kind: "table", v: [-1, 0, 1], values: [1, 0.2, 1.5] };
  const species = { nue: speciesOf(1, 0, 0.6), nuebar: { ...speciesOf(0.9, 0, 0.1), angular } };
  const problem = problemOf([{ scattering_per_cm: 0.1, species }], { box: UNIFORM_BOX });
  const theory = theoryOf(problem);
  // Gauss's nodes meet the corner only to the second order.
  const [rough, fine] = [32, 64].map((angles) => rayGrowth(raysOf(buildBoxModel(problem), angles), [0]));
  expect(checked(problem, theory).warnings).toEqual([]);
  expect(Math.abs(perCm(theory) - fine)).toBeLessThan(Math.abs(fine - rough));
});

test("on the sphere all four rows of the relation, with scattering, give the whole matrix's rate", () => {
  const nux = speciesOf(0.2, [0, 0.2, 0.1]);
  const species = { nue: speciesOf(1, [0.2, 0, 0], 1.5), nuebar: speciesOf(0.9, [0, 0.1, -0.2], 0.1), nux };
  const mixing = { delta_m2_eV2: 300, theta_rad: 0.1 };
  const problem = problemOf([{ energy_MeV: 20, scattering_per_cm: 0.3, species }], { mixing });
  const model = buildBoxModel({ ...problem, box: { length_cm: 1, direction: [0.6, 0, 0.8] } });
  const whole = rayGrowth(sphereRaysOf(model, 6), [0.3, 0, 0.4]);
  expect(whole).toBeGreaterThan(0.1);
  expect(multiAngleGrowth(model, 48)(0.5) / whole).toBeCloseTo(1, 4);
});

test("with collisions a run keeps only the symmetry that every species has", () => {
  const heavy = speciesOf(0.2, [0.3, 0, 0]);
  const kinds = [0, 0.1].map((kappa) => {
    const species = {
      nue: speciesOf(1, [0, 0, 0.2], kappa),
      nuebar: speciesOf(1, [0, 0, -0.2]),
      nux: heavy,
      nuxbar: heavy,
    };
    return symmetryAbout(buildBoxModel(problemOf([{ species }])), [0, 0, 1]).kind;
  });
  expect(kinds).toEqual(["axis", "mirror"]);
});
