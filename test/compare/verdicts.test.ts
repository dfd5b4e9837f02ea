import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { contest, rank } from "../../src/compare/ranking.ts";
import { judge, lookupIn } from "../../src/compare/verdict.ts";
import { standingsTable } from "../../src/report/standings.ts";
import { bulb } from "../../src/testbeds/bulb/index.ts";

const inputs = {
  problem: { radii: { start_km: 50, end_km: 200 } },
  compare: { agreement: { onset_fraction: 0.02, luminosity: 0.05, probability: 0.05 } },
  closures: [],
};
const rankClosures = (cases) => rank(() => bulb, cases);
const judgeSolver = (...args) => judge(bulb.criteria, ...args);
const exact = { onset: 100, lum: 0, dp: 0, bar: 0, state: "solved", steps: "converged" };

/** A case whose reference has its onset at 100 km, so that the limits are 2 km, 0.05 and 0.05. */
function caseOf(closures, { id = "a", status = "converged", onset = 100, p = 0.5, more = [] } = {}) {
  const row = (solver, metric, value, bar = 0, own = status) => ({
    solver,
    metric,
    value,
    uncertainty: value === null || own === "unchecked" ? null : bar,
    reference_status: own,
  });
  const entries = Object.entries(closures).map(([name, given]) => ({ name, ...exact, ...given }));
  const metrics = [
    row("multi-angle", "onset_radius_km", onset),
    row("multi-angle", "collective_onset_radius_km", onset),
    row("multi-angle", "final_lum_ratio_nu", 1),
    row("multi-angle", "mean_p_nu", p),
    ...entries
      .filter(({ state }) => state === "solved")
      .flatMap(({ name, onset: own, lum, dp, bar, steps }) => {
        const settled = steps === "unconverged" ? steps : status;
        return [
          row(name, "onset_radius_km", own, 0, settled),
          row(name, "onset_error_km", own === null || onset === null ? null : own - onset, 40 * bar, settled),
          row(name, "lum_rms_error", lum, bar, settled),
          row(name, "mean_abs_dp", p === null ? null : dp, bar, settled),
        ];
      }),
    ...more.map((given) => row(...given)),
  ];
  const solvers = entries.map(({ name, state, steps }) => ({
    name,
    kind: "closure",
    state,
    step_status: steps,
    moments: 2,
    ...(state === "solved" ? judgeSolver(lookupIn(metrics), name, inputs) : { verdict: state }),
  }));
  return { id, inputs, certificate: { status }, metrics, solvers };
}

const judged = (closure, reference = {}) => caseOf({ c: closure }, reference).solvers[0];
const standing = (cases, name) => rankClosures(cases).find(({ closure }) => closure === name);
const holds = (...args) => fc.assert(fc.property(...args), { seed: 10, numRuns: 60 });

const size = fc.integer({ min: 0, max: 200 }).map((n) => n / 1000);
const solve = fc.record({
  onset: fc.option(fc.integer({ min: 90, max: 110 })),
  lum: size,
  dp: size,
  bar: fc.constantFrom(0, 0.001, 0.02, 0.3),
  state: fc.constantFrom("solved", "solved", "solved", "failed", "not applicable"),
  steps: fc.constantFrom("converged", "converged", "statistical", "unconverged"),
});
const reference = fc.record({
  status: fc.constantFrom("converged", "converged", "statistical", "unconverged", "unchecked"),
  onset: fc.constantFrom(100, 100, 199, null),
  p: fc.constantFrom(0.5, 0.5, null),
});
const suite = fc.array(fc.record({ a: solve, b: solve, c: solve, reference }), {
  minLength: 1,
  maxLength: 4,
});
const build = (drawn, enter) =>
  drawn.map((item, i) => caseOf(enter(item, i), { ...item.reference, id: `${i}` }));

