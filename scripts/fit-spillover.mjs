// Fits the constants of spillover, and then judges every built-in mixing model on states that the fit has not seen.
// After a build: node scripts/fit-spillover.mjs folder [fit]. With the word fit, it stops before those states.
// The reference takes about 40 minutes on one core. Its results are kept in the folder, so a second run is quick.

import { execFileSync } from "node:child_process";
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { builtInMixingModels } from "../dist/closures/built-in/index.js";
import { crossingOf } from "../dist/closures/built-in/mixing/rays.js";
import { RATE, rateOf, spillover, usualRate } from "../dist/closures/built-in/mixing/spillover.js";
import { withDefaults } from "../dist/closures/closure.js";
import { compareSolved, loadSuite, solveSuite } from "../dist/index.js";
import { rms } from "../dist/numerics/series.js";
import { relax } from "../dist/testbeds/box/solving/relax.js";
import { solve } from "./linear-system.mjs";

const [folder, only] = process.argv.slice(2);
if (!folder) throw new Error("Name a folder for the reference's results.");
mkdirSync(folder, { recursive: true });

/** The arguments of draw-states.mjs. */
const DRAWS = {
  axis: [2801, 240],
  sphere: [2802, 180, "sphere"],
  rates: [2804, 900, "sphere"],
  "held-out": [2803, 72, "sphere"],
  "held-out-axis": [2028, 54],
};
/** What an error in flux counts for in the fit, beside one in number. */
const OF_FLUX = 0.5;
const HELICITIES = ["nu", "nubar"];

/** A row of draw-states.mjs, as a model takes it. */
function startOf(row, flavours) {
  const numbers = row.split(",").slice(1).map(Number);
  const width = numbers.length / 4;
  const species = [0, 1, 2, 3].map((k) => numbers.slice(k * width, (k + 1) * width));
  const rows = [0, 1].map((h) => [species[h], ...Array(flavours - 1).fill(species[2 + h])]);
  return {
    N: rows.map((own) => own.map(([n]) => n)),
    F: rows.map((own) => own.map(([n, ...f]) => [0, 0, ...f].slice(-3).map((part) => n * part))),
  };
}

async function metricsOf(table, keys) {
  const item = {
    id: "state",
    states: { file: "state.csv" },
    reference: { certify: false },
    closures: [],
    ...keys,
  };
  writeFileSync(join(folder, "state.csv"), table);
  writeFileSync(
    join(folder, "state.yaml"),
    JSON.stringify({ version: 1, name: "fit", testbed: "box", cases: [item] }),
  );
  const solved = await solveSuite(await loadSuite(join(folder, "state.yaml")), { threads: 1 });
  const { metrics } = (await compareSolved(solved)).summary.cases[0];
  return Object.fromEntries(metrics.map(({ metric, value }) => [metric, value]));
}

/** The crossed states of a draw, each with the reference's metrics. `keysOf` gives the keys of a row's case. */
async function statesOf(name, keysOf) {
  const script = fileURLToPath(new URL("draw-states.mjs", import.meta.url));
  const [head, ...rows] = `${execFileSync(process.execPath, [script, ...DRAWS[name]])}`.trim().split("\n");
  const file = join(folder, `${name}.jsonl`);
  const known = new Map(
    readFileSync(file, { encoding: "utf8", flag: "a+" })
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  );
  const states = [];
  for (const [i, row] of rows.entries()) {
    // Those rows were drawn to have no crossing.
    if (Math.floor(i / 3) % 3 === 1) continue;
    const keys = keysOf(i);
    const key = `${JSON.stringify(keys)} ${row}`;
    const metrics = known.get(key) ?? (await metricsOf(`${head}\n${row}\n`, keys));
    if (!known.has(key)) appendFileSync(file, `${JSON.stringify([key, metrics])}\n`);
    states.push({ start: startOf(row, keys.flavours ?? 2), metrics });
  }
  return states;
}

