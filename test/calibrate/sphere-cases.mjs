// Seeded evolutions on the sphere, each small enough to be solved again at far higher resolution.

import { ALONG_Z, scale3, unit3 } from "../../dist/physics/space.js";
import { leptonToward } from "../../dist/testbeds/box/physics/lepton-number.js";
import { CM_PER_NS } from "../../dist/testbeds/box/physics/model.js";
import { sphereDirectionsOf, stateOf } from "../../dist/testbeds/box/physics/state.js";
import { draws } from "./draws.mjs";

/** A crossing shallower than this share of the lepton potential grows too slowly for a small case. */
const SHALLOWEST = 0.15;
const DIRECTIONS = sphereDirectionsOf(32, 32, ALONG_Z);

export const anyDirection = ({ between }) => unit3([between(-1, 1), between(-1, 1), between(-1, 1)]);

/** Heavy flavours that differ leave G with no mirror plane. */
export function drawSpecies(draw, withHeavy) {
  const one = (share) => ({
    number_density_cm3: 1e32 * share,
    angular: { kind: "max-entropy", flux_factor: scale3(draw.between(0.05, 0.7), anyDirection(draw)) },
  });
  const heavy = withHeavy && { nux: one(draw.between(0.1, 0.4)), nuxbar: one(draw.between(0.1, 0.4)) };
  return { nue: one(1), nuebar: one(draw.between(0.7, 1.2)), ...heavy };
}

/** The lepton potential, and the geometric mean of its two signs, which is near the growth rate. */
export function scalesOf(species) {
  const state = stateOf({
    species: Object.fromEntries(
      Object.entries(species).map(([name, own]) => [
        name,
        { ...own, angular: { kind: "isotropic" }, sphere: own.angular },
      ]),
    ),
  });
  const [above, below] = [1, -1].map((sign) =>
    DIRECTIONS.reduce(
      (sum, { velocity, weight }) => sum + weight * Math.max(0, sign * leptonToward(state, velocity)),
      0,
    ),
  );
  return { potential: above + below, depth: Math.sqrt(above * below) };
}

/** One case, with the settings of a user who gives the grids, of one who leaves them to `auto`, and of the truth. */
export function drawCase(seed, index) {
  const draw = draws(seed, index);
  let species;
  do species = drawSpecies(draw, index % 2 === 1);
  while (!(scalesOf(species).depth > SHALLOWEST * scalesOf(species).potential));
  const { potential, depth } = scalesOf(species);
  const amplitude = draw.logBetween(1e-5, 1e-2);
  // One in four goes on until the rungs part, and one in four has a box that does not lie along the fastest wave.
  const beyondOnset = index % 8 === 1 || index % 8 === 4 ? draw.between(20, 35) : draw.between(2, 14);
  const length = draw.between(10, 16);
  const box = {
    length_cm: length / potential,
    ...(index % 8 === 2 || index % 8 === 7 ? { direction: anyDirection(draw) } : {}),
  };
  const physics = {
    box,
    times: { end_ns: (beyondOnset - Math.log(amplitude)) / depth / CM_PER_NS, samples: 101 },
    species,
    seed:
      index % 3
        ? { kind: "gaussian", amplitude, width_cm: draw.between(0.6, 1) / potential }
        : {
            kind: "noise",
            amplitude,
            shortest_wavelength_cm: draw.between(2, 5) / potential,
            random_seed: index,
          },
    closures: [draw.pick(["minerbo", "traced-entropy"])],
  };
  const withCells = (share) => ({ ...box, cells: Math.round(share * 3 * length) });
  return {
    physics,
    given: {
      box: withCells(draw.pick([0.7, 1])),
      reference: { angles: draw.pick([16, 24]), azimuths: draw.pick([8, 12]) },
    },
    auto: {},
    truth: {
      box: withCells(3),
      reference: { angles: 80, azimuths: 36, tolerance: 1e-6, certify: false },
      moments: { tolerance: 1e-7 },
    },
  };
}
