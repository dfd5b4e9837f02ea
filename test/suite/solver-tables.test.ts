// Outside solvers' tables, in the layouts that codes write.
import { File } from "h5wasm/node";
import { describe, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { loadSuite } from "../../src/index.ts";
import { resultIn, resultKeys } from "../../src/run/outside/table.ts";
import { testbedOf } from "../../src/testbeds/index.ts";
import { readSolverFiles } from "../../src/workflows/validate.ts";
import { BOX, boxCase, C, linear, species } from "../box/cases.ts";
import { blocks } from "../pages.ts";
import { Sandbox, smallCase } from "../sandbox.ts";

// The same answers, without the wait for a new process.
vi.mock("../../src/tables/hdf5/ask.ts", async () => ({
  ask: (await import("../../src/tables/hdf5/reply.ts")).replyTo,
}));

const box = new Sandbox();
/** mu is 2/cm, and the case lasts 24 cm of light travel, which is 48/mu. */
const BEAMS = boxCase({
  testbed: "box",
  closures: [],
  species: { nue: species(2, linear(1 / 3)), nuebar: species(1.5, linear(-1 / 3)) },
});
const [END_NS, N, N_BAR] = [24e9 / C, ...Object.values(BEAMS.species).map((own) => own.number_density_cm3)];
const BULB = smallCase({ closures: [] });

const load = (solver, item = BEAMS) =>
  loadSuite(box.suite({ ...item, solvers: [{ name: "mine", file: "out.dat", ...solver }] }));

async function read(text, keys = {}, item = BEAMS) {
  if (text) box.write("out.dat", text);
  const [own] = (await load(keys, item)).cases;
  const [[solver], testbed] = [own.solvers, testbedOf(own)];
  return resultIn(box.folder, solver.file, testbed.name, resultKeys(solver, solver, testbed.extentOf(own)));
}

/** Step i of 100 is at the share i/100 of the case, where the ratios are these. */
const [nu, nubar] = [(i) => 1 - (i / 200) ** 2, (i) => 1 - (i / 150) ** 2];
const steps = (from, to) => Array.from({ length: to - from + 1 }, (_, k) => from + k);
const tableOf = (header, row, at = steps(0, 100), gap = " ") =>
  `${header}\n${at.map((i) => `${row(i).join(gap)}\n`).join("")}`;
const OURS = "t_ns number_ratio_nu number_ratio_nubar";
const ours = (i) => [(END_NS * i) / 100, nu(i), nubar(i)];
const clocked = (name, step, at) =>
  tableOf(`${name} number_ratio_nu number_ratio_nubar`, (i) => [step * i, nu(i), nubar(i)], at);

function expectCurves({ x, y }, at = steps(0, 100), digits = 10) {
  const near = (of) => at.map((i) => expect.closeTo(of(i), digits));
  expect([...x]).toEqual(near((i) => (END_NS * i) / 100));
  expect([[...y.number_ratio_nu], [...y.number_ratio_nubar]]).toEqual([near(nu), near(nubar)]);
}

describe("COSEnu's layout, whose time counts steps", () => {
  const text = tableOf("# [time, <Pee>, <Pbee>]", (i) => [3 * i, nu(i), nubar(i)], steps(0, 99), "\t");

  test("is asked for a unit, and no key that holds one is offered", async () => {
    const { message } = await read(text).catch((error) => error);
    expect(message).toMatch(/^units.time is needed.*counts steps/);
    expect(message.match(/`.*?`/g)).toEqual(["`units: { time: UNIT }`"]);
  });

  test.each(["0.16/mu", "0.16 1/mu", "0.08 cm", `${0.08 / C} s`])(
    "needs only the step, as %s",
    async (time) => expectCurves(await read(text, { units: { time } }), steps(0, 99)),
  );

  test("is asked for it under the key t_ns too", () =>
    expect(read(text, { columns: { t_ns: 1 } })).rejects.toThrow("units.t_ns is needed"));

  test("is a question if its steps are taken for 1/mu", () =>
    expect(read(text, { units: { time: "1/mu" } })).rejects.toThrow(
      /runs far past the case's end[\s\S]*times are whole numbers/,
    ));
});

describe("Emu's layout, with densities, six digits and no row at the start", () => {
  const names = [
    "step",
    "time(s)",
    ...["Ntot", "N00", "N00bar", "Fz00", "Fz00bar", "N11"].map((n) => `${n}(1|ccm)`),
  ];
  const row = (i) =>
    [i, (1e-9 * END_NS * i) / 100, N + N_BAR, N * nu(i - 1), N_BAR * nubar(i - 1), N / 3, -N_BAR / 3, 0]
      .map((value) => Number(value.toPrecision(6)))
      .concat("");
  const text = tableOf(names.map((name, k) => `${k + 1}:${name}\t`).join(""), row, steps(1, 100), "\t");

  test("needs no keys", async () => {
    const { x, y, described } = await read(text);
    expect([x[99], y.number_ratio_nu[99], y.number_ratio_nubar[99]]).toEqual(
      [END_NS, nu(99), nubar(99)].map((value) => expect.closeTo(value, 4)),
    );
    expect(described).toContain('number_nu is column 4 "N00" in 1/cm3, over its first value;');
  });

  test("has its fluxes divided by the same numbers, and they must start as the case's do", async () => {
    const { y } = await read(text, { columns: { flux_nu: "Fz00", flux_nubar: "Fz00bar" } });
    expect([y.flux_nu[50], y.flux_nubar[50]]).toEqual([expect.closeTo(1 / 3, 4), expect.closeTo(-1 / 3, 4)]);
    await expect(read(text, { columns: { flux_nu: "Fz00bar" } })).rejects.toThrow(
      "flux_nu starts at -0.25, where the case's flux factor is 0.333",
    );
  });

  test("is told when a column does not start at the case's density", async () => {
    expect((await read(text, { columns: { number_nu: "Ntot" } })).described).toContain(
      "1.75 times the case's",
    );
    await expect(read(text, { columns: { number_nu: "N11" } })).rejects.toThrow("must start above 0");
  });
});

test("Emu's two layouts in HDF5 are read with the manual's keys", async () => {
  const { solvers } = parse(blocks("docs/reference/outside-solvers.md", "yaml")[1]);
  const over = (of) => ({ data: steps(0, 100).map(of) });
  const matrices = (of) => ({ data: steps(0, 100).flatMap((i) => [of(i), 1, 1, 2]), shape: [101, 2, 2] });
  const [seconds, n, nBar] = [(i) => 1e-11 * END_NS * i, (i) => N * nu(i), (i) => N_BAR * nubar(i)];
  const files = {
    "reduced0D.h5": { "time(s)": over(seconds), "N00(1|ccm)": over(n), "N00bar(1|ccm)": over(nBar) },
    "plt_reduced_data.h5": {
      "t(s)": over(seconds),
      "N_avg_mag(1|ccm)": matrices(n),
      "Nbar_avg_mag(1|ccm)": matrices(nBar),
    },
  };
  for (const [path, datasets] of Object.entries(files)) {
    const file = new File(box.path(path), "w");
    for (const [name, values] of Object.entries(datasets))
      file.create_dataset({ name, dtype: "<d", ...values });
    file.close();
    expectCurves(
      await read(
        undefined,
        solvers.find(({ file }) => file === path),
      ),
    );
  }
});

describe("the time", () => {
  test.each([
    ["t[1/mu]", 0.48, {}],
    ["time_ps", 10 * END_NS, {}],
    ["clock", 0.48, { columns: { time: 1 }, units: { time: "1/mu" } }],
    ["clock", 0.48, { columns: { t_ns: 1 }, units: { t_ns: `${0.5e9 / C} ns` } }],
    ["clock", END_NS / 100, { columns: { t_ns: 1 } }],
  ])("may be %s, in steps of %f, with %j", async (name, step, keys) =>
    expectCurves(await read(clocked(name, step), keys)),
  );

  test("says which mu it took, and when its unit is only the key's", async () => {
    expect((await read(clocked("t[1/mu]", 0.48))).described).toContain("1/mu is 0.01668 ns");
    const { described } = await read(clocked("clock", END_NS / 100), { columns: { t_ns: 1 } });
    expect(described).toContain("in ns (from the key t_ns)");
  });

  test.each([
    ["time", {}],
    ["clock", { columns: { time: 1 } }],
    ["t[M]", {}],
    ["t[steps]", { columns: { t_ns: 1 } }],
  ])("as %s has no unit assumed, even if ns would fit", (name, keys) =>
    expect(read(clocked(name, END_NS / 100), keys)).rejects.toThrow(/units.\w+ is needed/),
  );

  test("is asked for under the key that names no unit", () =>
    expect(read(clocked("clock", 0.48))).rejects.toThrow("give `columns: { time: 1 }`"));

  test("in an unknown unit is refused before a command runs", () =>
    expect(load({ file: undefined, command: ["x", "{out}"], units: { time: "steps" } })).rejects.toThrow(
      /units.time is "steps".*length of one step/,
    ));
});

describe("densities and luminosities", () => {
  const row = (i) => [(END_NS * i) / 100, 7e-3 * nu(i), 4e30 * nubar(i)];

  test.each([
    ["t_ns number_nu number_nubar", {}],
    ["t_ns a b", { columns: { number_nu: 2, number_nubar: "b" } }],
    ["t_ns a[1/m3] b(1|ccm)", { columns: { number_ratio_nu: 2, number_ratio_nubar: 3 } }],
  ])("may have any unit: %s", async (header, keys) => expectCurves(await read(tableOf(header, row), keys)));

  test("given as ratios are a question", () =>
    expect(read(tableOf(OURS, row))).rejects.toThrow(/number_ratio_nu starts at 0.007.* as number_nu\./));

  test("need the start", () =>
    expect(read(tableOf("t_ns number_nu number_nubar", row, steps(10, 100)))).rejects.toThrow(
      "no starting value",
    ));

  test("are taken in the bulb, whose radius has no unit assumed either", async () => {
    const text = tableOf("r lum_nu lum_nubar", (i) => [11e5 + 5e3 * i, 2e49 * nu(i), 3 * nubar(i)]);
    await expect(read(text, {}, BULB)).rejects.toThrow("units.radius is needed");
    const { x, y } = await read(text, { units: { radius: "cm" } }, BULB);
    expect([x[100], y.lum_ratio_nu[100], y.lum_ratio_nubar[100]]).toEqual(
      [16, nu(100), nubar(100)].map((value) => expect.closeTo(value, 12)),
    );
  });
});

describe("a restart", () => {
  const rowsOf = (from, to, row = ours) => tableOf("", row, steps(from, to)).trimStart();
  const spoilt = (i) => [ours(i)[0], 0.5, "NaN"];

  test.each([
    ["repeats one row", rowsOf(0, 40) + rowsOf(40, 100)],
    ["replaces rows that blew up", rowsOf(0, 40) + rowsOf(41, 60, spoilt) + rowsOf(41, 100)],
    ["follows a row that was cut off", `${rowsOf(0, 60)}${ours(61)[0]} 0.\n${rowsOf(50, 100)}`],
    ["writes the header again", `${rowsOf(0, 60)}${OURS}\n${rowsOf(50, 80)}${OURS}\n${rowsOf(30, 100)}`],
    ["begins anew", rowsOf(0, 70, spoilt) + rowsOf(0, 100)],
  ])("that %s keeps the later rows", async (_, rows) => {
    const table = await read(`${OURS}\n${rows}`);
    expectCurves(table);
    expect(table.described).toMatch(/restarts at line \d+, which replaces \d+ earlier row/);
  });

  test.each([
    ["two rows for each time", steps(0, 100).flatMap((i) => [i, i])],
    ["a block for each of four energies", [1, 2, 3, 4].flatMap(() => steps(0, 100))],
    ["descending times", steps(0, 100).reverse()],
  ])("is not what explains %s", (_, at) =>
    expect(read(tableOf(OURS, ours, at))).rejects.toThrow("not taken for a restart"),
  );
});

describe("a table far from its case", () => {
  test.each([
    [0, 200, "runs far past"],
    [0, 5, "ends far short"],
    [40, 100, "starts far from"],
  ])(
    "from %i to %i hundredths of it is a question, which partial_overlap answers",
    async (from, to, words) => {
      const text = tableOf(OURS, ours, steps(from, to));
      await expect(read(text)).rejects.toThrow(words);
      expectCurves(await read(text, { partial_overlap: true }), steps(from, to));
    },
  );

  test("must still share two points with it", () =>
    expect(read(clocked("t[s]", 1), { partial_overlap: true })).rejects.toThrow("runs far past"));

  test("may end where it likes in a late state", async () => {
    const late = { id: "late", testbed: "box", species: BEAMS.species, closures: [] };
    expect((await read(clocked("t_ns", 5), {}, late)).x.at(-1)).toBe(500);
  });
});

describe("validate", () => {
  test("reads each file, and a coarser one in its own unit", async () => {
    box.write("out.dat", clocked("time", 4));
    box.write("coarse.dat", clocked("time", 2));
    const coarser = { file: "coarse.dat", units: { time: "0.24/mu" } };
    const files = readSolverFiles(await load({ units: { time: "0.12/mu" }, coarser }));
    expect(files.map(({ reading }) => reading)).toEqual(
      ["0.12/mu", "0.24/mu"].map((unit) => expect.stringMatching(`in ${unit};.*from 0 to 0.8006 ns`)),
    );
  });

  test("prints how a file is read, warns of one that is not there yet, and fails on a question", async () => {
    const solvers = ["out.dat", "later.dat"].map((file, k) => ({ name: `code${k}`, file }));
    box.suite({ ...BEAMS, solvers }, BOX);
    box.write("out.dat", clocked("t[1/mu]", 0.48));
    expect(await box.run("validate", "suite.yaml")).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(
        /code0 is read from out.dat: time is .* in 1\/mu.*\n.*later.dat does not exist/,
      ),
    });
    box.write("out.dat", clocked("time", 0.48));
    expect(await box.run("validate", "suite.yaml")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("beams: code0: units.time is needed"),
    });
  });
});