/** For each helicity, the errors of a late state's e in number and in the parts of its flux, over the starting number. */
function errorsOf({ start, metrics }, { N, F }) {
  return HELICITIES.map((name, h) => {
    const onAxis = [0, 0, metrics[`mean_flux_${name}`]];
    const flux = ["x", "y", "z"].map((axis, i) => metrics[`mean_flux_${axis}_${name}`] ?? onAxis[i]);
    return {
      number: N[h][0] / start.N[h][0] - metrics[`mean_number_ratio_${name}`],
      flux: flux.map((part, i) => F[h][0][i] / start.N[h][0] - part),
    };
  });
}

/** Gauss and Newton's steps, from some named constants to those with the least squared errors. */
function fitted(guess, errorsFor) {
  const [names, nudge] = [Object.keys(guess), 1e-4];
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  let best = guess;
  for (let step = 0; step < 6; step++) {
    const errors = errorsFor(best);
    const slopes = names.map((name) =>
      errorsFor({ ...best, [name]: best[name] + nudge }).map((error, i) => (error - errors[i]) / nudge),
    );
    const change = solve(slopes.map((own) => [...slopes, errors].map((other) => dot(own, other))));
    best = Object.fromEntries(names.map((name, i) => [name, best[name] - change[i]]));
  }
  console.log(names.map((name) => `${name} ${best[name].toFixed(3)}`).join(", "));
}

const inTurn = (i) => ({ flavours: 2 + (Math.floor(i / 4) % 2) });
const late = [...(await statesOf("axis", inTurn)), ...(await statesOf("sphere", inTurn))];
const { steering: _, ...guess } = withDefaults(spillover.parameters);
fitted(guess, (constants) =>
  late
    .flatMap((state) => errorsOf(state, spillover.vectors([state.start], { ...constants, steering: 0 })[0]))
    .flatMap(({ number, flux }) => [number, ...flux.map((part) => OF_FLUX * part)]),
);
const linear = await statesOf("rates", () => ({ evolve: false }));
const crossings = linear.map(({ start }) => crossingOf(start));
fitted(RATE, (constants) =>
  linear.map(({ metrics }, i) => Math.log(rateOf(crossings[i], constants) / metrics.growth_rate_per_s)),
);

/** The RMS, the median and the largest. */
function spreadOf(errors) {
  const sizes = errors.map(Math.abs).sort((a, b) => a - b);
  return [rms(sizes), sizes[sizes.length >> 1], sizes.at(-1)].map((size) => size.toFixed(4)).join(" ");
}

function judge(states, model, given) {
  const mix = (starts) => model.vectors(starts, withDefaults(model.parameters, given));
  const starts = states.map(({ start }) => start);
  const [once, relaxed] = [mix(starts), relax(starts, mix).map(({ end }) => end)];
  const [ofOnce, ofRelaxed] = [once, relaxed].map((answers) =>
    states.map((state, i) => (answers[i] ? errorsOf(state, answers[i]) : [])),
  );
  const lines = (name, errors) => ({
    [`number, ${name}`]: errors.flat().map(({ number }) => number),
    [`flux, ${name}`]: errors.flat().map(({ flux }) => Math.hypot(...flux)),
  });
  console.log(
    `  ${model.name} ${JSON.stringify(given)}, with ${relaxed.filter(Boolean).length} relaxed to an end`,
  );
  for (const [name, errors] of Object.entries({
    ...lines("one shot", ofOnce),
    ...lines("relaxed", ofRelaxed),
    "number, between the two": ofRelaxed.flatMap((own, i) =>
      own.map(({ number }, h) => number - ofOnce[i][h].number),
    ),
  }))
    console.log(`    ${spreadOf(errors)}  ${name}`);
}

for (const name of only === "fit" ? [] : ["held-out", "held-out-axis"])
  for (const flavours of [2, 3]) {
    const states = await statesOf(name, () => ({ flavours }));
    console.log(`${name}, ${states.length} states in ${flavours} flavours. Errors: RMS, median and largest.`);
    for (const model of builtInMixingModels.values()) judge(states, model, {});
    judge(states, spillover, { steering: 0 });
    for (const rate of [rateOf, usualRate]) {
      const errors = states.map(
        ({ start, metrics }) => rate(crossingOf(start)) / metrics.growth_rate_per_s - 1,
      );
      console.log(`  ${spreadOf(errors)}  ${rate.name}, relative`);
    }
  }
