import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { closureSource, Sandbox, smallCase } from "../sandbox.ts";

/**
 * Vacuum oscillation 100 bulb radii out, where all rays are radial to 1e-4. The flux turns at omega / f,
 * so the best constant flux factor is 1.
 */
const vacuum = (id, delta_m2_eV2) =>
  smallCase({
    id,
    mixing: { delta_m2_eV2, theta_rad: 0.5 },
    radii: { start_km: 1000, end_km: 1010, samples: 11 },
    energies: { min_MeV: 5, max_MeV: 5, points: 1 },
    self_interaction: false,
    reference: { angles: 16 },
  });

function study(initial, rule = "k") {
  const box = new Sandbox();
  box.suite([vacuum("slow", 5e-4), vacuum("fast", 9e-4)]);
  const parameters = `parameters: { k: { default: ${initial}, min: 0.5, max: 1.7 } }`;
  box.write("mine.ts", closureSource(`${parameters}, fluxFactor: (_, { k }) => ${rule}`));
  return {
    box,
    tune: (...args) => box.run("tune", "./mine.ts", "--suite", "suite.yaml", "--threads", "1", ...args),
  };
}

test("tune recovers a known optimum past values that fail, and confirms it on the held-out case", async () => {
  const { code, stdout, stderr } = await study(0.7, "(k > 1.4 ? Number.NaN : k)").tune("--json");
  expect(code, stderr).toBe(0);
  const { best, settled, fitted, held_out, parameters, trials } = JSON.parse(stdout);
  // The search's resolution is a thousandth of the range.
  expect(Math.abs(best.k - 1)).toBeLessThan(1.2e-3);
  expect(settled).toBe(true);
  expect(fitted).toMatchObject({ cases: ["slow"], outcome: "better" });
  expect(held_out).toMatchObject({ cases: ["fast"], outcome: "better" });
  expect(parameters[0].open).toEqual([false, false]);
  expect(parameters[0].interval[1] - parameters[0].interval[0]).toBeLessThan(0.05);
  expect(trials.find(({ params }) => params.k > 1.4)).toMatchObject({
    score: -1,
    failures: { slow: expect.stringContaining("NaN") },
  });
});

test("a parameter that does nothing keeps its default, and no gain is claimed", async () => {
  const { box, tune } = study(0.7, "0.9");
  const { code, stdout } = await tune("--fit-all", "--max-trials", "3", "--no-cache");
  expect(code).toBe(0);
  expect(stdout).toMatch(/k +0\.7 +0\.7 .*these cases do not constrain it/);
  for (const said of ["inside the error bars", "No case was held out", "had not settled"])
    expect(stdout).toContain(said);
  expect(existsSync(box.path("cache"))).toBe(false);
});

test("bad arguments are refused before any solving", async () => {
  const { box, tune } = study(0.7);
  for (const [args, said] of [
    [["--range", "k=1"], "name=low:high"],
    [["--hold-out", "fats"], 'no case "fats"'],
    [["--param", "k=1"], "nothing to tune"],
  ]) {
    expect(await tune(...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(said) });
  }
  expect(existsSync(box.path("cache"))).toBe(false);
});
