import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { deserialize, serialize } from "node:v8";
import { Worker } from "node:worker_threads";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { grouped } from "../../src/testbeds/box/physics/groups.ts";
import { buildBoxModel, CM_PER_NS } from "../../src/testbeds/box/physics/model.ts";
import { estimateBoxMultiAngle } from "../../src/testbeds/box/solving/estimate.ts";
import { MultiAngleEvolution } from "../../src/testbeds/box/solving/multi-angle/evolution.ts";
import { solveBoxMultiAngle } from "../../src/testbeds/box/solving/multi-angle/solve.ts";
import { boxSolutionBytes } from "../../src/testbeds/box/solving/solution.ts";
import { boxMetrics, cosenu, gap, grid, mixed, species, until } from "./cases.ts";
import { BY_SYMMETRY } from "./sphere-runs.ts";

const rays = (cells, angles, tolerance = 1e-5) => ({ ...grid(cells, tolerance), angles });

test("COSEnu's survival probabilities are met to 2e-5", () => {
  const rows = readFileSync(packagePath("reference", "cosenu", "survival.csv"), "utf8")
    .trim()
    .split("\n")
    .slice(1);
  const [times, nu, nubar] = [0, 1, 2].map((k) => rows.map((row) => Number(row.split(",")[k])));
  const { timeNs, series } = solveBoxMultiAngle(cosenu, rays(300, 28));
  expect(gap(timeNs, times)).toBeLessThan(1e-6);
  expect(gap(series.numberRatioNu, nu)).toBeLessThan(2e-5);
  expect(gap(series.numberRatioNubar, nubar)).toBeLessThan(2e-5);
});

test("with no lepton number the seed streams freely, and isotropic rays leave sin(kt)/kt of each wave", () => {
  const seed = { kind: "noise", amplitude: 1e-6, shortest_wavelength_cm: 20, random_seed: 0 };
  const free = { ...mixed, species: { nue: species(1), nuebar: species(1) }, seed, times: until(14, 2) };
  const { spectra, onsetNs, waves } = solveBoxMultiAngle(free, rays(32, 16, 1e-9));
  const i = spectra.kPerCm.findIndex((k) => k > 0);
  const phase = 14 * spectra.kPerCm[i];
  expect(spectra.power[32 + i] / spectra.power[i]).toBeCloseTo((Math.sin(phase) / phase) ** 2, 7);
  expect(onsetNs).toBeNaN();
  expect(waves.kPerCm).toHaveLength(0);
});

describe("a solution", () => {
  const settings = rays(64, 16);
  const solution = solveBoxMultiAngle(mixed, settings);

  test("conserves lepton number and stays realizable while flavour changes", () => {
    const metrics = boxMetrics(solution);
    expect(metrics.mean_number_ratio_nu).toBeLessThan(0.9);
    expect(metrics.lepton_number_drift).toBeLessThan(1e-13);
    expect(metrics.unrealizable_share).toBe(0);
  });

  test("has a map and a survival against angle whose means are its number ratio", () => {
    const { map, survival, series } = solution;
    const last = series.numberRatioNu[30];
    expect(map.numberRatio.slice(-64).reduce((sum, ratio) => sum + ratio) / 64).toBeCloseTo(last, 6);
    const { trace, z } = new MultiAngleEvolution(buildBoxModel(mixed), { ...settings, threads: 1 }, 1)
      .directions.content[0];
    const ee = trace.map((amount, j) => amount + z[j]);
    const kept = ee.reduce((sum, amount, j) => sum + amount * survival.nu[j], 0);
    // The seed itself takes about amplitude^2 from the starting number.
    expect(kept / ee.reduce((sum, amount) => sum + amount)).toBeCloseTo(last, 6);
  });

  test("has an onset that the sample times do not move, at which a ratio is 1% from 1", () => {
    const times = { end_ns: solution.onsetNs, samples: 2 };
    const { numberRatioNu, numberRatioNubar } = solveBoxMultiAngle({ ...mixed, times }, settings).series;
    expect(1 - Math.min(numberRatioNu[1], numberRatioNubar[1])).toBeCloseTo(0.01, 4);
  });

  test("is no larger for more cells than its estimate", () => {
    const problem = { ...mixed, times: until(0.01, 210) };
    expect(serialize(solveBoxMultiAngle(problem, rays(1500, 2))).length).toBeLessThan(
      boxSolutionBytes(problem, grid(11)),
    );
  });

  test("takes about the estimated steps, in the estimated memory", () => {
    const { steps, bytes } = estimateBoxMultiAngle(mixed, settings);
    expect(Math.abs(Math.log2(steps / solution.steps))).toBeLessThan(1);
    const { team } = new MultiAngleEvolution(buildBoxModel(mixed), { ...settings, threads: 1 }, 1);
    expect(Math.abs(team.memory.buffer.byteLength - bytes)).toBeLessThanOrEqual(2 * 65536);
  });

  test.each([1, 5, 30])("goes on from leg %i to the same bits", (leg) => {
    let saved;
    let legs = 0;
    const onLeg = (checkpoint) => {
      if (++legs === leg) saved = serialize(checkpoint());
    };
    solveBoxMultiAngle(mixed, settings, { onLeg });
    const times = [];
    expect(
      solveBoxMultiAngle(mixed, settings, { resume: deserialize(saved), onStep: (t) => times.push(t) }),
    ).toEqual(solution);
    expect(times.filter((t) => t * CM_PER_NS <= leg)).toEqual([]);
  });
});

