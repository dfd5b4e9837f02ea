// Seeded cases in the box, each small enough to be solved again at far higher resolution.

import { startingCells } from "../../dist/testbeds/box/judging/evolution/resolution.js";
import { leptonDistribution } from "../../dist/testbeds/box/physics/lepton-number.js";
import { buildBoxModel, CM_PER_NS } from "../../dist/testbeds/box/physics/model.js";
import { draws } from "./draws.mjs";

/** A crossing shallower than this share of the lepton potential grows too slowly for a small case. */
const SHALLOWEST = 0.15;

export function drawSpecies({ between, pick }, withHeavy) {
  const one = (share, angular) => ({ number_density_cm3: 1e32 * share, angular });
  const shape = () =>
    pick([
      { kind: "isotropic" },
      { kind: "linear", flux_factor: between(-1 / 3, 1 / 3) },
      { kind: "max-entropy", flux_factor: between(-0.6, 0.6) },
      { kind: "gaussian", sigma: between(0.5, 1.5) },
    ]);
  const heavy = withHeavy && {
    nux: one(between(0.1, 0.4), shape()),
    nuxbar: one(between(0.1, 0.4), shape()),
  };
  return { nue: one(1, shape()), nuebar: one(between(0.7, 1.2), shape()), ...heavy };
}

/** The geometric mean of the lepton number on the two sides of the crossing, which is near the growth rate. */
export function depthOf(model) {
  const { leptonPerCm } = leptonDistribution(model);
  const side = (sign) =>
    (2 * leptonPerCm.reduce((sum, g) => sum + Math.max(0, sign * g), 0)) / leptonPerCm.length;
  return Math.sqrt(side(1) * side(-1));
}

/** One case, with the settings of a user who gives the grids, of one who leaves them to `auto`, and of the truth. */
export function drawCase(seed, index) {
  const draw = draws(seed, index);
  let model;
  do model = buildBoxModel({ species: drawSpecies(draw, index % 4 === 3) });
  while (!(depthOf(model) > SHALLOWEST * model.leptonPotentialPerCm));
  const unitCm = 1 / model.leptonPotentialPerCm;
  const amplitude = draw.logBetween(1e-5, 1e-2);
  // One in four goes on until the rungs part.
  const beyondOnset = index % 4 === 1 ? draw.between(25, 50) : draw.between(2, 14);
  const physics = {
    box: { length_cm: draw.between(12, 24) * unitCm },
    times: { end_ns: (beyondOnset - Math.log(amplitude)) / depthOf(model) / CM_PER_NS, samples: 101 },
    species: model.problem.species,
    seed:
      index % 3
        ? { kind: "gaussian", amplitude, width_cm: draw.between(0.6, 1.2) * unitCm }
        : {
            kind: "noise",
            amplitude,
            shortest_wavelength_cm: draw.between(2, 5) * unitCm,
            random_seed: index,
          },
    closures: [
      index % 2 ? { use: "multipole", params: { moments: 4 } } : draw.pick(["minerbo", "traced-entropy"]),
    ],
  };
  const usual = startingCells(buildBoxModel(physics), 1 / unitCm);
  const withCells = (share) => ({ ...physics.box, cells: Math.round(share * usual) });
  return {
    physics,
    given: { box: withCells(draw.pick([0.6, 1])), reference: { angles: draw.pick([16, 24, 32]) } },
    auto: {},
    truth: {
      box: withCells(2.5),
      reference: { angles: 128, tolerance: 1e-6, certify: false },
      moments: { tolerance: 1e-7 },
    },
  };
}
