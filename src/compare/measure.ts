import { apart, orNull } from "../numerics/series.ts";
import type { Case } from "../suite/case.ts";
import type { Ladder } from "./error-bar.ts";
import { errorBar, gridPair, ladderChanges } from "./error-bar.ts";
import type { Convergence, Measurement, Metric, Status, Subject } from "./metric.ts";
import { worst } from "./metric.ts";

/** A solver's solves, and those of the reference that it is read against. */
export interface Evidence {
  solver: string;
  /** Absent for the reference itself. */
  own?: unknown;
  /** A closure's solve with tighter steps. */
  ownCheck?: unknown;
  /** Its solve on the finer grid. */
  ownFiner?: unknown;
  /** Its solve from the reference's start, where that is later. */
  ownLater?: unknown;
  twin?: unknown;
  reference?: unknown;
  ladder?: Ladder;
  /** How far the reference and the solver's own check have converged, taken together. */
  convergence: Convergence;
  /** The same, leaving out the check on the finer grid. */
  onGrid: Convergence;
}

/** The least share of a grid's shift in the reference's onset that a solver's onset is taken not to follow. */
const UNSHARED = 0.25;

/** A solver's solve, and the reference's that it is read against. */
type Pair = [own: unknown, reference: unknown];

/** A metric's value, and its uncertainty from taking it again with each rung and check in turn. `scale` is its range. */
export function measure(metric: Metric, scale: number, item: Case, evidence: Evidence): Measurement {
  const { solver, own, ownCheck, ownFiner, ownLater, twin, reference, ladder, convergence, onGrid } =
    evidence;
  const isError = metric.kind === "error";
  const subject = ([mine, theirs]: Pair): Subject => ({
    own: mine,
    reference: isError ? theirs : mine,
    twin,
    settings: item.compare,
  });
  const [mine, theirs] = [own ?? reference, isError ? reference : (reference ?? own)];
  const value = mine && theirs ? metric.of(subject([mine, theirs])) : Number.NaN;
  let status: Status = metric.feature ? convergence[metric.feature] : "unchecked";
  if (ownCheck && metric.escapes?.(ownCheck)) status = worst(status, "unchecked");
  const row = { solver, metric: metric.name, value: orNull(value), unit: metric.unit };
  if (metric.ownBar && mine && theirs && item.reference.certify) {
    const { uncertainty, settled } = metric.ownBar(subject([mine, theirs]));
    const bar = row.value === null ? null : orNull(uncertainty);
    return {
      ...row,
      uncertainty: bar,
      reference_status: settled ? "converged" : "unconverged",
      numerical: bar,
    };
  }
  if (!ladder || !mine || !theirs || metric.kind === "cost")
    return { ...row, uncertainty: null, reference_status: status, numerical: null };

  const gap = (a: unknown, b: unknown): number => (a === b ? 0 : metric.gap?.(a, b) || 0);
  const change = (from: Pair, to: Pair): number => {
    if (from[0] === to[0] && (!isError || from[1] === to[1])) return 0;
    const least = Math.hypot(gap(from[0], to[0]), isError ? gap(from[1], to[1]) : 0);
    return Math.max(least, apart(metric.of(subject(from)), metric.of(subject(to))));
  };
  const ofReference = (a: unknown, b: unknown, ownAtB = own): number =>
    change([own ?? a, a], [ownAtB ?? b, b]);
  const ofOwn = (other?: unknown): number => (other ? change([mine, theirs], [other, theirs]) : 0);
  // An onset nears its limit unevenly, so one change can be small by coincidence. The reference's is a second sample.
  // In an error, most of that shift is common to both onsets.
  const [coarse, fine] = gridPair(ladder);
  const isOnset = metric.feature === "onset" && metric.kind !== "violation";
  const shift = (isOnset && orNull(change([coarse, coarse], [isError ? coarse : fine, fine]))) || 0;
  const sharedByOnsets = isError ? UNSHARED * shift : shift;
  const changes = {
    ...ladderChanges(ladder, ofReference),
    grid: Math.max(ofReference(coarse, fine, ownFiner ?? own), sharedByOnsets),
    ownSteps: ofOwn(ownCheck),
  };

  const bar = errorBar(
    changes,
    ladder,
    metric.feature !== undefined && onGrid[metric.feature] !== "converged",
  );
  const spacing = metric.resolution?.(subject([mine, theirs]), value) ?? 0;
  const lateStart = isError && ownLater ? apart(value, metric.of(subject([ownLater, theirs]))) : 0;
  const width = bar.uncertainty + spacing + lateStart + ladder.floor * scale;
  // An event whose bar reaches past the end may not happen in the case at all. Two onsets can get there together.
  const room = metric.room?.(subject([mine, theirs]), value) ?? Number.NaN;
  const uncertainty = width + (isError ? 2 * shift : 0) > room ? Number.POSITIVE_INFINITY : width;

  const bound = item.reference.accuracy * scale;
  if (
    status === "converged" &&
    Math.max(changes.lastRung, changes.opinion, ...changes.variations, changes.ownSteps) > bound
  )
    status = "statistical";
  // Solves that disagree on whether something exists settle nothing about it.
  if (!Number.isFinite(uncertainty) && metric.feature) status = "unconverged";
  const exists = row.value !== null;
  return {
    ...row,
    uncertainty: exists ? orNull(uncertainty) : null,
    reference_status: status,
    numerical: exists ? orNull(bar.numerical + spacing) : null,
  };
}
