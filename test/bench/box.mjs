// node test/bench/box.mjs [--against FOLDER] [--states N] [command]. A step in the box should cost the same for each
// angle, whatever the cells and angles. Then the linear theories, and the whole process on COSEnu's problem. FOLDER is
// another built bulbcheck, and `command` runs COSEnu, to be timed beside this one.

import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parse, stringify } from "yaml";
import { readRun, solverTable } from "../../dist/index.js";
import { packagePath } from "../../dist/package-root.js";
import { crossingsOf, leptonDistribution } from "../../dist/testbeds/box/physics/lepton-number.js";
import { buildBoxModel } from "../../dist/testbeds/box/physics/model.js";
import { drawFrom, randomState, shallowStates } from "../box/random-states.mjs";
import { printTable, scratch, timed } from "./timing.mjs";

const words = process.argv.slice(2);
const flags = {};
while (words[0]?.startsWith("--")) flags[words.shift().slice(2)] = words.shift();
const folders = [packagePath(), ...(flags.against ? [resolve(flags.against)] : [])];

const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

/** Imports a file of a build's box by the end of its path, since older builds have other folders. */
function importBox(folder, ending) {
  const box = join(folder, "dist/testbeds/box");
  const file = readdirSync(box, { recursive: true }).find((path) => ending.test(path));
  return import(pathToFileURL(join(box, file)).href);
}

const linear = (flux_factor) => ({ number_density_cm3: 1e32, angular: { kind: "linear", flux_factor } });
const problem = {
  box: { length_cm: 100 },
  species: { nue: linear(0.3), nuebar: linear(-0.3) },
  seed: { kind: "noise", amplitude: 0.1, shortest_wavelength_cm: 10, random_seed: 1 },
};

// It has no symmetry about its box, so every direction is stepped.
const lobe = (flux_factor) => ({ ...linear(0), sphere: { kind: "max-entropy", flux_factor } });
const onSphere = {
  ...problem,
  species: { nue: lobe([0.3, 0, 0.1]), nuebar: lobe([0, 0.3, -0.1]), nux: lobe([0.1, 0.2, 0]) },
};

async function evolutionOf(folder, grid) {
  const model = (await importBox(folder, /\bmodel\.js$/)).buildBoxModel(grid.azimuths ? onSphere : problem);
  const { MultiAngleEvolution } = await importBox(folder, /multi-angle\/evolution\.js$/);
  return new MultiAngleEvolution(model, { ...grid, threads: 1 }, 1e-5);
}

/** The least CPU time of ten turns, which the builds take one after the other. */
async function stepRow(flavours, [cells, angles, azimuths]) {
  const builds = azimuths ? folders.slice(0, 1) : folders;
  const evolutions = await Promise.all(
    builds.map((folder) => evolutionOf(folder, { flavours, cells, angles, azimuths })),
  );
  const vectors = cells * angles * (azimuths ?? 1);
  const steps = Math.ceil(3e5 / vectors);
  const turns = Array.from({ length: 10 }, () =>
    evolutions.map((evolution) => {
      const began = cpuSeconds();
      for (let step = 0; step < steps; step++) evolution.attempt(0, 0.01);
      return (1e9 * (cpuSeconds() - began)) / (steps * vectors);
    }),
  );
  const [own, other] = builds.map((_, i) => Math.min(...turns.map((turn) => turn[i])));
  const bytes = evolutions[0].team.memory.buffer.byteLength / vectors;
  return [flavours, cells, vectors / cells, bytes, own, ...(other ? [other, other / own] : [])];
}

// The first grid fits in a processor's cache, and the last has as many directions as a sphere needs.
const GRIDS = [
  [300, 32],
  [300, 128],
  [1200, 128],
  [1200, 512],
];
const rows = [];
for (const flavours of [2, 3]) for (const grid of GRIDS) rows.push(await stepRow(flavours, grid));
printTable(
  "A step in the box",
  [
    "Flavours",
    "Cells",
    "Angles",
    "Bytes an angle",
    "CPU-ns an angle",
    ...(flags.against ? ["The other's", "Ratio"] : []),
  ],
  rows,
);