describe("a verdict", () => {
  test.each([
    [{ onset: 101.9, lum: 0.049, dp: 0.049 }, {}, "agrees", /^$/],
    [{ onset: 102.1 }, {}, "differs", /^onset 2.1 km late$/],
    [{ onset: 97 }, {}, "differs", /^onset 3 km early$/],
    [{ lum: 0.06, bar: 0.005 }, {}, "differs", /^luminosity off by 0.06 RMS$/],
    [{ dp: 0.2 }, {}, "differs", /^spectra off by 0.2 in P$/],
    [{ dp: 0.045, bar: 0.01 }, {}, "inconclusive", /^inconclusive on spectra$/],
    [{ dp: 0.055, bar: 0.01 }, {}, "inconclusive", /^inconclusive on spectra$/],
    [{}, { p: null }, "inconclusive", /spectra were not compared/],
    [{ lum: 0.2 }, { p: null }, "differs", /spectra were not compared/],
    [{ lum: 0.2 }, { status: "unconverged" }, "inconclusive", /onset, luminosity, spectra/],
    [{ lum: 0.2 }, { status: "unchecked" }, "unchecked", /is unchecked, and at face value this differs/],
    [{}, { status: "unchecked" }, "unchecked", /is unchecked, and at face value this agrees/],
    [{ onset: null }, { onset: null }, "agrees", /^$/],
    [{ onset: null }, {}, "differs", /misses the onset/],
    [{}, { onset: null }, "differs", /an onset that the reference lacks/],
    // The case ends at 200 km. The limit is at 199 x 1.02 for the first, and 199 / 0.98 for the second.
    [{ onset: null }, { onset: 199 }, "inconclusive", /raise radii.end_km well beyond 203$/],
    [{ onset: 199 }, { onset: null }, "inconclusive", /raise radii.end_km well beyond 203.1$/],
  ])("on %j against %j is %s", (closure, against, verdict, findings) => {
    const found = judged(closure, against);
    expect([found.verdict, found.findings.join("; ")]).toEqual([verdict, expect.stringMatching(findings)]);
  });

  test("rests on the collective onset where the first change of flavour is precession", () => {
    const more = [
      ["multi-angle", "collective_onset_radius_km", 150],
      ["c", "collective_onset_radius_km", 160],
      ["c", "collective_onset_error_km", 10],
    ];
    expect(judged({}, { more })).toMatchObject({
      verdict: "differs",
      findings: ["collective onset 10 km late"],
    });
    expect(standing([caseOf({ c: {} }, { more })], "c").errors.onset.mean).toBeCloseTo(10 / 150, 12);
  });

  test("is never agreement once a test's metric is gone, null or unconverged", () => {
    const metric = fc.constantFrom("onset_error_km", "lum_rms_error", "mean_abs_dp");
    const spoil = fc.constantFrom({ metric: "other" }, { value: null }, { reference_status: "unconverged" });
    holds(solve, metric, spoil, (closure, name, spoilt) => {
      const { metrics } = caseOf({ c: { ...closure, onset: 100, lum: 0, dp: 0, state: "solved" } });
      const rows = metrics.map((row) => (row.metric === name ? { ...row, ...spoilt } : row));
      expect(judgeSolver(lookupIn(rows), "c", inputs).verdict).toBe("inconclusive");
    });
  });

  test("can only become inconclusive as the error bars widen", () => {
    holds(solve, reference, size, (closure, against, wider) => {
      const [narrow, wide] = [0, wider].map((more) =>
        judged({ ...closure, bar: closure.bar + more }, against),
      );
      expect([narrow.verdict, "inconclusive"]).toContain(wide.verdict);
    });
  });
});

