// Seeded states that are run to their late state, and the far larger run that each is held against.

import { add3 } from "../../dist/physics/space.js";
import { buildBoxModel } from "../../dist/testbeds/box/physics/model.js";
import { depthOf, drawSpecies } from "./box-cases.mjs";
import { draws } from "./draws.mjs";
import * as sphere from "./sphere-cases.mjs";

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

/** As in a merger, the antineutrinos stream roughly as the neutrinos do. */
function alongNeutrinos(draw, species) {
  const flux_factor = add3(
    species.nue.angular.flux_factor,
    sphere.anyDirection(draw),
    draw.between(0.05, 0.25),
  );
  return { ...species, nuebar: { ...species.nuebar, angular: { kind: "max-entropy", flux_factor } } };
}

/** Half have heavy flavours, and half of those no mirror plane. Half stream as in a merger. A third have three flavours. */
export function drawSphereCase(seed, index) {
  const draw = draws(seed, index);
  for (;;) {
    const drawn = sphere.drawSpecies(draw, index % 2 === 1);
    if (index % 4 === 1) drawn.nuxbar = drawn.nux;
    const species = index % 8 < 4 ? drawn : alongNeutrinos(draw, drawn);
    const { depth, potential } = sphere.scalesOf(species);
    if (depth > SHALLOWEST * potential) return { species, flavours: index % 3 === 2 ? 3 : 2, closures: [] };
  }
}

/** A box 1.5 times as long, with cells 1.5 times as fine, a third more angles and half more azimuths, for twice the time. */
export function truthOf({ late_state: { length_cm, end_ns }, cells, angles, azimuths }) {
  return {
    box: { length_cm: 1.5 * length_cm, cells: Math.round(2.25 * cells) },
    times: { end_ns: 2 * end_ns, samples: 2 },
    reference: { angles: Math.round((4 * angles) / 3), azimuths: azimuths && 1.5 * azimuths, certify: false },
  };
}
