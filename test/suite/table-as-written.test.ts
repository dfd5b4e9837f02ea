// Headers, units and ids as codes and spreadsheets write them.
import { describe, expect, test } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { parseTable } from "../../src/tables/table.ts";
import { BOX } from "../box/cases.ts";
import { Sandbox } from "../sandbox.ts";
import { loadTable } from "./table-kinds.ts";

const box = new Sandbox();
function loadStates(text) {
  box.write("states.csv", text);
  return loadSuite(box.suite({ id: "s", states: { file: "states.csv" }, evolve: false }, BOX));
}

describe("a header", () => {
  test.each([
    "1:n_nue(1|ccm)\t2:f_nue\t3:n_nuebar(1|ccm)\t4:f_nuebar\t",
    "# a history\n#  [1]=n_nue [2]=f_nue [3]=n_nuebar [4]=f_nuebar",
    "# [0] n_nue [1/cm3]  [1] f_nue  [2] n_nuebar [1/cm3]  [3] f_nuebar",
    "(1) n_nue (2) f_nue (3) n_nuebar (4) f_nuebar",
    "# 1. n_nue, 2. f_nue, 3. n_nuebar, 4. f_nuebar",
    "# ['n_nue', 'f_nue', 'n_nuebar', 'f_nuebar']",
  ])("may number or list its names, and is no row: %j", async (header) => {
    const { cases, leftOut = [] } = await loadStates(`${header}\n4e33\t0.2\t3e33\t-0.1\t\n`);
    expect([
      leftOut,
      ...cases.map(({ id, problem }) => [id, problem.species.nue.number_density_cm3]),
    ]).toEqual([[], ["s@1", 4e33]]);
  });

  test("may have a line of units under it, which is no state", async () => {
    const { cases } = await loadStates("n_nue,f_nue,n_nuebar,f_nuebar\n1/m3,1,fm^-3,\n2e39,0.1,1e-6,-0.4\n");
    const [{ id, problem }] = cases;
    expect([id, problem.species.nue.number_density_cm3, problem.species.nuebar.number_density_cm3]).toEqual([
      "s@1",
      2e33,
      1e33,
    ]);
  });

  test("in brackets gives its names, known or not", () => {
    const { header } = parseTable("# [clock, <P>, <Q>]\n0\t1\t1\n5\t0.9\t0.8\n", "t");
    expect(header.map(({ name }) => name)).toEqual(["clock", "<P>", "<Q>"]);
  });

  test("may have a wrapped cell", () => {
    const { header } = parseTable('"radius\n[km]","rho\n[g/cm3]"\n10,5\n20,4\n', "t");
    expect(header.map(({ name, unit }) => [name, unit])).toEqual([
      ["radius", "km"],
      ["rho", "g/cm3"],
    ]);
  });
});

describe("the case of a unit", () => {
  const matter = (header) => loadTable("matter", `${header}\n1e4 10\n2e4 5\n`, { matter: { ye: 0.5 } });
  const spectrum = (header) => loadTable("spectrum", `${header}\n1 1\n20 2\n60 1\n`, { nue: {} });

  test.each(["r [M]  rho", "r_M rho", "# radius in M\nr rho"])("makes %j no length", (header) =>
    expect(matter(header)).rejects.toThrow("units.radius is needed"),
  );
  test.each(["E [meV]  dN/dE", "E_meV dN/dE", "# energies in meV\nE dN/dE"])("makes %j no MeV", (header) =>
    expect(spectrum(header)).rejects.toThrow("units.energy is needed"),
  );
  test("does not matter where it spells no other unit", async () => {
    for (const header of ["R(Meters) RHO(KG/M3)", "# radius in m, for M = 1.4\nr rho[kg/m3]"])
      expect((await matter(header)).notes.join()).toMatch(/ in m\b.* in kg\/m3/);
    for (const unit of ["MEV", "mev", "Mev"])
      expect((await spectrum(`E(${unit}) dN/dE`)).notes.join()).toContain(" in MeV");
  });
});

describe("a state's id", () => {
  const ROW = "2e33,0.1,1e33,-0.4";
  const read = async (ids) => {
    const rows = ids.map((id) => `${id},${ROW}\n`).join("");
    const { cases, notes } = await loadStates(`id,n_nue,f_nue,n_nuebar,f_nuebar\n${rows}`);
    return { ids: cases.map(({ id }) => id.slice(2)), note: notes[0] };
  };

  test.each([
    [
      ['"two\nlines"', '"and ""three""\r\n\r\nmore"', "c"],
      ["two lines", 'and "three" more', "c"],
    ],
    [
      ["#1", "#2"],
      ["#1", "#2"],
    ],
    [
      ["#a", "b", "%c", "!d"],
      ["#a", "b", "%c", "!d"],
    ],
    [
      ["run #1", "run #2"],
      ["run #1", "run #2"],
    ],
    [
      ["1", '"#2"', '"# 3"'],
      ["1", "#2", "# 3"],
    ],
  ])("is kept whole: %j", async (written, ids) => expect((await read(written)).ids).toEqual(ids));

  test("is a comment with a space after its mark, or among numbers, and the reading says which", async () => {
    expect(await read(["# a", "b", "#c"])).toEqual({
      ids: ["b", "#c"],
      note: expect.stringMatching(/commented out \(line 2\).*may start with a comment's mark \(line 4\)/),
    });
    expect(await read(["1", "#2", "3"])).toEqual({
      ids: ["1", "3"],
      note: expect.stringContaining("commented out (line 3)"),
    });
  });

  test("does not swallow a comment after its row", async () => {
    for (const gap of [",", " "]) {
      const text = `id,n_nue,f_nue,n_nuebar,f_nuebar\na,${ROW} #first\nb,${ROW} #second\n`;
      expect((await loadStates(text.replaceAll(",", gap))).cases.map(({ id }) => id)).toEqual(["s@a", "s@b"]);
    }
  });
});
