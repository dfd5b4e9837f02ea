// Checks a suite again and again with its inputs changed by rounding, and prints how many checks pass.
//
//   npm run perturb -- [suite] [--baseline DIR] [--case ID]... [--runs N] [--threads N]
//
// The suite defaults to quick. Exits with 1 if any check raises an alarm.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { checkSuite, describeChange, loadSuite } from "../dist/index.js";
import { draws } from "../test/calibrate/draws.mjs";

const SIZE = 1e-12;
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    baseline: { type: "string" },
    case: { type: "string", multiple: true },
    runs: { type: "string", default: "30" },
    threads: { type: "string" },
  },
});

async function perturbed(run) {
  const suite = await loadSuite(positionals[0] ?? "quick", { cases: flags.case });
  for (const { id, problem } of suite.cases) {
    const { between } = draws(id, run);
    for (const species of Object.values(problem.species))
      for (const key of ["luminosity_erg_s", "number_density_cm3"])
        if (key in species) species[key] *= 1 + SIZE * between(-1, 1);
  }
  return suite;
}

const runs = Number(flags.runs);
const out = mkdtempSync(join(tmpdir(), "bulbcheck-perturb-"));
let passed = 0;
try {
  for (let run = 1; run <= runs; run++) {
    const options = {
      out,
      cache: false,
      baseline: flags.baseline,
      threads: Number(flags.threads) || undefined,
    };
    const { summary } = await checkSuite(await perturbed(run), options);
    if (summary.exit_code === 0) passed++;
    console.log(`Run ${run} ${summary.exit_code === 0 ? "passes" : "FAILS"}.`);
    for (const row of summary.regression.solvers)
      for (const line of describeChange(row)) console.log(`  ${row.case} / ${row.solver}: ${line}`);
  }
} finally {
  rmSync(out, { recursive: true, force: true });
}
console.log(`${passed} of ${runs} checks pass.`);
process.exitCode = passed === runs ? 0 : 1;
