// npm run calibrate -- [--testbed bulb|box|late] [--seed N] [--cases N] [--threads N] [--values FILE]
// Measures how often the error bars hold. Exits with 1 if a requirement of docs/validation.md is missed.
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { formatMeasured, formatNumber } from "../../dist/index.js";
import { coverageOf, DRAWS, MODES, PUBLISHED_SEEDS, solveDrawn } from "./coverage.mjs";

const BATCH = 4;
const text = (value) => ({ type: "string", default: value });
const { values: flags } = parseArgs({
  options: { testbed: text("bulb"), seed: text(), cases: text("40"), threads: text(), values: text() },
});
if (!DRAWS[flags.testbed])
  throw new Error(`--testbed is ${flags.testbed}. Give ${Object.keys(DRAWS).join(" or ")}.`);
const count = Number(flags.cases);

const solved = [];
for (let first = 0; first < count; first += BATCH) {
  const indices = Array.from({ length: Math.min(BATCH, count - first) }, (_, k) => first + k);
  solved.push(
    ...(await solveDrawn(flags.seed ?? PUBLISHED_SEEDS[flags.testbed], indices, {
      testbed: flags.testbed,
      threads: Number(flags.threads) || undefined,
    })),
  );
  console.error(`${first + indices.length} of ${count} cases`);
}

const found = MODES.filter((mode) => solved.some(({ id }) => id.endsWith(mode))).map((mode) => ({
  mode,
  ...coverageOf(solved, mode),
}));
console.log(
  "| Grids | Cases decided | Certified values | Inside their bars | Beyond three bars | Median bar |",
);
console.log("| --- | --: | --: | --: | --: | --: |");
for (const { mode, decided, cases, values, inside, beyondThree, medianWidth } of found) {
  const cells = [
    mode,
    `${decided} of ${cases}`,
    values.length,
    `${(100 * inside).toFixed(1)}%`,
    beyondThree.length,
    formatNumber(medianWidth, 2),
  ];
  console.log(`| ${cells.join(" | ")} |`);
}
for (const row of found.flatMap(({ beyondThree }) => beyondThree)) {
  const claim = formatMeasured(row.value, row.uncertainty);
  console.log(
    `${row.case}, ${row.solver}: ${row.metric} is ${formatNumber(row.wanted, 6)}, not ${claim} (${row.status})`,
  );
}
if (flags.values) {
  const certificates = solved.map(({ id, certificate }) => ({ id, ...certificate }));
  writeFileSync(
    flags.values,
    JSON.stringify({ certificates, values: found.flatMap(({ values }) => values) }),
  );
}
const met = found.every(
  ({ mode, inside, beyondThree, decided, cases, medianWidth, accuracy }) =>
    inside >= 0.95 &&
    !beyondThree.length &&
    (mode !== "auto" || (decided >= 0.9 * cases && medianWidth <= accuracy)),
);
process.exitCode = met ? 0 : 1;
