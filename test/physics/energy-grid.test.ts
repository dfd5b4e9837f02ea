import { expect, test } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { bandWeights, energyBins, finerGrid } from "../../src/testbeds/bulb/physics/energy-grid.ts";
import { coRotationObstacle } from "../../src/testbeds/bulb/physics/frame.ts";
import { buildModel } from "../../src/testbeds/bulb/physics/model.ts";
import { small } from "../cases.ts";
import { Sandbox, smallCase } from "../sandbox.ts";

const even = { min_MeV: 1, max_MeV: 60, points: 60 };
const log = { ...even, spacing: "log" };

test.each([log, finerGrid(even), finerGrid(log)])("the weights of %j integrate 1/q exactly", (grid) => {
  const { energyMeV, widthMeV } = energyBins(grid);
  expect(widthMeV.reduce((sum, width, i) => sum + width / energyMeV[i], 0)).toBeCloseTo(Math.log(60), 12);
});

test.each([even, log, { ...even, points: 26 }, { ...log, points: 26 }])(
  "a finer grid holds every energy of %j, and is everywhere as fine in ln q as the first check of auto",
  (grid) => {
    const fine = energyBins(finerGrid(grid)).energyMeV;
    for (const q of energyBins(grid).energyMeV)
      expect(fine.some((other) => Math.abs(other / q - 1) < 1e-12)).toBe(true);
    expect(Math.max(...fine.subarray(1).map((q, i) => Math.log(q / fine[i])))).toBeLessThanOrEqual(0.085 / 2);
  },
);

test.each([even, log, finerGrid(even)])("the mean energy of a band is its middle on %j", (grid) => {
  const weights = bandWeights(grid, [4, 40]);
  const sum = (of) => energyBins(grid).energyMeV.reduce((total, q, i) => total + weights[i] * of(q), 0);
  expect(Math.abs(sum((q) => q) / sum(() => 1) - 22)).toBeLessThan(0.1);
});

const box = new Sandbox();
const load = async (change) => (await loadSuite(box.suite(smallCase(change)))).cases[0];
const range = { min_MeV: 2, max_MeV: 50 };

test("a count of points is even unless it says log, and no count is auto", async () => {
  expect((await load({})).problem.energies).toEqual({ ...range, points: 25 });
  const [left, auto] = [
    await load({ energies: range }),
    await load({ energies: { ...range, points: "auto" } }),
  ];
  expect(left).toEqual(auto);
  expect([auto.problem.energies.spacing, auto.reference.max_energies]).toEqual(["log", 250]);
  expect((await load({ energies: { min_MeV: 5, max_MeV: 5 } })).problem.energies.points).toBe(1);
});

test.each([
  [{ energies: { ...range, spacing: "even" } }, /spacing is even, but points: auto/],
  [{ energies: range, reference: { certify: false } }, /certify is false, but energies.points: auto/],
  [
    { compare: { spectral_band_MeV: [14.5, 15.5] } },
    /spectral_band_MeV .* holds none of the grid's 25 energies/,
  ],
  [{ reference: { moments: 32 } }, /moments needs method: multipole/],
  [
    { closures: [{ use: "multipole", params: { moments: 2.5 } }] },
    /moments is 2.5. It must be a whole number/,
  ],
  [{ closures: [{ use: "multipole", params: { moments: 1 } }] }, /at least 2/],
])("%j is refused", async (change, message) => {
  await expect(load(change)).rejects.toThrow(message);
});

test("a dip in density of any narrowness bars the co-rotating frame", () => {
  const obstacle = (least) => {
    const density_g_cm3 = {
      radius_km: [10, 14, 14.00001, 14.00002, 20],
      values: [1e13, 1e13, least, 1e13, 1e13],
    };
    return coRotationObstacle(buildModel({ ...small, matter: { kind: "table", density_g_cm3, ye: 0.5 } }));
  };
  expect(obstacle(1e12)).toBeUndefined();
  expect(obstacle(1e3)).toMatchObject({ radiusKm: 14.00001 });
});
