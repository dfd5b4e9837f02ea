import { describeFailure } from "../failure.ts";
import { REFERENCE, type Testbeds } from "../suite/case.ts";
import type { Comparator } from "./comparator.ts";
import { compareCurves } from "./curve-changes.ts";
import { changedInputs, describeInputChange, differingInputs, wasEdited } from "./input-changes.ts";
import { worst } from "./metric.ts";
import { compareMetrics, type MovedMetric } from "./metric-changes.ts";
import { rangeFaults } from "./physical-range.ts";
import type { CaseRecord, SolverRecord } from "./records.ts";
import type { Curve } from "./thinning.ts";
import { isSample } from "./tolerance.ts";

export type Change = "unchanged" | "improved" | "regressed" | "inputs changed" | "new" | "missing" | "failed";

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
  /** For a row that stands for states of a table with `keep: summary`: how many. Its `case` is then the table's. */
  states?: number;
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

/** What a run is compared with, as the remarks name it. */
type Earlier = "baseline" | "earlier run";

/** Changes that do not fail a check. */
export const PASSING: Change[] = ["unchanged", "improved", "new"];

/** Whether a change in the solver's numbers could have been caught at all. */
export function isGuarded({ guard }: SolverChange): boolean {
  return Boolean(guard && (guard.metrics || guard.curves || guard.envelope));
}

/** `faults` fail the check whichever way the values moved. */
function compareResults(
  comparator: Comparator,
  old: CaseRecord,
  now: CaseRecord,
  before: SolverRecord,
  after: SolverRecord,
): Pick<SolverChange, "compared" | "moved" | "guard"> & { faults: string[] } {
  if (after.state !== "solved") return { compared: 0, moved: [], faults: [] };
  const metrics = compareMetrics(comparator, old, now, after.name);
  const curves = compareCurves(comparator, old, before, after);
  const faults = [...rangeFaults(comparator, now, after.name, old), ...curves.faults, ...metrics.faults];
  // One point says little of the direction, so it goes the way of the metrics.
  const better =
    curves.nearsReference &&
    metrics.moved.length > 0 &&
    metrics.moved.every(({ change }) => change === "improved");
  const moved = [
    ...metrics.moved,
    ...curves.moved.map((move): MovedMetric => ({ ...move, change: better ? "improved" : "regressed" })),
  ];
  const { stretch } = before;
  const withheld = now.metrics.filter(
    ({ solver, metric }) => solver === after.name && comparator.metrics.get(metric)?.kind !== "cost",
  );
  return {
    compared: metrics.compared + (curves.pointwise || curves.envelope ? comparator.curves.y.length : 0),
    // A value of an unsound result can near the reference's only by chance.
    moved: faults.length ? moved.map((move) => ({ ...move, change: "regressed" })) : moved,
    faults,
    guard: {
      metrics: metrics.guarded,
      // Metrics that are all withheld must not read as a solve that is checked in full.
      unguarded: metrics.guarded ? metrics.unguarded : withheld.map(({ metric }) => metric),
      curves:
        curves.pointwise && stretch
          ? { to: stretch.x[stretch.x.length - 1], unit: comparator.curves.unit, share: stretch.share }
          : null,
      envelope: curves.envelope,
    },
  };
}

function fallsOf(before: SolverRecord, after: SolverRecord): string[] {
  const falls = (["status", "certified"] as const).flatMap((key) => {
    const [was = "unchecked", is = "unchecked"] = [before[key], after[key]];
    return [was, is].includes("unchecked") || was === worst(was, is) ? [] : [`It was ${was}, and is ${is}.`];
  });
  return [...new Set(falls)];
}

