import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { placeIn } from "../../src/testbeds/box/suite/projection.ts";
import { draws } from "../calibrate/draws.mjs";
import { Sandbox } from "../sandbox.ts";
import { BOX } from "./cases.ts";

/** A row is a density and a flux factor, for nue, nuebar, nux and nuxbar in turn. */
const SIGNS = [1, -1, -1, 1];
function projected(rows) {
  const entries = rows.map(([n, ...flux_factor], k) => [
    ["nue", "nuebar", "nux", "nuxbar"][k],
    { number_density_cm3: 1e33 * n, angular: { kind: "max-entropy", flux_factor } },
  ]);
  const { species, crossing_change } = placeIn("axis", Object.fromEntries(entries));
  return { species, change: crossing_change };
}
const along = (size, theta, phi = 0) =>
  [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)].map((x) => size * x);

function exponentOf(f) {
  let [low, high] = [1e-9, 2000];
  while (high - low > 1e-11) {
    const z = (low + high) / 2;
    if (1 / Math.tanh(z) - 1 / z < f) low = z;
    else high = z;
  }
  return low;
}

const POINTS = 20_000;
const SPIRAL = Array.from({ length: POINTS }, (_, i) =>
  along(1, Math.acos(1 - (2 * i + 1) / POINTS), i * Math.PI * (3 - Math.sqrt(5))),
);

/** sqrt(I+ I-), and that times the distance between the sides' velocities, by a plain sum over even directions. */
function bruteForce(rows) {
  const G = new Float64Array(POINTS);
  for (const [k, [n, x, y, z]] of rows.entries()) {
    const f = Math.hypot(x, y, z);
    const Z = exponentOf(f);
    const peak = (SIGNS[k] * n * Z) / Math.sinh(Z);
    for (let i = 0; i < POINTS; i++)
      G[i] += peak * Math.exp((Z / f) * (x * SPIRAL[i][0] + y * SPIRAL[i][1] + z * SPIRAL[i][2]));
  }
  const [up, down] = [new Float64Array(4), new Float64Array(4)];
  for (let i = 0; i < POINTS; i++)
    for (let k = 0; k < 4; k++) (G[i] > 0 ? up : down)[k] += Math.abs(G[i]) * (k < 3 ? SPIRAL[i][k] : 1);
  const root = Math.sqrt(up[3] * down[3]);
  return [root, root && root * Math.hypot(...[0, 1, 2].map((k) => up[k] / up[3] - down[k] / down[3]))];
}

test("the change of a crossing is that of a sum over the sphere, in seeded states", () => {
  const seen = { lost: 0, changed: 0, kept: 0 };
  for (let index = 0; index < 100; index++) {
    const { between } = draws(31, index);
    const [f, tilt] = [between(0.2, 0.7), 10 ** between(-1.5, 0)];
    const other = (n) => [n, ...along(f + between(-0.15, 0.15), between(0, tilt), between(0, 7))];
    const rows = [other(1), other(between(0.6, 1.1)), ...(index % 2 ? [other(0.3), other(0.3)] : [])];
    const { species, change = 0 } = projected(rows);
    const onAxis = bruteForce(
      Object.values(species).map(({ angular }, k) => [rows[k][0], 0, 0, angular.flux_factor]),
    );
    const changes = bruteForce(rows).map((own, k) => (onAxis[k] - own) / (Math.max(own, onAxis[k]) || 1));
    const [wanted] = changes.sort((a, b) => Math.abs(b) - Math.abs(a));
    // Changes under 1% are not reported, and each quadrature leaves a little.
    expect(Math.abs(change - wanted), `state ${index}`).toBeLessThan(change ? 0.005 : 0.012);
    seen[change === -1 ? "lost" : change ? "changed" : "kept"]++;
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(2);
});

test.each([
  [0.3, 0.4, 0.5],
  [0.8, 0.9, 0.2],
  [0.99, 0.995, 0.02],
])("a crossing one part in a million deep is not lost, with flux factors of %f and %f", (f, fBar, tilt) => {
  // Two such species cross once ln(n / nbar) falls below |Z - Zbar|, less the difference of their normalisations.
  const [Z, ZBar] = [f, fBar].map(exponentOf);
  const logMean = (z) => z + Math.log((1 - Math.exp(-2 * z)) / (2 * z));
  const apart = Math.sqrt(Z ** 2 + ZBar ** 2 - 2 * Z * ZBar * Math.cos(tilt));
  const touching = Math.exp(logMean(ZBar) - logMean(Z) - apart);
  const changeAt = (share) =>
    projected([
      [1, ...along(f, 1, 2)],
      [share * touching, ...along(fBar, 1 + tilt, 2)],
    ]).change;
  expect([changeAt(1 + 1e-6), changeAt(1 - 1e-6)]).toEqual([-1, undefined]);
});

test("a state with an axis is untouched in any orientation, also when its table is rounded", () => {
  for (let index = 0; index < 60; index++) {
    const { between } = draws(32, index);
    const [theta, phi, f] = [between(0, 3), between(0, 7), between(0.1, 0.7)];
    const n = between(0.8, 1.3);
    // In every third, the two fluxes cancel.
    const sizes = [f, index % 3 ? between(-0.9, 0.9) : f / n];
    const rows = [1, n].map((own, k) => [own, ...along(sizes[k], theta, phi)]);
    const { species, change } = projected(rows);
    expect([change, Math.abs(species.nue.angular.flux_factor)]).toEqual([undefined, expect.closeTo(f, 12)]);
    const rounded = rows.map((row) => row.map((x) => Number(x.toFixed(4))));
    expect(projected(rounded).change, `state ${index}`).toBeUndefined();
  }
});

test("a changed state gives no verdict and no score in any kind of case, and is counted", async () => {
  const box = new Sandbox();
  const header = ["nue", "nuebar"].flatMap((name) => ["n", "fx", "fy", "fz"].map((x) => `${x}_${name}`));
  box.write("s.csv", `id,${header}\nlost,1e31,0,0,0.5,0.7e31,0.15,0,0.58\n`);
  const states = { file: "s.csv" };
  const run = {
    box: { length_cm: 100, cells: 16 },
    times: { end_ns: 1, samples: 3 },
    seed: { kind: "gaussian", amplitude: 1e-3, width_cm: 10 },
    reference: { angles: 8, certify: false },
  };
  const expected = { "multi-angle": { growth_rate_per_s: { max: 1 } } };
  box.suite(
    [
      { id: "theory", states, geometry: "axis", evolve: false, closures: ["minerbo"], expect: expected },
      { id: "late", states, geometry: "axis", closures: ["box-like"] },
      { id: "evolved", states, geometry: "axis", ...run, closures: ["shared-beams"] },
    ],
    BOX,
  );
  const { stdout } = await box.run("run", "suite.yaml");
  const { cases, leaderboard } = JSON.parse(readFileSync(box.path("reports/test/summary.json"), "utf8"));
  expect(cases.map(({ certificate, solvers }) => [certificate.status, solvers[1].verdict])).toEqual(
    Array(3).fill(["unconverged", "inconclusive"]),
  );
  expect(leaderboard.map(({ score }) => score)).toEqual([null, null, null]);
  expect(cases[0].expectations[0].outcome).toBe("inconclusive");
  for (const text of [stdout, readFileSync(box.path("reports/test/index.html"), "utf8")])
    expect(text).toContain("the projection on one axis changes the crossing in 3 of 3 cases");
});
