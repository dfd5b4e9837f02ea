import type { Case } from "../suite/case.ts";
import { FASTEST_FALL, type Facets, type Ladder } from "./certify.ts";
import type { Digest } from "./digest.ts";
import type { Measurement, Metric, Status } from "./metric.ts";
import { metricScale } from "./metrics.ts";
import { orNull } from "./series.ts";

/** A solver's solves, and those of the reference that it is read against. */
export interface Evidence {
  solver: string;
  /** Absent for the reference itself. */
  own?: Digest;
  /** A closure's solve with tighter steps. */
  ownCheck?: Digest;
  /** Its solve on the finer energy grid. */
  ownFiner?: Digest;
  twin?: Digest;
  reference?: Digest;
  ladder?: Ladder;
  /** Of the reference and the solver's own check together. */
  facets: Facets;
}

/** The energy grid's error is first order in its spacing, so halving it shows half of the error. */
const ENERGY_FACTOR = 2;

/** Equal where both are NaN, and infinitely far where only one is. */
function apart(a: number, b: number): number {
  if (Number.isNaN(a) || Number.isNaN(b))
    return Number.isNaN(a) && Number.isNaN(b) ? 0 : Number.POSITIVE_INFINITY;
  return Math.abs(a - b);
}

/** A metric's value, and its uncertainty from taking it again with each rung and check in turn. */
export function measure(metric: Metric, item: Case, evidence: Evidence): Measurement {
  const { solver, own, ownCheck, ownFiner, twin, reference, ladder, facets } = evidence;
  const take = (mine: Digest | undefined, theirs: Digest | undefined): number => {
    const against = metric.kind === "error" ? theirs : mine;
    return mine && against
      ? metric.of({ own: mine, reference: against, twin, settings: item.compare })
      : Number.NaN;
  };
  const withReference = (rung: Digest | undefined): number => take(own ?? rung, rung);
  const value = withReference(reference);
  let status: Status = metric.facet ? facets[metric.facet] : "unchecked";
  const row = { solver, metric: metric.name, value: orNull(value), unit: metric.unit };
  if (!ladder || metric.kind === "cost")
    return { ...row, uncertainty: null, reference_status: status, numerical: null };

  const [low, middle] = ladder.rungs.slice(0, 2).map(withReference);
  const looser = withReference(ladder.looserSteps);
  const finer = ladder.finerEnergies
    ? take(ownFiner ?? own ?? ladder.finerEnergies, ladder.finerEnergies)
    : middle;
  const ownSteps = ownCheck ? 2 * apart(take(ownCheck, reference), value) : 0;
  const lastRung = apart(middle, value);
  const scale = metricScale(metric, item.problem);
  if (status === "converged" && Math.max(lastRung, ownSteps / 2) > item.reference.accuracy * scale)
    status = "statistical";

  let numerical: number;
  let uncertainty: number;
  if (status === "statistical" || status === "unconverged") {
    // The solves are samples of a scatter, not a sequence. The lowest may lack what the others have.
    const spread = (...values: number[]): number =>
      2 * Math.max(...values.map((other) => apart(other, value)));
    const lowest = Number.isNaN(low) ? value : low;
    numerical = spread(facets.final === "converged" ? value : lowest, middle, looser) + ownSteps;
    uncertainty = Math.max(numerical, spread(finer) + ownSteps);
  } else {
    const firstRung = apart(low, middle);
    numerical =
      Math.max(lastRung, Number.isFinite(firstRung) ? firstRung / FASTEST_FALL : 0) +
      apart(looser, middle) +
      ownSteps;
    uncertainty = numerical + ENERGY_FACTOR * apart(finer, middle);
  }
  const spacing = own ? (metric.resolution?.(own) ?? 0) : 0;
  [numerical, uncertainty] = [numerical + spacing, uncertainty + spacing];
  // Solves that disagree on whether something exists settle nothing about it.
  if (!Number.isFinite(uncertainty) && metric.facet) status = "unconverged";
  const exists = row.value !== null;
  return {
    ...row,
    uncertainty: exists ? orNull(uncertainty) : null,
    reference_status: status,
    numerical: exists ? orNull(numerical) : null,
  };
}
