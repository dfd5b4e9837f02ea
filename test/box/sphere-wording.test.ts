import { expect, test } from "vitest";
import { showMatrices } from "../../src/closures/property.ts";
import { changedInputs } from "../../src/compare/input-changes.ts";
import { loadForVerify, loadSuite } from "../../src/index.ts";
import { box as testbed } from "../../src/testbeds/box/index.ts";
import { Sandbox } from "../sandbox.ts";
import { BOX } from "./cases.ts";

const box = new Sandbox();
const beam = (flux_factor, number_density_cm3 = 1e33) => ({
  number_density_cm3,
  angular: { kind: "max-entropy", flux_factor },
});
const species = { nue: beam([0.3, 0, 0.3]), nuebar: beam([0, 0, 0.55], 1.25e33) };
const load = async (keys) => (await loadSuite(box.suite({ id: "a", species, ...keys }, BOX))).cases[0];

async function changes(before, after) {
  const old = { inputs: await load({ evolve: false, ...before }) };
  const now = { inputs: await load({ evolve: false, ...after }) };
  return changedInputs(testbed, old, now, "multi-angle");
}

test("a change on the sphere is named as it was written, without the projection that follows from it", async () => {
  const withNue = (nue) => ({ species: { ...species, nue } });
  expect(await changes({}, withNue(beam([0.31, 0, 0.3])))).toEqual([
    "species.nue.angular.flux_factor.0: 0.3 -> 0.31",
  ]);
  expect(await changes({}, withNue(beam([0.3, 0, 0.3], 2e33)))).toEqual([
    "species.nue.number_density_cm3: 1e+33 -> 2e+33",
  ]);
});

test("a baseline of projected vectors says how to get them back", async () => {
  expect(await changes({ geometry: "axis" }, {})).toEqual([
    "geometry: axis -> sphere. To project the vectors as before, give geometry: axis",
  ]);
  expect(await changes({}, { geometry: "axis" })).toEqual(["geometry: sphere -> axis"]);
});

test("a projection that changes the crossing points to the sphere", async () => {
  const adviceOn = async (keys) => testbed.objectionTo(await load(keys)).advice;
  expect(await adviceOn({ evolve: false, geometry: "axis" })).toMatch(/Give geometry: sphere\.$/);
  expect(await adviceOn({ geometry: "axis" })).toMatch(/Give geometry: sphere\.$/);
});

test("the box of a stable state is said to lie along the lepton flux", async () => {
  const run = {
    box: { length_cm: 3 },
    times: { end_ns: 0.1, samples: 3 },
    seed: { kind: "gaussian", amplitude: 1e-3, width_cm: 0.1 },
  };
  const lineOf = async (keys) => testbed.describeCase(await load({ ...run, ...keys }))[0];
  expect(await lineOf({})).toMatch(/along the fastest wave/);
  expect(await lineOf({ species: { ...species, nuebar: beam([0, 0, 0], 1e31) } })).toMatch(
    /along the lepton flux/,
  );
});

test("a case that verify is given by name is credited to its own suite", async () => {
  expect((await loadForVerify("minerbo", { everyTestbed: true, cases: ["90-degree"] })).name).toBe("sphere");
});

test("a counter-example spells out NaN, and writes a flux of nothing as 0", () => {
  const none = { trace: 0, x: 0, y: 0, z: 0 };
  expect(showMatrices([none, none, { ...none, trace: Number.NaN }])).toBe(
    "[0, 0, (trace NaN, x 0, y 0, z 0)]",
  );
});
