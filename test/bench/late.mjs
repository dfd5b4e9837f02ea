// node test/bench/late.mjs. The cost of a certified late state on the sphere, against that of the same state's
// projection on the axis.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { merger, one } from "../box/merger.mjs";
import { measured, printTable, scratch } from "./timing.mjs";

const slanted = { nue: one(1, [0.3, 0, 0.3]), nuebar: one(1.25, [0, 0, 0.55]) };

function cpuSeconds(keys) {
  const [suite, out] = ["late.json", "out"].map((name) => join(scratch, name));
  const cases = [{ id: "late", closures: [], ...keys }];
  writeFileSync(suite, JSON.stringify({ version: 1, name: "late", testbed: "box", cases }));
  return measured(["run", suite, "--no-cache", "--threads", "1", "--out", out]).cpuS;
}

// A state with no crossing shows what starting the program costs.
const idle = cpuSeconds({ species: { nue: one(1, 0.3), nuebar: one(0.4, 0.35) } });
const rows = [
  ["merger", merger],
  ["slanted", slanted],
  ["merger, with no mirror plane", { ...merger, nuxbar: one(0.48, [0.02, 0.03, -0.53]) }],
].flatMap(([name, species]) =>
  [2, 3].map((flavours) => {
    const [axis, sphere] = ["axis", "sphere"].map(
      (geometry) => cpuSeconds({ species, flavours, geometry }) - idle,
    );
    return [name, flavours, axis, sphere, sphere / axis];
  }),
);
printTable(
  "A certified late state",
  ["State", "Flavours", "CPU-s on the axis", "On the sphere", "Ratio"],
  rows,
);
