// What is measured and said of cases with groups, on solutions that are written out by hand.
import { describe, expect, test } from "vitest";
import { criteriaFor } from "../../src/compare/comparator.ts";
import { changedInputs } from "../../src/compare/input-changes.ts";
import { rank } from "../../src/compare/ranking.ts";
import { judge } from "../../src/compare/verdict.ts";
import { standingsTable } from "../../src/report/standings.ts";
import { box } from "../../src/testbeds/box/index.ts";
import { testsNoClosure } from "../../src/testbeds/box/judging/limits.ts";
import { withRefused } from "../../src/testbeds/box/judging/refusals.ts";
import { grouped } from "../../src/testbeds/box/physics/groups.ts";
import { Layout } from "../../src/testbeds/box/physics/layout.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { UNIFORM_BOX } from "../../src/testbeds/box/physics/question.ts";
import { withGroupCount } from "../../src/testbeds/box/physics/spectra.ts";
import { momentColumns } from "../../src/testbeds/box/presenting/moment-tables.ts";
import { linear } from "../box/cases.ts";
import {
  absorbed,
  emuBipolar,
  emuCollisional,
  groupsAlone,
  problemWith,
  threeGroups,
  twoThirdsAbsorbed,
  twoThirdsScattered,
} from "../box/group-cases.ts";

/** A solve in which the electron flavour of each group soon falls to `survivalAt(energy, helicity)`, and stays there. */
function solved(problem, survivalAt, { groups } = problem) {
  const ee = groups.flatMap(({ energy_MeV, species }) =>
    [species.nue, species.nuebar].map(({ number_density_cm3: start }, h) =>
      Float64Array.from([0, 1, 2], (i) => start * (i ? survivalAt(energy_MeV, h) : 1)),
    ),
  );
  return { problem, evolution: { timeNs: Float64Array.of(0, 1, 2), byGroup: { ee } } };
}
const measure = (name, own, reference = own) => box.metrics.get(name).of({ own, reference });

describe("late spectra", () => {
  const reference = solved(groupsAlone, () => 0.5);

  test("number that is moved between two equal groups counts once, and in its own helicity", () => {
    const tilted = solved(groupsAlone, (energy, h) => (h ? 0.5 : { 10: 0.7, 20: 0.3 }[energy]));
    expect(measure("spectrum_error_nu", tilted, reference)).toBeCloseTo(0.1, 12);
    expect(measure("spectrum_error_nubar", tilted, reference)).toBe(0);
    expect(measure("spectrum_error", tilted, reference)).toBeCloseTo(0.1, 12);
    expect(measure("mean_energy_nu_MeV", tilted)).toBeCloseTo(13, 12);
    expect(measure("mean_energy_error_nu_MeV", tilted, reference)).toBeCloseTo(-2, 12);
  });

  test("a wrong sum with the right shape is left to the test of the sum", () => {
    const high = solved(groupsAlone, () => 0.9);
    expect(measure("spectrum_error", high, reference)).toBeCloseTo(0, 12);
  });

  test("a check with fewer groups is read at the case's own energies", () => {
    const thermal = (temperature_MeV) => ({ spectrum: { temperature_MeV, eta: 0 } });
    const spectra = { species: { nue: thermal(3), nuebar: thermal(4) } };
    const problem = withGroupCount({ ...emuBipolar, spectra }, 12);
    const survivalAt = (energy) => 1 - 0.5 * Math.exp(-energy / 15);
    const [own, check] = [12, 9].map((count) => solved(problem, survivalAt, withGroupCount(problem, count)));
    const level = solved(problem, () => 1, withGroupCount(problem, 9));
    // The interpolation must stay far below the test's limit of 0.03, and must not hide a true difference.
    expect(measure("spectrum_error", own, check)).toBeLessThan(1e-3);
    expect(measure("spectrum_error", own, level)).toBeCloseTo(
      measure(
        "spectrum_error",
        own,
        solved(problem, () => 1),
      ),
      12,
    );
    expect(measure("mean_energy_error_nu_MeV", own, check)).toBeCloseTo(0, 2);
    // The mean of a Fermi-Dirac spectrum with no chemical potential is 3.1514 T.
    expect(measure("mean_energy_nubar_MeV", level)).toBeCloseTo(4 * 3.1514, 2);
  });
});

test("a closure with the right sums and a wrong spectrum differs", () => {
  const inputs = { problem: groupsAlone, compare: { agreement: { number_ratio: 0.03 } } };
  const tests = criteriaFor(box, { inputs, certificate: {} }).filter(({ isShare }) => !isShare);
  const judged = (spectrum_error) => {
    const errors = { mean_number_ratio_error: 0, spectrum_error };
    return judge(tests, (_, metric) => ({ value: errors[metric], uncertainty: 0.001 }), "c", inputs);
  };
  expect(judged(0.02).verdict).toBe("agrees");
  expect(judged(0.1)).toMatchObject({
    verdict: "differs",
    findings: ["0.1 of the electron flavour ends at the wrong energy"],
  });
});