function compareSolver(
  comparators: Testbeds<Comparator>,
  id: string,
  solver: string,
  old: CaseRecord | undefined,
  now: CaseRecord | undefined,
  earlier: Earlier,
): SolverChange {
  const advice = (text: string): string => (earlier === "baseline" ? ` ${text}` : "");
  const named = (record?: CaseRecord): SolverRecord | undefined =>
    record?.solvers.find(({ name }) => name === solver);
  const [before, after] = [named(old), named(now)];
  const base = { case: id, solver, compared: 0, moved: [], remarks: [], old_curves: before?.curves ?? null };
  if (!now || !after)
    return { ...base, change: "missing", remarks: [`It is in the ${earlier}, but not in this run.`] };
  if (after.state === "failed")
    return { ...base, change: "failed", remarks: after.failure ? [describeFailure(after.failure)] : [] };
  const comparator = comparators(now.inputs);
  if (!old || !before) {
    const faults = rangeFaults(comparator, now, solver);
    const absent = `It is not in the ${earlier}`;
    if (faults.length)
      return { ...base, change: "regressed", remarks: [`${absent}, but it has blown up.`, ...faults] };
    const remark = `${absent}, so it is not checked.${advice("Run bless to add it.")}`;
    return { ...base, change: "new", remarks: [remark] };
  }
  if (comparator !== comparators(old.inputs))
    return { ...base, old_curves: null, change: "inputs changed", remarks: ["It was of another testbed."] };
  const { faults, ...results } = compareResults(comparator, old, now, before, after);
  const found = { ...base, ...results };
  const changes = changedInputs(comparator, old, now, solver);
  if (changes.length) return { ...found, change: "inputs changed", remarks: changes.slice(0, 10) };
  if (before.state !== after.state) {
    return {
      ...found,
      change: after.state === "solved" && !faults.length ? "improved" : "regressed",
      remarks: [`It was ${before.state}, and is ${after.state}.`, ...faults],
    };
  }
  const falls = fallsOf(before, after);
  // Whether a few samples of a chaos agree is itself a matter of chance, so a fall in their status is no evidence.
  const remarks = isSample(before, old) && !faults.length ? [] : [...falls, ...faults];
  const [was, is] = [before, after].map(({ method = REFERENCE }) => method);
  if (was !== is) remarks.push(`It was the ${was} result, and is the ${is} result.`);
  if (!remarks.length && !found.moved.length) {
    const excused = falls.map((fall) => `${fall} Rounding alone can do that to a chaotic solve.`);
    return { ...found, change: "unchanged", remarks: excused };
  }
  if (!remarks.length && found.moved.every(({ change }) => change === "improved")) {
    if (wasEdited(old, now, solver)) return { ...found, change: "improved" };
    remarks.push(
      `It moved towards the reference. But it is built in or its source is unchanged, so a bug may have moved it.${advice("If the change is meant, bless again.")}`,
    );
  }
  const added = differingInputs(old, now, solver).map(describeInputChange);
  if (added.length) remarks.push(`The ${earlier} predates some inputs (${added.join("; ")}).`);
  return { ...found, change: "regressed", remarks };
}

/** A row for each solver that either record of a case has. */
export function compareCase(
  comparators: Testbeds<Comparator>,
  id: string,
  old: CaseRecord | undefined,
  now: CaseRecord | undefined,
  earlier: Earlier = "baseline",
): SolverChange[] {
  const names = new Set([...(now?.solvers ?? []), ...(old?.solvers ?? [])].map(({ name }) => name));
  return [...names].map((name) => compareSolver(comparators, id, name, old, now, earlier));
}

/** Compares each solver of each case with an earlier record of it. */
export function compareRecords(
  comparators: Testbeds<Comparator>,
  old: CaseRecord[],
  now: CaseRecord[],
  against: Regression["against"],
  earlier: Earlier = "baseline",
): Regression {
  const ids = [...new Set([...now, ...old].map(({ id }) => id))];
  const byId = [old, now].map((records) => new Map(records.map((record) => [record.id, record])));
  const solvers = ids.flatMap((id) =>
    compareCase(comparators, id, byId[0].get(id), byId[1].get(id), earlier),
  );
  return regressionOf(against, solvers);
}

export function regressionOf(against: Regression["against"], solvers: SolverChange[]): Regression {
  // A check of nothing but new solvers could not have failed.
  const passed =
    solvers.every(({ change }) => PASSING.includes(change)) && solvers.some(({ change }) => change !== "new");
  return { against, passed, solvers };
}

/** How many solves some rows stand for. */
export function countSolves(rows: SolverChange[]): number {
  return rows.reduce((sum, { states = 1 }) => sum + states, 0);
}
