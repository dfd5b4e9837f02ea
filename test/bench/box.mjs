// node test/bench/box.mjs [command]. A step in the box should cost the same for each ray, whatever the cells and angles.
// Then the whole process on COSEnu's problem. `command` runs COSEnu on it, to be timed beside that.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "yaml";
import { readRun, solverTable } from "../../dist/index.js";
import { packagePath } from "../../dist/package-root.js";
import { buildBoxModel } from "../../dist/testbeds/box/model.js";
import { RayEvolution } from "../../dist/testbeds/box/multi-angle/evolution.js";
import { printTable, scratch, timed, wholeProcess } from "./timing.mjs";

const linear = (flux_factor) => ({ number_density_cm3: 1e32, angular: { kind: "linear", flux_factor } });
const model = buildBoxModel({
  box: { length_cm: 100 },
  species: { nue: linear(0.3), nuebar: linear(-0.3) },
  seed: { kind: "noise", amplitude: 0.1, shortest_wavelength_cm: 10, random_seed: 1 },
});

const rows = [];
for (const [cells, angles] of [
  [300, 32],
  [1200, 32],
  [300, 128],
  [1200, 128],
]) {
  const evolution = new RayEvolution(model, { cells, angles, threads: 1 }, 1e-5);
  const rays = cells * angles;
  const steps = Math.ceil(1e6 / rays);
  const { seconds } = await timed(() => {
    for (let step = 0; step < steps; step++) evolution.attempt(0, 0.01);
  });
  rows.push([
    cells,
    angles,
    (1e9 * seconds) / (steps * rays),
    evolution.team.memory.buffer.byteLength / rays,
  ]);
}
printTable(
  "A step in the box",
  ["Cells", "Angles", "ns a ray", "Bytes a ray", "Time a ray, over the first row's"],
  rows.map((row) => [...row, row[2] / rows[0][2]]),
);

const known = readFileSync(packagePath("reference/cosenu/survival.csv"), "utf8").trim().split("\n").slice(1);
const suite = parse(readFileSync(packagePath("reference/cosenu/case.yaml"), "utf8"));
const [sample] = suite.cases;

async function ours(label, change, repeats) {
  const file = join(scratch, "cosenu.yaml");
  writeFileSync(file, stringify({ ...suite, cases: [{ ...sample, ...change }] }));
  const { seconds } = await timed(() => wholeProcess("run", file), repeats);
  const { columns } = solverTable(readRun(join(scratch, "out")), sample.id, "multi-angle", "evolution");
  const errors = known.flatMap((row, i) =>
    [columns.number_ratio_nu, columns.number_ratio_nubar].map((curve, h) =>
      Math.abs(curve[i] - Number(row.split(",")[h + 1])),
    ),
  );
  return [label, seconds, Math.max(...errors)];
}

const single = { box: { ...sample.box, cells: 300 }, reference: { angles: 28, certify: false } };
const runs = [await ours("300 cells by 28 angles", single, 5), await ours("auto, certified", {}, 1)];
const [command, ...args] = process.argv.slice(2);
const theirs = command && (await timed(() => execFileSync(command, args), 1)).seconds;
printTable(
  `COSEnu's problem: the whole process, with its report, on two threads${theirs ? `. COSEnu took ${theirs.toFixed(1)} s` : ""}`,
  ["Grid", "Seconds", "Largest error", "Times faster than COSEnu"],
  runs.map((row) => [...row, theirs ? theirs / row[1] : ""]),
);
