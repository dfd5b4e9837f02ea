// Tables in HDF5. Those that h5py writes are in ../languages/hdf5.test.ts.
import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { File } from "h5wasm/node";
import { expect, test, vi } from "vitest";
import { parse } from "yaml";
import { loadSuite } from "../../src/index.ts";
import { mergeUnder } from "../../src/suite/merge.ts";
import { ask } from "../../src/tables/hdf5/ask.ts";
import { BOX } from "../box/cases.ts";
import { Sandbox, smallCase } from "../sandbox.ts";
import { loadTable } from "./table-kinds.ts";

// The same answers, without the wait for a new process. The command line's test starts the real one.
vi.mock("../../src/tables/hdf5/ask.ts", async () => ({
  ask: vi.fn((await import("../../src/tables/hdf5/reply.ts")).replyTo),
}));

const box = new Sandbox();
let files = 0;

/** A file's path, from datasets by their paths. Each is its values, or { data, shape, ...attributes }. */
function written(datasets, rootUnits = "") {
  const file = new File(box.path(`${files++}.dat`), "w");
  if (rootUnits) file.create_attribute("units", rootUnits);
  for (const [name, given] of Object.entries(datasets)) {
    const { data, shape, dtype = "<d", ...attributes } = given.data ? given : { data: given };
    const parts = name.split("/");
    for (let k = 1; k < parts.length; k++)
      if (!file.get(parts.slice(0, k).join("/"))) file.create_group(parts.slice(0, k).join("/"));
    const dataset = file.create_dataset({ name, data, shape, dtype });
    for (const [key, value] of Object.entries(attributes)) dataset.create_attribute(key, value);
  }
  file.close();
  return file.filename;
}

const load = (kind, file, keys, more = {}) =>
  loadTable(kind, {}, { [kind === "matter" ? kind : "nue"]: { file, ...keys } }, more);
const STAR = {
  "grid/r": { data: [5, 12, 20], units: "km" },
  "hydro/rho": { data: [9, 8, 7, 6, 5, 4], shape: [2, 3] },
  "hydro/ye": [0.3, 0.4, 0.5],
  "t(ms)": [100, 200],
};
const COLUMNS = { radius: "/grid/r", density: "/hydro/rho[1, :]", ye: "hydro/ye" };
const profile = (columns, datasets = {}, keys = {}) =>
  load("matter", written({ ...STAR, ...datasets }), { columns: { ...COLUMNS, ...columns }, ...keys });
const densities = async (...args) => (await profile(...args)).problem.matter.density_g_cm3.values;

const KINDS = [
  ["matter", { "r[km]": [5, 12, 20], rho: [9, 8, 7], Ye: [0.3, 0.4, 0.5] }, {}],
  ["spectrum", { "E(GeV)": [0.001, 0.02, 0.06], "dL/dE": [1, 3, 2] }, {}],
  ["series", { t_ms: [0, 1000], "L(foe/s)": [3, 2], Eavg: [10, 11], alpha: [3, 2] }, { time_s: 0.5 }],
  ["angular", { "theta[deg]": [0, 90, 180], f: [3, 2, 1] }, {}],
];

test.each(KINDS)(
  "the keys that questions give for %s read the same case as text does",
  async (kind, data, start) => {
    const lists = Object.values(data);
    const text = [Object.keys(data), ...lists[0].map((_, i) => lists.map((list) => list[i]))];
    const wanted = await load(kind, box.write("t.csv", text.join("\n")), start);
    const file = written(data);
    let [keys, asked] = [start, 0];
    for (; asked < 4; asked++) {
      const { problems, problem } = await load(kind, file, keys).catch((error) => error);
      if (problem) break;
      expect(problems.filter((line) => line.includes(`holds /`))).toHaveLength(1);
      for (const [, advice] of problems.map((line) => /`(.*?)`/.exec(line)).filter(Boolean))
        keys = mergeUnder(keys, parse(`{ ${advice} }`));
    }
    expect(asked).toBeGreaterThan(0);
    expect((await load(kind, file, keys)).problem).toEqual(wanted.problem);
  },
);

test("the reading names each dataset, and a question lists them with their shapes", async () => {
  expect((await profile({ ye: "/hydro/ye[0]" })).readings[0]).toContain(
    "radius is /grid/r in km, density is /hydro/rho[1, :] in g/cm3 (assumed), Ye is /hydro/ye[0] (one value for all rows); 3 rows",
  );
  await expect(profile({ density: "/hydro/rh[1]" })).rejects.toThrow(
    /no dataset of .* Did you mean \/hydro\/rho\?\n.*holds \/grid\/r \(3\), \/hydro\/rho \(2 x 3\), \/hydro\/ye \(3\)/,
  );
});

