// node test/bench/history.mjs. The cost of adding a check to a history, against its length.
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readBaseline, readHistory } from "../../dist/index.js";
import { packagePath } from "../../dist/package-root.js";
import { encodeTable } from "../../dist/store/arrow.js";
import { appendHistory, historyTable } from "../../dist/store/history.js";
import { printTable, scratch } from "./timing.mjs";

const { cases, versions } = readBaseline(packagePath("reference/baselines/nightly"));
const path = join(scratch, "history.arrow");
const dateOf = (night) => new Date(night * 86_400_000).toISOString();

/** In ms of CPU time. */
async function append(night) {
  const summary = { id: crypto.randomUUID(), created: dateOf(night), versions, suite: { name: "nightly" } };
  const before = process.cpuUsage();
  await appendHistory(path, summary, cases);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** A history of so many checks, written in one piece. */
function fill(check, nights) {
  const table = historyTable(check);
  const [runs, dates] = [() => crypto.randomUUID(), (_, night) => dateOf(night)].map((make) =>
    Array.from({ length: nights }, make),
  );
  for (const [name, values] of Object.entries(table.columns)) {
    const nightly = { run: runs, date: dates }[name];
    const column = new values.constructor(nights * check.length);
    for (let i = 0; i < column.length; i++)
      column[i] = nightly ? nightly[Math.floor(i / check.length)] : values[i % check.length];
    table.columns[name] = column;
  }
  writeFileSync(path, encodeTable(table, "bulbcheck-history"));
}

await append(0);
const check = readHistory(path);
for (let night = 1; night < 15; night++) await append(night);
const rows = [];
for (const nights of [30, 1100]) {
  fill(check, nights);
  let least = Number.POSITIVE_INFINITY;
  for (let k = 0; k < 10; k++) least = Math.min(least, await append(nights + k));
  rows.push([nights, statSync(path).size / 1e6, least, least / (rows[0]?.[2] ?? least)]);
}
printTable("Adding the nightly suite to a history", ["Checks", "MB", "CPU ms", "Over the first"], rows);
