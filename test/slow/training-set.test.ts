import { existsSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { readTrainingSet } from "../../src/index.ts";
import { CELLS, rowsOf } from "../box/training-tables.ts";
import { Sandbox, until } from "../sandbox.ts";

/** A point of a merger, with nux as the sum of all four heavy species, in 1e33/cm3. */
const NSM1 = `N_e N_a N_x fx_e fy_e fz_e fx_a fy_a fz_a fx_x fy_x fz_x
1.421954 1.914624 1.9645408 0.0974572 0.0421763 -0.1343326 0.0723796 0.0313235 -0.3446878 -0.0216583 0.0743161 -0.5354595
`;
const KEYS = [
  'columns: { n: "N_{species}", f: "f{axis}_{species}", species: [e, a, x] }',
  "units: { n: 1e33 1/cm3 }, flavours: 4",
].flatMap((keys) => ["--table-keys", keys]);

test("a set that is stopped and then killed goes on, and has NSM1's late densities as Emu finds them", async () => {
  const box = new Sandbox();
  box.write("nsm1.dat", NSM1);
  const args = ["training-set", "nsm1.dat", ...KEYS, "--threads", "1", "--verbose"];
  const results = () =>
    existsSync(box.path("cache"))
      ? readdirSync(box.path("cache")).filter((name) => name.endsWith(".result"))
      : [];
  for (const [signal, count, code] of [
    ["SIGINT", 2, 130],
    ["SIGKILL", 3, null],
  ]) {
    const { child, done } = box.start(args);
    await until(() => results().length >= count, "a solve");
    child.kill(signal);
    expect(await done).toMatchObject({ code, stderr: expect.stringMatching(/1 state will take about/) });
    expect(existsSync(box.path("training-sets/nsm1/training-set.csv"))).toBe(false);
  }
  const kept = results().length;
  const { code, stdout, stderr } = await box.run(...args);
  expect([code, stdout]).toEqual([0, expect.stringContaining("1 row in three flavours: 1 certified")]);
  expect(stderr.match(/^\[\d+\/\d+\] .*: multi-angle/gm).length).toBe(results().length - kept);
  expect(readdirSync(box.path("training-sets/nsm1")).filter((name) => name.includes("staging"))).toEqual([]);

  const [row] = rowsOf(readTrainingSet(box.path("training-sets/nsm1")));
  // Two other programs give this rate and wavevector, up to its sign.
  expect(row.growth_rate_per_s / 62.587e9).toBeCloseTo(1, 3);
  for (const [axis, k] of Object.entries({ x: 0.142, y: 0.061, z: 4.48 }))
    expect(row[`wavevector_${axis}_per_cm`] * Math.sign(row.wavevector_z_per_cm)).toBeCloseTo(k, 1);
  // Rhea's example quotes these, with no error bar. The bound is that within which a model counts as agreeing.
  for (const [name, emu] of Object.entries({ nue: 9.9546e32, nuebar: 1.48813e33 })) {
    expect(Math.abs(row[`late_n_${name}`] - emu) / row[`n_${name}`]).toBeLessThan(0.03);
    expect(row[`uncertainty_n_${name}`] / row[`n_${name}`]).toSatisfy((bar) => bar > 0 && bar < 0.03);
  }
});

test("a failed solve gives exit code 3, and the other rows are written", async () => {
  const box = new Sandbox();
  box.write("cells.csv", CELLS);
  const { code, summary } = await box.json(
    "training-set",
    "cells.csv",
    "--case-keys",
    "reference: { max_steps: 5 }",
  );
  expect([code, summary.counts.certified, summary.counts.failed]).toEqual([3, 1, 1]);
  expect(readTrainingSet(summary.files.arrow).columns.status).toEqual(["certified", "failed"]);
});
