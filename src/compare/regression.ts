import { describeFailure } from "../failure.ts";
import { formatNumber } from "../format.ts";
import type { Testbeds } from "../suite/case.ts";
import { REFERENCE } from "../suite/case.ts";
import type { Comparator, Curves } from "./comparator.ts";
import type { Lookup } from "./criterion.ts";
import {
  changedInputs,
  describeInputChange,
  differingInputs,
  inputChanges,
  wasEdited,
} from "./input-changes.ts";
import { badness, type Measurement, type Metric, worst } from "./metric.ts";
import type { CaseRecord, SolverRecord } from "./records.ts";
import type { Curve } from "./thinning.ts";
import { isSample, ownScatter, spansRange, stretchTolerance, toleranceOf } from "./tolerance.ts";
import { lookupIn } from "./verdict.ts";

export type Change = "unchanged" | "improved" | "regressed" | "inputs changed" | "new" | "missing" | "failed";

export interface MovedMetric {
  metric: string;
  before: number | null;
  after: number | null;
  tolerance: number;
  change: "improved" | "regressed";
}

/** How much of a solve a comparison could have caught a change in. */
export interface Guard {
  /** Of the metrics that exist in the run, costs aside: how many have a tolerance that can be exceeded. */
  metrics: number;
  /** The names of the others. */
  unguarded: string[];
  /** How far the curves are guarded point by point, and what share of their length that is. */
  curves: { to: number; unit: string; share: number } | null;
  /** Whether the envelope of the whole curves is guarded. Absent from older runs. */
  envelope?: boolean;
}

export interface SolverChange {
  case: string;
  solver: string;
  change: Change;
  /** How many metrics were compared. */
  compared: number;
  /** Absent if nothing was solved to compare. */
  guard?: Guard;
  moved: MovedMetric[];
  remarks: string[];
  /** The earlier curves, nu and nubar. */
  old_curves: Curve[] | null;
}

export interface Regression {
  /** What the run is compared with. */
  against: { label: string; created: string; commit: string | null };
  passed: boolean;
  solvers: SolverChange[];
}

/** Changes that do not fail a check. */
export const PASSING: Change[] = ["unchanged", "improved", "new"];

/**
 * A solver's own value improves by nearing the reference's. The reference's can only have changed. To lack
 * what the reference has, or to have what it lacks, is as far from it as can be.
 */
function direction(
  metric: Metric,
  before: Measurement,
  after: Measurement,
  findOld: Lookup,
): MovedMetric["change"] {
  if (before.solver === REFERENCE) return "regressed";
  const target = findOld(REFERENCE, metric.name)?.value ?? null;
  const bad = ({ value }: Measurement): number => {
    if (metric.kind !== "value") return badness(metric.name, value) ?? Number.POSITIVE_INFINITY;
    if (value === null || target === null) return value === target ? 0 : Number.POSITIVE_INFINITY;
    return Math.abs(value - target);
  };
  return bad(after) < bad(before) ? "improved" : "regressed";
}

/** Each curve's worst point on the guarded stretch, if it moved. Null if the two have no points in common. */
function movedCurves(
  curves: Curves,
  before: SolverRecord,
  after: SolverRecord,
): Omit<MovedMetric, "change">[] | null {
  const [then, now] = [before.stretch, after.stretch];
  if (!then?.x.length || !now || inputChanges(then.x, now.x).length) return null;
  const tolerance = stretchTolerance(before);
  return then.y.flatMap((old, k) => {
    const gaps = old.map((value, i) => {
      const other = now.y[k][i];
      if (value === null || other === null) return value === other ? 0 : Number.POSITIVE_INFINITY;
      return Math.abs(other - value);
    });
    const at = gaps.indexOf(Math.max(...gaps));
    const metric = `${curves.y[k]} at ${formatNumber(then.x[at], 5)} ${curves.unit}`;
    return gaps[at] > tolerance ? [{ metric, before: old[at], after: now.y[k][at], tolerance }] : [];
  });
}

function compareResults(
  comparator: Comparator,
  old: CaseRecord,
  now: CaseRecord,
  earlier: SolverRecord,
  later: SolverRecord,
): Pick<SolverChange, "compared" | "moved" | "guard"> {
  const findOld = lookupIn(old.metrics);
  const moved: MovedMetric[] = [];
  const guard: Guard = { metrics: 0, unguarded: [], curves: null };
  let compared = 0;
  for (const after of now.metrics.filter(({ solver }) => solver === later.name)) {
    const [metric, before] = [comparator.metrics.get(after.metric), findOld(later.name, after.metric)];
    if (!metric) continue;
    const tolerance = before ? toleranceOf(comparator, before, old, now.inputs.tolerances) : null;
    if (metric.kind !== "cost" && after.value !== null) {
      if (tolerance === null || spansRange(comparator, tolerance, metric, old))
        guard.unguarded.push(metric.name);
      else guard.metrics++;
    }
    if (!before || tolerance === null) continue;
    compared++;
    const isGiven = Object.hasOwn(now.inputs.tolerances ?? {}, metric.name);
    const allowed = isGiven ? tolerance : Math.max(tolerance, ownScatter(after, metric, old));
    const same =
      before.value === null || after.value === null
        ? before.value === after.value
        : Math.abs(after.value - before.value) <= allowed;
    if (same) continue;
    const change = direction(metric, before, after, findOld);
    moved.push({ metric: metric.name, before: before.value, after: after.value, tolerance: allowed, change });
  }
  const curves = movedCurves(comparator.curves, earlier, later);
  if (curves && earlier.stretch) {
    // One point says little of the direction, so it goes the way of the metrics.
    const better = moved.length > 0 && moved.every(({ change }) => change === "improved");
    for (const curve of curves) moved.push({ ...curve, change: better ? "improved" : "regressed" });
    const { x, y, share } = earlier.stretch;
    compared += y.length;
    guard.curves = { to: x[x.length - 1], unit: comparator.curves.unit, share };
  }
  return { compared, moved, ...(later.state === "solved" && { guard }) };
}

