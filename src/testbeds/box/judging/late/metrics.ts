// What is measured of a late state. The means carry their own error bars.

import { largest } from "../../../../numerics/series.ts";
import { AXIS_NAMES, SPACE } from "../../../../physics/space.ts";
import { HELICITIES } from "../../../../physics/species.ts";
import { rateBar } from "../metrics/linear.ts";
import { ALL_METRICS } from "../metrics/metrics.ts";
import {
  type BoxMetric,
  type BoxObservables,
  type BoxSubject,
  closureTheoryOf,
} from "../metrics/observables.ts";
import { fluxPart, type LateState, startingState } from "./state.ts";

const like = (name: string, own: Partial<BoxMetric>): BoxMetric => ({
  ...(ALL_METRICS.get(name) as BoxMetric),
  ...own,
});

type StateOf = (own: BoxObservables) => LateState | undefined;
const oneShot: StateOf = ({ late }) => late;
const relaxed: StateOf = ({ mixing }) => (typeof mixing?.relaxed === "object" ? mixing.relaxed : undefined);

/** Some places in `meansOf`, which are taken together as a vector. A solver may have them in one form or another. */
type Places = (own?: LateState) => number[];
const at =
  (place: number): Places =>
  () => [place];

/** A moment closure or an outside solver may have only the flux along the box. */
export const hasFluxVectors = (own?: LateState): boolean =>
  HELICITIES.some((_, h) => Number.isFinite(own?.values[fluxPart(0, h)]));
const fluxPlaces =
  (h: number): Places =>
  (own) =>
    hasFluxVectors(own) ? SPACE.map((axis) => fluxPart(axis, h)) : [2 + h];

/** The metric of some late means. A vector counts by its length, and of several the largest in size counts. */
function metricOf(name: string, quantities: Places[], stateOf = oneShot): BoxMetric {
  const isError = ALL_METRICS.get(name)?.kind === "error";
  const involved = ({ own, reference }: BoxSubject): (LateState | undefined)[] =>
    isError ? [stateOf(own), reference.late] : [stateOf(own)];
  const partsOf = (subject: BoxSubject): { value: number; bar: number }[][] => {
    const [own, truth] = involved(subject);
    const meanOf = (state: LateState | undefined, i: number): number => state?.values[i] ?? Number.NaN;
    return quantities.map((places) =>
      places(own).map((i) => ({
        value: meanOf(own, i) - (isError ? meanOf(truth, i) : 0),
        bar: (own?.bars[i] ?? 0) + (truth?.bars[i] ?? 0),
      })),
    );
  };
  /** With every part moved by this many of its bars. A single part may pass through 0, and a length may not. */
  const sizeOf = (all: ReturnType<typeof partsOf>, bars: number): number =>
    largest(
      all.map((parts) => {
        const sizes = parts.map(({ value, bar }) => Math.abs(value) + (bars && bars * bar));
        return sizes.length > 1 ? Math.hypot(...sizes.map((size) => Math.max(0, size))) : sizes[0];
      }),
    );
  return like(name, {
    of(subject) {
      const parts = partsOf(subject);
      return parts.flat().length > 1 ? sizeOf(parts, 0) : parts[0][0].value;
    },
    ownBar(subject) {
      const parts = partsOf(subject);
      const [least, size, most] = [-1, 0, 1].map((bars) => sizeOf(parts, bars));
      return {
        uncertainty: Math.max(most - size, size - least),
        settled: involved(subject).every((state) => state?.doubts.length === 0),
      };
    },
  });
}

/** Of a model: the most that any flavour's lepton number changes, over the number of all species. */
function leptonChange({ own }: BoxSubject): number {
  if (!own.mixing) return (ALL_METRICS.get("lepton_number_drift") as BoxMetric).of({ own } as BoxSubject);
  const [{ N: start }, { N: late }] = [startingState(own.problem), own.mixing.answer];
  const changes = start[0].map((_, k) => Math.abs(late[0][k] - late[1][k] - (start[0][k] - start[1][k])));
  return largest(changes) / start.flat().reduce((sum, n) => sum + n);
}

const [NUMBERS, FLUXES] = [at, fluxPlaces].map((places) => HELICITIES.map((_, h) => places(h)));

export const MEAN_METRICS: BoxMetric[] = Object.entries({ number_ratio: NUMBERS, flux: FLUXES }).flatMap(
  ([what, both], k) => [
    ...HELICITIES.flatMap((helicity, h) => [
      metricOf(`mean_${what}_${helicity}`, [at(2 * k + h)]),
      metricOf(`mean_${what}_error_${helicity}`, [both[h]]),
    ]),
    metricOf(`mean_${what}_error`, both),
  ],
);

/** The late flux in the suite's axes. Only a case on the sphere has these. */
export const FLUX_VECTOR_METRICS: BoxMetric[] = HELICITIES.flatMap((helicity, h) =>
  SPACE.map((axis) => ({
    ...metricOf(`mean_flux_${AXIS_NAMES[axis]}_${helicity}`, [at(fluxPart(axis, h))]),
    isGivenBy: ({ late }) => hasFluxVectors(late),
  })),
);

const RELAXED_METRICS: BoxMetric[] = [
  ...HELICITIES.map((helicity, h) => metricOf(`relaxed_number_ratio_${helicity}`, [NUMBERS[h]], relaxed)),
  metricOf("relaxed_number_ratio_error", NUMBERS, relaxed),
  metricOf("relaxed_flux_error", FLUXES, relaxed),
].map((metric) => ({ ...metric, isGivenBy: ({ mixing }) => mixing?.relaxed !== undefined }));

const EXACT = { uncertainty: 0, settled: true };
const givesRate = ({ mixing }: BoxObservables): boolean => mixing?.answer.rate !== undefined;
const rateOf = ({ mixing, theory }: BoxObservables): number =>
  mixing?.answer.rate ?? theory?.fastest.growthRatePerS ?? Number.NaN;

/** 1 if a model invents a crossing, and -1 if it misses one. Its rate says whether it sees one, or else its change. */
export function crossingError({
  own: { mixing },
  reference: { theory },
}: Omit<BoxSubject, "settings">): number {
  if (!mixing || !theory || !("crossingDepth" in theory)) return Number.NaN;
  const { rate } = mixing.answer;
  return Number(rate === undefined ? mixing.isChanged : rate > 0) - Number(theory.crossingDepth > 0);
}

export const LATE_METRICS: ReadonlyMap<string, BoxMetric> = new Map(
  [
    like("growth_rate_per_s", {
      of: ({ own }) => rateOf(own),
      ownBar: ({ own }) => (own.mixing ? EXACT : rateBar(own)),
      isGivenBy: (own) => (own.mixing ? givesRate(own) : !closureTheoryOf(own)),
    }),
    ...["fastest_wavelength_cm", "crossing_depth"].map((name) => like(name, { ofReference: true })),
    ...MEAN_METRICS,
    ...FLUX_VECTOR_METRICS,
    ...RELAXED_METRICS,
    like("growth_rate_error_per_s", {
      of: ({ own, reference }) => rateOf(own) - rateOf(reference),
      ownBar: ({ reference }) => rateBar(reference),
      isGivenBy: givesRate,
    }),
    like("crossing_error", {
      of: crossingError,
      ownBar: () => EXACT,
      isGivenBy: ({ mixing }) => Boolean(mixing),
    }),
    like("lepton_number_drift", { of: leptonChange }),
    like("time_s", {}),
  ].map((metric) => [metric.name, metric]),
);
