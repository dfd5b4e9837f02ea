// Spectra and directions in a few wide groups, against the integrals of the functions that they are made from.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { integratePanels } from "../../src/numerics/quadrature.ts";
import { unbin } from "../../src/tables/bins.ts";
import { fillIn } from "../../src/tables/coarse-spectrum.ts";
import { luminosityOf, uncertainty } from "../../src/tables/sampled-spectrum.ts";
import { distributionOf, legendreMoments } from "../../src/testbeds/box/physics/shapes.ts";
import { spectrumMeanMeV } from "../../src/testbeds/bulb/physics/spectrum.ts";
import { loadTable } from "./table-kinds.ts";

const even = (from, to, n) => Array.from({ length: n + 1 }, (_, i) => from + ((to - from) * i) / n);
const geometric = (from, to, n) => even(0, 1, n).map((t) => from * (to / from) ** t);
const pinched = (mean, alpha) => (q) => (q / mean) ** alpha * Math.exp((alpha + 1) * (1 - q / mean));
const fermiDirac = (T, eta) => (q) => (q * q) / (1 + Math.exp(q / T - eta));
const ALL = geometric(1e-3, 1000, 60);

/** The larger relative error of the luminosity and of the mean energy. */
function errorOf(found, f, edges = ALL) {
  const luminosity = integratePanels((q) => q * f(q), edges);
  const mean = spectrumMeanMeV({ kind: "table", energy_MeV: found.xs, number: found.ys });
  return Math.max(
    Math.abs(luminosityOf(found) / luminosity - 1),
    Math.abs((mean * integratePanels(f, edges)) / luminosity - 1),
  );
}
const meansOf = (f, edges) =>
  edges.slice(1).map((high, i) => integratePanels(f, even(edges[i], high, 8)) / (high - edges[i]));

