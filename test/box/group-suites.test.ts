import { expect, test } from "vitest";
import { inputChanges } from "../../src/compare/input-changes.ts";
import { loadSuite } from "../../src/index.ts";
import { UNIFORM_BOX } from "../../src/testbeds/box/physics/question.ts";
import { asWritten } from "../../src/testbeds/box/suite/written-changes.ts";
import { Sandbox } from "../sandbox.ts";
import { BOX, linear } from "./cases.ts";
import {
  absorbed,
  emuCollisional,
  groupsAlone,
  threeGroups,
  twoThirdsAbsorbed,
  twoThirdsScattered,
} from "./group-cases.ts";

const box = new Sandbox();
const casesOf = async (keys, top = {}) =>
  (await loadSuite(box.suite({ id: "a", ...keys }, { ...BOX, ...top }))).cases;
const load = async (keys, top) => (await casesOf(keys, top))[0];

const { groups, times } = threeGroups;
const [one] = emuCollisional.groups;
const { mixing } = emuCollisional;
const uniform = { box: "uniform", times, seed: { amplitude: 1e-6 } };
const written = ({ box, times, seed, groups }) => ({ box, times, seed, groups });

test.each([
  [
    "one group beside species",
    { box: "uniform", times: emuCollisional.times, mixing, ...one },
    emuCollisional,
  ],
  ["a list in a uniform box", { ...uniform, groups }, threeGroups],
  ["groups with zero opacities", written(groupsAlone), groupsAlone],
  ["a group with no energy", written(twoThirdsAbsorbed), twoThirdsAbsorbed],
])("%s becomes the problem that it describes", async (_, keys, problem) => {
  const item = await load(keys);
  expect(item.problem).toEqual(problem);
  expect(item.reference.cells).toBe(problem.box.uniform ? 1 : "auto");
});

test("a uniform box stays uniform in linear theory alone", async () => {
  expect((await load({ box: "uniform", evolve: false, groups })).problem.box).toEqual(UNIFORM_BOX);
});

test("only a case with no collisions and no mixing has a late state", async () => {
  const [late, collisional] = [await load({ groups: groupsAlone.groups }), await load({ groups })];
  expect(late.problem.late).toBe(true);
  expect(collisional.problem.evolve).toBe(false);
  expect(collisional.closures.map(({ name }) => name)).toEqual(["minerbo", "traced-entropy"]);
  expect(collisional.notes.join()).toMatch(/collisions has no late state.*give box, times and seed/);
});

test("a case's groups replace the default species, and its species the default groups", async () => {
  const inherited = await load({ groups }, { defaults: { ...uniform, ...one } });
  expect(inherited.problem).toEqual(threeGroups);
  expect((await load(one, { defaults: { ...uniform, groups } })).problem.groups).toEqual([one]);
});

test("a sweep reaches one key of one group", async () => {
  const sweep = { "groups.1.species.nue.absorption_per_cm": [0, 0.5] };
  const cases = await casesOf({ ...uniform, groups, sweep });
  expect(cases.map(({ id }) => id)).toEqual(["a@absorption_per_cm=0", "a@absorption_per_cm=0.5"]);
  const [first, , last] = groups.map(({ species }) => species.nue.absorption_per_cm);
  expect(
    cases.map(({ problem }) => problem.groups.map(({ species }) => species.nue.absorption_per_cm)),
  ).toEqual([
    [first, 0, last],
    [first, 0.5, last],
  ]);
});

const askew = (kappa) => [
  { energy_MeV: 5, species: { nue: absorbed(1e33, kappa, linear([0.3, 0, 0])) } },
  {
    energy_MeV: 9,
    species: { nue: absorbed(1e33, 0, linear(0.1)), nuebar: absorbed(1e33, 0, linear(-0.3)) },
  },
];

test("all groups are projected on their one lepton flux", async () => {
  // That flux is (0.3, 0, 0.4), so the axis is (0.6, 0, 0.8).
  for (const geometry of [undefined, "axis"]) {
    const { problem } = await load({ evolve: false, geometry, groups: askew(0) });
    const [low, high] = problem.groups.map(({ species }) => species);
    [0.18, 0.08, -0.24].forEach((f, i) => {
      expect([low.nue, high.nue, high.nuebar][i].angular.flux_factor).toBeCloseTo(f, 12);
    });
    expect(high.nue.sphere?.flux_factor).toEqual(geometry ? undefined : [0, 0, 0.1]);
    expect(low.nuebar.number_density_cm3).toBe(0);
  }
});

