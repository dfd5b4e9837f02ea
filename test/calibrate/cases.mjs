// Seeded cases that span what users pose, each small enough to be solved again at far higher resolution.

import { FLUX_COUPLING, matterPotential, vacuumFrequency } from "../../dist/physics/constants.js";
import { numberFluxPerS } from "../../dist/testbeds/bulb/physics/spectrum.js";
import { draws } from "./draws.mjs";

const BULB_KM = 10;
/** Every grid here holds 10 MeV, so that all follow the same probe. */
const ENERGIES = { min_MeV: 2, max_MeV: 50 };
/** Eight times the energies that `auto` starts from, at least four times the given angles, and far tighter steps. */
const TRUTH = {
  energies: { ...ENERGIES, points: 305, spacing: "log" },
  reference: { angles: 1600, tolerance: 2e-7, certify: false },
  moments: { tolerance: 1e-9 },
};
const GIVEN_GRIDS = [
  { points: 25 },
  { points: 49 },
  { points: 25, spacing: "log" },
  { points: 49, spacing: "log" },
];

function drawSpecies({ between, logBetween, pick }, unequalBetas) {
  const luminosity = logBetween(1e49, 5e52);
  const betas = unequalBetas
    ? [between(0, 2), between(0, 2), between(0, 3)]
    : Array(3).fill(pick([0, 0, 1, 3]));
  const one = (share, mean_energy_MeV, beta) => ({
    luminosity_erg_s: share * luminosity,
    mean_energy_MeV,
    alpha: between(2, 4),
    beta,
  });
  const heavy = one(logBetween(0.1, 2), between(15, 19), betas[2]);
  return {
    nue: one(1, between(9, 12), betas[0]),
    nuebar: one(between(0.7, 1.1), between(13, 16), betas[1]),
    nux: heavy,
    nuxbar: heavy,
  };
}

/** The radius beyond which the self-interaction spreads the rays by `phase`: the integral of mu R^2 / 2 r^4. */
function startFor(species, phase) {
  const leptons = numberFluxPerS(species.nue) - numberFluxPerS(species.nuebar);
  return Math.max(1.1 * BULB_KM, Math.cbrt((FLUX_COUPLING * leptons * BULB_KM ** 2) / (6 * phase)));
}

/** One case, with the settings of a user who gives the grids and of one who leaves them to `auto`. */
export function drawCase(seed, index) {
  const draw = draws(seed, index);
  const species = drawSpecies(draw, index % 5 === 4);
  const mixing = { delta_m2_eV2: index % 3 === 2 ? 2.5e-3 : -2.5e-3, theta_rad: draw.logBetween(0.001, 0.3) };
  const start_km = Number(startFor(species, draw.logBetween(100, 1000)).toPrecision(4));
  const end_km = Math.round(Math.min(start_km * draw.between(1.8, 3), start_km + 100));
  const lambda = Math.abs(vacuumFrequency(mixing.delta_m2_eV2, 10)) * draw.logBetween(0.5, 30);
  const density_g_cm3 = Math.round(lambda / matterPotential(1, 0.45));
  const physics = {
    mixing,
    bulb_radius_km: BULB_KM,
    radii: { start_km, end_km, samples: 201 },
    species,
    matter:
      index % 2
        ? { kind: "power-law", density_g_cm3, at_km: start_km, index: 3, ye: 0.45 }
        : { kind: "none" },
    closures: ["one-moment", draw.pick(["two-moment", "phase-mixing", "locked-mixing", "multipole"])],
    compare: { probe_energy_MeV: 10 },
  };
  const given = {
    energies: { ...ENERGIES, ...draw.pick(GIVEN_GRIDS) },
    reference: { angles: draw.pick([200, 400]) },
  };
  const auto = { energies: ENERGIES, reference: draw.pick([{}, {}, {}, { method: "multipole" }]) };
  return { physics, given, auto, truth: TRUTH };
}
