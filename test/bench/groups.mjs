// node test/bench/groups.mjs. The cost of a step of the reference with groups, against that of the fast kernel.

import { grouped } from "../../dist/testbeds/box/physics/groups.js";
import { buildBoxModel } from "../../dist/testbeds/box/physics/model.js";
import { MultiAngleEvolution } from "../../dist/testbeds/box/solving/multi-angle/evolution.js";
import { GroupEvolution } from "../../dist/testbeds/box/solving/multi-angle/group-evolution.js";
import { printTable } from "./timing.mjs";

const GRID = { cells: 300, angles: 32, threads: 1 };
const TURNS = 7;

function modelOf(count, scattering_per_cm) {
  const one = (number, flux_factor, absorption_per_cm) => ({
    number_density_cm3: number / count,
    angular: { kind: "linear", flux_factor },
    absorption_per_cm,
  });
  const groups = Array.from({ length: count }, (_, g) => ({
    energy_MeV: 1 + g,
    scattering_per_cm,
    species: { nue: one(4.89e32, 0, 0.2), nuebar: one(3.26e32, -1 / 3, 0.1) },
  }));
  return buildBoxModel({
    ...grouped(groups),
    box: { length_cm: 60 },
    times: { end_ns: 1, samples: 2 },
    seed: { kind: "noise", amplitude: 0.1, shortest_wavelength_cm: 2, random_seed: 1 },
    mixing: { delta_m2_eV2: 2.5e-3, theta_rad: 0.15 },
  });
}

/** Nanoseconds of CPU time for one cell, angle and group. */
function stepNs(evolution, groups) {
  const [steps, before] = [Math.ceil(100 / groups), process.cpuUsage()];
  for (let step = 0; step < steps; step++) {
    evolution.attempt(0, 0.02);
    evolution.accept();
  }
  const { user, system } = process.cpuUsage(before);
  return (1000 * (user + system)) / (steps * groups * GRID.cells * GRID.angles);
}

const fast = new MultiAngleEvolution(modelOf(1, 0), GRID, 1);
const rows = [1, 3, 10, 30, 100].map((groups) => {
  const own = [0, 0.05].map((scattering) => new GroupEvolution(modelOf(groups, scattering), GRID, 1));
  // In turns, so that all see the same spells of a shared machine.
  const turns = Array.from({ length: TURNS }, () => [
    stepNs(fast, 1),
    ...own.map((each) => stepNs(each, groups)),
  ]);
  const [base, absorbed, scattered] = turns[0].map((_, k) => Math.min(...turns.map((turn) => turn[k])));
  return [groups, base, absorbed / base, scattered / base];
});
printTable(
  `A step on ${GRID.cells} cells and ${GRID.angles} angles, for each group`,
  ["Groups", "The fast kernel, ns", "Times that, with absorption and mixing", "With scattering too"],
  rows,
);