const SPHERE_GRIDS = [
  [300, 16, 8],
  [1200, 16, 8],
  [300, 32, 16],
  [1200, 32, 16],
];
const sphereRows = [];
for (const flavours of [2, 3])
  for (const grid of SPHERE_GRIDS) sphereRows.push(await stepRow(flavours, grid));
printTable(
  "A step on the sphere",
  ["Flavours", "Cells", "Directions", "Bytes a direction", "CPU-ns a direction"],
  sphereRows,
);

/** The linear theories of a build, each as a function of a state. */
async function theoriesOf(folder) {
  // Version 0.1.0 has another name for the multi-angle theory.
  const reference = await importBox(folder, /stability\/(rays|multi-angle)\.js$/);
  const { closureStability } = await importBox(folder, /stability\/closure\.js$/);
  const { closureScheme, multipoleScheme } = await importBox(folder, /moment\/scheme\.js$/);
  const { builtInClosures, builtInPressureClosures } = await import(
    pathToFileURL(join(folder, "dist/closures/built-in/index.js")).href
  );
  const of = (scheme) => (state) => closureStability(state, scheme);
  return {
    "multi-angle": (state) => (reference.rayStability ?? reference.multiAngleStability)(state),
    minerbo: of(closureScheme(builtInClosures.get("minerbo"))),
    "traced-entropy": of(closureScheme(builtInPressureClosures.get("traced-entropy"))),
    "max-entropy": of(closureScheme(builtInPressureClosures.get("max-entropy"))),
    "both helicities": of({ kind: "pressure", rule: coupled }),
    multipole: of(multipoleScheme()),
  };
}

/** A closure in which each helicity's P depends on the other's E and F. */
function coupled({ modes, E, F }, P) {
  for (let m = 0; m < modes; m++) {
    const [f, other] = [m, m ^ 1].map((mode) => F.trace[mode] / E.trace[mode]);
    for (const part of ["trace", "x", "y", "z"])
      P[part][m] =
        (1 / 3 + 0.2 * f * f + 0.1 * other * other) * E[part][m] +
        0.3 * (f + other) * (F[part][m] - f * E[part][m]) +
        0.02 * (E[part][m ^ 1] - E[part][m]);
  }
}

const count = Number(flags.states ?? 12);
const draw = drawFrom(2);
const isCrossed = (state) => crossingsOf(buildBoxModel(state)).length > 0;
const drawn = Array.from({ length: 20 * count }, () => randomState(draw));
const leptonOf = (state) => leptonDistribution(buildBoxModel(state), 2001).leptonPerCm;
const builds = await Promise.all(folders.map(theoriesOf));

/** The builds take turns on each state, so that a busy machine slows them alike. Some spare states warm them up. */
function theoryRow(name, label, states) {
  for (const build of builds) for (const state of drawn.slice(-10)) build[name](state);
  const seconds = builds.map(() => 0);
  const gaps = states.slice(0, count).map((state) => {
    const [own, other = own] = builds.map((build, i) => {
      const { fastest } = build[name](state);
      // That first call has paid for any compiling and collecting that the build before it left behind.
      const began = cpuSeconds();
      build[name](state);
      seconds[i] += cpuSeconds() - began;
      return fastest.growthRatePerS;
    });
    return own === other ? 0 : Math.abs(own - other) / Math.max(own, other);
  });
  const [own, other] = seconds.map((sum) => (1000 * sum) / gaps.length);
  return [name, label, own, ...(other ? [other, other / own, Math.max(...gaps)] : [])];
}

