// Problems and short-cuts that the solver tests share.
import { readFileSync } from "node:fs";
import { builtInClosures } from "../src/closures/built-in/index.ts";
import { layerFor } from "../src/closures/built-in/multipole.ts";
import { withDefaults } from "../src/closures/closure.ts";
import { loadSuite } from "../src/index.ts";
import { packagePath } from "../src/package-root.ts";
import { observe } from "../src/testbeds/bulb/metrics/observables.ts";
import { solveMoments } from "../src/testbeds/bulb/moment/solve.ts";
import { solveMultiAngle } from "../src/testbeds/bulb/multi-angle/solve.ts";
import { solveMultipole } from "../src/testbeds/bulb/multipole/solve.ts";

const quick = await loadSuite("quick");
/** On the paper's even grid, which the known values are for. */
export const [msw, far, near, splits] = quick.cases.map(({ problem }) => {
  const { spacing: _, ...energies } = problem.energies;
  return { ...problem, energies, probe_energy_MeV: Math.min(15, energies.max_MeV) };
});
export const xflat = (await loadSuite(packagePath("reference/xflat/case.yaml"))).cases[0].problem;

export function vary(problem, { radii = {}, energies = {}, beta = undefined, ...rest }) {
  const species = Object.entries(problem.species).map(([name, own], k) => [
    name,
    { ...own, beta: (Array.isArray(beta) ? beta[k] : beta) ?? own.beta },
  ]);
  return {
    ...problem,
    species: Object.fromEntries(species),
    radii: { ...problem.radii, ...radii },
    energies: { ...problem.energies, ...energies },
    ...rest,
  };
}

/** Through the near case's onset and first full swap, on few modes. */
export const small = vary(near, {
  radii: { start_km: 11, end_km: 18, samples: 101 },
  energies: { min_MeV: 2, max_MeV: 41, points: 14 },
});

export function raySettings(problem, angles, more = {}) {
  return {
    angles,
    start_km: problem.radii.start_km,
    tolerance: 1e-6,
    parameterization: "quaternion",
    method: "windowed",
    max_steps: 1e8,
    ...more,
  };
}

export const momentSettings = (more = {}) => ({
  integrator: "auto",
  tolerance: 1e-7,
  step_rad: 0.02,
  max_steps: 1e7,
  ...more,
});
export const digested = (problem, solution) => observe(problem, solution, 0, [0, 1e9]);
export const multiAngle = (problem, angles, more = {}) =>
  digested(problem, solveMultiAngle(problem, raySettings(problem, angles, more)));

export const multipoleSettings = (problem, count, more = {}) => ({
  moments: count,
  ...layerFor(count),
  start_km: problem.radii.start_km,
  tolerance: 1e-6,
  max_steps: 1e8,
  ...more,
});
export const multipole = (problem, count, more = {}) =>
  digested(problem, solveMultipole(problem, multipoleSettings(problem, count, more)));

export function moments(problem, closure, more = {}, params = {}) {
  const rule = builtInClosures.get(closure) ?? closure;
  return digested(
    problem,
    solveMoments(problem, rule, withDefaults(rule.parameters, params), momentSettings(more)),
  );
}

/** The largest difference between two series. NaN on either side makes it NaN, which no bound passes. */
export const apart = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

export function xflatColumns(file) {
  const rows = readFileSync(packagePath("reference/xflat", file), "utf8").trim().split("\n").slice(1);
  return [0, 1, 2].map((k) => rows.map((row) => Number(row.split(",")[k])));
}
