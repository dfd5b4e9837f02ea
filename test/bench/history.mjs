// node test/bench/history.mjs. The cost of adding a check to a history, against its length.
import { statSync } from "node:fs";
import { join } from "node:path";
import { readBaseline } from "../../dist/index.js";
import { packagePath } from "../../dist/package-root.js";
import { appendHistory } from "../../dist/store/history.js";
import { printTable, scratch } from "./timing.mjs";

const { cases, versions } = readBaseline(packagePath("reference/baselines/nightly"));
const path = join(scratch, "history.arrow");
const DAY_MS = 86_400_000;
const SAMPLES = 10;
const milliseconds = [];
const rows = [];
for (let night = 1; night <= 1100; night++) {
  const created = new Date(night * DAY_MS).toISOString();
  const before = process.cpuUsage();
  await appendHistory(
    path,
    { id: crypto.randomUUID(), created, versions, suite: { name: "nightly" } },
    cases,
  );
  const { user, system } = process.cpuUsage(before);
  milliseconds.push((user + system) / 1000);
  if (![30, 365, 1100].includes(night)) continue;
  const median = milliseconds.slice(-SAMPLES).sort((a, b) => a - b)[SAMPLES / 2];
  rows.push([night, statSync(path).size / 1e6, median, median / (rows[0]?.[2] ?? median)]);
}
printTable("Adding the nightly suite to a history", ["Checks", "MB", "CPU ms", "Over the first"], rows);