printTable(
  `Linear theory, on ${count} max-entropy states`,
  [
    "Solver",
    "States",
    "CPU-ms a state",
    ...(flags.against ? ["The other's", "Ratio", "Largest gap in the rate"] : []),
  ],
  [
    theoryRow("multi-angle", "a crossing", drawn.filter(isCrossed)),
    theoryRow("multi-angle", "0.3% deep", shallowStates(draw, count, 0.003, leptonOf)),
    theoryRow(
      "multi-angle",
      "no crossing",
      drawn.filter((state) => !isCrossed(state)),
    ),
    ...Object.keys(builds[0])
      .slice(1)
      .map((name) => theoryRow(name, "any", drawn)),
  ],
);

const known = readFileSync(packagePath("reference/cosenu/survival.csv"), "utf8").trim().split("\n").slice(1);
const suite = parse(readFileSync(packagePath("reference/cosenu/case.yaml"), "utf8"));
const [{ solvers: _, ...sample }] = suite.cases;

const out = join(scratch, "out");

/** One run with no cache, in seconds of the clock and of all its threads. */
function runOnce(folder, file) {
  const usage =
    'data:text/javascript,process.on("exit",()=>{const{user,system}=process.cpuUsage();console.error("cpu",user+system)})';
  const args = [
    "--import",
    usage,
    join(folder, "dist/cli/main.js"),
    "run",
    file,
    "--no-cache",
    "--threads",
    "2",
  ];
  const began = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [...args, "--out", out], { encoding: "utf8" });
  if (status !== 0) throw new Error(`${folder} exited with ${status}:\n${stderr}`);
  return [(performance.now() - began) / 1000, Number(/cpu (\d+)/.exec(stderr)[1]) / 1e6];
}

function wholeProcess(label, change) {
  const file = join(scratch, "cosenu.yaml");
  writeFileSync(file, stringify({ ...suite, cases: [{ ...sample, ...change }] }));
  // The builds take turns, and this one goes last, so that the run that is left is its own.
  const turns = Array.from({ length: 5 }, () =>
    folders
      .toReversed()
      .map((folder) => runOnce(folder, file))
      .reverse(),
  );
  const [own, other] = folders.map((_, i) => [0, 1].map((j) => Math.min(...turns.map((turn) => turn[i][j]))));
  const { columns } = solverTable(readRun(out), sample.id, "multi-angle", "evolution");
  const errors = known.flatMap((row, i) =>
    [columns.number_ratio_nu, columns.number_ratio_nubar].map((curve, h) =>
      Math.abs(curve[i] - Number(row.split(",")[h + 1])),
    ),
  );
  return [label, ...own, Math.max(...errors), ...(other ?? []).map((seconds, j) => seconds / own[j])];
}

const single = { box: { ...sample.box, cells: 300 }, reference: { angles: 28, certify: false } };
const runs = [wholeProcess("300 cells by 28 angles", single), wholeProcess("auto, certified", {})];
const [command, ...args] = words;
/** The CPU time of the children that have ended. Linux counts it in hundredths of a second. */
function childrenCpuSeconds() {
  const [user, system] = readFileSync("/proc/self/stat", "utf8").split(") ").at(-1).split(" ").slice(13);
  return (Number(user) + Number(system)) / 100;
}

const before = command && childrenCpuSeconds();
const theirs = command && [
  (await timed(() => execFileSync(command, args), 1)).seconds,
  childrenCpuSeconds() - before,
];
printTable(
  `COSEnu's problem: the whole process, with its report, on two threads${theirs ? `. COSEnu took ${theirs[0].toFixed(1)} s, and ${theirs[1].toFixed(1)} CPU-s` : ""}`,
  [
    ...["Grid", "Seconds", "CPU-s", "Largest error"],
    ...(flags.against ? ["Times faster than the other", "The same in CPU time"] : []),
    ...(theirs ? ["Times faster than COSEnu", "The same in CPU time"] : []),
  ],
  runs.map((row) => (theirs ? [...row, theirs[0] / row[1], theirs[1] / row[2]] : row)),
);
