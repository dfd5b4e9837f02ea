// Seeded states that are run to their late state, and the far larger run that each is held against.
import { buildBoxModel } from "../../dist/testbeds/box/physics/model.js";
import { depthOf, drawSpecies } from "./box-cases.mjs";
import { draws } from "./draws.mjs";

/** A crossing shallower than this share of the lepton potential makes the larger run too long. */
const SHALLOWEST = 0.15;

/** Half have heavy flavours, and a third have three flavours. */
export function drawCase(seed, index) {
  const draw = draws(seed, index);
  let model;
  do model = buildBoxModel({ species: drawSpecies(draw, index % 2 === 1) });
  while (!(depthOf(model) > SHALLOWEST * model.leptonPotentialPerCm));
  return { species: model.problem.species, flavours: index % 3 === 2 ? 3 : 2, closures: [] };
}

/** A box 1.5 times as long, with cells 1.5 times as fine and a third more angles, for twice the time. */
export function truthOf({ late_state: { length_cm, end_ns }, cells, angles }) {
  return {
    box: { length_cm: 1.5 * length_cm, cells: Math.round(2.25 * cells) },
    times: { end_ns: 2 * end_ns, samples: 2 },
    reference: { angles: Math.round((4 * angles) / 3), certify: false },
  };
}