test("each state of a table gets the case's energy and mixing", async () => {
  box.write(
    "states.csv",
    "id,n_nue [1/cm3],n_nuebar [1/cm3],f_nue,f_nuebar\np,3e33,2e33,0,0\nq,1e33,2e33,0,0.2\n",
  );
  const keys = { states: { file: "states.csv" }, evolve: false, mixing, energy_MeV: 20 };
  const { problem } = (await casesOf(keys))[1];
  expect(problem.species.nue.number_density_cm3).toBe(1e33);
  expect(problem).toMatchObject({ mixing, groups: [{ energy_MeV: 20, species: problem.species }] });
});

test("a case says how its rates compare, that its start is not steady, and what changes nothing", async () => {
  const matter = { kind: "constant", density_g_cm3: 1e9, ye: 0.3 };
  const { notes } = await load({ ...written(twoThirdsScattered), matter, equilibrium: "isotropic" });
  expect(notes).toEqual([
    expect.stringMatching(/^The largest rates, in 1\/ns: self-interaction 157, scattering 1.5, matter/),
    expect.stringMatching(/^The start is not steady/),
    expect.stringMatching(/^matter: without mixing/),
    expect.stringMatching(/^equilibrium: without absorption/),
  ]);
  expect((await load({ box: "uniform", times, mixing, ...one })).notes).toHaveLength(1);
});

test("a change is named by the key that was written, and not by the sums that follow from it", async () => {
  const [before, after] = await casesOf({
    ...uniform,
    groups,
    sweep: { "groups[2].species.nue.number_density_cm3": [1e33, 2e33] },
  });
  const changes = asWritten(inputChanges(before.problem, after.problem), before.problem, after.problem);
  expect(changes).toEqual([{ path: "groups.2.species.nue.number_density_cm3", before: 1e33, after: 2e33 }]);
});

const changed = (g, change) => ({ ...uniform, groups: groups.with(g, { ...groups[g], ...change }) });

test.each([
  [changed(1, { scattering_per_cm: -1 }), /suite.yaml:\d+ {2}cases\[0\].groups\[1\].scattering_per_cm is -1/],
  [
    changed(1, { absorption_per_cm: 1 }),
    /groups\[1\].absorption_per_cm is in the wrong place. It goes in each species/,
  ],
  [{ ...uniform, groups, sweep: { "groups[3].energy_MeV": [50] } }, /leads to no entry of a list/],
  [
    { ...uniform, groups, times: { end_ns: 1e11, samples: 9 } },
    /end_ns makes the run take about .* Shorten the run/,
  ],
  [changed(2, { energy_MeV: 9 }), /groups\[2\].energy_MeV is 9, below the 16 of the group before/],
  [changed(1, { energy_MeV: 8 }), /groups\[1\].energy_MeV is 8, as is that of the group before/],
  [changed(0, { energy_MeV: undefined }), /groups\[0\].energy_MeV is missing. Give each/],
  [changed(1, { species: { nue: absorbed(1, 0, linear(0.5)) } }), /groups\[1\].species.nue.angular cannot/],
  [{ ...uniform, species: one.species, mixing }, /cases\[0\].energy_MeV is missing. The vacuum term/],
  [{ ...uniform, groups: [{ species: { nuebar: absorbed(1e33) } }] }, /no electron neutrinos/],
  [{ ...uniform, groups, species: one.species }, /species cannot go with groups/],
  [{ ...uniform, groups, scattering_per_cm: 1 }, /scattering_per_cm cannot go with groups/],
  [{ ...uniform, groups, box: "one" }, /box is "one". It must be a mapping of keys to values or uniform/],
  [{ groups, box: "uniform", times }, /seed is missing. A uniform box .* seed: { amplitude/],
  [{ groups, box: { length_cm: 9 }, times }, /seed is missing. A case with collisions has no late state/],
  [{ groups, flavours: 3 }, /groups asks for what the box has only in two flavours/],
  [{ ...uniform, groups, matter: { kind: "constant", ye: 0.5 } }, /matter.density_g_cm3 is missing/],
  [
    { groups: askew(0.1), evolve: false, geometry: "axis" },
    /geometry is axis, .* With collisions, nothing tells/,
  ],
])("bad input %# is refused with its place and its cause", async (keys, message) => {
  await expect(load(keys)).rejects.toThrow(message);
});
