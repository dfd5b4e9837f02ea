// What a run keeps of a closure that fails on the way, and a closure's own moments.

import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { readRun, solverTable } from "../../src/index.ts";
import { CM_PER_NS } from "../../src/testbeds/box/physics/model.ts";
import { BOX, boxCase, gap } from "../box/cases.ts";
import { closureSource, Sandbox, smallCase, uncertified } from "../sandbox.ts";

const box = new Sandbox();
const columnsOf = (folder, id, solver, name) =>
  solverTable(readRun(box.path(folder)), id, solver, name)?.columns;

describe("in the box", () => {
  const [LENGTH_CM, CELLS] = [14, 48];
  // Each part obeys P = chi E, and so has the speeds +-sqrt(chi). Those of the traces are +-0.5i once flavour has moved.
  const illPosed = `pressure: ({ E }) => ({
    trace: Math.hypot(E.x, E.y) > 1e-3 ? 0.5 - E.trace / 4 + E.x / 10 : E.trace / 4, x: E.x / 3, y: E.y / 3, z: E.z / 3 })`;
  const throws = `pressure({ E }) {
    if (Math.hypot(E.x, E.y) > 0.3) throw new Error("too coherent");
    return { trace: E.trace / 3, x: E.x / 3, y: E.y / 3, z: E.z / 3 };
  }`;
  const of = (solver, name) => columnsOf("box", "beams", solver, name);
  let failures;

  beforeAll(async () => {
    box.write("ill.ts", closureSource(illPosed, "ill", "pressureClosure"));
    box.write("throws.ts", closureSource(throws, "throws", "pressureClosure"));
    box.write("third.ts", closureSource("eddingtonFactor: () => 1 / 3", "third"));
    const item = boxCase({
      box: { length_cm: LENGTH_CM, cells: CELLS },
      times: { end_ns: 40 / CM_PER_NS, samples: 201 },
      seed: { kind: "noise", amplitude: 1e-4, shortest_wavelength_cm: 4 },
      reference: { angles: 16, certify: false },
      closures: ["ill.ts", "throws.ts", "third.ts"],
      moments_table: { times: 11, cells: "all" },
    });
    box.suite([item], BOX);
    const { summary } = await box.json("run", "suite.yaml", "--out", "box");
    failures = Object.fromEntries(summary.cases[0].solvers.map(({ name, failure }) => [name, failure]));
  });

  test("the curves up to a failure are those of the same equations that go on", () => {
    const [own, whole] = ["throws", "third"].map((solver) => of(solver, "evolution"));
    const reached = own.t_ns.findIndex((t) => t > failures.throws.time_ns);
    expect(own.number_ratio_nu[reached - 1]).toBeLessThan(0.999);
    expect(gap(own.number_ratio_nu.slice(0, reached), whole.number_ratio_nu)).toBeLessThan(1e-12);
    expect(own.number_ratio_nu.slice(reached).every(Number.isNaN)).toBe(true);
    for (const [table, column] of [
      ["moments", "E_nu_ee"],
      ["space-time", "coherence"],
      ["power", "power"],
    ]) {
      const { t_ns, [column]: values } = of("throws", table);
      expect([...values].map(Number.isNaN), table).toEqual([...t_ns].map((t) => t > failures.throws.time_ns));
    }
  });

  test("the last state is sound, and within a step of the failure", () => {
    const { t_ns, E_nu_ee, E_nu_xx } = of("ill", "last-state");
    expect(failures.ill).toMatchObject({ last_state: true, message: expect.stringMatching(/below 0/) });
    expect(t_ns.length).toBe(CELLS);
    expect(Math.min(...E_nu_ee.map((ee, j) => ee + E_nu_xx[j]))).toBeGreaterThan(0);
    expect(failures.ill.time_ns - t_ns[0]).toBeGreaterThan(0);
    expect((failures.ill.time_ns - t_ns[0]) * CM_PER_NS).toBeLessThan((2 * LENGTH_CM) / CELLS);
  });

  test("its power adds up to the mean square of each part", () => {
    const [{ E_nubar_ee: ee, E_nubar_xx: xx }, power] = [of("ill", "last-state"), of("ill", "last-power")];
    const sum = (values) => values.reduce((a, b) => a + b);
    expect(sum(power.trace_power_nubar)).toBeCloseTo(sum(ee.map((e, j) => (e + xx[j]) ** 2)) / CELLS, 10);
    expect(sum(power.diagonal_power_nubar)).toBeCloseTo(sum(ee.map((e, j) => (e - xx[j]) ** 2)) / CELLS, 10);
    expect(power.k_per_cm[CELLS / 2 + 1]).toBeCloseTo((2 * Math.PI) / LENGTH_CM, 10);
  });

  test("its signal speeds are those of the closure, part by part", () => {
    const { part, speed_re, speed_im } = of("ill", "last-speeds");
    const ofTraces = (wanted) => (_, row) => (part[row] === "traces") === wanted;
    expect(Math.max(...speed_im.filter(ofTraces(true)))).toBeCloseTo(0.5, 5);
    expect(Math.max(...speed_im.filter(ofTraces(false)))).toBe(0);
    expect(Math.max(...speed_re.filter(ofTraces(false)))).toBeCloseTo(Math.sqrt(1 / 3), 5);
  });

  test("nothing is measured on it, and a sound closure has no such table", () => {
    const { metrics } = readRun(box.path("box")).summary.cases[0];
    const late = metrics.filter(({ metric, value }) => metric === "mean_number_ratio_nu" && value !== null);
    expect(late.map(({ solver }) => solver)).toEqual(["multi-angle", "third"]);
    expect(of("third", "last-state")).toBeUndefined();
  });

  test("a closure's moments have the reference's rows, its start, and the closure's own P", () => {
    const [own, reference] = [of("third", "moments"), of("multi-angle", "moments")];
    expect(Object.keys(own)).toEqual(Object.keys(reference));
    expect([own.t_ns, own.z_cm]).toEqual([reference.t_ns, reference.z_cm]);
    for (const entry of ["nu_ee", "nubar_ex_im"]) {
      expect(gap(own[`F_${entry}`].slice(0, CELLS), reference[`F_${entry}`])).toBeLessThan(1e-12);
      expect(
        gap(
          own[`E_${entry}`],
          own[`P_${entry}`].map((p) => 3 * p),
        ),
      ).toBeLessThan(1e-12);
    }
  });

  test("the report can be drawn again from the folder", async () => {
    const before = readFileSync(box.path("box", "index.html"), "utf8");
    expect((await box.run("report", "box")).stderr).toBe("");
    expect(readFileSync(box.path("box", "index.html"), "utf8")).toBe(before);
  });
});

