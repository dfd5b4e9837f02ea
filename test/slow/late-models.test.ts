// Mixing models in a state that is unstable on the sphere.
import { expect, test } from "vitest";
import { BOX } from "../box/cases.ts";
import { closureSource, metricOf, Sandbox } from "../sandbox.ts";

const linear = (flux_factor) => ({ kind: "linear", flux_factor });
/** Emu's 90Degree, which grows at 45.915/ns where each density is 4.89e32/cm3. */
const NINETY = {
  nue: { number_density_cm3: 4.89e32, angular: linear([0, 0, 1 / 3]) },
  nuebar: { number_density_cm3: 4.89e32, angular: linear([0, 1 / 3, 0]) },
};
const RATE = 45.915e9;

test("a model's rate is scored and tuned against linear theory, and the crossings that it misses are counted", async () => {
  const box = new Sandbox();
  const write = (name, body) => box.write(`${name}.ts`, closureSource(body, name, "mixingModel"));
  write(
    "even",
    `parameters: { rate: { default: 30, min: 10, max: 100 } },
     mix3d({ N, F }, { rate }) {
       const half = (row) => row.map(() => row[0].map((part, i) => (part + row[1][i]) / 2));
       return { N: N.map(([e, x]) => [(e + x) / 2, (e + x) / 2]), F: F.map(half), rate: 1e9 * rate };
     }`,
  );
  write("blind", "mix3d: (start) => ({ ...start, rate: 0 })");
  write("idle", "mix: (start) => start");
  const times = Array.from({ length: 41 }, (_, i) => `${i},${i ? "0.5,0.5,0.1,-0.1" : "1,1,0.2,-0.2"}`);
  box.write("code.csv", ["t_ns,number_ratio_nu,number_ratio_nubar,flux_nu,flux_nubar", ...times].join("\n"));
  const closures = ["./even.ts", "./blind.ts", "./idle.ts"];
  box.suite({ id: "ninety", species: NINETY, closures, solvers: [{ name: "code", file: "code.csv" }] }, BOX);

  const { summary } = await box.json("run", "suite.yaml");
  const value = (solver, metric) => metricOf(summary, solver, metric).value;
  const standing = (name) => summary.leaderboard.find(({ closure }) => closure === name);
  expect(value("even", "growth_rate_error_per_s") / RATE).toBeCloseTo(30e9 / RATE - 1, 3);
  expect(standing("even").errors.rate.mean).toBeCloseTo(1 - 30e9 / RATE, 3);
  expect(["even", "blind", "idle"].map((name) => standing(name).crossings)).toEqual([
    undefined,
    { missed: 1 },
    { missed: 1 },
  ]);
  expect([standing("idle").score, standing("idle").errors.rate]).toEqual([
    standing("blind").score,
    undefined,
  ]);

  // The error of a vector is its length, and its bar holds that of each part.
  const parts = ["x", "y", "z"].map((axis) => metricOf(summary, "multi-angle", `mean_flux_${axis}_nu`));
  const error = metricOf(summary, "blind", "mean_flux_error_nu");
  const moved = (side) =>
    Math.hypot(...parts.map(({ value, uncertainty }, i) => value + side * uncertainty - [0, 0, 1 / 3][i]));
  expect(error.value).toBeCloseTo(moved(0), 12);
  for (const side of [-1, 1])
    expect(Math.abs(moved(side) - error.value)).toBeLessThan(error.uncertainty + 1e-12);
  // An outside solver has only the flux along the box.
  expect(value("code", "mean_flux_error_nu")).toBeCloseTo(0.1 - value("multi-angle", "mean_flux_nu"), 12);

  const { stdout } = await box.run("verify", "./even.ts", "--suite", "suite.yaml");
  expect(stdout).toMatch(/true N\/N0 +one shot +relaxed.*ninety +differs +0\.5\d\d +0\.500 +0\.500/s);
  expect(stdout.replace(/\s+/g, " ")).toMatch(/35% in rate.*misses 0 of 1 crossing/);
  const tuning = (
    await box.json("tune", "./even.ts", "--suite", "suite.yaml", "--fit-all", "--max-trials", "20")
  ).summary;
  expect((1e9 * tuning.best.rate) / RATE).toBeCloseTo(1, 1);
});
