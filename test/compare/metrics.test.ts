import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { judgeExpectation } from "../../src/compare/expectations.ts";
import { contest } from "../../src/compare/ranking.ts";
import { envelopeIndices } from "../../src/compare/thinning.ts";
import { lookupIn } from "../../src/compare/verdict.ts";
import { formatBrief, formatMeasured } from "../../src/format.ts";
import { METRICS } from "../../src/testbeds/bulb/metrics/metrics.ts";
import { edgeReach } from "../../src/testbeds/bulb/metrics/sensitivity.ts";
import { swapEdges } from "../../src/testbeds/bulb/metrics/swap-edges.ts";
import { buildModel, initialPolarization } from "../../src/testbeds/bulb/physics/model.ts";
import { emptySolution, momentsAt, observeMoments, record } from "../../src/testbeds/bulb/solution.ts";
import { digested, small, vary } from "../cases.ts";

const problem = vary(small, { radii: { start_km: 100, end_km: 200 } });
const model = buildModel(problem);

/** A made-up solution: each mode's F has turned by `angle(r)` and shrunk to `size`, and P leads it in phase. */
function turned(angle, { size = 1, lead = 0 } = {}) {
  const solution = emptySolution(model, 100);
  const fill = (r, moments) => {
    for (const [field, phase] of [
      [moments.E, -lead],
      [moments.F, 0],
      [moments.P, lead],
    ]) {
      for (let m = 0; m < model.modes; m++) {
        const length = size * initialPolarization(model, m);
        field.trace[m] = 1;
        field.x[m] = length * Math.sin(angle(r)) * Math.cos(phase);
        field.y[m] = -length * Math.sin(angle(r)) * Math.sin(phase);
        field.z[m] = length * Math.cos(angle(r));
      }
    }
    return moments;
  };
  for (const [i, r] of solution.trackKm.entries())
    record(solution, i, observeMoments(model, r, fill(r, momentsAt(solution, 0))));
  for (const [i, r] of solution.snapshotKm.entries()) fill(r, momentsAt(solution, i));
  return digested(problem, solution);
}

const still = turned(() => 0);
const take = (name, own, reference = still) =>
  METRICS.get(name).of({ own, reference, settings: { parting_threshold: 0.05 } });
const sum = (value) =>
  model.energyMeV
    .slice(0, model.energies)
    .reduce((total, q, m) => total + value(m, q) * model.fluxPerS[m], 0);
/** The fall in the neutrinos' ee luminosity ratio under a full swap. */
const depth = sum((m, q) => q * initialPolarization(model, m)) / sum((m, q) => q * model.electronShare[m]);

describe("on made-up solutions", () => {
  test("a probability that rises evenly to 1 has the errors of a ramp", () => {
    const ramp = turned((r) => Math.acos(1 - (r - 100) / 50));
    expect(take("final_lum_ratio_nu", ramp)).toBeCloseTo(1 - depth, 12);
    expect(take("lum_final_error_nu", ramp)).toBeCloseTo(-depth, 12);
    expect(take("lum_max_error_nu", ramp)).toBeCloseTo(depth, 12);
    expect(take("lum_rms_error_nu", ramp)).toBeCloseTo(depth / Math.sqrt(3), 3);
    expect(take("lum_mean_error_nu", ramp)).toBeCloseTo(-0.875 * depth, 9);
    expect(take("mean_abs_dp", ramp)).toBeCloseTo(1, 12);
    expect(take("spectral_l1_nu", ramp)).toBeCloseTo(
      sum((m) => Math.abs(initialPolarization(model, m))) / sum((m) => model.electronShare[m]),
      12,
    );
    const steepest = Math.max(take("lum_max_error_nu", ramp), take("lum_max_error_nubar", ramp));
    expect(Math.abs(take("parting_radius_km", ramp) - (100 + 5 / steepest))).toBeLessThan(0.1);
    expect(take("lepton_number_drift", ramp)).toBeGreaterThan(0.01);
  });

  test("phases are measured where there is an amplitude, and masked where there is not", () => {
    const leading = turned(() => 1, { lead: 0.2 });
    expect(leading.coherence.phasePMinusF[5]).toBeCloseTo(0.2, 12);
    expect(take("moment_phase_rms_rad", leading)).toBeCloseTo(0.2, 12);
    expect(take("field_phase_rms_rad", leading)).toBeCloseTo(0.2, 12);
    const noise = turned(() => 1e-7, { lead: 2 });
    expect([
      take("moment_phase_rms_rad", noise),
      take("field_phase_rms_rad", noise),
      take("parting_radius_km", noise),
    ]).toEqual([NaN, NaN, NaN]);
  });

  test("a shrunken flux is a loss of polarization, and a grown one is unphysical", () => {
    expect(
      take(
        "polarization_loss",
        turned(() => 1, { size: 0.7 }),
      ),
    ).toBeCloseTo(0.3, 12);
    expect(
      take(
        "probability_excess",
        turned(() => 0, { size: 1.1 }),
      ),
    ).toBeCloseTo(0.05, 12);
    expect(take("probability_excess", still)).toBe(0);
    expect(
      [0.8, 0.7].map((size) =>
        take(
          "coherence_parting_radius_km",
          turned(() => 1, { size }),
        ),
      ),
    ).toEqual([NaN, 100]);
  });
});

