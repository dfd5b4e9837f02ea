// node test/bench/states.mjs [COUNT ...] [CLOSURE ...]. With `keep: summary`, the time of a survey should grow as its
// states do, and its memory far less. `run` starts with an empty cache, which then serves `bless` and `check`.
import { appendFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { drawFrom } from "../box/random-states.mjs";
import { measured, printTable, scratch } from "./timing.mjs";

const words = process.argv.slice(2);
const [given, closures] = [words.map(Number).filter(Boolean), words.filter((word) => !Number(word))];
const counts = given.length ? given : [5000, 50_000];

/** As in a snapshot, about one state in a hundred has a crossing. */
function writeSuite(count, keep) {
  const [draw, table, suite] = [drawFrom(count), join(scratch, "states.csv"), join(scratch, "suite.yaml")];
  const rowOf = () => {
    const [n, f, isCrossed] = [1e33 * (1 + draw()), 0.1 + 0.4 * draw(), draw() < 0.01];
    const [ratio, gap] = isCrossed ? [0.95, 0.2] : [0.4 + 0.3 * draw(), 0.03 * draw()];
    return `${[n, f, n * ratio, f + gap].map((value) => value.toPrecision(7))}\n`;
  };
  writeFileSync(table, "n_nue,f_nue,n_nuebar,f_nuebar\n");
  for (let done = 0; done < count; done += 1000)
    appendFileSync(table, Array.from({ length: Math.min(1000, count - done) }, rowOf).join(""));
  const item = { id: "snapshot", states: { file: table }, evolve: false, closures, keep };
  writeFileSync(suite, JSON.stringify({ version: 1, name: "snapshot", testbed: "box", cases: [item] }));
  return suite;
}

const [out, baseline] = [join(scratch, "out"), join(scratch, "baseline")];
const COMMANDS = {
  run: ["--out", out],
  bless: ["--baseline", baseline, "--reason", "benchmark"],
  check: ["--baseline", baseline, "--out", out],
};

const rows = [];
const firsts = {};
for (const [count, keep] of [...counts.map((count) => [count, "summary"]), [counts[0], "all"]]) {
  const suite = writeSuite(count, keep);
  const cache = join(scratch, `cache-${count}-${keep}`);
  for (const [command, flags] of Object.entries(COMMANDS)) {
    const { cpuS, peakMB } = measured([command, suite, ...flags, "--threads", "1"], {
      BULBCHECK_CACHE: cache,
    });
    firsts[command] ??= { each: cpuS / count, peakMB };
    const json = command === "bless" ? join(baseline, "baseline.json") : join(out, "summary.json");
    rows.push([
      ...[keep, count, command, cpuS, cpuS / count / firsts[command].each],
      ...[Math.round(peakMB), peakMB / firsts[command].peakMB, statSync(json).size / 1e6],
    ]);
  }
}
printTable(
  "Linear theory, on one thread. Ratios are to the first row of each command.",
  ["keep", "States", "Command", "CPU-s", "Ratio, a state", "Peak MB", "Ratio", "JSON, MB"],
  rows,
);
