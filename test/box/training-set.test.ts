import { existsSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { forecastTrainingSet, InputError, makeTrainingSet, readTrainingSet } from "../../src/index.ts";
import { Sandbox } from "../sandbox.ts";
import { CELLS, DISK, FUNNEL, HEADER, rowsOf, UNCERTIFIED } from "./training-tables.ts";

const STABLE = `${HEADER}\ndisk,${DISK}\n`;

async function make(text, options = {}, box = new Sandbox()) {
  const events = [];
  const all = { out: box.path("set"), cache: box.path("cache"), threads: 1, flavours: 2, ...options };
  const file = box.write("cells.csv", text);
  const set = await makeTrainingSet(file, { ...all, onEvent: (event) => events.push(event) });
  return {
    box,
    set,
    rows: set.files && rowsOf(readTrainingSet(set.folder)),
    solves: events.filter(({ type }) => type === "job").length,
    told: (kind) => events.flatMap(({ type, message }) => (type === kind ? message : [])).join("\n"),
    forecast: () => forecastTrainingSet(file, all),
  };
}

const lateOf = (row) =>
  Object.keys(row).flatMap((name) => (/^(late|uncertainty)_/.test(name) ? row[name] : []));

test("every row keeps its place, and one that gives no state has a reason and no numbers", async () => {
  const text = [
    HEADER,
    "cut,2e33,0.1",
    "words,oops",
    `"a, ""b""",${DISK}`,
    `negative,-${DISK}`,
    `=1+1,${DISK}`,
    `=1+1,${DISK}`,
    "blank,nan,nan,nan,nan,nan,nan",
  ];
  const { rows, set, box } = await make(text.join("\n"));
  expect(rows.map(({ id, line, status, reason }) => [id, line, status, reason])).toEqual([
    ["cut", 2, "unusable", expect.stringContaining("has 3 cells")],
    ["words", 3, "unusable", expect.stringContaining("has 2 cells")],
    ['a, "b"', 4, "certified", ""],
    ["negative", 5, "unusable", "n_nue is negative."],
    ["=1+1", 6, "certified", ""],
    ["=1+1", 7, "unusable", expect.stringContaining("its id is also")],
    ["blank", 8, "unusable", expect.stringContaining("not a finite number")],
  ]);
  expect(set).toMatchObject({ counts: { certified: 2, unusable: 5 }, stable: 2 });
  expect(new Set([rows[3].stable, rows[3].n_nue, ...lateOf(rows[3])])).toEqual(new Set([Number.NaN]));
  expect(rows[2]).toMatchObject({
    stable: 1,
    growth_rate_per_s: 0,
    late_n_nuebar: 1e33,
    uncertainty_n_nue: 0,
  });

  const written = parse(box.read("set/training-set.csv"), { columns: true });
  expect(written.map(({ id }) => id).slice(2, 5)).toEqual(['a, "b"', "negative", "'=1+1"]);
  for (const [i, row] of rows.entries())
    for (const [name, value] of Object.entries(row))
      if (typeof value === "number") expect(Number.parseFloat(written[i][name]), name).toBe(value);
});

test("rows keep their order through chunks and shards, and the shards leave nothing to solve", async () => {
  const lines = Array.from({ length: 230 }, (_, i) => `${i % 50 ? 2000 + i : -1}e30,0.1,1e33,0.15`);
  const [text, box] = [["n_nue,f_nue,n_nuebar,f_nuebar", ...lines].join("\n"), new Sandbox()];
  const counts = [];
  for (const index of [1, 2])
    counts.push((await make(text, { shard: { index, count: 2 } }, box)).set.counts.certified);
  expect([counts, existsSync(box.path("set/training-set.csv"))]).toEqual([[125, 100], false]);
  const { rows, solves } = await make(text, {}, box);
  expect(solves).toBe(0);
  expect(rows.map(({ id, late_n_nue }) => [id, late_n_nue])).toEqual(
    lines.map((line, i) => [String(i + 1), i % 50 ? Number.parseFloat(line) : Number.NaN]),
  );
});

test("where states are known by their numbers, an empty line among them is told", async () => {
  const { rows, told } = await make(`${HEADER.slice(3)}\n${DISK}\n,,,,,\n${DISK}\n`);
  expect(told("note")).toContain("the rows' numbers skip empty lines and remarks (line 3)");
  expect(rows.map(({ line }) => line)).toEqual([2, 4]);
});

test("a late state keeps the lepton numbers, nux may be a sum, and the set is a table of states", async () => {
  const options = { flavours: 3, caseKeys: UNCERTIFIED };
  const { rows, box, forecast } = await make(CELLS, { ...options, tableKeys: { flavours: 4 } });
  const row = rows[1];
  expect(row).toMatchObject({
    status: "unchecked",
    stable: 0,
    n_nuxbar: 0.15e33,
    uncertainty_n_nue: Number.NaN,
  });
  expect(row.late_n_nue).toBeLessThan(0.8 * row.n_nue);
  // The solver follows each helicity's e by itself, so this is a test of the units and of the columns' order.
  expect((row.late_n_nue - row.late_n_nuebar) / 1e33).toBeCloseTo(-0.1, 4);
  expect((row.late_n_nue + 2 * row.late_n_nux) / 1e33).toBeCloseTo(1.7, 10);
  expect((row.late_flux_z_nuebar + 2 * row.late_flux_z_nuxbar) / 1e33).toBeCloseTo(0.825, 10);
  expect(await forecast()).toMatchObject({ states: 2, seconds: 0 });

  const again = await make(box.read("set/training-set.csv"), options, box);
  expect([again.solves, again.rows]).toEqual([0, rows]);
  const columns = {
    n: "late_n_{species}",
    flux: "late_flux_z_{species}",
    species: ["nue", "nuebar", "nux", "nuxbar"],
  };
  const late = await forecastTrainingSet(box.path("set/training-set.csv"), {
    tableKeys: { columns },
    cache: false,
  });
  expect(late.states).toBe(2);
});

test.each([
  ["unconverged", { times: { end_ns: 0.05, samples: 11 } }, /has not settled/],
  ["failed", { reference: { max_steps: 5 } }, /step-budget/],
])("a row that is %s has its reason, and no late state", async (status, caseKeys, reason) => {
  const { rows, set } = await make(CELLS, { caseKeys });
  expect(rows.map((row) => row.status)).toEqual(["certified", status]);
  expect(set.examples).toEqual([{ id: "funnel", status, reason: expect.stringMatching(reason) }]);
  expect([rows[1].n_nue, ...new Set(lateOf(rows[1]))]).toEqual([1.4e33, Number.NaN]);
});

test("the cost comes before any solve, and a cache that has lost the solves is told", async () => {
  const box = new Sandbox();
  const cost = await forecastTrainingSet(box.write("two.csv", `${CELLS}again,${FUNNEL}\n`), { cache: false });
  expect(cost).toMatchObject({ states: 3, cachedSeconds: 0, dearest: { id: "funnel" } });
  // Equal states share their solves.
  expect(cost.seconds / cost.dearest.seconds).toBeCloseTo(1, 0);

  expect((await make(STABLE, {}, box)).told("note")).toMatch(/1 state will take about/);
  expect((await make(STABLE, {}, box)).told("warning")).toBe("");
  rmSync(box.path("cache"), { recursive: true });
  expect((await make(STABLE, {}, box)).told("warning")).toMatch(/kept its solves in .*lacks some or all/);
});

test("a file that bulbcheck did not write, or that was edited, is never replaced", async () => {
  const { box } = await make(STABLE);
  const refused = async (pattern, act = () => make(STABLE, {}, box)) => {
    const before = box.contents("set");
    await expect(act()).rejects.toThrow(pattern);
    expect(box.contents("set")).toEqual(before);
  };
  const own = box.path("set/training-set.csv");
  await refused(/replaced by its own/, () => makeTrainingSet(own, { out: box.path("set") }));
  box.write("set/training-set.csv", `${box.read("set/training-set.csv")}# checked\n`);
  await refused(/training-set.csv is in the way/);
  rmSync(own);
  symlinkSync(box.write("other.csv", "mine"), own);
  await refused(/training-set.csv is in the way/);
  rmSync(own);
  box.write("set/notes.txt", "mine");
  await make(STABLE, {}, box);
  expect(
    readdirSync(box.path("set"))
      .filter((name) => name[0] !== ".")
      .sort(),
  ).toEqual(["notes.txt", "training-set.arrow", "training-set.csv"]);
});

test.each([
  [{ tableKeys: { colums: {} } }, /colums is not a known key. Did you mean columns/],
  [{ tableKeys: { flavours: 3 } }, /counts the heavy species.*give --flavours 3/],
  [{ caseKeys: { closures: [] } }, /takes only reference/],
  [{ shard: { index: 1, count: 2 }, cache: false }, /Drop --no-cache/],
  [
    {
      caseKeys: { geometry: "axis" },
      tableKeys: {
        columns: {
          f: [
            [3, 5, 7],
            [9, 10, 11],
          ],
          n: [2, 4],
        },
      },
    },
    /geometry is axis, but the table's fluxes are vectors/,
  ],
])("%j is refused, and nothing is written", async (options, message) => {
  const box = new Sandbox();
  const text = `${HEADER.replace("n_nux,f_nux", "a,b")},c,d,e,g\ndisk,${DISK},0,0.1,0,0\n`;
  const error = await make(text, options, box).catch((thrown) => thrown);
  expect([error instanceof InputError, error.message]).toEqual([true, expect.stringMatching(message)]);
  expect(readdirSync(box.folder)).toEqual(["cells.csv"]);
});