describe("a score", () => {
  test("is the mean of (limit - error) / (limit + error), beside the errors themselves", () => {
    const cases = [caseOf({ c: { onset: 106, lum: 0.05, dp: 0 } }), caseOf({ c: { lum: 0.15, dp: 0.0125 } })];
    expect(standing(cases, "c")).toMatchObject({
      score: Number(((-0.5 + 0 + 1 + 1 - 0.5 + 0.6) / 6).toFixed(3)),
      wins: 4,
      losses: 2,
      inconclusive: 0,
      differs: 2,
      moments: 2,
      errors: { onset: { mean: 0.03, worst: 0.06 }, luminosity: { mean: 0.1, worst: 0.15 } },
    });
    expect(standingsTable(bulb.criteria, rankClosures(cases)).rows[0].slice(0, 6)).toEqual([
      "1",
      "c",
      "2",
      "0.267",
      "3% (6%)",
      "0.1 (0.15)",
    ]);
  });

  test("does not depend on which other closures were entered", () => {
    holds(suite, (drawn) => {
      const alone = standing(
        build(drawn, ({ a }) => ({ a })),
        "a",
      );
      const crowded = standing(
        build(drawn, ({ a, b, c }) => ({ c, a, b })),
        "a",
      );
      expect({ ...crowded, rank: 1 }).toEqual(alone);
    });
  });

  test("and a rank are not moved by a clone, which ties with its original", () => {
    holds(suite, (drawn) => {
      const cloned = rankClosures(build(drawn, ({ a, b, c }) => ({ a, b, c, clone: a })));
      const plain = rankClosures(build(drawn, ({ a, b, c }) => ({ a, b, c })));
      expect(cloned.filter(({ closure }) => closure !== "clone")).toEqual(plain);
      expect(cloned).toContainEqual({ ...plain.find(({ closure }) => closure === "a"), closure: "clone" });
    });
  });

  test.each([
    ["being left out of a case", undefined],
    ["being not applicable", { state: "not applicable" }],
    ["failing", { state: "failed" }],
    ["not converging", { steps: "unconverged" }],
    ["a wider error bar", { bar: 1 }],
    ["a larger error", { lum: 0.3, dp: 0.3 }],
  ])("never rises by %s", (_, change) => {
    holds(suite, (drawn) => {
      const twice = [drawn[0], ...drawn];
      const enter = ({ a }, i) => (i ? { a, b: a } : { a, ...(change && { b: { ...a, ...change } }) });
      const [honest, other] = ["a", "b"].map((name) => standing(build(twice, enter), name));
      expect(other.score ?? 0).toBeLessThanOrEqual(honest.score ?? 0);
      expect(other.rank).toBeGreaterThanOrEqual(honest.rank);
    });
  });

  test("puts a closure whose solves disagree below the worst that converges, however small its errors look", () => {
    const ranked = rankClosures([
      caseOf({ junk: { steps: "unconverged" }, poor: { onset: null, lum: 0.9, dp: 0.9 } }),
    ]);
    expect(ranked).toMatchObject([
      { closure: "poor", rank: 1 },
      { closure: "junk", rank: 2, score: -1, losses: 3, unconverged: 1 },
    ]);
  });

  test("lies in [-1, 1], orders the ranks, and comes from as many tests for each closure", () => {
    holds(suite, (drawn) => {
      const ranked = rankClosures(build(drawn, ({ a, b, c }) => ({ a, b, c })));
      expect(new Set(ranked.map((row) => row.wins + row.losses + row.inconclusive)).size).toBe(1);
      for (const [i, { score, rank }] of ranked.entries()) {
        expect(Math.abs(score)).toBeLessThanOrEqual(1);
        expect(rank).toBe(i ? ranked[i - 1].rank + Number(score < ranked[i - 1].score) : 1);
      }
    });
  });

  test("leaves out what the reference cannot decide, and has no error bar if that is unchecked", () => {
    const tests = (against) => standing([caseOf({ c: { onset: null, lum: 1, dp: 1 } }, against)], "c");
    expect([{}, { p: null }, { onset: 199 }].map((against) => tests(against).losses)).toEqual([3, 2, 2]);
    expect(tests({ status: "unconverged" })).toMatchObject({ score: null, losses: 0, left_out: 3 });
    expect(tests({ status: "unchecked" })).toMatchObject({
      score_uncertainty: null,
      inconclusive: 3,
      unchecked: 1,
    });
  });

  test("comes with no mean error where a case is left out of it", () => {
    const cases = [caseOf({ c: {}, d: {} }), caseOf({ c: { steps: "unconverged" }, d: {} }, { id: "b" })];
    const { header, rows } = standingsTable(bulb.criteria, rankClosures(cases));
    expect(Object.fromEntries(rows.map((row) => [row[1], row[header.indexOf("onset error")]]))).toEqual({
      c: "only 1 of 2",
      d: "0%",
    });
  });

  test("is called held out only on cases that the closure is known not to have been tuned on", () => {
    const closures = [{ name: "tuned", tuned_on: ["a"] }, { name: "silent" }];
    const cases = [
      caseOf({ tuned: {}, silent: {} }),
      { ...caseOf({ tuned: {}, silent: {} }, { id: "a@1" }), sweep: { of: "a" } },
      caseOf({ tuned: { onset: 102, lum: 0.05, dp: 0.05 }, silent: {} }, { id: "b" }),
    ].map((item) => ({ ...item, inputs: { ...inputs, closures } }));
    expect(closures.map(({ name }) => standing(cases, name).held_out)).toEqual([
      { score: 0, cases: ["b"] },
      null,
    ]);
  });
});

describe("a contest", () => {
  const play = (closures, against, ...names) =>
    contest(
      bulb.contestants(lookupIn(caseOf(closures, against).metrics), inputs),
      "onset_error_km",
      ...names,
    );

  test("reads the same from both sides", () => {
    const opposite = { better: "worse", worse: "better", inconclusive: "inconclusive" };
    holds(solve, solve, reference, (a, b, against) => {
      expect(play({ a, b }, against, "a", "b")).toBe(opposite[play({ a, b }, against, "b", "a")]);
    });
  });

  test.each([
    [100, 105, "worse"],
    [199, 199.5, "worse"],
    [199, 190, "inconclusive"],
    [null, 150, "better"],
  ])("with the reference's onset at %s, none against one at %s is %s", (onset, rival, outcome) => {
    expect(play({ a: { onset: null }, b: { onset: rival } }, { onset }, "a", "b")).toBe(outcome);
  });
});