test.each([
  ["/hydro/rho[0]", [9, 8, 7]],
  ["hydro/rho [-1, ...]", [6, 5, 4]],
  ["/long[1::3]", [2, 5, 8]],
  ["/long[-3:99]", [6, 7, 8]],
  ["/a b[2]", [3, 2, 1]],
  ["/a b[2][:]", [3, 2, 1]],
  ["/single", [0.1, 0.2, 0.3]],
  ["/rho(kg/m3)", [1, 2, 3]],
])("the column %s has the values %j", async (density, values) => {
  const more = {
    long: [1, 2, 3, 4, 5, 6, 7, 8],
    "a b[2]": [3, 2, 1],
    single: { data: [0.1, 0.2, 0.3], dtype: "<f" },
    "rho(kg/m3)": [1e3, 2e3, 3e3],
  };
  const units = density.startsWith("/a b") ? { density: "g/cm3" } : {};
  expect(await densities({ density }, more, { units })).toEqual(values);
});

test.each([
  [{ density: "/hydro/rho" }, /is 2 x 3. Give an index .* "\/hydro\/rho\[0, :\]"/],
  [
    { density: "/hydro/rho[2, :]" },
    /density is .*, but 2 is beyond a dimension of 2, which counts from 0 to 1/,
  ],
  [{ density: "/hydro/rho[0, :, 0]" }, /too many parts/],
  [{ density: "/hydro/rho[0, ::-1]" }, /"::-1" is no index/],
  [{ density: "/hydro/rho[0, 3:]" }, /3: takes nothing/],
  [{ density: "/hydro/rho[:, 0]" }, /unequal length: \/grid\/r has 3, \/hydro\/rho\[:, 0\] has 2/],
  [{ density: "/hydro/rho[:1, 0]" }, /unequal length/],
  [{ density: "/hydro" }, /no dataset/],
  [{ density: "/grid/r/x" }, /no dataset/],
  [{ density: 2 }, /have no positions/],
  [{ radius: "/grid/r[None, :]", density: "/hydro/rho[:, :]", ye: "/hydro/ye[0]" }, /Keep one colon/],
  [{ density: "/gap" }, /:2 {2}\/gap is "NaN", not a finite number/],
])("the columns %j are refused", async (columns, message) => {
  await expect(profile(columns, { gap: [1, Number.NaN, 1] })).rejects.toThrow(message);
});

test.each([
  ["an unknown unit", "rho", { units: "code_density" }, { units: { density: "g/cm3" } }],
  ["a name against an attribute", "rho(g|ccm)", { units: "kg/m3" }, { units: { density: "g/cm3" } }],
  ["a group that is named for a logarithm", "log10/rho", {}, { scales: { density: "linear" } }],
  ["a description", "rho", { description: "log10 of the density" }, { scales: { density: "linear" } }],
])("%s is a question, which the suite settles", async (_, density, attributes, keys) => {
  const more = { [density]: { data: [3, 2, 1], ...attributes } };
  await expect(profile({ density }, more)).rejects.toThrow(`${Object.keys(keys)}.density is needed`);
  expect(await densities({ density }, more, keys)).toEqual([3, 2, 1]);
});

test("no unit is assumed against the file's own, nor for a radius", async () => {
  for (const system of ["SI", "code"])
    await expect(load("matter", written(STAR, system), { columns: COLUMNS })).rejects.toThrow(
      `says "${system} units"`,
    );
  await expect(profile({}, { "grid/r": [5, 12, 20] })).rejects.toThrow(/units.radius is needed/);
});

const IN_TIME = {
  time: "/t(ms)[:, None]",
  radius: "/grid/r[None, :]",
  density: "/hydro/rho[:, :]",
  ye: "/hydro/ye[None, :]",
};

test("two dimensions are snapshots, in either order, and their times need a known unit", async () => {
  expect(await densities(IN_TIME, {}, { time_s: 0.2 })).toEqual([6, 5, 4]);
  const turned = {
    time: "/t(ms)[None, :]",
    radius: "/grid/r[:, None]",
    density: "/d[:, :]",
    ye: "/hydro/ye[0]",
  };
  const d = { data: [9, 6, 8, 5, 7, 4], shape: [3, 2] };
  expect(await densities(turned, { d }, { time_s: 0.2 })).toEqual([6, 5, 4]);
  await expect(profile({ ...IN_TIME, time: "/t(ns)[:, None]" }, { "t(ns)": [1, 2] })).rejects.toThrow(
    /units.time is needed/,
  );
});