describe("a spectrum in wide groups", () => {
  const between = (from, to) => fc.integer({ min: 0, max: 1000 }).map((k) => from + ((to - from) * k) / 1000);
  const groups = fc
    .tuple(between(0.5, 3), between(100, 300), fc.integer({ min: 7, max: 20 }))
    .map((range) => geometric(...range));
  const alphas = fc.tuple(between(8, 22), between(1.5, 5)).map((shape) => pinched(...shape));
  const fermis = fc.tuple(between(2.5, 7), between(-1, 5)).map((shape) => fermiDirac(...shape));
  const sums = fc.tuple(alphas, alphas, between(0.1, 3)).map(
    ([a, b, weight]) =>
      (q) =>
        a(q) + weight * b(q),
  );
  const readings = (f, xs) => [
    [fillIn({ xs, ys: xs.map(f) }), ALL],
    [unbin(xs, meansOf(f, xs)), geometric(xs[0], xs.at(-1), 60)],
  ];

  test("keeps its luminosity and mean energy to 0.5% if it is pinched, as points or as bins", () => {
    const property = fc.property(alphas, groups, (f, xs) => {
      for (const [found, range] of readings(f, xs)) expect(errorOf(found, f, range)).toBeLessThan(0.005);
    });
    fc.assert(property, { seed: 1, numRuns: 15 });
  });

  test("of another smooth shape is within 0.5%, or else within its stated error", () => {
    const property = fc.property(fc.oneof(fermis, sums), groups, (f, xs) => {
      for (const [found, range] of readings(f, xs))
        expect(errorOf(found, f, range)).toBeLessThan(Math.max(0.005, uncertainty(found)));
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  test.each([
    [[1e-99, 1e-99, 1, 1, 1e-99, 1e-99]],
    [[1, 5, 4, 1e-3, 1e-99, 1e-99]],
    [[0, 3, 0, 5, 1, 0]],
    [[1, 1, 1, 1, 1, 1]],
    [[1, 10, 100, 1e3, 1e4, 1e5]],
  ])("with the values %j goes through them, makes no tall peak, and says that it is unsure", (ys) => {
    const xs = geometric(2, 64, 5);
    const found = fillIn({ xs, ys });
    for (const [i, x] of xs.entries()) expect(found.ys[found.xs.indexOf(x)]).toBeCloseTo(ys[i], 6);
    expect(Math.min(...found.ys)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...found.ys)).toBeLessThan(3 * Math.max(...ys));
    expect(uncertainty(found)).toBeGreaterThan(0.005);
  });

  const read = (header, xs, f, keys = {}) =>
    loadTable("spectrum", [header, ...xs.map((q) => `${q} ${f(q)}`)].join("\n"), { nue: keys });

  test("of dL/dE gives the luminosity and mean energy that it was made with, and says how", async () => {
    // With alpha = 2 and a mean of 15 MeV, the integral of q^3 exp(-q / 5) is 6 * 5^4.
    const perMeV = (q) => (3e52 * q ** 3 * Math.exp(-q / 5)) / (6 * 5 ** 4);
    const { problem, readings } = await read("E[MeV] dL/dE[erg/s/MeV]", geometric(1, 200, 9), perMeV, {
      luminosity_erg_s: 0,
    });
    expect(problem.species.nue.luminosity_erg_s / 3e52).toBeCloseTo(1, 2);
    expect(problem.species.nue.mean_energy_MeV / 15).toBeCloseTo(1, 2);
    expect(readings[0]).toMatch(
      /taken as values at those energies .* filled in as a smooth spectrum from 0 to 800 MeV\.$/,
    );
  });

  test("says how far it may be off where its rows do not fix it", async () => {
    const { readings } = await read("E dN/dE", geometric(1, 200, 6), fermiDirac(3, 4));
    expect(readings[0]).toMatch(/its luminosity and mean energy may be off by about \d+%/);
  });

  test("is not continued above a table that was cut off, and a fine table is used as it is", async () => {
    const cut = await read("E dN/dE", geometric(1, 60, 7), pinched(30, 2));
    expect(cut.problem.species.nue.spectrum.energy_MeV.at(-1)).toBeCloseTo(60, 9);
    expect(cut.readings[0]).toMatch(/may be off/);
    const fine = await read("E dN/dE", even(0, 100, 100), pinched(12, 3));
    expect(fine.problem.species.nue.spectrum.energy_MeV).toEqual(even(0, 100, 100));
    expect(fine.readings[0]).toMatch(/101 rows from 0 to 100 MeV\.$/);
  });
});

describe("totals in wide bins of direction", () => {
  async function fluxFactor(header, rows) {
    const { problem } = await loadTable("angular", [header, ...rows].join("\n"), { nue: { per: "bin" } });
    return legendreMoments(distributionOf(problem.species.nue.angular), 2)[1];
  }
  const inBins = (edges, row) => edges.slice(1).map((high, i) => row((edges[i] + high) / 2, edges[i], high));

  test("give a linear distribution its flux factor exactly", async () => {
    const rows = inBins(even(-1, 1, 4), (v, low, high) => `${v} ${(1 + 0.9 * v) * (high - low)}`);
    expect(await fluxFactor("mu counts", rows)).toBeCloseTo(0.3, 10);
  });

  test("give exp(3 v) its flux factor coth(3) - 1/3, in bins of v or of the angle", async () => {
    const total = (a, b) => Math.abs(Math.exp(3 * a) - Math.exp(3 * b));
    const byCosine = inBins(even(-1, 1, 10), (v, low, high) => `${v} ${total(low, high)}`);
    const byAngle = inBins(
      even(0, Math.PI, 10),
      (x, low, high) => `${x} ${total(Math.cos(low), Math.cos(high))}`,
    );
    expect(await fluxFactor("mu counts", byCosine)).toBeCloseTo(1 / Math.tanh(3) - 1 / 3, 2);
    expect(await fluxFactor("theta_rad counts", byAngle)).toBeCloseTo(1 / Math.tanh(3) - 1 / 3, 2);
  });
});
