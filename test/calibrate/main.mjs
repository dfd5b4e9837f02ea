// npm run calibrate -- [--testbed bulb|box|sphere|collisions|late|late-sphere] [--seed N]... [--cases N] [--threads N] [--values FILE]
// Measures how often the error bars hold, by default on every published seed. Exits with 1 if any seed misses a
// requirement of docs/validation.md.
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { formatMeasured, formatNumber } from "../../dist/index.js";
import { coverageOf, DRAWS, MODES, PUBLISHED_SEEDS, solveDrawn } from "./coverage.mjs";

const BATCH = 4;
const text = { type: "string" };
const { values: flags } = parseArgs({
  options: { testbed: text, seed: { ...text, multiple: true }, cases: text, threads: text, values: text },
});
const { testbed = "bulb", seed: seeds = PUBLISHED_SEEDS[testbed] } = flags;
if (!DRAWS[testbed]) throw new Error(`--testbed is ${testbed}. Give ${Object.keys(DRAWS).join(" or ")}.`);
const count = Number(
  flags.cases ?? { collisions: 24, late: 24, "late-sphere": 12, sphere: 8 }[testbed] ?? 40,
);

async function solveSeed(seed) {
  const solved = [];
  for (let first = 0; first < count; first += BATCH) {
    const indices = Array.from({ length: Math.min(BATCH, count - first) }, (_, k) => first + k);
    solved.push(
      ...(await solveDrawn(seed, indices, { testbed, threads: Number(flags.threads) || undefined })),
    );
    console.error(`Seed ${seed}: ${first + indices.length} of ${count} cases`);
  }
  return solved;
}

const passes = ({ mode, inside, beyondThree, decided, cases, medianWidth, accuracy }) =>
  inside >= 0.95 &&
  !beyondThree.length &&
  (mode !== "auto" || (decided >= 0.9 * cases && medianWidth <= accuracy));

const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);
printRow(
  "Seed | Grids | Cases decided | Certified values | Inside their bars | Beyond three bars | Median bar | Result",
);
printRow("--: | --- | --: | --: | --: | --: | --: | ---");
const [certificates, values] = [[], []];
for (const seed of seeds.map(String)) {
  const solved = await solveSeed(seed);
  certificates.push(...solved.map(({ id, certificate }) => ({ seed, id, ...certificate })));
  for (const mode of MODES.filter((mode) => solved.some(({ id }) => id.endsWith(mode)))) {
    const found = { mode, ...coverageOf(solved, mode) };
    values.push(...found.values.map((row) => ({ seed, ...row })));
    printRow(
      seed,
      mode,
      `${found.decided} of ${found.cases}`,
      found.values.length,
      `${(100 * found.inside).toFixed(1)}%`,
      found.beyondThree.length,
      formatNumber(found.medianWidth, 2),
      passes(found) ? "passes" : "FAILS",
    );
    if (!passes(found)) process.exitCode = 1;
  }
}
for (const row of values.filter(({ bars }) => bars > 3)) {
  const claim = formatMeasured(row.value, row.uncertainty);
  console.log(
    `Seed ${row.seed}, ${row.case}, ${row.solver}: ${row.metric} is ${formatNumber(row.wanted, 6)}, not ${claim} (${row.status})`,
  );
}
if (flags.values) writeFileSync(flags.values, JSON.stringify({ certificates, values }));
