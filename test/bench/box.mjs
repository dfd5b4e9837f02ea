// node test/bench/box.mjs. A step in the box should cost the same for each ray, whatever the cells and angles.
import { buildBoxModel } from "../../dist/testbeds/box/model.js";
import { RayEvolution } from "../../dist/testbeds/box/multi-angle/evolution.js";
import { printTable, timed } from "./timing.mjs";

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