test("each case has the tests and the metrics that mean something in it", () => {
  const topics = (problem, certificate = {}) =>
    criteriaFor(box, { inputs: { problem }, certificate }).map(({ topic }) => topic);
  expect(topics(twoThirdsAbsorbed)).toEqual(["growth", "wavenumber", "onset", "survival"]);
  expect(topics(threeGroups)).toEqual(["growth", "onset", "survival", "spectrum"]);
  expect(topics(twoThirdsScattered, { unsteady: "it moves" })).toEqual(["onset", "survival"]);
  expect(topics({ ...threeGroups, evolve: false })).toEqual(["long-wave growth"]);
  const having = (metric) =>
    Object.entries({ emuBipolar, groupsAlone, twoThirdsAbsorbed, twoThirdsScattered }).flatMap(
      ([id, problem]) => (box.metricsOf({ problem }).has(metric) ? id : []),
    );
  expect(having("lepton_number_drift")).toEqual(["groupsAlone", "twoThirdsScattered"]);
  expect(having("spectrum_error")).toEqual(["groupsAlone"]);
  expect(having("fastest_wavelength_cm")).not.toContain("emuBipolar");
});

test("only a uniform box with no flux and an isotropic pressure tests no closure", () => {
  const shaped = (angular) =>
    problemWith([{ species: { nue: absorbed(1e33, 0.1, angular), nuebar: absorbed(1e33) } }], 1);
  const waisted = { kind: "table", v: [-1, 0, 1], values: [2, 1, 2] };
  expect([emuCollisional, threeGroups, shaped(linear(0))].map(testsNoClosure)).toEqual([true, true, true]);
  // The fluxes of these groups cancel in the sum, and each group still needs its P.
  const cancelling = problemWith(
    [1, -1].map((sign, g) => ({
      energy_MeV: 10 + g,
      species: { nue: absorbed(1e33, 0, linear(sign / 4)), nuebar: absorbed(1e33) },
    })),
    1,
  );
  const tested = [
    shaped(linear(0.01)),
    shaped(waisted),
    cancelling,
    { ...threeGroups, box: { length_cm: 8 } },
  ];
  expect(tested.filter(testsNoClosure)).toEqual([]);
});

test("agreement in a case that tests no closure moves no score", () => {
  const compare = { agreement: { number_ratio: 0.03 } };
  const caseOf = (id, error, certificate) => ({
    id,
    certificate,
    inputs: { problem: { ...twoThirdsAbsorbed, box: UNIFORM_BOX }, compare, closures: [] },
    solvers: [{ name: "c", kind: "closure", state: "solved", verdict: error ? "differs" : "agrees" }],
    metrics: [
      ["multi-angle", "mean_number_ratio_nu", 0.5],
      ["c", "mean_number_ratio_error", error],
    ].map(([solver, metric, value]) => ({
      solver,
      metric,
      value,
      uncertainty: 0,
      reference_status: "converged",
    })),
  });
  const [hard, exact] = [caseOf("hard", 0.09, {}), caseOf("exact", 0, { tests_no_closure: true })];
  expect(rank(() => box, [hard, { ...exact, certificate: {} }])[0].score).toBe(0.25);
  expect(rank(() => box, [hard, exact])[0]).toMatchObject({
    score: -0.5,
    agrees: 0,
    wins: 0,
    tests_no_closure: 1,
  });
  expect(rank(() => box, [exact])[0].score).toBeNull();
  expect(
    standingsTable(
      box.criteria,
      rank(() => box, [hard, exact]),
    ).caption,
  ).toContain("Left out, because every closure is exact there: 1 case.");
});

test("a mixing model is told which terms it cannot see", () => {
  const reasonIn = (problem) =>
    withRefused({ problem, closures: [{ name: "m", form: "mix" }] }, []).get("m").main.failure.message;
  expect(reasonIn(twoThirdsScattered)).toMatch(/cannot see this case's opacities,/);
  expect(reasonIn(emuBipolar)).toMatch(/cannot see this case's vacuum term,/);
  expect(reasonIn(groupsAlone)).toMatch(/predicts only a late state/);
});

test("a new key that a baseline lacks is a change of inputs", () => {
  const { groups, ...plain } = twoThirdsScattered;
  const record = (problem) => ({
    inputs: { problem, reference: {}, moments: {}, compare: {}, closures: [] },
  });
  const changes = (before, after) => changedInputs(box, record(before), record(after), "multi-angle");
  const added = { groups, mixing: emuBipolar.mixing, matter: { kind: "constant" }, equilibrium: "isotropic" };
  for (const [key, value] of Object.entries(added))
    expect(changes(plain, { ...plain, [key]: value })).toEqual([expect.stringMatching(`^${key}: none -> `)]);
  const withEnergy = { ...plain, ...grouped([{ ...groups[0], energy_MeV: 10 }]) };
  expect(changes(twoThirdsScattered, withEnergy)).toEqual([expect.stringMatching(/energy_MeV: none -> 10$/)]);
});

test("a table of moments has each group's own rows", () => {
  const model = buildBoxModel(threeGroups);
  const layout = new Layout(model, 2);
  const moments = layout.moments(new Float64Array(3 * layout.fieldSize));
  for (const p of model.populations.keys())
    for (const cell of [0, 1]) moments.E.trace[layout.mode(cell, p)] = 2 * (10 * p + cell);
  const { columns } = momentColumns(model, 2, { z_cm: Float64Array.of(-1, 1) }, [moments]);
  expect([...columns.group]).toEqual([0, 0, 1, 1, 2, 2]);
  expect([...columns.energy_MeV]).toEqual([8, 8, 16, 16, 32, 32]);
  expect([...columns.z_cm]).toEqual([-1, 1, -1, 1, -1, 1]);
  expect([...columns.E_nubar_ee]).toEqual([10, 11, 30, 31, 50, 51]);
  expect(columns.number_nu_cm3[2] / 1.7e33).toBeCloseTo(1, 12);
});
