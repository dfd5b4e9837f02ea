import type { BoxMoments, Tensors } from "../physics/layout.ts";
import { cellCentreCm } from "../physics/layout.ts";
import type { BoxModel } from "../physics/model.ts";
import { buildBoxModel } from "../physics/model.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { isOnSphere } from "../physics/sphere.ts";
import { wavenumberAt } from "./fourier.ts";
import type { GridSettings } from "./settings.ts";
import { emptyTrueMoments, type TrueMoments, trueMomentsBytes } from "./true-moments.ts";

/** What is recorded at every sample time. Moments are summed over the groups, and over the helicity's starting number. */
export const SERIES = [
  /** The box's N_ee over its starting value. NaN for a helicity that starts with none. */
  "numberRatioNu",
  "numberRatioNubar",
  /** The box's F_ee over its starting N_ee. */
  "fluxNu",
  "fluxNubar",
  /** The box's mean of |E_ex|, which is at most 1/2. */
  "coherence",
  "coherenceNubar",
  /** e minus x, neutrinos minus antineutrinos, over the number of all species. */
  "leptonNumber",
  /** The mean of |arg F_ex - arg E_ex| of the neutrinos, in radians, weighted by |E_ex F_ex|. */
  "phaseEF",
  /** The same between E and P. It is 0 wherever P = chi E. */
  "phaseEP",
  /** How far the worst cell's moments are from those of any distribution: see realizability.ts. */
  "realizabilityViolation",
  /** The share of cells and helicities in which that is above UNREALIZABLE. */
  "unrealizableShare",
] as const;

export type SeriesName = (typeof SERIES)[number];

/** On the way to a late state on the sphere: the box's F_ee in the suite's axes, over its starting N_ee. */
export const FLUX_PARTS = [
  "fluxXNu",
  "fluxXNubar",
  "fluxYNu",
  "fluxYNubar",
  "fluxZNu",
  "fluxZNubar",
] as const;

export type FluxPart = (typeof FLUX_PARTS)[number];

/** A late state is the mean over this last share of its run. */
export const SETTLED_SHARE = 0.5;

/** A violation that the grid's own error does not explain. */
export const UNREALIZABLE = 1e-3;

/** The box's ee in each direction at the end, or in the late state, over that before the seed. NaN where there was next to none. */
export interface AngularSurvival {
  v: Float64Array;
  nu: Float64Array;
  nubar: Float64Array;
  /** Of the reference: the chance that flavour e is still e. */
  probability?: Float64Array;
}

/** The box's own waves, as they grew over the last doubling of the linear phase. */
export interface GrownWaves {
  kPerCm: Float64Array;
  growthRatePerS: Float64Array;
  /** The spread of the rate over the last doublings. It is large if the seed had no room to settle. */
  uncertaintyPerS: Float64Array;
}

/** The last state that a closure's solve accepted before it failed. */
export interface LastState {
  timeNs: number;
  /** The centre of every cell. */
  zCm: Float64Array;
  /** P is NaN if the closure gives none for this state. */
  moments: BoxMoments;
  /** Of a tensor closure on the sphere, with the violation of realizability in each mode. */
  sphere?: Tensors & { violations: Float64Array };
  /** The signal speeds over c along the box, in some of the cells, by ascending z. */
  speeds: { zCm: number; re: number; im: number; complex: boolean; parts: string[] }[];
}

/** What either solver gives. Only the series grow with the samples, and only `moments` can with the cells. */
export interface BoxSolution {
  timeNs: Float64Array;
  series: Record<SeriesName, Float64Array> & Partial<Record<FluxPart, Float64Array>>;
  /** Of a case with several groups: each population's mean N_ee and N_xx at each sample, in 1/cm3. */
  byGroup?: { ee: Float64Array[]; xx: Float64Array[] };
  /** NaN if there is none. It is found between steps, not between samples. */
  onsetNs: number;
  /** The neutrinos' number ratio and |E_ex|: a row of `zCm` for each of `samples`, which index `timeNs`. */
  map: { samples: Int32Array; zCm: Float64Array; numberRatio: Float32Array; coherence: Float32Array };
  /** The mean power of a wave in the neutrinos' E_ex: a row of `kPerCm` for each of `samples`. */
  spectra: { samples: Int32Array; kPerCm: Float64Array; power: Float64Array };
  survival: AngularSurvival;
  waves: GrownWaves;
  /** If the settings ask for them. */
  moments?: TrueMoments;
  /** Of a solve that failed. Its series are NaN from there on. */
  lastState?: LastState;
  /** Rejected ones included. Each takes six evaluations. */
  steps: number;
  /** True if the cells and samples alone set every step, so that a looser tolerance gives the same bits. */
  stepsWereFree: boolean;
}

