import { beforeAll, expect, test } from "vitest";
import { readRun, solverTable } from "../../src/index.ts";
import { metricOf, Sandbox, smallCase, uncertified } from "../sandbox.ts";
import { BOX, boxCase, leaning } from "./cases.ts";

// One suite of both testbeds, solved once.
const box = new Sandbox();
let ran;
beforeAll(async () => {
  box.write("mine.ts", leaning(0));
  const bulb = smallCase({ ...uncertified, radii: { start_km: 11, end_km: 11.5, samples: 11 } });
  box.suite([boxCase({ ...BOX, closures: ["minerbo", "mine.ts"], reference: { angles: 24 } }), bulb]);
  ran = await box.run("run", "suite.yaml", "--out", "out");
});

test("run prints the box's table, and ranks each testbed's closures apart", () => {
  expect(ran.code, ran.stderr).toBe(0);
  expect(ran.stdout).toMatch(
    /beams {2}reference converged: 24 angles, \d+ cells, confirmed by linear theory[\s\S]*Leaderboard in the box/,
  );
  const { leaderboard } = readRun(box.path("out")).summary;
  expect(leaderboard.map(({ testbed, not_entered }) => [testbed, not_entered])).toEqual([
    ["box", 0],
    ["box", 0],
    [undefined, 0],
  ]);
});

test("the tables have their fixed names and units, and agree with the metrics", () => {
  const run = readRun(box.path("out"));
  for (const solver of ["multi-angle", "leaning"]) {
    const [evolution, dispersion] = ["evolution", "dispersion"].map((name) =>
      solverTable(run, "beams", solver, name),
    );
    expect(evolution.units).toMatchObject({
      t_ns: "ns",
      number_ratio_nu: "1",
      number_ratio_nubar: "1",
      coherence: "1",
    });
    expect(dispersion.units).toEqual({ k_per_cm: "1/cm", growth_rate_per_s: "1/s" });
    expect(evolution.columns.t_ns.length).toBe(21);
    expect(evolution.columns.number_ratio_nu.at(-1)).toBe(
      metricOf(run.summary, solver, "final_number_ratio_nu").value,
    );
    expect(
      Math.max(...dispersion.columns.growth_rate_per_s) /
        metricOf(run.summary, solver, "growth_rate_per_s").value,
    ).toBeCloseTo(1, 3);
  }
});

test("report redraws the very same page, and refuses a summary that has lost the box's length", async () => {
  expect((await box.run("report", "out", "--out", "again")).code).toBe(0);
  expect(box.read("again/index.html")).toBe(box.read("out/index.html"));
  box.write("damaged/summary.json", box.read("out/summary.json").replace('"length_cm"', '"long"'));
  expect(await box.run("report", "damaged")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("problem.box.length_cm is missing"),
  });
});

test("validate and list know the box", async () => {
  expect((await box.run("validate", "suite.yaml")).stdout).toMatch(/a box of 14 cm.*\n.*crossing at v = 0\n/);
  const { suites, closures } = (await box.json("list")).summary;
  expect(suites).toContainEqual(expect.objectContaining({ name: "fast", testbeds: ["box"] }));
  const onSphere = Object.fromEntries(closures.map(({ name, sphere }) => [name, sphere]));
  expect(onSphere).toMatchObject({
    minerbo: true,
    "max-entropy": true,
    "two-moment": false,
    "shared-beams": false,
  });
});

test("check passes what was blessed, and catches 0.1% in a closure", async () => {
  expect((await box.run("bless", "suite.yaml", "--reason", "first", "--from", "out")).code).toBe(0);
  expect((await box.run("check", "suite.yaml", "--out", "check")).code).toBe(0);
  box.write("mine.ts", leaning(0).replace("1 / 3", "1.001 / 3"));
  const { summary } = await box.json("check", "suite.yaml", "--out", "check");
  const changed = summary.regression.solvers.filter(({ change }) => change !== "unchanged");
  expect(changed.map(({ solver }) => solver)).toEqual(["leaning"]);
  expect(changed[0].moved.map(({ metric }) => metric).join()).toMatch(/number_ratio_nu at [\d.]+ ns/);
});
