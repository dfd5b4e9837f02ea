import fs, {
  copyFileSync,
  existsSync,
  lstatSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { tableFromIPC } from "apache-arrow";
import { afterEach, expect, test, vi } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { encodeTable } from "../../src/store/arrow.ts";
import { writeBaseline } from "../../src/store/baseline.ts";
import { appendHistory, historyTable, readHistory, recentRows } from "../../src/store/history.ts";
import { Sandbox } from "../sandbox.ts";

const summary = (id, name = "s") => ({
  id,
  created: "2026-01-01",
  versions: { bulbcheck: "0", code: "c" },
  suite: { name },
});
const records = (count) => [
  {
    id: "é",
    inputs: {},
    metrics: Array.from({ length: count }, (_, i) => ({
      solver: "s",
      metric: `m${i}`,
      value: i,
      uncertainty: i % 2 ? null : 0.5,
      unit: "",
      reference_status: "converged",
    })),
  },
];
const append = (path, id, suite = "s") => appendHistory(path, summary(id, suite), records(3));
const runsIn = (path) => [...new Set(readHistory(path).map(({ run }) => run))];

/** Calls `before` ahead of each call of a function of node:fs. */
function watch(name, before) {
  const original = fs[name];
  vi.spyOn(fs, name).mockImplementation((...args) => {
    before(...args);
    return original(...args);
  });
  syncBuiltinESMExports();
}
function unwatch() {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
}
afterEach(unwatch);

/** As a release that wrote the whole history each time left it. */
async function writtenWhole(box, runs, rowsEach) {
  await appendHistory(box.path("one.arrow"), summary("old"), records(rowsEach));
  const one = readHistory(box.path("one.arrow"));
  const rows = Array.from({ length: runs }, (_, n) => one.map((row) => ({ ...row, run: `old ${n}` }))).flat();
  return box.write("history.arrow", encodeTable(historyTable(rows), "bulbcheck-history"));
}

test("a version-1 history that was added to is a plain Arrow file, with every row", async () => {
  const path = new Sandbox().path("history.arrow");
  copyFileSync(packagePath("test/fixtures/v1/history.arrow"), path);
  const plainRows = () =>
    tableFromIPC(readFileSync(path))
      .toArray()
      .map((row) => row.toJSON());
  const before = plainRows();
  for (const id of ["a", "b"]) await append(path, id);
  const after = plainRows();
  expect(after.slice(0, -6)).toEqual(before);
  expect(after.slice(-2)).toMatchObject([
    { run: "b", case: "é", metric: "m1", value: 1, uncertainty: null },
    { run: "b", case: "é", metric: "m2", value: 2, uncertainty: 0.5 },
  ]);
  expect(readHistory(path)).toEqual(after);
});

test("an append neither reads nor writes the earlier rows", async () => {
  const path = await writtenWhole(new Sandbox(), 40, 1000);
  let bytes = 0;
  for (const name of ["readSync", "writeSync"])
    watch(name, (_file, buffer) => {
      bytes += buffer.length;
    });
  await append(path, "new");
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThan(statSync(path).size / 10);
});

test("the trend is one suite's latest 200 runs", async () => {
  const path = await writtenWhole(new Sandbox(), 205, 2);
  await append(path, "foreign", "other");
  await append(path, "new");
  const rows = recentRows(path, "s");
  expect([rows.length, rows[0].run, rows.at(-1).run]).toEqual([199 * 2 + 3, "old 6", "new"]);
});

/** The names of a history that does not exist yet: its own, a link, a link to that, and one through a linked folder. */
function namesOfOne(box) {
  box.write("kept/other", "");
  symlinkSync("kept/history.arrow", box.path("link.arrow"));
  symlinkSync("link.arrow", box.path("chain.arrow"));
  symlinkSync("kept", box.path("folder"));
  return ["kept/history.arrow", "link.arrow", "chain.arrow", "folder/history.arrow"].map((name) =>
    box.path(name),
  );
}

test("processes that append at once all keep their runs, by whatever link they reach the history", async () => {
  const box = new Sandbox();
  const script = box.write(
    "append.mjs",
    `import { appendHistory, recentRows } from ${JSON.stringify(packagePath("dist/store/history.js"))};
     for (let n = 0; n < 8; n++) {
       await appendHistory(process.argv[2], { ...${JSON.stringify(summary(""))}, id: process.pid + " " + n }, ${JSON.stringify(records(3))});
       recentRows(process.argv[2], "s");
     }`,
  );
  const names = namesOfOne(box);
  const ends = await Promise.all(names.map((name) => box.spawn(process.execPath, [script, name]).done));
  expect(ends).toMatchObject(Array(4).fill({ code: 0, stderr: "" }));
  expect(names.map((name) => runsIn(name).length)).toEqual(Array(4).fill(32));
});

test("an append through links holds the history's own lock, and one that it leaves unfinished is undone for every name", async () => {
  const names = namesOfOne(new Sandbox());
  await append(names[2], "first");
  let locked;
  watch("ftruncateSync", () => {
    locked = existsSync(`${names[0]}.lock`);
    throw new Error("a crash");
  });
  await expect(append(names[1], "second")).rejects.toThrow(/a crash/);
  unwatch();
  expect([locked, ...names.map(runsIn)]).toEqual([true, ...Array(4).fill(["first"])]);
});

test("a baseline that is a link is written where it leads, and stays a link", async () => {
  const box = new Sandbox();
  box.write("here/other", "");
  symlinkSync(box.write("shared.json", "{}"), box.path("here/baseline.json"));
  await writeBaseline(box.path("here"), { created: "2026-01-01", reason: "new" });
  expect(JSON.parse(box.read("shared.json")).reason).toBe("new");
  expect(lstatSync(box.path("here/baseline.json")).isSymbolicLink()).toBe(true);
});

test("a circle of links is refused", async () => {
  const box = new Sandbox();
  symlinkSync("history.arrow", box.path("history.arrow"));
  await expect(append(box.path("history.arrow"), "first")).rejects.toThrow(/history.arrow lead in a circle/);
});

test("a crash before or halfway through any write of an append loses no run, and the next append mends the file", async () => {
  const box = new Sandbox();
  const path = box.path("history.arrow");
  await append(path, "first");
  const crashes = [];
  const keep = (content = readFileSync(path)) =>
    crashes.push([content, existsSync(`${path}.undo`) && readFileSync(`${path}.undo`)]);
  for (const name of ["ftruncateSync", "rmSync", "renameSync"]) watch(name, () => keep());
  watch("writeSync", (_file, buffer, _from, length, at) => {
    keep();
    if (typeof at !== "number") return;
    const torn = Buffer.concat([readFileSync(path)], Math.max(statSync(path).size, at + (length >> 1)));
    buffer.copy(torn, at, 0, length >> 1);
    keep(torn);
  });
  await append(path, "second");
  unwatch();

  const survivors = new Set();
  for (const [k, [content, undo]] of crashes.entries()) {
    const copy = box.write(`${k}.arrow`, content);
    if (undo) writeFileSync(`${copy}.undo`, undo);
    const found = runsIn(copy);
    survivors.add(found.join());
    await append(copy, "third");
    expect([...new Set(tableFromIPC(readFileSync(copy)).getChild("run"))]).toEqual([...found, "third"]);
    expect(existsSync(`${copy}.undo`)).toBe(false);
  }
  expect([...survivors]).toEqual(["first", "first,second"]);
});

test("a full disk leaves the history as it was", async () => {
  const path = new Sandbox().path("history.arrow");
  await append(path, "first");
  const before = readFileSync(path);
  watch("writeSync", (_file, _buffer, _from, length, at) => {
    if (at + length > before.length) throw Object.assign(new Error(), { code: "ENOSPC" });
  });
  await expect(append(path, "second")).rejects.toThrow(/Cannot write .*the disk is full/);
  expect([readFileSync(path), existsSync(`${path}.undo`)]).toEqual([before, false]);
});

test.each([0, 5, 1000, -1])("a history cut off at byte %i is refused, and left as it is", async (at) => {
  const path = new Sandbox().path("history.arrow");
  await append(path, "first");
  truncateSync(path, at < 0 ? statSync(path).size + at : at);
  const before = readFileSync(path);
  await expect(append(path, "second")).rejects.toThrow(/history.arrow: it is damaged.*Restore it/);
  expect(readFileSync(path)).toEqual(before);
});