test("in the bulb, the curves and the moments are kept up to the failure", async () => {
  const rule = (endKm) => `moments: 1, energyDensity({ radiusKm, bulbFluxFactor, F }, E) {
    if (radiusKm > ${endKm}) throw new Error("too far");
    for (const part of ["trace", "x", "y", "z"]) E[part].set(F[part].map((value, m) => value / bulbFluxFactor[m]));
  }`;
  const item = smallCase({ ...uncertified, closures: ["stops.ts", "whole.ts"] });
  const endKm = 0.2 * item.radii.start_km + 0.8 * item.radii.end_km + 1e-3;
  box.write("stops.ts", closureSource(rule(endKm), "stops", "fieldClosure"));
  box.write("whole.ts", closureSource(rule(1e9), "whole", "fieldClosure"));
  box.suite([item]);
  await box.run("run", "suite.yaml", "--out", "bulb");
  const of = (solver, name) => columnsOf("bulb", item.id, solver, name);
  const { r_km: lastKm, F_nu_ee: ee, F_nu_xx: xx } = of("stops", "last-state");
  expect(lastKm[0]).toBeLessThan(endKm);
  expect(lastKm[0]).toBeGreaterThan(endKm - 0.1);
  expect(
    gap(
      ee,
      xx.map((value) => 1 - value),
    ),
  ).toBeLessThan(1e-12);
  for (const [table, column] of [
    ["radial", "lum_ratio_nu"],
    ["moments", "F_nubar_ex_im"],
  ]) {
    const [{ r_km, [column]: own }, whole] = [of("stops", table), of("whole", table)[column]];
    expect(own).toEqual(whole.map((value, row) => (r_km[row] <= lastKm[0] ? value : Number.NaN)));
  }
});
