// Seeded cases with groups, collisions, the vacuum term and matter. Six kinds take turns.

import {
  CM_PER_KM,
  matterPotential,
  numberPotentialPerCm,
  vacuumFrequency,
} from "../../dist/physics/constants.js";
import { buildBoxModel, CM_PER_NS } from "../../dist/testbeds/box/physics/model.js";
import { depthOf, drawCase as drawFast } from "./box-cases.mjs";
import { draws } from "./draws.mjs";

const MU_PER_CM = numberPotentialPerCm(1e32);
const mixingOf = (omegaPerCm, theta_rad) => ({
  delta_m2_eV2: (omegaPerCm * CM_PER_KM) / vacuumFrequency(1, 15),
  theta_rad,
});
const matterOf = (perCm) => ({
  kind: "constant",
  density_g_cm3: (perCm * CM_PER_KM) / matterPotential(1, 0.3),
  ye: 0.3,
});
const lasting = (cm) => ({ end_ns: cm / CM_PER_NS, samples: 101 });
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, own]) => [key, change(own, key)]));

/** A fast case of the box in two groups. `more` gives its new terms, from its rate of growth. */
function fast(seed, index, draw, more) {
  const { physics, ...modes } = drawFast(seed, index);
  const { species, ...rest } = physics;
  const { kappas, scattering = [0, 0], ...keys } = more(depthOf(buildBoxModel(physics)));
  const shares = mapValues(species, () => draw.between(0.6, 0.9));
  const groups = [0, 1].map((g) => ({
    energy_MeV: 10 + 15 * g,
    scattering_per_cm: scattering[g],
    species: mapValues(species, (own, name) => ({
      ...own,
      number_density_cm3: own.number_density_cm3 * (g ? 1 - shares[name] : shares[name]),
      absorption_per_cm: kappas[g] * ({ nue: 1, nuebar: 0.3 }[name] ?? 0),
    })),
  }));
  const closures = [{ use: "multipole", params: { moments: 4 } }];
  return {
    physics: { ...rest, groups, closures, ...keys },
    ...modes,
    truth: { ...modes.truth, reference: { angles: 96, tolerance: 1e-6, certify: false } },
  };
}

/** A uniform box with no crossing, in which the neutrinos are absorbed far more than the antineutrinos. */
function collisional(draw, angular) {
  const kappa = draw.logBetween(0.03, 0.3) * MU_PER_CM;
  const one = (share, absorption_per_cm, temperature_MeV) => ({
    number_density_cm3: 1e32 * share,
    angular: angular(),
    absorption_per_cm,
    temperature_MeV,
  });
  const [T, heavy] = [draw.between(3, 4), draw.between(0.1, 0.4)];
  const physics = {
    box: "uniform",
    times: lasting(draw.between(15, 30) / kappa),
    species: {
      nue: one(1, kappa, T),
      nuebar: one(draw.between(0.75, 0.9), kappa * draw.between(0.05, 0.3), 1.25 * T),
      nux: one(heavy, 0, 1.6 * T),
      nuxbar: one(heavy, 0, 1.6 * T),
    },
    mixing: mixingOf(draw.pick([1, -1]) * 1e-4 * MU_PER_CM, draw.between(0.05, 0.6)),
    matter: matterOf(draw.logBetween(0.1, 1000) * MU_PER_CM),
    closures: ["minerbo"],
  };
  const spectra = (groups) => ({ spectra: { groups, opacities_at_MeV: 15, opacity_power: 2 } });
  const truth = {
    ...spectra(64),
    reference: { angles: 32, tolerance: 1e-7, certify: false },
    moments: { tolerance: 1e-7 },
  };
  return {
    physics,
    given: { ...spectra(draw.pick([6, 8])), reference: { angles: 8 } },
    auto: spectra(12),
    truth,
  };
}

/** No crossing, and a vacuum term that is strong enough for a small box. */
function slow(draw, index) {
  const omega = draw.between(0.03, 0.1) * MU_PER_CM;
  const flux = draw.between(0, 0.5);
  const one = (share) => ({
    number_density_cm3: 1e32 * share,
    angular: { kind: "max-entropy", flux_factor: flux },
  });
  const unitCm = 1 / Math.sqrt(omega * MU_PER_CM);
  const physics = {
    box: { length_cm: draw.between(8, 14) * unitCm },
    times: lasting(draw.between(9, 13) * unitCm),
    energy_MeV: 15,
    species: { nue: one(1), nuebar: one(draw.between(0.75, 0.95)) },
    mixing: mixingOf(draw.pick([1, -1]) * omega, draw.logBetween(1e-5, 1e-3)),
    seed: {
      kind: "noise",
      amplitude: draw.logBetween(1e-4, 1e-2),
      shortest_wavelength_cm: 2 * unitCm,
      random_seed: index,
    },
    closures: ["traced-entropy"],
  };
  const withCells = (cells) => ({ box: { ...physics.box, cells } });
  const truth = {
    ...withCells(240),
    reference: { angles: 96, tolerance: 1e-6, certify: false },
    moments: { tolerance: 1e-7 },
  };
  return {
    physics,
    given: { ...withCells(draw.pick([32, 48])), reference: { angles: draw.pick([16, 24]) } },
    auto: {},
    truth,
  };
}

export function drawCase(seed, index) {
  const draw = draws(`${seed} collisions`, index);
  const kinds = [
    () =>
      fast(seed, index, draw, (rate) => ({
        kappas: [0.3, 1].map((share) => share * draw.logBetween(0.03, 1) * rate),
      })),
    () => collisional(draw, () => ({ kind: "isotropic" })),
    () =>
      fast(seed, index, draw, (rate) => ({
        kappas: [0, draw.logBetween(0.003, 0.03) * rate],
        scattering: [0.3, 1].map((share) => share * draw.logBetween(0.003, 0.05) * rate),
        equilibrium: draw.pick(["start", "isotropic"]),
      })),
    () => slow(draw, index),
    () =>
      fast(seed, index, draw, (rate) => ({
        kappas: [0, draw.logBetween(10, 1e5) * rate],
        mixing: mixingOf(0.01 * rate, 0.15),
        matter: matterOf(draw.logBetween(1e3, 1e5) * rate),
      })),
    () => collisional(draw, () => ({ kind: "linear", flux_factor: draw.between(0, 0.05) })),
  ];
  return kinds[index % kinds.length]();
}
