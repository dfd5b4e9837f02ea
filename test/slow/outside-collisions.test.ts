import { expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { BOX, linear } from "../box/cases.ts";
import { absorbed, emuBipolar } from "../box/group-cases.ts";
import { metricOf, Sandbox } from "../sandbox.ts";

const solver = (name, ...fault) => ({
  name,
  command: [process.execPath, packagePath("test/box/uniform-solver.mjs"), "{problem}", "{out}", ...fault],
});

const group = (energy_MeV, share, kappa) => ({
  energy_MeV,
  scattering_per_cm: kappa / 10,
  species: {
    nue: absorbed(3e33 * share, kappa, linear(0.1)),
    nuebar: absorbed(1.25e33, kappa / 10, linear(0.12)),
    nux: absorbed(5e32, kappa / 50),
    nuxbar: absorbed(5e32, kappa / 100, linear(0.05)),
  },
});

/** The vacuum term seeds it, so matter moves its onset. */
const disk = {
  id: "disk",
  box: "uniform",
  times: { end_ns: 3, samples: 61 },
  groups: [group(12, 0.6, 0.15), group(24, 0.4, 0.4)],
  equilibrium: "isotropic",
  mixing: { delta_m2_eV2: 2.5e-3, theta_rad: 0.15 },
  matter: { kind: "constant", density_g_cm3: 1e9, ye: 0.3 },
};
const bipolar = {
  id: "bipolar",
  box: "uniform",
  times: emuBipolar.times,
  mixing: emuBipolar.mixing,
  groups: emuBipolar.groups,
};

test("another code agrees from the exported problem alone, and differs once its absorption is wrong", async () => {
  const box = new Sandbox();
  box.write("old.cjs", 'JSON.parse(require("fs").readFileSync(process.argv[2])).species.nue;');
  const old = { name: "old", command: [process.execPath, "old.cjs", "{problem}", "{out}"] };
  const cases = [
    { ...disk, solvers: [solver("right"), solver("wrong", "no-half"), old] },
    { ...bipolar, solvers: [solver("right")] },
  ];
  const { summary } = await box.json("run", box.suite(cases, BOX), "--threads", "1");
  const solverIn = (index, name) => summary.cases[index].solvers.find((own) => own.name === name);
  expect(
    [solverIn(0, "right"), solverIn(0, "wrong"), solverIn(1, "right")].map(({ verdict }) => verdict),
  ).toEqual(["agrees", "differs", "agrees"]);
  // The reference's steps have a tolerance of 1e-5, and the curves change by tenths.
  for (const index of [0, 1])
    expect(metricOf(summary, "right", "number_ratio_rms_error", index).value).toBeLessThan(1e-3);
  // A wrapper that knows nothing of groups finds no species to solve.
  expect(JSON.stringify(solverIn(0, "old").failure)).toMatch(/reading 'nue'/);
  // The bipolar case leaves 1 as t^2, which has no rate of growth.
  expect(
    [0, 1].map((index) => Boolean(metricOf(summary, "right", "measured_growth_rate_per_s", index))),
  ).toEqual([true, false]);
});
