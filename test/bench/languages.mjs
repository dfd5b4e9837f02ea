// CPU time of closures in other languages against their built-in twins: node test/bench/languages.mjs [repeats] [closures]

import { readFileSync } from "node:fs";
import { loadSuite } from "../../dist/index.js";
import { packagePath } from "../../dist/package-root.js";
import { makeJob } from "../../dist/run/job.js";
import { solveLocally } from "../../dist/run/local.js";
import { Pool } from "../../dist/run/pool.js";
import { bulb } from "../../dist/testbeds/bulb/index.js";
import { printTable, scratch } from "./timing.mjs";

process.env.BULBCHECK_CACHE = scratch;
const REPEATS = Number(process.argv[2] ?? 3);
const LANGUAGES = { c: "C", f90: "Fortran", py: "Python" };

/** User and system time of this process and of all that it has waited for. Linux counts in hundredths. */
function cpuSeconds() {
  const fields = readFileSync("/proc/self/stat", "utf8").split(") ")[1].split(" ");
  return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) / 100;
}

/** The least CPU time of one solve, with the start of its thread or its processes. */
async function solveSeconds(problem, { stall_s: stallS, ...settings }, closure) {
  const job = makeJob(closure.name, { solver: "moments", problem, settings, closure, stallS }, bulb);
  let least = Number.POSITIVE_INFINITY;
  for (let i = 0; i < REPEATS; i++) {
    const [pool, began] = [new Pool(1), cpuSeconds()];
    const [{ failure }] = (await solveLocally([job], pool, undefined, {})).values();
    await pool.close();
    if (failure) throw new Error(failure.message);
    least = Math.min(least, cpuSeconds() - began);
  }
  return least;
}

const rows = [];
/** Of a solve with next to nothing to do. */
let starts;
for (const name of process.argv[3]?.split(",") ?? ["one-moment", "two-moment", "minerbo", "phase-mixing"]) {
  const twins = Object.keys(LANGUAGES).map((end) => ({
    use: packagePath("test", "languages", "twins", `${name}.${end}`),
    name: end,
  }));
  const suite = await loadSuite("quick", { cases: ["near"], closures: [name, ...twins] });
  const [{ problem, moments, closures }] = suite.cases;
  // Minerbo's factor does not apply on the bulb itself.
  const outer = { ...problem, radii: { ...problem.radii, start_km: 13 } };
  const seconds = [];
  for (const closure of closures) seconds.push(await solveSeconds(outer, moments, closure));
  if (!starts) {
    starts = [];
    const brief = { ...outer, radii: { start_km: 49.99, end_km: 50, samples: 2 } };
    for (const closure of closures) starts.push(await solveSeconds(brief, moments, closure));
    rows.push(["starting", ...starts.map((time) => `${time.toFixed(2)} s`)]);
  }
  const ratios = (times) => times.slice(1).map((time) => time / times[0]);
  const net = ratios(seconds.map((time, i) => time - starts[i]));
  const cells = ratios(seconds).map((ratio, i) => `${ratio.toFixed(1)} (${net[i].toFixed(1)})`);
  rows.push([name, `${seconds[0].toFixed(2)} s`, ...cells]);
}
printTable(
  "CPU time on near from 13 km, over the twin's (and with the starts taken off)",
  ["closure", "built-in", ...Object.values(LANGUAGES)],
  rows,
);