function fallsOf(before: SolverRecord, after: SolverRecord): string[] {
  const falls = (["status", "certified"] as const).flatMap((key) => {
    const [was = "unchecked", is = "unchecked"] = [before[key], after[key]];
    return [was, is].includes("unchecked") || was === worst(was, is) ? [] : [`It was ${was}, and is ${is}.`];
  });
  return [...new Set(falls)];
}

/**
 * Whether a few samples of a chaos agree is itself a matter of chance, so a fall in their status is no evidence
 * of a change. The onset comes before the chaos, and a fall in its status is.
 */
function mayFallByChance(
  { metrics }: Comparator,
  old: CaseRecord,
  now: CaseRecord,
  before: SolverRecord,
): boolean {
  const [wasAdrift, isAdrift] = [old, now].map(
    (record) =>
      record.metrics.find(
        ({ solver, metric }) => solver === before.name && metrics.get(metric)?.feature === "onset",
      )?.reference_status === "unconverged",
  );
  return isSample(before, old) && (wasAdrift || !isAdrift);
}

function compareSolver(
  comparators: Testbeds<Comparator>,
  id: string,
  solver: string,
  old: CaseRecord | undefined,
  now: CaseRecord | undefined,
): SolverChange {
  const named = (record?: CaseRecord): SolverRecord | undefined =>
    record?.solvers.find(({ name }) => name === solver);
  const [before, after] = [named(old), named(now)];
  const base = { case: id, solver, compared: 0, moved: [], remarks: [], old_curves: before?.curves ?? null };
  if (!now || !after)
    return { ...base, change: "missing", remarks: ["It is in the baseline, but not in this run."] };
  if (after.state === "failed")
    return { ...base, change: "failed", remarks: after.failure ? [describeFailure(after.failure)] : [] };
  if (!old || !before)
    return {
      ...base,
      change: "new",
      remarks: ["It is not in the baseline, so it is not checked. Run bless to add it."],
    };
  const comparator = comparators(now.inputs);
  if (comparator !== comparators(old.inputs))
    return { ...base, old_curves: null, change: "inputs changed", remarks: ["It was of another testbed."] };
  const found = { ...base, ...compareResults(comparator, old, now, before, after) };
  const changes = changedInputs(comparator, old, now, solver);
  if (changes.length) return { ...found, change: "inputs changed", remarks: changes.slice(0, 10) };
  if (before.state !== after.state) {
    return {
      ...found,
      change: after.state === "solved" ? "improved" : "regressed",
      remarks: [`It was ${before.state}, and is ${after.state}.`],
    };
  }
  const falls = fallsOf(before, after);
  const byChance = falls.length > 0 && mayFallByChance(comparator, old, now, before);
  const remarks = byChance ? [] : falls;
  const [was, is] = [before, after].map(({ method = REFERENCE }) => method);
  if (was !== is) remarks.push(`It was the ${was} result, and is the ${is} result.`);
  if (!remarks.length && !found.moved.length) {
    const excused = falls.map((fall) => `${fall} Rounding alone can do that to a chaotic solve.`);
    return { ...found, change: "unchanged", remarks: excused };
  }
  if (!remarks.length && found.moved.every(({ change }) => change === "improved")) {
    if (wasEdited(old, now, solver)) return { ...found, change: "improved" };
    remarks.push(
      "It moved towards the reference. But it is built in or its source is unchanged, so a bug may have moved it. If the change is meant, bless again.",
    );
  }
  const added = differingInputs(old, now, solver).map(describeInputChange);
  if (added.length) remarks.push(`The baseline predates some inputs (${added.join("; ")}).`);
  return { ...found, change: "regressed", remarks };
}

/** Compares each solver of each case with an earlier record of it. */
export function compareRecords(
  comparators: Testbeds<Comparator>,
  old: CaseRecord[],
  now: CaseRecord[],
  against: Regression["against"],
): Regression {
  const ids = [...new Set([...now, ...old].map(({ id }) => id))];
  const byId = [old, now].map((records) => new Map(records.map((record) => [record.id, record])));
  const solvers = ids.flatMap((id) => {
    const [before, after] = byId.map((records) => records.get(id));
    const names = new Set([...(after?.solvers ?? []), ...(before?.solvers ?? [])].map(({ name }) => name));
    return [...names].map((name) => compareSolver(comparators, id, name, before, after));
  });
  return { against, passed: solvers.every(({ change }) => PASSING.includes(change)), solvers };
}
