// Holds certified values against solves of far higher resolution.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compareSolved, loadSuite, lookupIn, solveSuite } from "../../dist/index.js";
import { canFollowInwardBeam } from "../../dist/testbeds/bulb/ladder/plan.js";
import { testbedOf } from "../../dist/testbeds/index.js";
import { drawCase as box } from "./box-cases.mjs";
import { drawCase as bulb } from "./cases.mjs";
import { drawCase as collisions } from "./collision-cases.mjs";
import { drawSphereCase, drawCase as late, truthOf } from "./late-cases.mjs";
import { drawCase as sphere } from "./sphere-cases.mjs";

const CERTIFIED = ["converged", "statistical"];

export const DRAWS = { bulb, box, sphere, collisions, late, "late-sphere": drawSphereCase };
/**
 * docs/validation.md has the results of all of these. A seed is added here before it is first run, and is never taken
 * out, whatever it shows.
 */
export const PUBLISHED_SEEDS = {
  bulb: [14, 16, 17, 18, 19, 201, 202, 203, 204, 205, 301, 302],
  box: [4, 201, 202, 203, 204, 205, 301, 302],
  sphere: [401, 402, 403, 404],
  collisions: [601, 602],
  late: [1, 201, 301],
  "late-sphere": [501, 502],
};
export const MODES = ["given", "auto"];

/** Each case in each of the modes and at high resolution, with the ids `<index> <mode>`. */
export async function solveDrawn(seed, indices, { testbed = "bulb", modes = MODES, ...options } = {}) {
  if (testbed.startsWith("late")) {
    const cases = indices.map((index) => ({ id: `${index} auto`, ...DRAWS[testbed](seed, index) }));
    const certified = await solveCases(cases, "box", options);
    const truths = cases.map((item, i) => ({
      ...item,
      id: `${indices[i]} truth`,
      ...truthOf(certified[i].certificate),
    }));
    return [...certified, ...(await solveCases(truths, "box", options))];
  }
  const cases = indices.flatMap((index) => {
    const drawn = DRAWS[testbed](seed, index);
    return [...modes, "truth"].map((mode) => ({ id: `${index} ${mode}`, ...drawn.physics, ...drawn[mode] }));
  });
  return solveCases(cases, testbed === "bulb" ? testbed : "box", options);
}

async function solveCases(cases, testbed, options) {
  const folder = mkdtempSync(join(tmpdir(), "bulbcheck-calibrate-"));
  try {
    writeFileSync(
      join(folder, "suite.json"),
      JSON.stringify({ version: 1, name: "calibrate", testbed, cases }),
    );
    const suite = await loadSuite(join(folder, "suite.json"));
    for (const { id, problem, moments } of suite.cases)
      if (id.endsWith("truth") && testbed === "bulb" && canFollowInwardBeam(problem))
        moments.integrator = "cash-karp";
    return (await compareSolved(await solveSuite(suite, options))).summary.cases;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Every certified value of a case, with its error in bars. One that exists on only one side is infinitely far out. */
export function held(item, truth) {
  const find = lookupIn(truth.metrics);
  const testbed = testbedOf(item.inputs);
  return item.metrics.flatMap(({ solver, metric, value, uncertainty, reference_status: status }) => {
    // Linear theory has no grid to refine, so it would only be held against itself.
    if (testbed.metrics.get(metric).ownBar) return [];
    const wanted = find(solver, metric)?.value ?? null;
    if (!CERTIFIED.includes(status) || (value === null && wanted === null)) return [];
    const error = value === null || wanted === null ? Number.POSITIVE_INFINITY : Math.abs(value - wanted);
    const width = (uncertainty ?? 0) / testbed.rangeOf(testbed.metrics.get(metric), item.inputs);
    return [
      {
        case: item.id,
        solver,
        metric,
        status,
        value,
        wanted,
        uncertainty,
        bars: error && error / uncertainty,
        width,
      },
    ];
  });
}

export function coverageOf(solved, mode) {
  const cases = solved.filter(({ id }) => id.endsWith(mode));
  const values = cases.flatMap((item) =>
    held(
      item,
      solved.find(({ id }) => id === item.id.replace(mode, "truth")),
    ),
  );
  const widths = values.map(({ width }) => width).sort((a, b) => a - b);
  return {
    cases: cases.length,
    decided: cases.filter(({ certificate }) => CERTIFIED.includes(certificate.status)).length,
    values,
    inside: values.filter(({ bars }) => bars <= 1).length / values.length,
    beyondThree: values.filter(({ bars }) => bars > 3),
    medianWidth: widths[widths.length >> 1],
    accuracy: cases[0].inputs.reference.accuracy,
  };
}
