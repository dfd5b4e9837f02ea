// What a run shows and guards of cases with groups, collisions, matter or a uniform box.
import { beforeAll, expect, test } from "vitest";
import { describeMethods, readRun, solverTable } from "../../src/index.ts";
import { averagedAway } from "../../src/testbeds/box/physics/matter-frame.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { BOX, linear } from "../box/cases.ts";
import {
  absorbed,
  emuBipolar,
  emuCollisional,
  groupsAlone,
  seedOf,
  threeGroups,
} from "../box/group-cases.ts";
import { figuresOf, textOf } from "../report/page-data.ts";
import { closureSource, Sandbox } from "../sandbox.ts";

const box = new Sandbox();
const inBox = {
  box: { length_cm: 8, cells: 32 },
  times: { end_ns: 0.3, samples: 31 },
  seed: seedOf(1e-2, 0.5),
  reference: { angles: 16 },
};
const { species } = groupsAlone.groups[0];

const three = {
  id: "three",
  box: "uniform",
  times: threeGroups.times,
  seed: { amplitude: 1e-6 },
  groups: threeGroups.groups,
  closures: ["minerbo"],
};
const dense = {
  id: "dense",
  box: "uniform",
  times: { end_ns: 1, samples: 11 },
  ...emuCollisional.groups[0],
  mixing: { delta_m2_eV2: 50, theta_rad: 0.5 },
  matter: { kind: "constant", density_g_cm3: 5e10, ye: 0.5 },
  closures: [],
};
// In the normal ordering only the wave that breaks the isotropy grows.
const normal = {
  id: "normal",
  box: "uniform",
  times: { end_ns: 1e6, samples: 11 },
  ...emuBipolar.groups[0],
  mixing: { delta_m2_eV2: 7.39e-5, theta_rad: 1e-3 },
  closures: [],
};
const twins = {
  id: "twins",
  ...inBox,
  groups: [10, 20].map((energy_MeV) => ({ energy_MeV, species })),
  closures: ["minerbo", "split.ts"],
};
const scattered = {
  id: "scattered",
  ...inBox,
  scattering_per_cm: 0.05,
  species: { nue: absorbed(4.89e32, 0, linear(1 / 3)), nuebar: absorbed(4.89e32, 0, linear(-1 / 3)) },
  closures: ["minerbo"],
};

const timesE = (chi) => `({ trace: ${chi} * E.trace, x: ${chi} * E.x, y: ${chi} * E.y, z: ${chi} * E.z })`;
const withEnergy = (name, rule) =>
  box.write(
    `${name}.ts`,
    closureSource(`energy: true, pressure: ({ E, energyMeV }) => ${rule}`, name, "pressureClosure"),
  );

let [printed, run, html] = [];
beforeAll(async () => {
  withEnergy("split", timesE("(energyMeV < 15 ? 0.2 : 0.5)"));
  printed = await box.run(
    "run",
    box.suite([three, dense, normal, twins, scattered], BOX),
    "--out",
    "run",
    "--threads",
    "1",
  );
  expect(printed.code, printed.stderr).toBe(0);
  [run, html] = [readRun(box.path("run")), box.read("run/index.html")];
});

const caseOf = (id) => run.summary.cases.find((item) => item.id === id);
const rowOf = (id, solver, metric) =>
  caseOf(id).metrics.find((row) => row.solver === solver && row.metric === metric);
const titlesOf = (page, id) => figuresOf(page).flatMap(({ subject, title }) => (subject === id ? title : []));

test("the table of spectra adds up to the number ratio and the mean energy", () => {
  const { columns, units } = solverTable(run, "three", "multi-angle", "spectra");
  const sum = (values) => values.reduce((a, b) => a + b);
  const late = columns.late_nubar_ee_cm3;
  expect([...columns.start_nubar_ee_cm3]).toEqual(
    threeGroups.groups.map((own) => own.species.nuebar.number_density_cm3),
  );
  expect(sum(late) / 2.5e33).toBeCloseTo(rowOf("three", "multi-angle", "mean_number_ratio_nubar").value, 9);
  expect(sum(late) / 2.5e33).toBeLessThan(0.95);
  const energy = rowOf("three", "multi-angle", "mean_energy_nubar_MeV");
  expect(sum(late.map((number, g) => number * columns.energy_MeV[g])) / sum(late)).toBeCloseTo(
    energy.value,
    9,
  );
  expect(Math.min(energy.uncertainty, ...columns.survival_nubar_uncertainty)).toBeGreaterThan(0);
  expect(units.late_nubar_ee_cm3).toBe("1/cm3");
});

