// node test/bench/tensors.mjs. A closure's solve on the sphere, beside the same one on the axis. It evolves twice the
// fields and asks for nine times the P, and its cost for a cell should not depend on the count of cells.

import { builtInClosures, builtInPressureClosures } from "../../dist/closures/built-in/index.js";
import { withDefaults } from "../../dist/closures/closure.js";
import { onAxis } from "../../dist/testbeds/box/physics/sphere.js";
import { closureScheme } from "../../dist/testbeds/box/solving/moment/scheme.js";
import { solveBoxMoments } from "../../dist/testbeds/box/solving/moment/solve.js";
import { printTable } from "./timing.mjs";

const beam = (f) => ({
  number_density_cm3: 4.89e32,
  angular: { kind: "linear", flux_factor: f },
  sphere: { kind: "linear", flux_factor: [0, 0, f] },
});

/** The cells keep their size, so every box takes about as many steps. */
const problemOf = (cells) => ({
  box: { length_cm: cells / 8 },
  times: { end_ns: 0.1, samples: 11 },
  species: { nue: beam(0.3), nuebar: beam(-0.3) },
  seed: { kind: "noise", amplitude: 0.01, shortest_wavelength_cm: 2, random_seed: 1 },
  onset_threshold: 0.01,
});

/** CPU-ns for a step of one cell. */
function cost(problem, scheme, cells) {
  const began = process.cpuUsage();
  const { steps } = solveBoxMoments(problem, scheme, { cells, tolerance: 1e-5, max_steps: 1e5 });
  const { user, system } = process.cpuUsage(began);
  return (1000 * (user + system)) / (steps * cells);
}

const rows = ["minerbo", "traced-entropy", "shared-ellipsoid"].flatMap((name) => {
  const closure = builtInClosures.get(name) ?? builtInPressureClosures.get(name);
  const scheme = closureScheme(closure, withDefaults(closure.parameters));
  return [128, 512, 2048].map((cells) => {
    const problems = [problemOf(cells), onAxis(problemOf(cells))];
    const turns = Array.from({ length: 3 }, () => problems.map((problem) => cost(problem, scheme, cells)));
    const [sphere, axis] = problems.map((_, i) => Math.min(...turns.map((turn) => turn[i])));
    return [name, cells, sphere, axis, sphere / axis];
  });
});
printTable(
  "A step of a closure",
  ["Closure", "Cells", "CPU-ns a cell, sphere", "On the axis", "Ratio"],
  rows,
);
