import { expect, test } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { packing } from "../../src/testbeds/box/suite/packing.ts";
import { Sandbox } from "../sandbox.ts";
import { BOX } from "./cases.ts";

const box = new Sandbox();
const load = (keys) => loadSuite(box.suite({ id: "a", ...keys }, BOX));
const problemOf = async (keys) => (await load(keys)).cases[0].problem;
const beam = (flux_factor, kind = "max-entropy") => ({
  number_density_cm3: 1e33,
  angular: { kind, flux_factor },
});
const species = { nue: beam([0.3, 0, 0]), nuebar: beam([0, 0.4, 0]) };
const alongZ = { nue: beam(0.3), nuebar: beam(-0.4) };
const RUN = {
  box: { length_cm: 3 },
  times: { end_ns: 0.1, samples: 3 },
  seed: { kind: "gaussian", amplitude: 1e-3, width_cm: 0.1 },
};

test("vectors put a case on the sphere, and it keeps the projection that the axis would have", async () => {
  const [sphere, axis] = [
    await problemOf({ species, evolve: false }),
    await problemOf({ species, evolve: false, geometry: "axis" }),
  ];
  expect([sphere.geometry, axis.geometry, axis.species.nue.sphere]).toEqual(["sphere", undefined, undefined]);
  for (const [name, along] of Object.entries({ nue: 0.18, nuebar: -0.32 })) {
    expect(sphere.species[name].sphere).toEqual(species[name].angular);
    expect(sphere.species[name].angular).toEqual(axis.species[name].angular);
    expect(axis.species[name].angular.flux_factor).toBeCloseTo(along, 12);
  }
});

test("numbers stay on the axis unless the case asks for the sphere, where they lie along z", async () => {
  expect((await problemOf({ species: alongZ, evolve: false })).species).toEqual(alongZ);
  const { nuebar } = (await problemOf({ species: alongZ, evolve: false, geometry: "sphere" })).species;
  expect([nuebar.sphere.flux_factor, nuebar.angular.flux_factor]).toEqual([[0, 0, -0.4], -0.4]);
});

test("a gaussian stays a gaussian beside a vector along z, whichever way the lepton number flows", async () => {
  const nuebar = { number_density_cm3: 2e33, angular: { kind: "gaussian", sigma: 0.5 } };
  const problem = await problemOf({
    species: { nue: beam([0, 0, 0.2]), nuebar },
    evolve: false,
    geometry: "axis",
  });
  expect(problem.species).toEqual({ nue: beam(0.2), nuebar });
});

test("a late state with vectors is on the sphere, unless the case asks for its projection", async () => {
  expect((await load({ species })).cases[0].problem.geometry).toBe("sphere");
  const [{ problem, notes }] = (await load({ species, geometry: "axis" })).cases;
  expect(problem.geometry).toBeUndefined();
  expect(notes.join()).toMatch(/dropped 69% of the flux/);
});

test("a sweep sets one part of a vector", async () => {
  const key = "species.nuebar.angular.flux_factor";
  const { cases } = await load({
    species,
    evolve: false,
    sweep: { [`${key}.x`]: [0.1, 0.2], [`${key}.z`]: [-0.3] },
  });
  expect(cases.map(({ id, problem }) => [id, problem.species.nuebar.sphere.flux_factor])).toEqual([
    ["a@x=0.1,z=-0.3", [0.1, 0.4, -0.3]],
    ["a@x=0.2,z=-0.3", [0.2, 0.4, -0.3]],
  ]);
});

test("only an evolution on the sphere has azimuths", async () => {
  const reference = { azimuths: 12 };
  const found = [];
  for (const keys of [
    { species, ...RUN },
    { species, evolve: false },
    { species: alongZ, ...RUN },
  ])
    found.push((await load({ ...keys, reference })).cases[0].reference.azimuths);
  expect(found).toEqual([12, undefined, undefined]);
});

