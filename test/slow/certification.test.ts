import { expect, test } from "vitest";
import { compareSolved, loadSuite, solverTable, solveSuite } from "../../src/index.ts";
import { mean } from "../../src/numerics/series.ts";
import { far, splits } from "../cases.ts";
import { metricOf, Sandbox, smallCase } from "../sandbox.ts";

const box = new Sandbox();
const cache = process.env.BULBCHECK_TEST_CACHE ?? box.path("cache");

/** One case of the quick suite with another reference. Rungs are shared through the cache. */
async function certified(id, reference, more = {}) {
  const suite = await loadSuite("quick", { cases: [id], closures: more.closures ?? [] });
  const [item] = suite.cases;
  Object.assign(item.reference, reference);
  item.problem = more.problem ?? item.problem;
  item.expect = more.expect ?? [];
  const run = await compareSolved(await solveSuite(suite, { cache }));
  const { summary } = run;
  const row = (metric) => metricOf(summary, "multi-angle", metric);
  return {
    run,
    summary,
    certificate: summary.cases[0].certificate,
    onset: row("onset_radius_km"),
    final: row("final_lum_ratio_nu"),
  };
}

test("far at 25 angles is unconverged, so a closure is neither passed nor failed", async () => {
  const bounds = [{ min: -1000, max: 1000 }, { min: 500 }].map((bound) => ({
    solver: "one-moment",
    metric: "onset_error_km",
    ...bound,
  }));
  const { summary, certificate, onset, final } = await certified(
    "far",
    { angles: 25 },
    { closures: ["one-moment"], expect: bounds, problem: far },
  );
  expect([certificate.status, onset.reference_status, final.reference_status]).toEqual(
    Array(3).fill("unconverged"),
  );
  expect(certificate.advice[0]).toMatch(/more angles.*later reference.start_km/);
  expect(summary.cases[0].solvers[1].verdict).toBe("inconclusive");
  expect(summary.cases[0].expectations.map(({ outcome }) => outcome)).toEqual([
    "inconclusive",
    "inconclusive",
  ]);
  expect(summary.exit_code).toBe(1);
});

test("far at 50 angles has an unconverged final state, though its bad rungs agree on it", async () => {
  const { certificate, final } = await certified("far", { angles: 50 }, { problem: far });
  expect(
    Math.abs(certificate.rungs[2].final_lum_ratio_nu - certificate.rungs[1].final_lum_ratio_nu),
  ).toBeLessThan(0.05);
  expect(final.reference_status).toBe("unconverged");
});

test.each([100, 200])(
  "far at %i angles has a converged onset and an unconverged final state",
  async (angles) => {
    const { onset, final } = await certified("far", { angles }, { problem: far });
    expect([onset.reference_status, final.reference_status]).toEqual(["converged", "unconverged"]);
  },
);

test("far at 800 angles is converged, with no burst and no notch, and its error bars cover 1600 angles", async () => {
  const { run, summary, certificate, onset, final } = await certified("far", { angles: 800 });
  expect([certificate.status, onset.reference_status, final.reference_status]).toEqual(
    Array(3).fill("converged"),
  );
  const finer = (await certified("far", { angles: 1600, certify: false })).summary;
  const measured = summary.cases[0].metrics.filter(
    ({ uncertainty, metric }) => uncertainty !== null && !/drift|excess/.test(metric),
  );
  expect(measured.length).toBeGreaterThan(15);
  for (const { metric, value, uncertainty } of measured) {
    expect(Math.abs(metricOf(finer, "multi-angle", metric).value - value), metric).toBeLessThanOrEqual(
      uncertainty,
    );
  }
  // The prototype's onset on this grid, its least P(nubar) of 0.92, and its swing of 0.015 about the 10 km mean.
  expect(onset.value).toBeCloseTo(119.21, 1);
  const column = (table, name) => solverTable(run, "far", "multi-angle", table).columns[name];
  expect(Math.min(...column("spectra", "p_nubar"))).toBeGreaterThan(0.9);
  const curve = column("radial", "lum_ratio_nu");
  const swings = curve
    .subarray(900, 1500)
    .map((value, i) => Math.abs(value - mean(curve.subarray(850 + i, 951 + i))));
  expect(Math.max(...swings)).toBeLessThan(0.02);
});

test("splits from 20 km at 200 angles is unconverged", async () => {
  const { certificate, onset, final } = await certified(
    "splits",
    { angles: 200, start_km: 20 },
    { problem: splits },
  );
  expect([certificate.status, onset.reference_status, final.reference_status]).toEqual(
    Array(3).fill("unconverged"),
  );
});

test("splits from 30 km at 800 angles has a converged onset, and is statistical beyond about 60 km", async () => {
  const { certificate, onset, final } = await certified("splits", { angles: 800 });
  expect([certificate.status, onset.reference_status, final.reference_status]).toEqual([
    "statistical",
    "converged",
    "statistical",
  ]);
  expect(Math.abs(certificate.pointwise_to_km - 60)).toBeLessThan(10);
});

test("far on the even grid is not converged: its burst and notch are the grid's", async () => {
  const { certificate, summary, onset, final } = await certified("far", { angles: 800 }, { problem: far });
  // The prototype's values at 591 energies.
  expect(Math.abs(onset.value - 119.19)).toBeLessThan(onset.uncertainty);
  expect(Math.abs(final.value - 0.2644)).toBeLessThan(final.uncertainty);

  expect(certificate).toMatchObject({
    status: "statistical",
    advice: [expect.stringContaining("spacing: log")],
  });
  expect(summary.cases[0].solvers[0].step_status).toBe("converged");
});

const deep = (start_km, reference = {}) => {
  const species = (luminosity_erg_s, mean_energy_MeV, eta) => ({ luminosity_erg_s, mean_energy_MeV, eta });
  const heavy = species(3.95e50, 15.8, 2.1);
  return smallCase({
    mixing: { delta_m2_eV2: -2.7e-3, theta_rad: 0.15 },
    radii: { start_km, end_km: 200, samples: 101 },
    energies: { min_MeV: 2, max_MeV: 48, points: 24 },
    species: { nue: species(4.1e51, 9.4, 3.9), nuebar: species(4.3e51, 13, 2.3), nux: heavy, nuxbar: heavy },
    reference,
    closures: [],
  });
};
const summaryOf = async (item) =>
  (await compareSolved(await solveSuite(await loadSuite(box.suite(item)), { cache }))).summary;

// The ratios are those of 1,600 and 6,400 angle bins, in the prototype.
test.each([
  [30, 0.2033, "multi-angle"],
  [22, 0.396, "multipole"],
])(
  "a bright case that starts at %i km at the measured mixing angle is right by default",
  async (start, ratio, method) => {
    const summary = await summaryOf(deep(start));
    expect(summary.cases[0].certificate.method).toBe(method);
    expect(summary.cases[0].solvers[0].step_status).toBe("converged");
    expect(Math.abs(metricOf(summary, "multi-angle", "final_lum_ratio_nu").value - ratio)).toBeLessThan(
      0.003,
    );
    expect(metricOf(summary, "multi-angle", "collective_onset_radius_km").value).toBeGreaterThan(1.5 * start);
  },
);

test("there, a false decoherence that three rungs share is not certified", async () => {
  const summary = await summaryOf(deep(30, { angles: 100 }));
  const final = metricOf(summary, "multi-angle", "final_lum_ratio_nu");
  expect(final.value).toBeGreaterThan(0.5);
  expect(final.reference_status).toBe("unconverged");
  expect(summary.cases[0].certificate.second_opinion.agrees).toBe(false);
});
