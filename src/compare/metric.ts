import type { CompareSettings } from "../suite/case.ts";
import { type Digest, HELICITIES } from "./digest.ts";

export type Status = "converged" | "statistical" | "unconverged" | "unchecked";

/**
 * What a metric rests on, each of which converges at its own pace: the onset, averages over radius or
 * energy, the final state with the curves in the mean square, and the curves at every point.
 */
export type Facet = "onset" | "average" | "final" | "curve";

export interface Subject {
  own: Digest;
  /** For a metric that is not an error, the same as `own`. */
  reference: Digest;
  /** The same solver in the case that `compare.twin` names. */
  twin?: Digest;
  settings: CompareSettings;
}

export interface Metric {
  name: string;
  unit: "" | "km" | "MeV" | "rad" | "s";
  /** A `value` is the solver's own, an `error` is against the reference, and a `flaw` should be zero. */
  kind: "value" | "error" | "flaw" | "cost";
  facet?: Facet;
  /** What adds to its uncertainty whatever the checks show: the spacing of samples, or a threshold that is grazed. */
  resolution?(subject: Subject, value: number): number;
  /** The least that a change between two solves counts as. The values alone can agree by luck. */
  gap?(a: Digest, b: Digest): number;
  /** NaN where it does not exist. */
  of(subject: Subject): number;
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

/** A metric for neutrinos and for antineutrinos. `*` in the name takes `nu` and `nubar`. */
export function perHelicity(
  template: Omit<Metric, "of">,
  of: (subject: Subject, helicity: number) => number,
  more?: (helicity: number) => Pick<Metric, "gap" | "resolution">,
): Metric[] {
  return HELICITIES.map((label, helicity) => ({
    ...template,
    ...more?.(helicity),
    name: template.name.replace("*", label),
    of: (subject) => of(subject, helicity),
  }));
}

const RANK: Status[] = ["converged", "statistical", "unchecked", "unconverged"];

export function worst(...statuses: Status[]): Status {
  return RANK[Math.max(...statuses.map((status) => RANK.indexOf(status)))];
}