test("a helicity that is absent has no ratio, and nux can make the crossing", () => {
  const lone = { ...mixed, species: { nue: mixed.species.nue, nuebar: species(0), nux: species(1) } };
  const metrics = boxMetrics(solveBoxMultiAngle(lone, rays(32, 8)));
  expect(metrics.mean_number_ratio_nubar).toBeNaN();
  expect(metrics.peak_coherence).toBeGreaterThan(0.01);
});

test("no seed gives no change", () => {
  const { series } = solveBoxMultiAngle({ ...mixed, seed: { ...mixed.seed, amplitude: 0 } }, rays(16, 4));
  expect(gap(series.numberRatioNu, Array(31).fill(1))).toBeLessThan(1e-13);
});

test("too few steps is a failure with its time, and too few cells or angles is refused", () => {
  const failure = { cause: "step-budget", position: expect.any(Number) };
  expect(() => solveBoxMultiAngle(mixed, { ...rays(16, 4), max_steps: 9 })).toThrow(
    expect.objectContaining(failure),
  );
  expect(() => solveBoxMultiAngle(mixed, rays(10, 4))).toThrow(/cells is 10/);
  expect(() => solveBoxMultiAngle(mixed, rays(16, 1))).toThrow(/angles is 1/);
});

// The short box is shared out stage by stage. The long ones have six tiles, each as short as a tile can be. The last two are
// on the sphere, in double and in single precision.
test.each([
  [101, 61],
  [359, 17],
  [360, 5, 5],
  [360, 5, 5, true],
  [361, 5, 0, false, true],
])(
  "three threads give the bits of one on %i cells",
  async (cells, angles, azimuths = undefined, single = false, collides = false) => {
    const module = JSON.stringify(pathToFileURL(packagePath("dist", "numerics", "thread-team.js")).href);
    const code = `const { parentPort: port } = require("node:worker_threads");
    import(${module}).then(({ help }) => { port.once("message", (team) => port.postMessage(help(team))); port.postMessage("ready"); });`;
    const workers = [0, 1].map(() => new Worker(code, { eval: true, execArgv: [] }));
    const answers = () =>
      Promise.all(workers.map((worker) => new Promise((resolve) => worker.once("message", resolve))));
    await answers();
    const shares = answers();
    const onTeam = (team) => {
      for (const worker of workers) worker.postMessage(team);
    };
    const [problem, settings] = [
      azimuths
        ? BY_SYMMETRY.none
        : {
            ...mixed,
            ...(collides &&
              grouped([0.1, 0.3].map((s) => ({ scattering_per_cm: s, species: mixed.species })))),
          },
      { ...rays(cells, angles, 1e-3), azimuths, single },
    ];
    expect(solveBoxMultiAngle(problem, settings, { threads: 3, onTeam })).toEqual(
      solveBoxMultiAngle(problem, settings),
    );
    expect(Math.max(...(await shares))).toBeGreaterThan(0);
  },
);
