import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cashKarp } from "../../src/numerics/cash-karp.ts";
import { packagePath } from "../../src/package-root.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { MultiAngleEvolution } from "../../src/testbeds/box/solving/multi-angle/evolution.ts";
import { solveBoxMultiAngle } from "../../src/testbeds/box/solving/multi-angle/solve.ts";
import { loadSuite } from "../../src/workflows/open.ts";
import { plainMatrixSlopes } from "../twins/three-flavour-stage.ts";
import { gap, grid, mixed } from "./cases.ts";

const rays = (cells, angles, more = {}) => ({ ...grid(cells, 1e-8), angles, ...more });
const three = { ...mixed, flavours: 3, seed: { ...mixed.seed, amplitude: 0.05 } };

test.each([2, 7])("a step of the kernel on %i angles is a Cash-Karp step of its readable twin", (angles) => {
  const [cells, h] = [13, 0.4];
  const evolution = new MultiAngleEvolution(
    buildBoxModel(three),
    { cells, angles, threads: 1, flavours: 3 },
    1,
  );
  const each = (make) =>
    Array.from({ length: cells }, (_, c) => Array.from({ length: angles }, (_, j) => make(c, j)));
  const read = () =>
    each((c, j) => {
      const [ar, ai, p, br, bi, q, cr, ci] = [0, 1, 2, 3, 4, 5, 6, 7].map(
        (k) => evolution.state[evolution.indexOf(c, j) + 2 * k],
      );
      const ee = (1 + p + q) / 3;
      return [ee, ar, br, ar, ee - p, cr, br, cr, ee - q, 0, ai, bi, -ai, 0, ci, -bi, -ci, 0];
    });
  for (const i of each((c, j) => evolution.indexOf(c, j)).flat())
    for (let k = i; k < i + 16; k += 2) evolution.state[k] = Math.sin(k * k) / 2;
  const [start, slopes] = [read(), []];
  const combine = (weights) =>
    each((c, j) =>
      start[c][j].map((value, n) => weights.reduce((sum, w, i) => sum + h * w * slopes[i][c][j][n], value)),
    );
  for (const row of cashKarp.a)
    slopes.push(plainMatrixSlopes(evolution.directions, 20 / cells, combine(row)));
  evolution.attempt(0, h);
  evolution.accept();
  expect(gap(read().flat(2), combine(cashKarp.b).flat(2))).toBeLessThan(1e-14);
});

test("nuosc's survival in three flavours is met to 1e-6", async () => {
  const [{ problem }] = (await loadSuite(packagePath("reference", "nuosc", "case.yaml"))).cases;
  const rows = readFileSync(packagePath("reference", "nuosc", "survival.csv"), "utf8")
    .trim()
    .split("\n")
    .slice(1);
  const [times, nu] = [0, 1].map((k) => rows.map((row) => Number(row.split(",")[k])));
  const { timeNs, series } = solveBoxMultiAngle(problem, rays(112, 32));
  expect(gap(timeNs, times)).toBeLessThan(1e-8);
  expect(gap(series.numberRatioNu, nu)).toBeLessThan(1e-6);
  // Two flavours cannot go this low on average over directions that all convert.
  expect(Math.min(...nu)).toBeLessThan(0.4);
});

test("a seed towards mu alone gives the run of two flavours, and one towards both does not", () => {
  const [two, towardsMu, both] = [
    { ...three, flavours: undefined },
    { ...three, seed: { ...three.seed, towards: "mu" } },
    three,
  ].map((problem) => solveBoxMultiAngle(problem, rays(64, 12)).series);
  for (const name of ["numberRatioNu", "numberRatioNubar", "fluxNu", "coherence", "phaseEP"])
    expect(gap(towardsMu[name], two[name]), name).toBeLessThan(1e-6);
  expect(gap(both.numberRatioNu, two.numberRatioNu)).toBeGreaterThan(0.03);
});

test("the box keeps the lepton number of each of three flavours", () => {
  const [cells, angles] = [40, 9];
  const evolution = new MultiAngleEvolution(
    buildBoxModel(three),
    { cells, angles, threads: 1, flavours: 3 },
    1,
  );
  const sumOf = (offset, weights) => {
    let sum = 0;
    for (let c = 0; c < cells; c++)
      for (let j = 0; j < angles; j++) sum += weights[j] * evolution.state[evolution.indexOf(c, j) + offset];
    return sum / cells;
  };
  const { leptonPerCm, content } = evolution.directions;
  // e minus mu, and e minus tau.
  const both = (weights) => [4, 10].map((offset) => sumOf(offset, weights));
  const [lepton, neutrinos] = [both(leptonPerCm), both(content[0].z)];
  for (let step = 0; step < 150; step++) {
    evolution.attempt(0, 0.2);
    evolution.accept();
  }
  expect(gap(both(leptonPerCm), lepton)).toBeLessThan(1e-14);
  for (const k of [0, 1]) expect(Math.abs(both(content[0].z)[k] - neutrinos[k])).toBeGreaterThan(0.05);
});

test.each([undefined, 3])("a turning frame changes no density (flavours: %s)", (flavours) => {
  const kPerCm = (2 * Math.PI * 2) / 20;
  const model = buildBoxModel({ ...three, flavours });
  const survival = (frame) => {
    const [cells, angles] = [160, 6];
    const evolution = new MultiAngleEvolution(model, { cells, angles, threads: 1, flavours, frame }, 1);
    // The same start, as it looks from the frame: each off-diagonal with e turns by k z.
    for (let c = 0; frame && c < cells; c++)
      for (let j = 0; j < angles; j++)
        for (const at of (flavours ? [0, 6] : [0]).map((offset) => evolution.indexOf(c, j) + offset)) {
          const angle = (flavours ? -1 : 1) * kPerCm * 20 * (c / cells);
          const [re, im] = [evolution.state[at], evolution.state[at + 2]];
          evolution.state[at] = re * Math.cos(angle) - im * Math.sin(angle);
          evolution.state[at + 2] = re * Math.sin(angle) + im * Math.cos(angle);
        }
    for (let step = 0; step < 200; step++) {
      evolution.attempt(0, 0.06);
      evolution.accept();
    }
    return evolution.survival().probability;
  };
  const still = survival();
  expect(Math.min(...still)).toBeLessThan(0.9);
  expect(gap(survival({ kPerCm, omegaPerCm: 0.7 }), still)).toBeLessThan(1e-6);
});
