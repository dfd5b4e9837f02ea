import { expect, test } from "vitest";
import { compareSolved, loadSuite, solveSuite } from "../../src/index.ts";
import { metricOf, Sandbox, smallCase } from "../sandbox.ts";

const box = new Sandbox();

/** One case of the quick suite with another reference. Rungs are shared through the cache. */
async function certified(id, reference, more = {}) {
  const suite = await loadSuite("quick", { cases: [id], closures: more.closures ?? [] });
  const [item] = suite.cases;
  Object.assign(item.reference, reference);
  item.expect = more.expect ?? [];
  const { summary } = await compareSolved(await solveSuite(suite, { cache: box.path("cache") }));
  const row = (metric) => metricOf(summary, "multi-angle", metric);
  return {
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
    { closures: ["one-moment"], expect: bounds },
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
  const { certificate, final } = await certified("far", { angles: 50 });
  expect(
    Math.abs(certificate.rungs[2].final_lum_ratio_nu - certificate.rungs[1].final_lum_ratio_nu),
  ).toBeLessThan(0.05);
  expect(final.reference_status).toBe("unconverged");
});

test.each([100, 200])(
  "far at %i angles has a converged onset and an unconverged final state",
  async (angles) => {
    const { onset, final } = await certified("far", { angles });
    expect([onset.reference_status, final.reference_status]).toEqual(["converged", "unconverged"]);
  },
);

test("far at 800 angles is converged, and its error bars cover 1600 angles and 591 energies", async () => {
  const { summary, certificate, onset, final } = await certified("far", { angles: 800 });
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
  // An independent code's values at 591 energies.
  expect(Math.abs(onset.value - 119.19)).toBeLessThan(onset.uncertainty);
  expect(Math.abs(final.value - 0.2644)).toBeLessThan(final.uncertainty);
});

test("splits from 20 km at 200 angles is unconverged", async () => {
  const { certificate, onset, final } = await certified("splits", { angles: 200, start_km: 20 });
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

test("angles: auto climbs until it has converged, or until its budget is spent", async () => {
  const met = await certified("near", { angles: "auto" });
  expect(met.certificate).toMatchObject({ status: "converged", angles: 400 });
  expect(met.final.uncertainty).toBeLessThan(0.02);
  expect(Math.abs(met.final.value - 0.9006)).toBeLessThan(met.final.uncertainty);
  const spent = await certified("near", { angles: "auto", max_angles: 150 });
  expect(spent.certificate).toMatchObject({
    status: "unconverged",
    angles: 100,
    advice: [expect.stringContaining("max_angles")],
  });
});

test("too coarse an energy grid, or too loose a step, is named as the cause", async () => {
  const adviceFor = async (change) =>
    (
      await compareSolved(
        await solveSuite(await loadSuite(box.suite(smallCase({ closures: [], ...change }))), {
          cache: false,
        }),
      )
    ).summary.cases[0].certificate.advice;
  expect(
    await adviceFor({ energies: { min_MeV: 2, max_MeV: 50, points: 5 }, reference: { angles: 800 } }),
  ).toEqual([expect.stringContaining("energies.points")]);
  expect(
    await adviceFor({
      radii: { start_km: 11, end_km: 200, samples: 101 },
      reference: { angles: 400, tolerance: 1e-2 },
    }),
  ).toEqual([expect.stringContaining("reference.tolerance")]);
});
