import { FLUX_COUPLING, vacuumFrequency } from "../../../physics/constants.ts";
import type { Vector } from "../../../physics/flavour.ts";
import { energyBins } from "./energy-grid.ts";
import { matterProfile, type Piecewise } from "./matter.ts";
import type { Problem, Species } from "./problem.ts";
import { binFluxesPerS } from "./spectrum.ts";

/**
 * A problem as the solvers see it. A mode is one energy of one helicity: neutrinos first, then
 * antineutrinos, which are carried as their complex conjugates, with omega and weight negated.
 * A mode's moments are scaled by r^2 and divided by its number flux, so the trace of F is 1.
 */
export interface Model {
  problem: Problem;
  energies: number;
  modes: number;
  energyMeV: Float64Array;
  /** The stretch of energy that each of the `energies` stands for. */
  widthMeV: Float64Array;
  /** In 1/km. */
  omega: Float64Array;
  /** Both flavours together. */
  fluxPerS: Float64Array;
  /** The electron flavour's share of the flux at the start, and the x flavour's. */
  electronShare: Float64Array;
  heavyShare: Float64Array;
  /** In km: hE = sum(strength E) / r^2 and hF = -sum(strength F) / r^2. */
  strength: Float64Array;
  /** The ee luminosity ratio of a helicity is 1 + sum(luminosityWeight (Fz - Fz at the start)). */
  luminosityWeight: Float64Array;
  /** The electron and x species of neutrinos, then of antineutrinos. */
  species: [[Species, Species], [Species, Species]];
  /** The neutrino mode at the probe energy. Its antineutrino is `energies` further on. */
  probe: number;
  /** h0 = omega vacuumDirection + lambda z. */
  vacuumDirection: Vector;
  matter: Piecewise;
  /** 1 where the frame turns about z at the rate lambda, else 0. */
  coRotation: number;
}

/** (sin 2 theta, 0, -cos 2 theta). The sine of a rounded pi is taken as zero, lest it seed an instability. */
function massAxis({ mixing: { theta_rad: theta } }: Problem): Vector {
  const unmixed = Math.PI / 2 - Math.abs(theta) < 1e-14;
  return { x: unmixed ? 0 : Math.sin(2 * theta), y: 0, z: -Math.cos(2 * theta) };
}

export function buildModel(problem: Problem): Model {
  const { energies: grid, mixing } = problem;
  const { nue, nux, nuebar, nuxbar } = problem.species;
  const { energyMeV: points, widthMeV } = energyBins(grid);
  const energies = points.length;
  const energyMeV = Float64Array.of(...points, ...points);
  const sign = (m: number): number => (m < energies ? 1 : -1);
  const electron = Float64Array.of(...binFluxesPerS(nue, grid), ...binFluxesPerS(nuebar, grid));
  const heavy = Float64Array.of(...binFluxesPerS(nux, grid), ...binFluxesPerS(nuxbar, grid));
  const fluxPerS = electron.map((flux, m) => flux + heavy[m]);
  const share = (flux: number, m: number): number => (fluxPerS[m] > 0 ? flux / fluxPerS[m] : 0.5);
  const luminosity = [0, energies].map((from) =>
    points.reduce((sum, q, i) => sum + q * electron[from + i], 0),
  );
  const distances = points.map((q) => Math.abs(q - problem.probe_energy_MeV));
  const coRotation = problem.frame === "co-rotating" ? 1 : 0;
  const { x, z } = massAxis(problem);
  return {
    problem,
    energies,
    modes: 2 * energies,
    energyMeV,
    widthMeV,
    omega: energyMeV.map((q, m) => sign(m) * vacuumFrequency(mixing.delta_m2_eV2, q)),
    fluxPerS,
    electronShare: electron.map(share),
    heavyShare: heavy.map(share),
    strength: fluxPerS.map((flux, m) => (problem.self_interaction ? sign(m) * FLUX_COUPLING * flux : 0)),
    luminosityWeight: fluxPerS.map((flux, m) => {
      const total = luminosity[m < energies ? 0 : 1];
      return total > 0 ? (energyMeV[m] * flux) / (2 * total) : 0;
    }),
    species: [
      [nue, nux],
      [nuebar, nuxbar],
    ],
    probe: distances.indexOf(Math.min(...distances)),
    vacuumDirection: { x: coRotation ? 0 : x, y: 0, z },
    matter: matterProfile(problem.matter),
    coRotation,
  };
}

/** Fz of a mode in its starting flavour state. */
export function initialPolarization(model: Model, mode: number): number {
  return model.electronShare[mode] - model.heavyShare[mode];
}

/** The largest |omega|, which belongs to the lowest energy. */
export function fastestOmega(model: Model): number {
  return Math.abs(model.omega[0]);
}

/**
 * The angle about y from z to each mode's starting flavour state. It is zero in the lab frame. The
 * co-rotating frame's z is the matter eigenstate, and this small tilt seeds any instability.
 */
export function initialTilts(model: Model, startKm: number): Float64Array {
  if (!model.coRotation) return new Float64Array(model.modes);
  const { x, z } = massAxis(model.problem);
  const lambda = model.matter.beyond(startKm)(startKm);
  return model.omega.map((omega) => -Math.atan2(omega * x, lambda + omega * z));
}
