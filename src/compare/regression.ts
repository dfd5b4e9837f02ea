import { describeFailure } from "../numerics/failure.ts";
import type { CaseRecord, SolverRecord } from "../store/baseline.ts";
import { REFERENCE } from "../suite/case.ts";
import { POLARIZATION_SCATTER, SCATTER } from "./agreement.ts";
import { inputChanges } from "./input-changes.ts";
import type { Measurement, Metric } from "./metric.ts";
import { badness, METRICS, metricScale } from "./metrics.ts";
import type { Curve } from "./thinning.ts";
import { type Lookup, lookupIn } from "./verdict.ts";

export type Change = "unchanged" | "improved" | "regressed" | "inputs changed" | "new" | "missing" | "failed";

export interface MovedMetric {
  metric: string;
  before: number | null;
  after: number | null;
  tolerance: number;
  change: "improved" | "regressed";
}

export interface SolverChange {
  case: string;
  solver: string;
  change: Change;
  /** How many metrics were compared. */
  compared: number;
  moved: MovedMetric[];
  remarks: string[];
  /** The earlier luminosity ratios, nu and nubar. */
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
/** The least change that counts, in units of a luminosity ratio. */
const FLOOR = 1e-4;
const UNCERTAINTIES = 3;

/** How far a metric may move from its baseline. Null for one that says nothing: a cost, or a point of a chaotic curve. */
export function toleranceOf(
  row: Measurement,
  record: CaseRecord,
  overrides: Record<string, number> = {},
): number | null {
  const metric = METRICS.get(row.metric);
  if (!metric) return null;
  if (Object.hasOwn(overrides, row.metric)) return overrides[row.metric];
  if (metric.kind === "cost") return null;
  const involved = record.solvers.filter(
    ({ name }) => name === row.solver || (metric.kind === "error" && name === REFERENCE),
  );
  const chaotic = involved.some(({ status }) => status === "statistical" || status === "unconverged");
  const numerical = UNCERTAINTIES * (row.numerical ?? 0);
  const size = Math.abs(row.value ?? 0);
  // A flaw at the level of step error moves with every step. It counts once it has grown several-fold.
  if (metric.kind === "flaw") return Math.max(numerical, 3 * size, FLOOR / 10);
  if (metric.facet === "onset")
    return Math.max(
      numerical,
      FLOOR * (metric.unit === "km" ? metricScale(metric, record.inputs.problem) : 1),
    );
  const scatter = involved.reduce((sum, solver) => sum + (solver.scatter ?? 0), 0);
  if (chaotic) {
    // A few solves may agree on an average by luck, so it may move as far as their curves were seen to.
    const usual = metric.name.startsWith("polarization") ? POLARIZATION_SCATTER : SCATTER;
    return metric.facet === "average"
      ? Math.max(numerical, 2 * scatter, usual * record.inputs.reference.accuracy)
      : null;
  }
  // Whether a metric on the edge of existing does so is no news.
  if (row.numerical === null && row.reference_status === "unconverged") return null;
  return Math.max(numerical, Math.max(FLOOR, scatter) * metricScale(metric, record.inputs.problem));
}

/** A solver's own value improves by nearing the reference's. The reference's can only have changed. */
function direction(
  metric: Metric,
  before: Measurement,
  after: Measurement,
  findOld: Lookup,
): MovedMetric["change"] {
  const target = before.solver === REFERENCE ? null : (findOld(REFERENCE, metric.name)?.value ?? null);
  const bad = ({ value }: Measurement): number | null => {
    if (metric.kind !== "value") return badness(metric.name, value);
    return value === null || target === null ? null : Math.abs(value - target);
  };
  const [then, now] = [bad(before), bad(after)];
  return then !== null && now !== null && now < then ? "improved" : "regressed";
}

function movedMetrics(
  old: CaseRecord,
  now: CaseRecord,
  solver: string,
): Pick<SolverChange, "compared" | "moved"> {
  const [findOld, findNew] = [lookupIn(old.metrics), lookupIn(now.metrics)];
  const moved: MovedMetric[] = [];
  let compared = 0;
  for (const before of old.metrics.filter((row) => row.solver === solver)) {
    const [metric, after] = [METRICS.get(before.metric), findNew(solver, before.metric)];
    const tolerance = toleranceOf(before, old, now.inputs.tolerances);
    if (!metric || !after || tolerance === null) continue;
    compared++;
    const same =
      before.value === null || after.value === null
        ? before.value === after.value
        : Math.abs(after.value - before.value) <= tolerance;
    if (!same)
      moved.push({
        metric: metric.name,
        before: before.value,
        after: after.value,
        tolerance,
        change: direction(metric, before, after, findOld),
      });
  }
  return { compared, moved };
}

/** The inputs that bear on one solver. A closure's source is not among them: a change to it is what is checked. */
function inputsOf({ inputs }: Pick<CaseRecord, "inputs">, solver: string): unknown {
  const { max_steps: _steps, ...reference } = inputs.reference;
  const { max_steps: _budget, stall_s: _stall, ...moments } = inputs.moments;
  const { agreement: _limits, published: _shown, ...compare } = inputs.compare;
  const closure = inputs.closures.find(({ name }) => name === solver);
  return { ...inputs.problem, reference, compare, ...(closure && { moments, params: closure.params }) };
}

export function changedInputs(
  old: Pick<CaseRecord, "inputs">,
  now: Pick<CaseRecord, "inputs">,
  solver: string,
): string[] {
  return inputChanges(inputsOf(old, solver), inputsOf(now, solver));
}

function compareSolver(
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
  if (!old || !before) return { ...base, change: "new", remarks: ["Nothing guards it until it is blessed."] };
  const found = { ...base, ...movedMetrics(old, now, solver) };
  const changes = changedInputs(old, now, solver);
  if (changes.length) return { ...found, change: "inputs changed", remarks: changes.slice(0, 10) };
  if (before.state !== after.state) {
    return {
      ...found,
      change: after.state === "solved" ? "improved" : "regressed",
      remarks: [`It was ${before.state}, and is ${after.state}.`],
    };
  }
  if (after.status === "unconverged" && before.status === "converged") {
    return { ...found, change: "regressed", remarks: [`It was ${before.status}, and is unconverged.`] };
  }
  const regressed = found.moved.some(({ change }) => change === "regressed");
  return { ...found, change: regressed ? "regressed" : found.moved.length ? "improved" : "unchanged" };
}

/** Compares each solver of each case with an earlier record of it. */
export function compareRecords(
  old: CaseRecord[],
  now: CaseRecord[],
  against: Regression["against"],
): Regression {
  const ids = [...new Set([...now, ...old].map(({ id }) => id))];
  const solvers = ids.flatMap((id) => {
    const [before, after] = [old, now].map((records) => records.find((record) => record.id === id));
    const names = new Set([...(after?.solvers ?? []), ...(before?.solvers ?? [])].map(({ name }) => name));
    return [...names].map((name) => compareSolver(id, name, before, after));
  });
  return { against, passed: solvers.every(({ change }) => PASSING.includes(change)), solvers };
}
