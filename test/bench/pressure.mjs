// What pressure closures do in the bulb, and what inverting them costs: node test/bench/pressure.mjs

import { builtInClosures, builtInPressureClosures } from "../../dist/closures/built-in/index.js";
import { add, loadSuite, pressureClosure, scale } from "../../dist/index.js";
import { solveMoments } from "../../dist/testbeds/bulb/moment/solve.js";
import { printTable } from "./timing.mjs";

const minerbo = builtInClosures.get("minerbo");
const closures = [
  minerbo,
  pressureClosure({
    name: "minerbo as P",
    pressure: ({ E, F }) => scale(minerbo.rule({ fluxFactor: F.trace / E.trace }, {}), E),
  }),
  pressureClosure({
    name: "responsive",
    pressure({ E, F }) {
      const f = F.trace / E.trace;
      return add(scale((1 - 2 * f * f) / 3, E), scale((4 * f) / 3, F));
    },
  }),
  ...builtInPressureClosures.values(),
];
const SPANS = { near: { start_km: 12, end_km: 30 }, far: { start_km: 100, end_km: 170 } };
const settings = { integrator: "auto", tolerance: 1e-7, step_rad: 0.02, max_steps: 15_000 };

function outcome(problem, closure) {
  let calls = 0;
  const counted = { ...closure, rule: (...args) => ++calls && closure.rule(...args) };
  const began = process.cpuUsage();
  try {
    const { onsetKm, steps, evaluations } = solveMoments(problem, counted, {}, settings);
    const cost = closure.form === "pressure" ? `, ${(calls / evaluations).toFixed(1)} calls a stage` : "";
    return `onset ${onsetKm.toFixed(6)} km, ${steps} steps${cost}, ${(process.cpuUsage(began).user / 1e6).toFixed(1)} s`;
  } catch (error) {
    if (error.position === undefined && error.cause === "not-applicable") return error.cause;
    if (error.position === undefined) throw error;
    return `${error.cause} at ${error.position.toFixed(2)} km`;
  }
}

const { cases } = await loadSuite("quick", { cases: Object.keys(SPANS) });
const problems = cases.map(({ id, problem }) => ({
  ...problem,
  radii: { ...problem.radii, ...SPANS[id] },
  energies: { ...problem.energies, points: 12 },
}));
printTable(
  "Pressure closures in the bulb, at 12 energies",
  ["closure", ...cases.map(({ id }) => `${id}, ${SPANS[id].start_km} to ${SPANS[id].end_km} km`)],
  closures.map((closure) => [closure.name, ...problems.map((problem) => outcome(problem, closure))]),
);
