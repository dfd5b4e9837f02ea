import type { Metric, Subject } from "../../../compare/metric.ts";
import { declaring } from "../../../compare/metric.ts";
import { gaps, LATE_SHARE, mean } from "../../../numerics/series.ts";
import { dot, matrixAt, norm, weightedSum } from "../../../physics/flavour.ts";
import type { CompareSettings } from "../case.ts";
import { bandWeights } from "../physics/energy-grid.ts";
import { buildModel, initialPolarization, type Model } from "../physics/model.ts";
import type { Problem } from "../physics/problem.ts";
import { momentsAt, SNAPSHOTS, type Solution, transitionProbability } from "../solution.ts";
import { type Coherence, coherenceOf } from "./coherence.ts";
import { swapEdges } from "./swap-edges.ts";

/** What the metrics read from one solution. Pairs are neutrinos, then antineutrinos. */
export interface Observables {
  model: Model;
  solution: Solution;
  seconds: number;
  luminosity: Float64Array[];
  /** Along the track, at the probe energy. */
  probeProbability: Float64Array[];
  energyMeV: Float64Array;
  /** Each energy's weight in a mean over the spectral band. */
  weights: Float64Array;
  /** At the end. NaN outside the spectral band, and where it is ill-conditioned. */
  probability: Float64Array[];
  swapEdgesMeV: number[][];
  /** sum |F| over its value at the start, at each snapshot. */
  polarization: Float64Array;
  /** The lepton flux along the vacuum direction, over the total asymmetry, at each snapshot. */
  leptonNumber: Float64Array;
  coherence: Coherence;
}

export type BulbMetric = Metric<Observables, CompareSettings>;
export type BulbSubject = Subject<Observables, CompareSettings>;

export const [value, error] = (["value", "error"] as const).map(declaring<Observables, CompareSettings>);

/** With unequal beta, P has a pole where the two spectra cross. Modes less polarized than this are left out. */
const LEAST_POLARIZATION = 0.2;

export function observe(
  problem: Problem,
  solution: Solution,
  seconds: number,
  band: [number, number],
): Observables {
  const model = buildModel(problem);
  const { track } = solution;
  const energyMeV = model.energyMeV.slice(0, model.energies);
  const weights = bandWeights(problem.energies, band);
  const final = momentsAt(solution, SNAPSHOTS - 1).F;
  const probability = model.species.map(([electron, heavy], helicity) =>
    energyMeV.map((_, i) => {
      const m = helicity * model.energies + i;
      const steady =
        electron.beta === heavy.beta || Math.abs(initialPolarization(model, m)) >= LEAST_POLARIZATION;
      return steady && weights[i] > 0 ? transitionProbability(model, m, final.z[m]) : Number.NaN;
    }),
  );
  const asymmetry = model.fluxPerS.reduce(
    (sum, flux, m) => sum + flux * Math.abs(initialPolarization(model, m)),
    0,
  );
  const leptons = model.fluxPerS.map((flux, m) => (m < model.energies ? flux : -flux));
  const fluxes = Array.from(solution.snapshotKm, (_, i) => momentsAt(solution, i).F);
  return {
    model,
    solution,
    seconds,
    luminosity: [track.lumNu, track.lumNubar],
    probeProbability: [track.Fz, track.nubarFz].map((Fz, helicity) =>
      Fz.map((z) => transitionProbability(model, model.probe + helicity * model.energies, z)),
    ),
    energyMeV,
    weights,
    probability,
    swapEdgesMeV: probability.map((p) => swapEdges(energyMeV, p)),
    polarization: Float64Array.from(
      fluxes,
      (F) => model.fluxPerS.reduce((sum, flux, m) => sum + flux * norm(matrixAt(F, m)), 0) / asymmetry,
    ),
    leptonNumber: Float64Array.from(fluxes, (F) =>
      dot(weightedSum(leptons, F, 1 / asymmetry), model.vacuumDirection),
    ),
    coherence: coherenceOf(model, solution),
  };
}

/** The mean of a series over the last quarter of the case's radii. */
export function lateMean(series: Float64Array): number {
  return mean(series.subarray(Math.floor((1 - LATE_SHARE) * series.length)));
}

/** The larger of the two helicities' differences in luminosity ratio, at each radius of the track. */
export function luminosityGaps(a: Observables, b: Observables): Float64Array {
  const [nu, nubar] = [0, 1].map((helicity) => gaps(a.luminosity[helicity], b.luminosity[helicity]));
  return nu.map((gap, i) => (Number.isNaN(gap) || nubar[i] > gap ? nubar[i] : gap));
}

/** The first radius at which two solutions' luminosity ratios differ by more than a threshold. */
export function partingRadius(a: Observables, b: Observables, threshold: number): number {
  return a.solution.trackKm[luminosityGaps(a, b).findIndex((gap) => gap > threshold)] ?? Number.NaN;
}

/** For each energy of a solution, its index in one whose grid holds them all. */
export function indicesIn(finer: Observables, of: Observables): number[] {
  let at = 0;
  return Array.from(of.energyMeV, (q) => {
    while (finer.energyMeV[at] < q * (1 - 1e-9)) at++;
    return at;
  });
}

export function coarserFirst(a: Observables, b: Observables): [Observables, Observables] {
  return a.energyMeV.length <= b.energyMeV.length ? [a, b] : [b, a];
}

/** |dP| of a helicity, at the energies of the coarser grid. */
export function spectralGaps(a: Observables, b: Observables, helicity: number): Float64Array {
  const [coarse, fine] = coarserFirst(a, b);
  return gaps(
    coarse.probability[helicity],
    indicesIn(fine, coarse).map((i) => fine.probability[helicity][i]),
  );
}

/** The mean |dP| over some helicities. */
export function spectralGap(a: Observables, b: Observables, helicities: number[] = [0, 1]): number {
  const { weights } = coarserFirst(a, b)[0];
  return mean(
    helicities.flatMap((helicity) => [...spectralGaps(a, b, helicity)]),
    helicities.flatMap(() => [...weights]),
  );
}

export function meanProbability({ probability, weights }: Observables, helicity: number): number {
  return mean(probability[helicity], weights);
}
