import { type MatrixField, matrixField, weightedSum } from "../../physics/flavour.ts";
import { initialPolarization, type Model } from "./physics/model.ts";
import { evenlySpaced, type Problem } from "./physics/problem.ts";

/** What is followed at every radius of the track. F and P belong to the neutrinos at the probe energy. */
export const CHANNELS = [
  "lumNu",
  "lumNubar",
  "hEx",
  "hEy",
  "hEz",
  "hFx",
  "hFy",
  "hFz",
  "Fx",
  "Fy",
  "Fz",
  "Ptrace",
  "Px",
  "Py",
  "Pz",
  "nubarFz",
  /** The sums of luminosityWeight Fx. With the luminosities, they give a luminosity in any basis. */
  "lumNuX",
  "lumNubarX",
  /** How far any mode's transition probability is outside [0, 1]. */
  "excess",
] as const;
export type Channel = (typeof CHANNELS)[number];
export type Observation = Record<Channel, number>;

/** Where a departure first reaches the threshold. If it only grazes it, a slight change could move that far. */
export interface Onset {
  radiusKm: number;
  /** The stretch in which the crossing may lie, if it grazes. It may end at infinity. */
  grazingKm?: [number, number];
}

/** `flavour` follows the ee luminosities, and `collective` leaves out plain precession. */
export const ONSET_KINDS = ["flavour", "collective"] as const;
export type OnsetKind = (typeof ONSET_KINDS)[number];

/** What a solver returns. NaN stands for what does not exist, such as radii before the start. */
export interface Solution {
  startKm: number;
  /** The flavour onset. */
  onsetKm: number;
  onsets: Record<OnsetKind, Onset>;
  trackKm: Float64Array;
  track: Record<Channel, Float64Array>;
  snapshotKm: Float64Array;
  /** E, F and P of every mode at each of `snapshotKm`: read them with `momentsAt`. */
  snapshots: Float64Array;
  /** Of a solve that failed: the last state that it accepted. Read the numbers with `momentsIn`. */
  lastState?: { radiusKm: number; numbers: Float64Array };
  /** The largest departure from unit norm of what should keep it. */
  unitarityDrift: number;
  /** Whether implicit steps were taken. They damp the fast turn of the inward beam. */
  implicit?: boolean;
  steps: number;
  /** Evaluations of the right-hand side. */
  evaluations: number;
}

export interface Moments {
  E: MatrixField;
  F: MatrixField;
  P: MatrixField;
}

export const SNAPSHOTS: number = 61;
const MIN_TRACK_INTERVALS = 1000;

/**
 * Every this many points of the track is an output sample. The track is never coarse, so that no
 * metric suffers when few samples are asked for.
 */
export function trackStride(problem: Problem): number {
  return Math.ceil(MIN_TRACK_INTERVALS / (problem.radii.samples - 1));
}

export function trackPoints(problem: Problem): number {
  return (problem.radii.samples - 1) * trackStride(problem) + 1;
}

export function emptySolution(model: Model, startKm: number): Solution {
  const { start_km, end_km } = model.problem.radii;
  const trackKm = evenlySpaced(start_km, end_km, trackPoints(model.problem));
  const missing = (length: number): Float64Array => new Float64Array(length).fill(Number.NaN);
  return {
    startKm,
    onsetKm: Number.NaN,
    onsets: { flavour: { radiusKm: Number.NaN }, collective: { radiusKm: Number.NaN } },
    trackKm,
    track: Object.fromEntries(CHANNELS.map((name) => [name, missing(trackKm.length)])) as Solution["track"],
    snapshotKm: evenlySpaced(start_km, end_km, SNAPSHOTS),
    snapshots: missing(SNAPSHOTS * 12 * model.modes),
    unitarityDrift: Number.NaN,
    steps: 0,
    evaluations: 0,
  };
}

/** Views 12 numbers a mode as E, F and P. */
export function momentsIn(numbers: Float64Array, modes: number): Moments {
  const [E, F, P] = [0, 4, 8].map((k) => matrixField(numbers.subarray(k * modes), modes));
  return { E, F, P };
}

export function momentsAt(solution: Solution, snapshot: number): Moments {
  const size = solution.snapshots.length / solution.snapshotKm.length;
  return momentsIn(solution.snapshots.subarray(snapshot * size), size / 12);
}

export function record(solution: Solution, index: number, observation: Observation): void {
  for (const name of CHANNELS) solution.track[name][index] = observation[name];
}

/** The share of a mode's flavour asymmetry that has been swapped. NaN where there is no asymmetry. */
export function transitionProbability(model: Model, mode: number, Fz: number): number {
  const initial = initialPolarization(model, mode);
  return Math.abs(initial) > 1e-9 ? (1 - Fz / initial) / 2 : Number.NaN;
}

/** Where the two flavours are emitted with different beta, the flux may rightly leave [0, 1]: skip those. */
export function probabilityExcess(model: Model, Fz: Float64Array): number {
  const alike = model.species.map(([electron, heavy]) => electron.beta === heavy.beta);
  let excess = 0;
  for (let m = 0; m < model.modes; m++) {
    const beyond = Math.abs(transitionProbability(model, m, Fz[m]) - 0.5) - 0.5;
    if (beyond > excess && alike[m < model.energies ? 0 : 1]) excess = beyond;
  }
  return excess;
}

/** A helicity's ee luminosity ratio, less its sum of luminosityWeight Fz. NaN if it starts dark. */
export function luminosityOffset(model: Model, helicity: number): number {
  let offset = 1;
  for (let m = helicity * model.energies; m < (helicity + 1) * model.energies; m++) {
    offset -= model.luminosityWeight[m] * initialPolarization(model, m);
  }
  return model.species[helicity][0].luminosity_erg_s > 0 ? offset : Number.NaN;
}

/** The track's channels, from the moments of every mode. */
export function observeMoments(model: Model, radiusKm: number, { E, F, P }: Moments): Observation {
  const { probe, energies, strength, luminosityWeight } = model;
  const luminosity = [luminosityOffset(model, 0), luminosityOffset(model, 1)];
  const across = [0, 0];
  for (let m = 0; m < model.modes; m++) {
    luminosity[m < energies ? 0 : 1] += luminosityWeight[m] * F.z[m];
    across[m < energies ? 0 : 1] += luminosityWeight[m] * F.x[m];
  }
  const hE = weightedSum(strength, E, radiusKm ** -2);
  const hF = weightedSum(strength, F, -(radiusKm ** -2));
  return {
    lumNu: luminosity[0],
    lumNubar: luminosity[1],
    hEx: hE.x,
    hEy: hE.y,
    hEz: hE.z,
    hFx: hF.x,
    hFy: hF.y,
    hFz: hF.z,
    Fx: F.x[probe],
    Fy: F.y[probe],
    Fz: F.z[probe],
    Ptrace: P.trace[probe],
    Px: P.x[probe],
    Py: P.y[probe],
    Pz: P.z[probe],
    nubarFz: F.z[probe + energies],
    lumNuX: across[0],
    lumNubarX: across[1],
    excess: probabilityExcess(model, F.z),
  };
}