test("like groups end alike, unless a closure tells them apart", () => {
  expect(rowOf("twins", "multi-angle", "mean_energy_nu_MeV").value).toBeCloseTo(15, 6);
  expect(rowOf("twins", "minerbo", "spectrum_error").value).toBeLessThan(1e-6);
  const { value, uncertainty } = rowOf("twins", "split", "spectrum_error");
  expect(value).toBeGreaterThan(uncertainty);
  // With two groups, all that is moved goes from one to the other.
  const moved = Math.abs(rowOf("twins", "split", "mean_energy_error_nu_MeV").value) / (20 - 10);
  const left = rowOf("twins", "multi-angle", "mean_number_ratio_nu").value;
  expect(rowOf("twins", "split", "spectrum_error_nu").value).toBeCloseTo(moved * left, 3);
});

test("a uniform isotropic box shows no waves or directions, and says that it tests no closure", () => {
  expect(titlesOf(html, "three")).toEqual([
    "The energy groups",
    "Survival against time",
    "Late spectra",
    "Coherence",
    "Convergence study",
  ]);
  expect(caseOf("three").solvers[1]).toMatchObject({ verdict: "agrees", findings: [] });
  expect(printed.stdout).toContain("No closure is tested in three:");
  expect(printed.stdout + textOf(html)).not.toMatch(/Infinity|NaN|undefined/);
});

test("the growth of a start that moves is marked, and no finding rests on it", () => {
  const [own, truth] = ["minerbo", "multi-angle"].map(
    (name) => rowOf("scattered", name, "growth_rate_per_s").value,
  );
  expect(own / truth).toBeGreaterThan(1.05);
  expect(caseOf("scattered").solvers[1].findings.join()).not.toMatch(/growth|wavenumber/);
  expect(printed.stdout).toMatch(/e10\*.*\* of a frozen start/s);
  expect(printed.stdout).toContain("In scattered the start is not steady");
  expect(textOf(html).match(/The start is not steady/g)).toHaveLength(1);
});

test("a growth rate that an isotropic run cannot show is marked", () => {
  expect(rowOf("normal", "multi-angle", "growth_rate_per_s").value).toBeGreaterThan(0);
  expect(rowOf("normal", "multi-angle", "onset_time_ns").value).toBeNull();
  expect(["normal", "three"].map((id) => caseOf(id).certificate.growth_in_box_per_s)).toEqual([0, undefined]);
  expect(printed.stdout).toContain("* of a wave that breaks the start's symmetry");
});

test("what the average over dense matter leaves out is in the error bars", () => {
  const leftOut = averagedAway(buildBoxModel(caseOf("dense").inputs.problem));
  // The floor of the steps alone is 1e-4.
  expect(leftOut).toBeGreaterThan(3e-4);
  for (const metric of ["final_number_ratio_nu", "peak_coherence"])
    expect(rowOf("dense", "multi-angle", metric).uncertainty).toBeGreaterThan(leftOut);
  expect(caseOf("dense").notes.join()).toContain("average over its precession");
});

test("the methods paragraph names the terms, the groups and the limits", () => {
  const text = describeMethods(run.summary);
  for (const words of [
    "homogeneous gas",
    "3 energy groups",
    "absorption and emission",
    "scattering (0.05/cm)",
    "constant matter",
    "frozen start",
    "Kennedy and Carpenter",
  ])
    expect(text).toContain(words);
});

test("a failure is drawn for the group in which it happened", async () => {
  withEnergy(
    "wild",
    timesE(
      "(energyMeV > 15 && Math.hypot(E.x, E.y) > 0.1 ? (Math.hypot(E.x, E.y) > 0.4 ? Number.NaN : 1.5) : 1 / 3)",
    ),
  );
  const suite = box.suite({ ...twins, closures: ["wild.ts"] }, BOX, "wild.yaml");
  expect((await box.run("run", suite, "--out", "wild", "--threads", "1")).code).toBe(3);
  const { caption, views } = figuresOf(box.read("wild/index.html")).find(
    ({ title }) => title === "Where wild went wrong",
  );
  expect(caption).toMatch(/on 32 cells.*at 20 MeV/);
  expect(views[0].panels[0].series[0].x).toHaveLength(32);
});

test("check catches a spectrum that moves while every sum stays", async () => {
  const suite = box.suite(three, BOX, "guarded.yaml");
  const check = () => box.json("check", suite, "--threads", "1");
  expect((await box.run("bless", suite, "--reason", "first", "--threads", "1")).code).toBe(0);
  expect((await check()).code).toBe(0);
  box.mutate("testbeds/box/solving/record.js", "byGroup.ee[p]", "byGroup.ee[p < 4 ? p ^ 2 : p]");
  const { code, summary } = await check();
  const moved = summary.regression.solvers[0].moved.map(({ metric }) => metric);
  expect([code, moved]).toEqual([1, ["mean_energy_nu_MeV", "mean_energy_nubar_MeV"]]);
});
