import { expect, test } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { blocks, page } from "../pages.ts";
import { Sandbox } from "../sandbox.ts";
import { BOX, boxCase, entropic } from "./cases.ts";

const box = new Sandbox();
function load(text, keys = {}, more = {}, options = {}) {
  box.write("states.csv", text);
  return loadSuite(
    box.suite({ id: "s", states: { file: "states.csv", ...keys }, evolve: false, ...more }, BOX),
    options,
  );
}
const HEADER = "n_nue,f_nue,n_nuebar,f_nuebar";
const ROW = "2e33,0.1,1e33,-0.4";
const entry = (number_density_cm3, f) => ({ number_density_cm3, angular: entropic(f) });
const WANTED = { nue: entry(2e33, 0.1), nuebar: entry(1e33, -0.4) };

test.each([
  ["the fixed names", `${HEADER}\n${ROW}\n`, {}],
  ["another order, spaces and a comment", "# f_nuebar N_nuebar x n_nue f_nue\n-0.4 1e33 7 2e33 0.1\n", {}],
  ["a unit in the header", "n_nue [1/m3],f_nue,n_nuebar [fm^-3],f_nuebar\n2e39,0.1,1e-6,-0.4\n", {}],
  ["a unit in the suite", `${HEADER}\n20,0.1,10,-0.4\n`, { units: { n: "1e32 1/cm3" } }],
  ["fz alone", `n_nue,fz_nue,n_nuebar,fz_nuebar\n${ROW}\n`, {}],
  ["columns by position", `${ROW}\n`, { columns: { n_nue: 1, f_nue: 2, n_nuebar: 3, f_nuebar: 4 } }],
  ["a column under another name", `ne,f_nue,n_nuebar,f_nuebar\n${ROW}\n`, { columns: { n_nue: "ne" } }],
])("a table of states may have %s", async (_, text, keys) => {
  const { cases } = await load(text, keys);
  expect(cases.map(({ id, problem }) => [id, problem.species])).toEqual([["s@1", WANTED]]);
});

test("nuxbar is nux unless it is given, and the reading says so and names what it did not use", async () => {
  const { cases, notes } = await load(`${HEADER},n_nux,f_nux,n_numu\n${ROW},3e32,0.2,1\n`);
  expect(cases[0].problem.species).toEqual({ ...WANTED, nux: entry(3e32, 0.2), nuxbar: entry(3e32, 0.2) });
  expect(notes[0]).toMatch(/nuxbar is nux; not used: n_numu/);
});

test("on the axis, vectors are projected on the lepton-number flux, and the share that is dropped is given", async () => {
  const header = ["nue", "nuebar"].flatMap((name) =>
    ["n", "fx", "fy", "fz"].map((part) => `${part}_${name}`),
  );
  const rows = ["1e33,0.3,0,0,1e33,0,0.4,0", "1e33,0,0.3,0.4,2e33,0,0.3,0.4", "1e33,0.2,0,0,1e33,0.2,0,0"];
  const { cases, notes } = await load([header, ...rows].join("\n"), {}, { geometry: "axis" });
  const found = cases.map(({ problem: { species, dropped_flux_share } }) =>
    [species.nue.angular.flux_factor, species.nuebar.angular.flux_factor, dropped_flux_share].map(
      (x) => +x.toFixed(9),
    ),
  );
  // The first lepton flux is (0.3, -0.4, 0), and each species has 0.24 across it. The last has none.
  expect(found).toEqual([
    [0.18, -0.32, +(0.48 / 0.7).toFixed(9)],
    [-0.5, -0.5, 0],
    [0.2, 0.2, 0],
  ]);
  expect(notes[1]).toMatch(/at most 69% \(s@1\)/);
});

test("a row that cannot be used is named, and costs no other", async () => {
  const rows = [
    `a,${ROW}`,
    "b,2e33,1.2,1e33,0",
    "c,2e33,0,-1,0",
    "d,nan,0,1e33,0",
    "e,2e33,0",
    `A,${ROW}`,
    "f,0,0,1e33,0",
    "g,2e33,0,0,7",
  ];
  const { cases, leftOut } = await load([`id,${HEADER}`, ...rows].join("\n"));
  expect(cases.map(({ id }) => id)).toEqual(["s@a", "s@g"]);
  expect(leftOut).toEqual(
    [
      /:3 .*"b".*1\.2, which no distribution has/,
      /:4 .*n_nuebar is negative/,
      /:5 .*"nan"/,
      /:6 .*3 cells/,
      /:7 .*also that of the state at .*:2/,
      /:8 .*no electron/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});

test.each([
  [`n_nue,f_nue,n_nuebar\n1e33,0,1e33\n`, {}, /no column f_nuebar/],
  [`${HEADER},f_nux\n${ROW},0\n`, {}, /no column n_nux/],
  [`${HEADER},fx_nue\n${ROW},0\n`, {}, /no column fy_nue or fz_nue/],
  [`${HEADER},n_nue\n${ROW},1\n`, {}, /2 columns that could be it/],
  [`log_n_nue,f_nue,n_nuebar,f_nuebar\n33,0,1e33,0\n`, {}, /looks like a logarithm/],
  [`${HEADER}\n1e33,2,1e33,0\n`, {}, /no row that can be used.*states.csv:2/],
  [`${HEADER}\n${ROW}\n`, { species: WANTED }, /species cannot go with states/],
  [`${HEADER}\n${ROW}\n`, { sweep: { "reference.accuracy": [0.01] } }, /sweep cannot go with states/],
])("%j with %j is refused", async (text, more, message) => {
  await expect(load(text, {}, more)).rejects.toThrow(message);
});

test("states can be evolved in a box that they share, and picked by their names", async () => {
  const { box: size, times, seed } = boxCase();
  const text = `id,${HEADER}\nx,1e32,0.1,1e32,-0.4\ny,1e32,0.2,1e32,-0.4\n`;
  const { cases } = await load(text, {}, { evolve: true, box: size, times, seed }, { cases: ["y"] });
  expect(cases).toMatchObject([
    { id: "s@y", problem: { box: size, times, species: { nue: entry(1e32, 0.2) } } },
  ]);
});

test("the manual's suite is valid with the manual's table", async () => {
  box.write("points.csv", page("docs/reference/surveys.md").match(/```csv\n(.*?)```/s)[1]);
  const { cases } = await loadSuite(box.write("manual.yaml", blocks("docs/reference/surveys.md", "yaml")[0]));
  expect(cases.map(({ id }) => id)).toEqual(["snapshot@disk", "snapshot@funnel"]);
});

test("a first row with no number is named too, and the rest keep their numbers", async () => {
  const { cases, leftOut } = await load(`${HEADER}\nnan,nan,nan,nan\n${ROW}\n${ROW}\n`);
  expect([cases.map(({ id }) => id), leftOut]).toEqual([
    ["s@2", "s@3"],
    [expect.stringContaining('"1" is left out')],
  ]);
});