const MAP_ROWS = 101;
const MAP_COLUMNS = 256;
const SPECTRA = 9;
const SPECTRUM_BINS = 1024;

export function noWaves(): GrownWaves {
  const none = (): Float64Array => new Float64Array(0);
  return { kPerCm: none(), growthRatePerS: none(), uncertaintyPerS: none() };
}

function spread(count: number, most: number): Int32Array {
  const length = Math.min(count, most);
  return Int32Array.from({ length }, (_, i) => Math.round((i * (count - 1)) / (length - 1)));
}

/** The means of `value` over equal runs of 0 to count - 1. */
export function binned(count: number, bins: number, value: (i: number) => number): Float64Array {
  const means = new Float64Array(bins);
  for (let bin = 0; bin < bins; bin++) {
    const from = Math.round((bin * count) / bins);
    const to = Math.round(((bin + 1) * count) / bins);
    for (let i = from; i < to; i++) means[bin] += value(i) / (to - from);
  }
  return means;
}

export function emptyBoxSolution(model: BoxModel, { cells, table, meansOnly }: GridSettings): BoxSolution {
  const { times, box } = model.problem;
  const { samples, end_ns: endNs } = times;
  const rows = spread(samples, meansOnly ? 0 : MAP_ROWS);
  const zCm = binned(cells, Math.min(cells, MAP_COLUMNS), (j) => cellCentreCm(box.length_cm, cells, j));
  const picture = (): Float32Array => new Float32Array(rows.length * zCm.length).fill(Number.NaN);
  const spectra = spread(samples, meansOnly ? 0 : SPECTRA);
  const kPerCm = binned(cells, Math.min(cells, SPECTRUM_BINS), (i) => wavenumberAt(i, cells, box.length_cm));
  const names = [...SERIES, ...(meansOnly && isOnSphere(model.problem) ? FLUX_PARTS : [])];
  const blank = (): Float64Array => new Float64Array(samples).fill(Number.NaN);
  const series = Object.fromEntries(names.map((name) => [name, blank()]));
  const ofEach = (): Float64Array[] => model.populations.map(blank);
  return {
    timeNs: Float64Array.from({ length: samples }, (_, i) => (endNs * i) / (samples - 1)),
    series: series as BoxSolution["series"],
    ...(model.populations.length > 2 && { byGroup: { ee: ofEach(), xx: ofEach() } }),
    onsetNs: Number.NaN,
    map: { samples: rows, zCm, numberRatio: picture(), coherence: picture() },
    spectra: {
      samples: spectra,
      kPerCm,
      power: new Float64Array(spectra.length * kPerCm.length).fill(Number.NaN),
    },
    survival: { v: new Float64Array(0), nu: new Float64Array(0), nubar: new Float64Array(0) },
    waves: noWaves(),
    ...(table && { moments: emptyTrueMoments(model, cells, table) }),
    steps: 0,
    stepsWereFree: true,
  };
}

/** The most that a solution takes, but for 24 bytes an angle. */
export function boxSolutionBytes(problem: BoxProblem, { cells, table, meansOnly }: GridSettings): number {
  const { times, groups = [] } = problem;
  const series = SERIES.length + 1 + 4 * groups.length;
  if (meansOnly) return 8 * ((series + FLUX_PARTS.length) * times.samples + MAP_COLUMNS + SPECTRUM_BINS);
  return (
    trueMomentsBytes(buildBoxModel(problem), cells, table) +
    8 * (series * times.samples + (MAP_ROWS + 3) * MAP_COLUMNS + (SPECTRA + 2) * SPECTRUM_BINS)
  );
}