test.each([
  [{ species: { ...species, nue: beam([0.3, 0.1]) } }, /flux_factor.*has 2 entries/],
  [{ species: { ...species, nue: beam([0.8, 0.6, 0]) } }, /nue.angular.*the length 1\. /],
  [{ species: { ...species, nue: beam([0.3, 0.3, 0], "linear") } }, /length 0.424264.*1\/3 or less/],
  [{ species: { ...species, nue: beam([0.3, "a", 0]) } }, /flux_factor.*must be a finite number/],
  [{ species, ...RUN, box: { length_cm: 3, direction: [0, 0, 0] } }, /box.direction.*points nowhere/],
  [
    { species: alongZ, ...RUN, box: { length_cm: 3, direction: [0, 1, 0] } },
    /box.direction.*is for the sphere/,
  ],
  [{ species, ...RUN, reference: { certify: false, azimuths: "auto" } }, /Give a number of azimuths/],
])("%j is refused", async (keys, message) => {
  await expect(load(keys)).rejects.toThrow(message);
});

const ROW = "1e33 0.1 0.2 0.3 2e33 -0.1 0 0.4 5e32 0 0.5 0";
const named = (n, f) =>
  `${["e", "a", "x"].flatMap((s) => [n + s, ...f.map((axis) => `F${axis}_${s}`)]).join(" ")}\n${ROW}\n`;
function loadTable(text, columns, more) {
  box.write("s.dat", text);
  return problemOf({ states: { file: "s.dat", columns }, evolve: false, ...more });
}
const SHORT = { n: "N_{species}", f: "F{axis}_{species}", species: ["e", "a", "x"] };

test.each([
  ["patterns", named("N_", ["x", "y", "z"]), SHORT],
  ["patterns with numbered axes", named("N_", [1, 2, 3]), { ...SHORT, axes: [1, 2, 3] }],
  [
    "a pattern with one exception",
    named("N_", ["x", "y", "z"]).replace("N_x", "heavy"),
    { ...SHORT, n_nux: "heavy" },
  ],
  [
    "lists of positions",
    `${ROW}\n`,
    {
      n: [1, 5, 9],
      f: [
        [2, 3, 4],
        [6, 7, 8],
        [10, 11, 12],
      ],
    },
  ],
  [
    "a pattern of number fluxes",
    named("N_", ["x", "y", "z"]).replace(ROW, "1e33 1e32 2e32 3e32 2e33 -2e32 0 8e32 5e32 0 2.5e32 0"),
    { n: SHORT.n, flux: SHORT.f, species: SHORT.species },
  ],
])("twelve columns may be named by %s", async (_, text, columns) => {
  const found = Object.values((await loadTable(text, columns)).species).map((own) => [
    own.number_density_cm3,
    ...own.sphere.flux_factor.map((part) => +part.toFixed(12)),
  ]);
  const nux = [5e32, 0, 0.5, 0];
  expect(found).toEqual([[1e33, 0.1, 0.2, 0.3], [2e33, -0.1, 0, 0.4], nux, nux]);
});

test.each([
  [{ ...SHORT, species: undefined }, /columns.species.*is needed for the \{species\} in n/],
  [{ ...SHORT, n: "N_e" }, /columns.n.*same column for every species/],
  [{ ...SHORT, flux: SHORT.f }, /columns.flux.*cannot go with f/],
  [{ ...SHORT, species: ["e", "e"] }, /repeats a value/],
  [{ ...SHORT, f: "Fz_{species}", axes: [1, 2, 3] }, /columns.axes.*there is none/],
  [{ ...SHORT, species: ["e", "b"] }, /N_b/],
  [
    {
      n: [1, 5],
      f: [
        [2, 3],
        [6, 7],
      ],
    },
    /has 2 entries/,
  ],
  [
    {
      n: [1, 5],
      f: [
        [2, 3, 4],
        [2, 7, 8],
      ],
    },
    /column 2/,
  ],
])("the columns %j are refused", async (columns, message) => {
  await expect(loadTable(named("N_", ["x", "y", "z"]), columns)).rejects.toThrow(message);
});

test("a state on the sphere comes back whole from its row of numbers", async () => {
  const problem = await loadTable(named("N_", ["x", "y", "z"]), SHORT);
  const numbers = packing.pack(problem);
  expect(numbers).toHaveLength(Object.keys(packing.columnsOf(problem)).length);
  expect(packing.unpack(problem, numbers).problem).toEqual(problem);
});
