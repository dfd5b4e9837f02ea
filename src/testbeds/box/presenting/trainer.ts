// A training set's table: each state's start, its late state with error bars, and its fastest wave.

import { assessCase } from "../../../compare/assess.ts";
import { referenceOf } from "../../../compare/results.ts";
import { AXIS_NAMES, SPACE } from "../../../physics/space.ts";
import { SPECIES_NAMES } from "../../../physics/species.ts";
import type { Trainer, TrainingRow, TrainingStatus } from "../../../store/trainer.ts";
import type { BoxCase } from "../case.ts";
import { comparator } from "../judging/comparator.ts";
import { fluxPart, type LateState, startingVectors } from "../judging/late/state.ts";
import { checkTheory } from "../judging/linear/judge.ts";
import { rateBar } from "../judging/metrics/linear.ts";
import type { BoxObservables } from "../judging/metrics/observables.ts";
import type { BoxResults } from "../judging/results.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { isOnSphere } from "../physics/sphere.ts";
import { packing } from "../suite/packing.ts";

const MOMENTS = ["n", ...AXIS_NAMES.map((axis) => `flux_${axis}`)];
const MOMENT_COLUMNS = SPECIES_NAMES.flatMap((name) => MOMENTS.map((moment) => `${moment}_${name}`));
const WAVEVECTOR_COLUMNS = AXIS_NAMES.map((axis) => `wavevector_${axis}_per_cm`);

/** N, Fx, Fy and Fz: by helicity, of e and then of one heavy flavour. */
type Moments = number[][][];

function startOf(problem: BoxProblem): Moments {
  const { N, F } = startingVectors(problem);
  return N.map((row, h) => row.slice(0, 2).map((number, k) => [number, ...F[h][k]]));
}

/** `SPECIES_NAMES` has both helicities of e, and then both of the heavy flavour. */
function named(prefix: string, moments: Moments): Record<string, number> {
  const values = [0, 1].flatMap((flavour) => moments.flatMap((helicity) => helicity[flavour]));
  return Object.fromEntries(MOMENT_COLUMNS.map((column, i) => [prefix + column, values[i]]));
}

/**
 * The late means are those of flavour e, over its starting number. Each helicity keeps its total N and F, so the heavy
 * flavours gain what e loses, in equal shares.
 */
function lateOf(problem: BoxProblem, start: Moments, late: LateState): { values: Moments; bars: Moments } {
  const heavies = (problem.flavours ?? 2) - 1;
  const ofElectrons = (means: number[], h: number): number[] => {
    const [[electrons], [heavy]] = start[h];
    const flux = isOnSphere(problem) ? SPACE.map((axis) => means[fluxPart(axis, h)]) : [0, 0, means[2 + h]];
    return [means[h], ...flux].map((mean) => (electrons + heavy ? mean * electrons : 0));
  };
  return {
    values: start.map(([e, x], h) => {
      const own = ofElectrons(late.values, h);
      return [own, own.map((value, i) => x[i] + (e[i] - value) / heavies)];
    }),
    bars: start.map((_, h) => {
      const own = ofElectrons(late.bars, h);
      return [own, own.map((bar) => bar / heavies)];
    }),
  };
}

function waveOf(reference: BoxObservables): Record<string, number> {
  const { fastest, sphere } = reference.theory as NonNullable<BoxObservables["theory"]>;
  const rate = fastest.growthRatePerS;
  const wavevector = sphere?.peaks[0]?.wavevectorPerCm ?? [0, 0, fastest.kPerCm];
  return {
    stable: Number(rate === 0),
    growth_rate_per_s: rate,
    growth_rate_uncertainty_per_s: rateBar(reference).uncertainty,
    ...(rate > 0 && Object.fromEntries(WAVEVECTOR_COLUMNS.map((column, i) => [column, wavevector[i]]))),
  };
}

/** The flux factors under the names that `states` reads, and as they were read, so that the set repeats to the bit. */
function factorsOf(problem: BoxProblem): Record<string, number> {
  const [values, isFactor] = [packing.pack(problem), isOnSphere(problem) ? /^f[xyz]_/ : /^f_/];
  return Object.fromEntries(
    Object.keys(packing.columnsOf(problem)).flatMap((column, i) =>
      isFactor.test(column) ? [[column, values[i] || 0]] : [],
    ),
  );
}

const NO_SCALE =
  "It has heavy antineutrinos and no nuebar, in units of which their late state is measured. Give n_nuebar above 0.";

/** A late state that cannot be relied on is left out, so that nobody trains on it by mistake. */
function rowOf(item: BoxCase, results: BoxResults): Omit<TrainingRow, "id"> {
  const { problem } = item;
  const { certificate, solvers } = assessCase(comparator, item, results);
  const reference = referenceOf(results).observables;
  const ofTheory = reference?.theory && checkTheory(reference, results).warnings;
  const start = startOf(problem);
  const numbers = {
    ...named("", start),
    ...factorsOf(problem),
    ...(reference && ofTheory?.length === 0 && waveOf(reference)),
  };
  const row = (status: TrainingStatus, reason = "", more = {}): Omit<TrainingRow, "id"> => ({
    status,
    reason,
    numbers: { ...numbers, ...more },
  });
  if (solvers[0].failure || !reference?.late)
    return row("failed", [...certificate.advice, ...solvers[0].findings].join(" "));
  const doubts = [certificate.advice, reference.late.doubts, ofTheory].find((some) => some?.length);
  if (doubts) return row("unconverged", doubts.join(" "));
  const { values, bars } = reference.theory?.fastest.growthRatePerS
    ? lateOf(problem, start, reference.late)
    : { values: start, bars: start.map((helicity) => helicity.map((own) => own.map(() => 0))) };
  if (![values, bars].flat(3).every(Number.isFinite)) return row("unconverged", NO_SCALE);
  return certificate.status === "converged"
    ? row("certified", "", { ...named("late_", values), ...named("uncertainty_", bars) })
    : row("unchecked", "reference.certify is false, so it has no error bars.", named("late_", values));
}

function columnsOf({ problem }: BoxCase): Record<string, string> {
  const each = (columns: string[], unit: string): string[][] => columns.map((column) => [column, unit]);
  return Object.fromEntries([
    ["stable", "1"],
    ...each(["growth_rate_per_s", "growth_rate_uncertainty_per_s"], "1/s"),
    ...each(WAVEVECTOR_COLUMNS, "1/cm"),
    ...["", "late_", "uncertainty_"].flatMap((prefix) =>
      MOMENT_COLUMNS.map((column) => [prefix + column, "1/cm3"]),
    ),
    ...each(Object.keys(factorsOf(problem)), "1"),
  ]);
}

export const trainer: Trainer<BoxCase, BoxResults> = {
  testbed: "box",
  objectionTo: ({ problem }) =>
    problem.dropped_flux_share === undefined || isOnSphere(problem)
      ? undefined
      : "geometry is axis, but the table's fluxes are vectors. A training set needs their late vectors, so drop that key.",
  rowOf,
  columnsOf,
  metadataOf: ({ problem }) => ({
    flavours: String(problem.flavours ?? 2),
    geometry: problem.geometry ?? "axis",
  }),
};