test("a sweep reads its file once, and text never asks for the reader", async () => {
  const matter = { kind: "table", file: written(STAR), columns: IN_TIME };
  vi.mocked(ask).mockClear();
  await load("matter", box.write("t.txt", "r[km] rho Ye\n5 8 0.3\n20 2 0.5\n"), {});
  expect(ask).toHaveBeenCalledTimes(0);
  const { cases } = await loadSuite(box.suite(smallCase({ matter, closures: [], sweep: { time_s: "all" } })));
  expect(cases.map(({ problem }) => problem.matter.density_g_cm3.values[0])).toEqual([9, 6]);
  expect(ask).toHaveBeenCalledTimes(1);
});

test("Ye may be in a second file, on its own grid and with no times", async () => {
  const ye_file = written({ x_km: [1, 30], y: [0.1, 0.2] });
  const { problem } = await profile({ ...IN_TIME, ye_radius: "x_km", ye: "y" }, {}, { ye_file, time_s: 0.1 });
  expect(problem.matter.ye).toEqual({ radius_km: [1, 30], values: [0.1, 0.2] });
});

const states = (file, keys) =>
  loadSuite(box.suite({ id: "s", states: { file, ...keys }, evolve: false, closures: [] }, BOX));
const FLUXES = { n_nue: "n[:, :]", flux_nue: "F[:, :]", n_nuebar: "n[0, 0]", flux_nuebar: "F[0, 0]" };
const grid = (scale, units) => ({ data: [1, 2, 3, 4, 5, 6].map((x) => x * scale), shape: [3, 2], ...units });
const nue = ({ problem: { species } }) => [species.nue.number_density_cm3, species.nue.angular.flux_factor];

test.each([
  ["a density's unit", grid(1e33, { units: "1|ccm" }), grid(0.25e33, { units: "1|ccm" }), {}],
  [
    "the suite's unit for both",
    grid(1, { units: "1|ccm" }),
    grid(0.25, { units: "cm^-3" }),
    { n: "1e33 1/cm3" },
  ],
  ["no unit of their own", grid(1e39, { units: "1/m3" }), grid(0.25e39), {}],
  ["1/cm2/s", grid(1), grid(0.25e33 * 2.99792458e10, { units: "cm^-2 s^-1" }), { n: "1e33 1/cm3" }],
])("states take number fluxes in %s, from some cells of a grid", async (_, n, F, units) => {
  const { cases } = await states(written({ n, F }), { columns: FLUXES, units, lines: { from: 4, to: 5 } });
  expect(cases.map(nue)).toEqual([4e33, 5e33].map((density) => [density, expect.closeTo(0.25, 13)]));
});

test("text takes number fluxes only by the suite's word, and a species has one kind of flux", async () => {
  const file = box.write("s.csv", "n_nue,flux_nue,n_nuebar,f_nuebar\n4e33,1e33,1e33,0.1\n");
  await expect(states(file, {})).rejects.toThrow(/no column f_nue/);
  expect((await states(file, { columns: { flux_nue: 2 } })).cases.map(nue)).toEqual([[4e33, 0.25]]);
  await expect(states(file, { columns: { flux_nue: 2, f_nue: 4 } })).rejects.toThrow(/gives both/);
});

test.each([
  [{ _FillValue: 9999 }, 9999],
  [{ missing_value: [-1, 0.1], dtype: "<f" }, 0.1],
  [{ _FillValue: Number.NaN }, Number.NaN],
  [{ valid_range: [0, 100] }, 101],
  [{ valid_min: 1 }, 0.5],
  [{ dtype: "<f" }, 9.969209968386869e36],
])("with %j, a profile's row that holds %d is named and left out", async (attributes, mark) => {
  const { problem, readings } = await profile({ density: "d" }, { d: { data: [9, mark, 7], ...attributes } });
  expect(problem.matter.density_g_cm3).toEqual({ radius_km: [5, 20], values: [9, 7] });
  expect(readings[0]).toContain("1 row with a value marked as missing left out (row 2)");
});

const NAMED = { n_nue: [1e33, 2e33], f_nue: [0.1, 0.2], n_nuebar: [1e33, 1e33], f_nuebar: [0, 0] };

test("a state with a missing value is left out, and a direction is refused", async () => {
  const { cases, leftOut } = await states(
    written({ ...NAMED, f_nuebar: { data: [0.5, 0], _FillValue: 0.5 } }),
    {},
  );
  expect(cases.map(nue)).toEqual([[2e33, 0.2]]);
  expect(leftOut[0]).toMatch(/:1 .* is left out: \/f_nuebar is "marked as missing"/);
  const rays = written({ v: [-1, 0, 1], number: { data: [1, 7, 1], missing_value: 7 } });
  await expect(load("angular", rays, {})).rejects.toThrow(/:2 {2}\/number is "marked as missing"/);
});

