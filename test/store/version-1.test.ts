// test/fixtures/v1 was written by format version 1. Every later release must open it: never regenerate it.
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { readBaseline, readHistory, readRun, solverTable } from "../../src/index.ts";
import { packagePath } from "../../src/package-root.ts";
import { metricOf, Sandbox } from "../sandbox.ts";

function copied() {
  const box = new Sandbox();
  cpSync(packagePath("test/fixtures/v1"), box.folder, { recursive: true });
  return box;
}

test("a version-1 run folder opens whole, and its tables agree with its summary", async () => {
  const box = copied();
  const run = readRun(box.path("run"));
  for (const path of JSON.parse(box.read("run/summary.json")).tables)
    expect(run.table(path).metadata.format_version).toBe("1");
  for (const solver of ["multi-angle", "analytic", "two-moment"]) {
    const { columns } = solverTable(run, "msw", solver, "radial");
    expect(columns.lum_ratio_nu.at(-1)).toBe(metricOf(run.summary, solver, "final_lum_ratio_nu").value);
  }
  expect((await box.run("report", "run", "--out", "redrawn")).code).toBe(0);
  expect(box.read("redrawn/index.html")).toContain("Matches the baseline");
  expect(
    (await box.run("bless", "suite.yaml", "--from", "run", "--reason", "again", "--baseline", "promoted"))
      .code,
  ).toBe(0);
});

test("a version-1 suite checks against its version-1 baseline, and adds to its version-1 history", async () => {
  const box = copied();
  const before = readHistory(box.path("history.arrow"));
  expect([
    readBaseline(box.path("baselines/version-1")).reason,
    new Set(before.map(({ run }) => run)).size,
  ]).toEqual(["Format version 1", 2]);
  const { code, summary } = await box.json(
    "check",
    "suite.yaml",
    "--out",
    "run",
    "--history",
    "history.arrow",
  );
  expect([code, ...summary.regression.solvers.map(({ change }) => change)]).toEqual([
    0,
    "unchanged",
    "unchanged",
    "unchanged",
  ]);
  const after = readHistory(box.path("history.arrow"));
  expect([after.slice(0, before.length), after.at(-1).run]).toEqual([before, summary.id]);
});

test("a later format, a lost table and a table of another run are each refused by name", async () => {
  const box = copied();
  await box.run("run", "suite.yaml", "--out", "other");
  const radial = "cases/msw/two-moment/radial.arrow";
  cpSync(box.path("other", radial), box.path("run", radial));
  expect(await box.run("report", "run")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("radial.arrow is from another run"),
  });
  box.write(`run/${radial}`, "");
  expect(await box.run("report", "run")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("radial.arrow: it is damaged"),
  });
  box.write(
    "run/summary.json",
    box.read("run/summary.json").replace('"format_version": 1', '"format_version": 99'),
  );
  expect(await box.run("report", "run")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("from a later release"),
  });
});
