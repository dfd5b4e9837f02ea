import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compareRecords } from "../../src/compare/regression.ts";
import { junitXml } from "../../src/report/junit.ts";
import { markdownSummary } from "../../src/report/markdown.ts";
import { describeGuard } from "../../src/report/wording.ts";
import { bulb } from "../../src/testbeds/bulb/index.ts";

const REFERENCE = { onset_radius_km: 100, mean_p_nu: 0.5, final_lum_ratio_nu: 0.8 };

/** A case with a reference and the closure "c", whose numerical uncertainty is `numerical`. */
function record({
  values = {},
  numerical = 0,
  source = "",
  problem = {},
  curve = 0.9,
  onsetStatus = "converged",
  ...solver
} = {}) {
  const rows = (name, own, bar) =>
    Object.entries(own).map(([metric, value]) => ({
      solver: name,
      metric,
      value,
      numerical: value === null ? null : bar,
      reference_status: metric.startsWith("onset") ? onsetStatus : "converged",
    }));
  const stretch = (y) => ({
    x: [60, 70],
    y: [
      [1, y],
      [1, 1],
    ],
    share: 0.2,
  });
  const solved = { state: "solved", status: "converged", scatter: 0, stretch: stretch(0.9) };
  const own = {
    onset_radius_km: 110,
    onset_error_km: 10,
    mean_p_nu: 0.508,
    final_lum_ratio_nu: 0.7,
    ...values,
  };
  return {
    id: "a",
    inputs: {
      problem: { radii: { start_km: 50, end_km: 150 }, energies: { max_MeV: 60 }, ...problem },
      reference: { accuracy: 0.02 },
      moments: {},
      compare: {},
      closures: [{ name: "c", use: "c", params: {}, sourceHash: source }],
      tolerances: {},
    },
    solvers: [
      { name: "multi-angle", ...solved },
      { name: "c", ...solved, stretch: stretch(curve), ...solver },
    ],
    metrics: [...rows("multi-angle", REFERENCE, 0), ...rows("c", own, numerical)],
  };
}

const against = { label: "the baseline", created: "2026-01-01T00:00", commit: null };
const compare = (before, after) =>
  compareRecords(() => bulb, [record(before)], [record(after)], against).solvers[1];

test("the status of a solve that repeats may rise, and never fall", () => {
  const order = ["converged", "statistical", "unconverged"];
  for (const [k, after] of order.entries()) {
    expect(compare({ scatter: 0.01 }, { status: after }).change).toBe(k ? "regressed" : "unchanged");
    expect(compare({ status: after }, {}).change).toBe("unchanged");
    // The energy grid alone can make a certificate statistical, and two runs share the grid.
    for (const [i, before] of order.entries())
      expect(compare({ certified: before }, { certified: after }).change).toBe(
        k > i ? "regressed" : "unchanged",
      );
  }
});

describe.each([
  ["that agreed on average", { status: "statistical", certified: "statistical", scatter: 0.1 }],
  ["that ended alike by luck", { status: "converged", certified: "converged", scatter: 0.1 }],
])("of chaotic solves %s", (_, blessed) => {
  const fallen = { status: "unconverged", certified: "unconverged" };

  test("a fall in status is stated, and is no alarm", () => {
    expect(compare(blessed, fallen)).toMatchObject({
      change: "unchanged",
      remarks: [expect.stringMatching(/and is unconverged. Rounding alone/)],
    });
  });

  test("an average that is as far from its own checks as from the baseline is a rare sample, and no alarm", () => {
    const strayed = { values: { mean_p_nu: 0.75 }, numerical: 0.3 };
    expect(compare(blessed, strayed).change).toBe("unchanged");
    expect(compare({}, strayed).change).toBe("regressed");
  });

  test("the final state is not guarded", () => {
    expect(compare(blessed, { values: { final_lum_ratio_nu: 0.9 } }).change).toBe("unchanged");
  });

  test.each([
    ["an onset that no longer converges", { onsetStatus: "unconverged" }],
    ["an onset that moved", { values: { onset_radius_km: 110.01 } }],
    ["a curve that moved before the chaos", { curve: 0.91 }],
    ["an average that moved beyond the scatter", { values: { mean_p_nu: 0.75 } }],
  ])("%s is an alarm", (_, change) => {
    expect(compare(blessed, { ...fallen, ...change }).change).toBe("regressed");
  });
});

