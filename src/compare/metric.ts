import { HELICITIES } from "../physics/species.ts";
import type { SolverKind } from "../suite/case.ts";
export type Status = "converged" | "statistical" | "unconverged" | "unchecked";

/**
 * What a metric rests on, each of which converges at its own pace: the onset, averages, the
 * final state with the curves in the mean square, and the curves at every point.
 */
export type Feature = "onset" | "average" | "final" | "curve";

/** The status of each. */
export type Convergence = Record<Feature, Status>;

/** `O` is what a testbed observes of a solution, and `S` its settings under `compare`. */
export interface Subject<O = unknown, S = unknown> {
  own: O;
  /** For a metric that is not an error, the same as `own`. */
  reference: O;
  /** The same solver in the case that `compare.twin` names. */
  twin?: O;
  settings: S;
}

export interface Metric<O = unknown, S = unknown> {
  name: string;
  unit: string;
  /** A `value` is the solver's own, an `error` is against the reference, and a `violation` should be zero. */
  kind: "value" | "error" | "violation" | "cost";
  feature?: Feature;
  /** It is of the case itself, so only the reference reports it. */
  ofReference?: boolean;
  /** Only an outside solver has it. */
  ofOutside?: boolean;
  /** For a metric that not every solver has. One that lacks it gets no row. */
  isGivenBy?(own: O): boolean;
  /** The reference's metric that this value should equal, if it has another name. */
  aimsAt?: string;
  /** What adds to its uncertainty whatever the checks show: the spacing of samples, or a threshold that is grazed. */
  resolution?(subject: Subject<O, S>, value: number): number;
  /** The least that a change between two solves counts as. The values alone can agree by coincidence. */
  gap?(a: O, b: O): number;
  /** For an event that a case may end before: how far the end is beyond it. NaN if there is no event. */
  room?(subject: Subject<O, S>, value: number): number;
  /** Whether a closure's step check cannot see what this metric measures, which leaves it unchecked. */
  escapes?(check: O): boolean;
  /** For a metric that rests on no solve of the ladder: its own error bar, and whether it has converged. */
  ownBar?(subject: Subject<O, S>): { uncertainty: number; settled: boolean };
  /** NaN where it does not exist. */
  of(subject: Subject<O, S>): number;
}

/** One metric of one solver, as metrics.arrow and summary.json hold it. */
export interface Measurement {
  solver: string;
  metric: string;
  value: number | null;
  uncertainty: number | null;
  unit: string;
  reference_status: Status;
  /** The part of the uncertainty that two runs on the same grids need not share: angles and steps. */
  numerical: number | null;
}

/** Declares metrics of one kind. A metric has no unit unless `more` gives one. */
export const declaring =
  <O, S>(kind: Metric["kind"]) =>
  (name: string, feature: Feature, of: Metric<O, S>["of"], more?: Partial<Metric<O, S>>): Metric<O, S> => ({
    name,
    unit: "",
    kind,
    feature,
    of,
    ...more,
  });

/** A metric for neutrinos and then for antineutrinos. `h` is 0 or 1, and `nu` is "nu" or "nubar". */
export const forBoth = <M>(make: (nu: string, h: number) => M): M[] => HELICITIES.map(make);

const RANK: Status[] = ["converged", "statistical", "unchecked", "unconverged"];

export function worst(...statuses: Status[]): Status {
  return RANK[Math.max(...statuses.map((status) => RANK.indexOf(status)))];
}

/** A testbed's metrics by name, the solver's own first. */
export type Metrics<O = unknown, S = unknown> = ReadonlyMap<string, Metric<O, S>>;

/** The reference has no errors. */
export function metricsFor<O, S>(metrics: Metrics<O, S>, kind: SolverKind): Metric<O, S>[] {
  return [...metrics.values()].filter((metric) =>
    metric.ofOutside
      ? kind === "outside"
      : kind === "reference"
        ? metric.kind !== "error"
        : !metric.ofReference,
  );
}

/** How bad a value of an error metric is. A later parting is the better one, and none the best. */
export function badness(metric: string, value: number | null): number | null {
  if (metric.includes("parting_")) return value === null ? Number.NEGATIVE_INFINITY : -value;
  return value === null ? null : Math.abs(value);
}
