// Blesses a small case, and then checks it again with a solver's raw output spoiled. A solver is spoiled in all its
// solves alike, as by a bug, so that its own convergence checks see nothing. An outside solver's file is rewritten.
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { compareRecords } from "../../src/compare/regression.ts";
import {
  blessSuite,
  compareSolved,
  loadSuite,
  readBaseline,
  solverTable,
  solveSuite,
} from "../../src/index.ts";
import { planCases } from "../../src/run/plan.ts";
import { recordsOf } from "../../src/store/baseline.ts";
import { testbedOf } from "../../src/testbeds/index.ts";
import { Sandbox } from "../sandbox.ts";

const OUTSIDE = "outside";
const sign = fc.constantFrom(1, -1);

/** What a ratio becomes, from a share `from` of the way along its curve to a share `to`. Each is a gross change. */
const OF_CURVES = {
  "blows up": (y, { size }) => y + size,
  "zigzags about its true mean": (y, { i }) => y + 5 * (-1) ** i,
  "is not a number": () => Number.NaN,
  "is infinite": () => Number.POSITIVE_INFINITY,
  "is zero": () => 0,
  "changes sign": (y) => -y,
  "is tripled": (y) => 3 * y,
};
/** What the rows of an outside solver's table become. */
const OF_TABLES = {
  "stops early": (rows, { from }) => rows.slice(0, 2 + from * rows.length),
  "starts late": (rows, { from }) => rows.slice((from + 0.05) * rows.length),
  "has a clock that runs fast": (rows) =>
    rows.map(([x, ...y]) => [rows[0][0] + 1.3 * (x - rows[0][0]), ...y]),
  "keeps its ends alone": (rows) => [rows[0], rows.at(-1)],
  "never oscillates": (rows) => rows.map(([x]) => [x, 1, 1]),
  stalls: (rows) => rows.map(([x], i) => [x, ...rows[Math.min(i, Math.floor(0.6 * rows.length))].slice(1)]),
};
/** What a growth rate, or a model's late number, becomes. */
const OF_NUMBERS = {
  "blows up": (value, { size }) => value * size,
  "is halved": (value) => value / 2,
  "is zero": () => 0,
  "is not a number": () => Number.NaN,
};

const details = fc.record({
  helicity: fc.constantFrom(0, 1),
  from: fc.integer({ min: 20, max: 85 }).map((percent) => percent / 100),
  length: fc.constantFrom(0.03, 0.2, 1),
  size: fc.tuple(sign, fc.integer({ min: 1, max: 30 })).map(([by, power]) => by * 10 ** power),
});

function spoilCurve(values, spoil, how) {
  const [from, to] = [how.from, how.from + how.length].map((share) => share * values.length);
  return values.map((y, i) => (i >= from && i <= to + 1 ? spoil(y, { ...how, i }) : y));
}

/** A copy of a job's solution, with its curves or else its numbers spoiled. */
function spoilSolution(original, ofCurve, ofNumber, how) {
  const solution = structuredClone(original);
  const series = solution.track ?? solution.evolution?.series;
  const name = (solution.track ? "lum" : "numberRatio") + ["Nu", "Nubar"][how.helicity];
  if (ofCurve && series) series[name] = spoilCurve(series[name], ofCurve, how);
  if (!ofNumber) return solution;
  for (const { prediction } of solution.predictions ?? [])
    prediction.N[how.helicity][0] = ofNumber(prediction.N[how.helicity][0], how);
  for (const { theory } of solution.theories ?? [])
    theory.fastest.growthRatePerS = ofNumber(theory.fastest.growthRatePerS, how);
  return solution;
}

const tableText = (names, rows) => `${[names, ...rows].map((row) => row.join(" ")).join("\n")}\n`;