test("a closure that gains its missing onset has improved, and one that loses it has regressed", () => {
  const without = { source: "1", values: { onset_radius_km: null, onset_error_km: null } };
  expect(compare(without, { source: "2" }).change).toBe("improved");
  expect(compare({ source: "2" }, without).change).toBe("regressed");
});

test("no move beyond the tolerance passes, in either direction, unless the user edited that closure", () => {
  const move = fc.integer({ min: -50, max: 50 }).filter(Boolean);
  const property = fc.property(move, fc.constantFrom("", "same"), (steps, source) => {
    const values = { final_lum_ratio_nu: 0.7 * (1 + steps / 1000) };
    expect(compare({ source }, { source, values }).change).toBe("regressed");
    expect(compare({ source: "1" }, { source: "2", values }).change).toBe(
      steps > 0 ? "improved" : "regressed",
    );
  });
  fc.assert(property, { seed: 10, numRuns: 30 });
});

test("a move within three times the step error is no change", () => {
  const moved = (by) => compare({ numerical: 1e-3 }, { values: { mean_p_nu: 0.508 + by } }).change;
  expect([moved(2.9e-3), moved(3.1e-3)]).toEqual(["unchanged", "regressed"]);
});

describe("a chaotic solve", () => {
  const chaotic = { status: "unconverged", scatter: 0.27, numerical: 0.316 };

  test("is not said to be guarded by a tolerance that spans the metric's range", () => {
    const found = compare(chaotic, chaotic);
    expect(found.guard.unguarded).toEqual(["mean_p_nu", "final_lum_ratio_nu"]);
    expect(describeGuard(found)).toBe("2 of 4 metrics, curves to 70 km (20%)");
  });

  test("is guarded on the stretch before the chaos", () => {
    expect(compare(chaotic, { ...chaotic, curve: 0.901 }).change).toBe("unchanged");
    expect(compare(chaotic, { ...chaotic, curve: 0.91 })).toMatchObject({
      change: "regressed",
      moved: [{ metric: "lum_ratio_nu at 70 km", before: 0.9, after: 0.91 }],
    });
  });
});

test("an older baseline is compared on what it has, and says what it does not guard", () => {
  const newer = {
    values: { mean_lum_ratio_nu: 1 },
    problem: { energies: { max_MeV: 60, spacing: "linear" } },
  };
  const found = compare({ stretch: undefined }, newer);
  expect([found.change, describeGuard(found)]).toEqual(["unchanged", "4 of 5 metrics, no curves"]);
  expect(compare({}, { ...newer, curve: 0.5 }).change).toBe("regressed");
  expect(compare({}, { problem: { energies: { max_MeV: 60, spacing: "log" } } })).toMatchObject({
    change: "inputs changed",
    remarks: ["energies.spacing: none -> log"],
  });
});

test("a change of the reference's method fails", () => {
  expect(compare({}, { method: "multi-angle" }).change).toBe("unchanged");
  expect(compare({}, { method: "multipole" }).change).toBe("regressed");
});

describe("the files for CI", () => {
  const idle = { ...record({ state: "not applicable", stretch: undefined }) };
  idle.metrics = idle.metrics.filter(({ solver }) => solver !== "c");
  const expectation = { solver: "c", metric: "mean_p_nu", outcome: "held", reason: "is 0.5" };
  const summary = {
    suite: { name: "s" },
    created: against.created,
    versions: {},
    regression: compareRecords(() => bulb, [idle], [idle], against),
    cases: [
      {
        ...idle,
        certificate: { status: "converged", method: "multipole" },
        expectations: [expectation, { ...expectation, outcome: "broken" }, expectation],
      },
    ],
  };

  test("give each test a name of its own, and skip one that compared nothing", () => {
    const xml = junitXml(summary);
    expect([...xml.matchAll(/<testcase [^>]* name="(.*?)"/g)].map(([, name]) => name)).toEqual([
      "multi-angle",
      "c",
      ...["", " (2)", " (3)"].map((suffix) => `expect c mean_p_nu${suffix}`),
    ]);
    expect(xml).toMatch(/name="c" [^>]*><skipped/);
  });

  test("say when the reference is the multipole result", () => {
    for (const text of [junitXml(summary), markdownSummary(summary)])
      expect(text).toContain("The reference is the multipole result in a.");
  });
});
