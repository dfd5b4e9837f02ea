// A closure's linear theory with groups, collisions, the vacuum term and matter.

import { describe, expect, test } from "vitest";
import { sharedBeams } from "../../src/closures/built-in/shared-beams.ts";
import { grouped } from "../../src/testbeds/box/physics/groups.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { UNIFORM_BOX } from "../../src/testbeds/box/physics/question.ts";
import { multipoleScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { solveBoxMoments } from "../../src/testbeds/box/solving/moment/solve.ts";
import { closureGrowth } from "../../src/testbeds/box/solving/stability/closure.ts";
import { closureTheory, mostGroups } from "../../src/testbeds/box/solving/stability/closure-theory.ts";
import { checkGrowth } from "../../src/testbeds/box/solving/stability/findings.ts";
import { inBands } from "../../src/testbeds/box/solving/stability/merged-groups.ts";
import { C, grid, until } from "./cases.ts";
import { emuCollisional, groupsAlone, seedOf, threeGroups, twoThirdsAbsorbed } from "./group-cases.ts";
import {
  everything,
  inUnits,
  matterOf,
  minerbo,
  mixingOf,
  onSphere,
  schemeOf,
  unit,
} from "./moment-cases.ts";

const perNs = (problem, scheme = minerbo) => closureTheory(problem, scheme).fastest.growthRatePerS / 1e9;
const perCm = (problem, scheme = minerbo) => closureTheory(problem, scheme).fastest.growthRatePerS / C;

test("Minerbo's closure grows more slowly in two groups than in their sum", () => {
  expect(perNs(groupsAlone)).toBeCloseTo(42.4, 2);
  expect(perNs({ ...groupsAlone, groups: undefined })).toBeCloseTo(43, 2);
});

test("absorption slows its false short wave in two-thirds to 30/ns, and multipoles tend to the rays' 14.192", () => {
  const { fastest } = closureTheory(twoThirdsAbsorbed, minerbo);
  expect(fastest.growthRatePerS / 1e9).toBeCloseTo(30, 2);
  expect(fastest.kPerCm).toBeCloseTo(55.7, 1);
  const growthAt = closureGrowth(buildBoxModel(twoThirdsAbsorbed), multipoleScheme({ moments: 32 }));
  expect((C * growthAt(1.251)) / 1e9).toBeCloseTo(14.192, 3);
});

describe.each([
  ["minerbo", minerbo, (problem) => problem],
  ["minerbo on the sphere", minerbo, onSphere],
  ["shared-beams", schemeOf(sharedBeams), (problem) => problem],
  ["multipole", multipoleScheme(), (problem) => problem],
])("where all is uniform and isotropic, %s", (_, scheme, placed) => {
  test("has the rays' own collisional growth, at k = 0 alone", () => {
    expect(perNs(placed(threeGroups), scheme)).toBeCloseTo(3.675, 3);
    const theory = closureTheory(placed(emuCollisional), scheme);
    expect(theory.fastest.growthRatePerS / 1e9).toBeCloseTo(9.12425, 5);
    expect(theory).toMatchObject({ kPerCm: Float64Array.of(0), shortWaves: "stable", hyperbolic: true });
  });

  const pair = (nue, nuebar, more) =>
    placed(inUnits([{ energy_MeV: 10, species: { nue, nuebar } }], 1, more));

  test("sees collisional growth at 1e-9 of the potential", () => {
    // For weak damping the rate is (G gbar - Gbar g) / (g - gbar), with G half the opacity and g the potential.
    const rate = perCm(pair(unit(1, undefined, 2e-9), unit(0.5)), scheme);
    expect(rate / 1e-9).toBeCloseTo(1, 4);
    expect(perCm(pair(unit(1, undefined, 2e-9), unit(1, undefined, 2e-9)), scheme)).toBe(0);
  });

  test("has the bipolar rate, the root of omega (2 mu - omega), whatever the matter", () => {
    const more = { mixing: mixingOf(-1e-9, 1e-6), matter: matterOf(1e8) };
    expect(perCm(pair(unit(1), unit(1), more), scheme) / Math.sqrt(2e-9)).toBeCloseTo(1, 5);
  });
});

test("of waves that all grow equally fast, the longest is given", () => {
  const species = { nue: unit(1, undefined, 2e-6), nuebar: unit(0.5) };
  const { fastest, shortWaves } = closureTheory(
    inUnits([{ species }], 1, { box: { length_cm: 9 } }),
    minerbo,
  );
  expect([fastest.kPerCm, shortWaves]).toEqual([0, "persistent"]);
});

test("an empty group changes nothing", () => {
  const problem = everything({ count: 2 });
  const empty = { energy_MeV: 90, species: { nue: unit(0), nuebar: unit(0) } };
  expect(perCm({ ...problem, ...grouped([...problem.groups, empty]) })).toBeCloseTo(perCm(problem), 9);
});

test("an evolution with every term grows as its own theory says", () => {
  const groups = everything().groups.map((group) => ({ ...group, scattering_per_cm: 0 }));
  const more = {
    mixing: mixingOf(0.05, 1e-12),
    seed: seedOf(1e-9),
    times: until(40, 5),
    box: { length_cm: 6 },
  };
  const problem = everything({ ...grouped(groups), ...more });
  const check = checkGrowth(
    solveBoxMoments(problem, minerbo, grid(11)),
    closureGrowth(buildBoxModel(problem), minerbo),
  );
  expect(check.verdict).toBe("agrees");
  expect(check.simulatedPerS / check.theoryPerS).toBeCloseTo(1, 2);
});

test("on the sphere, groups with their fluxes along z have the axis's waves along it", () => {
  const problem = everything({ count: 2 });
  const { fastest } = closureTheory(onSphere(problem, {}), minerbo, undefined, [0, 0, 1]);
  expect(fastest.growthRatePerS / C).toBeCloseTo(perCm(problem), 6);
  expect(perCm(onSphere(problem, {}))).toBeGreaterThan((1 - 1e-6) * perCm(problem));
});

test("bands keep each species' number and its absorption, and their error is second order", () => {
  const problem = everything({ count: 16, box: UNIFORM_BOX });
  const absorbed = ({ groups }) =>
    groups.reduce((sum, { species: { nue } }) => sum + nue.number_density_cm3 * nue.absorption_per_cm, 0);
  expect(absorbed(inBands(problem, 3)) / absorbed(problem)).toBeCloseTo(1, 12);
  const [two, eight] = [2, 8].map((count) => Math.abs(perCm(inBands(problem, count)) - perCm(problem)));
  expect(eight).toBeLessThan(two / 8);
  expect(mostGroups(problem, minerbo)).toBeGreaterThanOrEqual(100);
});