/** `withOutside` adds an outside solver whose curves go nine tenths as far from 1 as the reference's. */
async function blessed(item, { files = {}, withOutside = false } = {}) {
  const box = new Sandbox();
  const options = { cache: box.path("cache"), threads: 1 };
  for (const [name, text] of Object.entries(files)) box.write(name, text);
  const { curves } = testbedOf(item);
  const names = [curves.x, ...curves.y];
  let rows = [];
  if (withOutside) {
    const run = await compareSolved(await solveSuite(await loadSuite(box.suite(item)), options));
    const { columns } = solverTable(run, item.id, "multi-angle", curves.table);
    rows = Array.from(columns[curves.x], (x, i) => [x, ...curves.y.map((y) => 0.1 + 0.9 * columns[y][i])]);
    box.write("outside.dat", tableText(names, rows));
  }
  const solvers = withOutside ? { solvers: [{ name: OUTSIDE, file: "outside.dat" }] } : {};
  const suite = await loadSuite(box.suite({ ...item, ...solvers }));
  const { file, objections } = await blessSuite(suite, { ...options, reason: "a test" });
  expect(objections).toEqual([]);
  const { cases } = readBaseline(file);
  // Only a closure that was edited can count as improved, so each is made to seem edited.
  for (const { inputs } of cases) for (const closure of inputs.closures) closure.use = "an earlier version";
  const solved = await solveSuite(suite, options);

  async function check(outcomes = solved.outcomes) {
    const run = await compareSolved({ ...solved, plans: planCases(suite.cases, outcomes, testbedOf) });
    return compareRecords(testbedOf, cases, recordsOf(testbedOf, run, cases), {});
  }

  async function checkSpoiled(solver, { ofCurve, ofTable, ofNumber }, how) {
    if (solver === OUTSIDE) {
      const column =
        ofCurve &&
        spoilCurve(
          rows.map((row) => row[1 + how.helicity]),
          ofCurve,
          how,
        );
      const spoiled = ofTable
        ? ofTable(rows, how)
        : rows.map((row, i) => row.with(1 + how.helicity, column[i]));
      box.write("outside.dat", tableText(names, spoiled));
      return check().finally(() => box.write("outside.dat", tableText(names, rows)));
    }
    const jobs = solved.plans.flatMap((plan) =>
      solver === "multi-angle"
        ? plan.referenceJobs()
        : plan.otherJobs().filter(({ label }) => label.includes(`: ${solver}`)),
    );
    expect(jobs).not.toEqual([]);
    const outcomes = new Map(solved.outcomes);
    for (const { key } of jobs) {
      const outcome = solved.outcomes.get(key);
      outcomes.set(key, { ...outcome, solution: spoilSolution(outcome.solution, ofCurve, ofNumber, how) });
    }
    return check(outcomes);
  }
  return { check, checkSpoiled };
}

/** Tries `draws` corruptions of one solver, or as many of each kind with `each`. `what` is "curves" or "numbers". */
async function expectAllCaught({ checkSpoiled }, solver, what, { draws, each = false, seed }) {
  const listed = (key, all) => Object.entries(all).map(([name, spoil]) => ({ name, [key]: spoil }));
  const kinds =
    what === "numbers"
      ? listed("ofNumber", OF_NUMBERS)
      : [...listed("ofCurve", OF_CURVES), ...(solver === OUTSIDE ? listed("ofTable", OF_TABLES) : [])];
  for (const [k, among] of (each ? kinds.map((kind) => [kind]) : [kinds]).entries()) {
    const property = fc.asyncProperty(fc.constantFrom(...among), details, async (kind, how) => {
      const { passed, solvers } = await checkSpoiled(solver, kind, how);
      // The spoiled solver itself must be named, in every case that has it.
      const changes = solvers.filter((row) => row.solver === solver).map(({ change }) => change);
      expect([passed, changes.filter((change) => !["regressed", "failed"].includes(change))]).toEqual([
        false,
        [],
      ]);
    });
    await fc.assert(property, { seed: 100 * solver.length + k + seed, numRuns: draws, endOnFailure: true });
  }
}

export function describeCorruptions(cases, effort) {
  describe.each(Object.entries(cases))("%s", (name, { item, contestants, isChaotic, ...more }) => {
    let trial;
    beforeAll(async () => {
      trial = await blessed(item, more);
    });

    test("passes while nothing is spoiled", async () => {
      const { passed, solvers } = await trial.check();
      expect([passed, ...new Set(solvers.map(({ change }) => change))]).toEqual([true, "unchanged"]);
      if (isChaotic) expect(Math.min(...solvers.map(({ guard }) => guard.curves.share))).toBeLessThan(0.5);
    });

    test.each(contestants)("any gross corruption of %s's %s fails the check", (solver, what) =>
      expectAllCaught(trial, solver, what, { ...effort, seed: 1e4 * name.length }),
    );
  });
}
