// The late spectra of a case with several groups.

import { forBoth } from "../../../../compare/metric.ts";
import { monotoneCubic } from "../../../../numerics/monotone-cubic.ts";
import { largest } from "../../../../numerics/series.ts";
import { groupsOf } from "../../physics/groups.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { withGroupCount } from "../../physics/spectra.ts";
import { NU, NUBAR } from "../../physics/state.ts";
import type { BoxSolution } from "../../solving/solution.ts";
import { type BoxMetric, type BoxObservables, error, lateMeanOver, meanGapOf, value } from "./observables.ts";

export type Flavour = "ee" | "xx";

export const hasSpectrum = (problem: BoxProblem): boolean => groupsOf(problem).length > 1;

export const sumOf = (values: number[]): number => values.reduce((sum, own) => sum + own, 0);

export const energiesOf = (problem: BoxProblem): number[] =>
  groupsOf(problem).map(({ energy_MeV }) => Number(energy_MeV));

/** One species' number in each group before the seed, in 1/cm3. */
export function startingSpectrum(problem: BoxProblem, flavour: Flavour, h: number): number[] {
  const name = ({ ee: ["nue", "nuebar"], xx: ["nux", "nuxbar"] } as const)[flavour][h];
  return groupsOf(problem).map(({ species }) => species[name]?.number_density_cm3 ?? 0);
}

/** The same against time. */
export const curvesByGroup = (
  { byGroup }: Pick<BoxSolution, "byGroup">,
  flavour: Flavour,
  h: number,
): Float64Array[] => byGroup?.[flavour].filter((_, population) => population % 2 === h) ?? [];

/** The problem as it was solved. One check of the reference has another count of groups. */
function solvedWith({ problem, evolution }: BoxObservables): BoxProblem {
  const count = (evolution?.byGroup?.ee.length ?? 0) / 2;
  return count && count !== groupsOf(problem).length ? withGroupCount(problem, count) : problem;
}

/** One species' late number in each of a solve's own groups. A state in which nothing grows stays as it starts. */
export function lateSpectrum(own: BoxObservables, flavour: Flavour, h: number): number[] {
  if (own.evolution) return curvesByGroup(own.evolution, flavour, h).map((curve) => lateMeanOver(own, curve));
  return startingSpectrum(own.problem, flavour, h).map((number) => (own.late ? number : Number.NaN));
}

/** The electron flavour's, in a problem's groups. Its survival is smooth in energy, and so that is what is interpolated. */
export function lateSpectrumIn(problem: BoxProblem, own: BoxObservables, h: number): number[] {
  const [late, start] = [lateSpectrum(own, "ee", h), startingSpectrum(problem, "ee", h)];
  if (late.length === start.length) return late;
  const solved = solvedWith(own);
  const survival = startingSpectrum(solved, "ee", h).map((number, g) => late[g] / number);
  const survivalAt = monotoneCubic(energiesOf(solved), survival);
  return energiesOf(problem).map((energy, g) => start[g] * survivalAt(energy));
}

const meanEnergy = (energies: number[], numbers: number[]): number =>
  sumOf(numbers.map((number, g) => number * energies[g])) / sumOf(numbers);

/** The mean energy of some groups' numbers, at each sample. */
export const energyCurve = (energies: number[], curves: Float64Array[]): Float64Array =>
  Float64Array.from(curves[0] ?? [], (_, i) =>
    meanEnergy(
      energies,
      curves.map((curve) => curve[i]),
    ),
  );

/** A helicity with no electron flavour at the start has no number ratio, and has none of these either. */
const startingNumber = ({ problem }: BoxObservables, h: number): number =>
  sumOf(startingSpectrum(problem, "ee", h)) || Number.NaN;

const lateEnergy = (own: BoxObservables, h: number): number =>
  startingNumber(own, h) ? meanEnergy(energiesOf(solvedWith(own)), lateSpectrum(own, "ee", h)) : Number.NaN;

/**
 * The share of the starting electron flavour that would have to change its group, to turn the reference's late spectrum
 * into the shape of a solver's. An error in the sum does not count, since it has a test of its own.
 */
function misplaced(own: BoxObservables, reference: BoxObservables, h: number): number {
  const [mine, theirs] = [own, reference].map((solve) => lateSpectrumIn(own.problem, solve, h));
  const scale = sumOf(theirs) / sumOf(mine);
  return sumOf(mine.map((number, g) => Math.abs(scale * number - theirs[g]))) / 2 / startingNumber(own, h);
}

function energyMetrics(nu: string, h: number): BoxMetric[] {
  const curveOf = (own: BoxObservables): Float64Array =>
    energyCurve(energiesOf(solvedWith(own)), curvesByGroup(own.evolution ?? {}, "ee", h));
  const more = { unit: "MeV", gap: meanGapOf(curveOf) };
  return [
    value(`mean_energy_${nu}_MeV`, "average", ({ own }) => lateEnergy(own, h), more),
    error(
      `mean_energy_error_${nu}_MeV`,
      "average",
      ({ own, reference }) => lateEnergy(own, h) - lateEnergy(reference, h),
      more,
    ),
  ];
}

/** The larger error of some helicities. It changes between two solves by no more than their own distance. */
function spectrumError(name: string, helicities: number[]): BoxMetric {
  const between = (a: BoxObservables, b: BoxObservables): number =>
    largest(helicities.map((h) => misplaced(a, b, h)));
  return error(name, "average", ({ own, reference }) => between(own, reference), { gap: between });
}

/** Each comes with the helicities that it is of. */
export const SPECTRUM_METRICS: [BoxMetric, number[]][] = [
  ...forBoth((nu, h) =>
    [...energyMetrics(nu, h), spectrumError(`spectrum_error_${nu}`, [h])].map(
      (metric): [BoxMetric, number[]] => [metric, [h]],
    ),
  ).flat(),
  [spectrumError("spectrum_error", [NU, NUBAR]), [NU, NUBAR]],
];

/** The starting mean energy of all the species. */
export function usualEnergy(problem: BoxProblem): number {
  const numbers = groupsOf(problem).map(({ species }) =>
    sumOf(Object.values(species).map((own) => own.number_density_cm3)),
  );
  return meanEnergy(energiesOf(problem), numbers);
}