test("a swap has an edge where P crosses 1/2, and a noisy mixture has none", () => {
  const energies = [1, 2, 3, 4, 5, 6];
  expect(swapEdges(energies, [0, 0.25, 0.75, 1, 1, 0])).toEqual([2.5, 5.5]);
  expect(swapEdges(energies, [0.4, 0.65, 0.35, 0.6, 0.45, 0.7])).toEqual([]);
  expect(swapEdges(energies, [0.1, 0.6, 0.4, 0.6, 0.1, NaN])).toEqual([]);
});

test("an edge is as unsure as the stretch over which P wavers about 1/2, and a swap that barely counts may be none", () => {
  const energyMeV = [1, 2, 3, 4, 5, 6];
  const reach = (p) =>
    edgeReach({ energyMeV, probability: [p], swapEdgesMeV: [swapEdges(energyMeV, p)] }, ([edges]) => edges);
  expect(reach([1, 0.61, 0.56, 0.52, 0.48, 0])).toBe(0);
  expect(reach([1, 0.52, 0.61, 0.52, 0.48, 0])).toBe(2.5);
  expect(reach([0, 0.3, 0.68, 0.6, 0.6, 0.6])).toBe(Number.POSITIVE_INFINITY);
});

const row = (value, uncertainty, reference_status = "converged", solver = "a") => ({
  solver,
  metric: "mean_abs_dp",
  value,
  uncertainty,
  reference_status,
});

test.each([
  [row(0.5, 0.1), "held"],
  [row(1.2, 0.1), "broken"],
  [row(0.95, 0.1), "inconclusive"],
  [row(1.05, 0.1), "inconclusive"],
  [row(0.5, 0.1, "unconverged"), "inconclusive"],
  [row(9, 0.1, "unconverged"), "inconclusive"],
  [row(0.5, null, "unchecked"), "held"],
  [row(null, null), "broken"],
  [undefined, "inconclusive"],
])("%j against a max of 1 is %s", (measured, outcome) => {
  expect(judgeExpectation({ solver: "a", metric: "mean_abs_dp", max: 1 }, measured).outcome).toBe(outcome);
});

test.each([
  [row(0.1, 0.01), "better"],
  [row(-0.3, 0.01), "worse"],
  [row(0.185, 0.01), "inconclusive"],
  [row(0.01, 0.001, "unconverged"), "inconclusive"],
])("%j against an error of 0.2 ± 0.01 is %s", (mine, outcome) => {
  expect(contest(lookupIn([mine, row(0.2, 0.01, "converged", "b")]), "mean_abs_dp", "a", "b")).toBe(outcome);
});

test("thinning keeps both extremes of every bucket", () => {
  const property = fc.property(fc.array(fc.integer(), { minLength: 100, maxLength: 100 }), (values) => {
    const kept = envelopeIndices(values, 10);
    expect(kept.length).toBeLessThanOrEqual(22);
    for (let from = 0; from < 100; from += 10) {
      const [all, thin] = [
        values.slice(from, from + 10),
        kept.filter((i) => i >= from && i < from + 10).map((i) => values[i]),
      ];
      expect([Math.min(...thin), Math.max(...thin)]).toEqual([Math.min(...all), Math.max(...all)]);
    }
  });
  fc.assert(property, { seed: 5 });
});

test("an uncertainty is rounded up, and never to zero", () => {
  expect([formatMeasured(118.9545, 0.2512), formatMeasured(127.05, 1e-9), formatMeasured(null, 1)]).toEqual([
    "118.95 ± 0.26",
    "127.05 ± 0.01",
    "–",
  ]);
});

test("a headline has no more digits than it needs, and never hides a bar that reaches its last", () => {
  expect([
    formatBrief(-0.0002, 0.011, 2, true),
    formatBrief(0.037727, 1.1e-5, 2),
    formatBrief(0.0051, 0.0053, 2),
    formatBrief(8.04, 0.051, 2, true),
    formatBrief(119.2097, 0.01, 4),
    formatBrief(1.3731, 0.251, 4),
  ]).toEqual(["0.000 ± 0.011", "0.038", "0.0051 ± 0.0053", "+8.0 ± 0.1", "119.2", "1.37 ± 0.26"]);
});