test("datasets that are named as keys need no columns, and are not added to columns that are whole", async () => {
  const file = written({ ...NAMED, n_nux: [3e32, 4e32], f_nux: [0, 0], step: [10, 20] });
  const heavy = async (keys) =>
    (await states(file, keys)).cases.map(({ id, problem }) => [
      id,
      problem.species.nux?.number_density_cm3,
    ])[1];
  expect(await heavy({})).toEqual(["s@2", 4e32]);
  expect(await heavy({ columns: { id: "step" } })).toEqual(["s@20", 4e32]);
  expect(await heavy({ columns: Object.fromEntries(Object.keys(NAMED).map((key) => [key, key])) })).toEqual([
    "s@2",
    undefined,
  ]);
  const star = written({ radius: STAR["grid/r"], density: [9, 8, 7], ye: [0.3, 0.4, 0.5], time: [0.25] });
  expect((await load("matter", star, {})).problem).toEqual(
    (await profile({ density: "hydro/rho[0]" })).problem,
  );
});

test("a column may be in another file", async () => {
  const grid = join(
    "..",
    relative(dirname(box.folder), written({ "mesh/r": { data: [4e5, 9e5, 3e6, 1], units: "cm" } })),
  );
  expect((await profile({ radius: `${grid}:/mesh/r[:-1]` })).problem.matter.density_g_cm3).toEqual({
    radius_km: [4, 9, 30],
    values: [6, 5, 4],
  });
  await expect(profile({ radius: `${grid}:/r` })).rejects.toThrow(
    `no dataset of ${grid}. That file holds /mesh/r.`,
  );
  await expect(profile({ radius: "lost.h5:/r" })).rejects.toThrow("but lost.h5 is missing");
  await expect(profile({ radius: "cell_centres" })).rejects.toThrow(/another file.*"grid.h5:\/cell_centres"/);
});

test("a soft link has the units and the scale of all that it leads through", async () => {
  const path = written({
    ...STAR,
    "si/step/d": [3, 2, 1],
    "rho(kg|m3)": [3e3, 2e3, 1e3],
    log10_rho: [2, 1, 0],
  });
  const file = new File(path, "a");
  file.get("si").create_attribute("units", "SI");
  const links = {
    last: "/si/step",
    "si/step/near": "d",
    chain: "last/near",
    unit: "/rho(kg|m3)",
    scale: "log10_rho",
    "d(g|ccm)": "unit",
  };
  for (const [name, target] of Object.entries(links)) file.create_soft_link(target, name);
  file.close();
  const read = async (density) =>
    (await load("matter", path, { columns: { ...COLUMNS, density } })).problem.matter.density_g_cm3.values;
  for (const link of ["last/d", "chain"]) await expect(read(link)).rejects.toThrow('says "SI units"');
  await expect(read("d(g|ccm)")).rejects.toThrow("units.density is needed");
  expect([await read("unit"), await read("scale")]).toEqual([
    [3, 2, 1],
    [100, 10, 1],
  ]);
});

test.runIf(process.platform === "linux")(
  "the command line reads HDF5 after a user block, under ulimit -v",
  async () => {
    const file = box.write("blocked", Buffer.concat([Buffer.alloc(4096, "#"), readFileSync(written(STAR))]));
    const suite = box.suite(smallCase({ closures: [], matter: { kind: "table", file, columns: COLUMNS } }));
    const { code, stdout, stderr } = await box.limited(2_000_000, box.main, "validate", suite).done;
    expect([code, stdout + stderr]).toEqual([0, expect.stringContaining("3 rows from 5 to 20 km")]);
  },
);

test("directions that a file lacks come from the one file beside it that has them, and nothing else does", async () => {
  const [step, mesh] = [written({ counts: [1, 2, 3] }), written({ cosines: [-1, 0, 1], other: [3, 2, 1] })];
  const rays = (number) => load("angular", step, { per: "v", columns: { v: "cosines", number } });
  const { problem, notes } = await rays("counts");
  expect(problem.species.nue.angular).toMatchObject({ v: [-1, 0, 1], values: [1, 2, 3] });
  expect(notes.join()).toContain(`cosines taken from ${mesh}`);
  await expect(rays("other")).rejects.toThrow('is "other", which is no dataset');
  written({ cosines: [-1, 0.5, 1] });
  await expect(rays("counts")).rejects.toThrow('is "cosines", which is no dataset');
});
