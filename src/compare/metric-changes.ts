// How one solver's metrics stand to its earlier ones. The earlier record says what is compared, and how closely.

import { formatNumber, plural } from "../format.ts";
import { REFERENCE } from "../suite/case.ts";
import type { Comparator } from "./comparator.ts";
import { badness, type Measurement, type Metric } from "./metric.ts";
import type { CaseRecord } from "./records.ts";
import {
  chaoticTolerance,
  grossTolerance,
  isSample,
  spansRange,
  toleranceOf,
  widestBar,
} from "./tolerance.ts";
import { lookupIn } from "./verdict.ts";

export interface MovedMetric {
  metric: string;
  before: number | null;
  after: number | null;
  tolerance: number;
  change: "improved" | "regressed";
}

export interface MetricChanges {
  compared: number;
  moved: MovedMetric[];
  /** What fails the check although no value need have moved, in sentences. */
  faults: string[];
  /** How many metrics have a value, and a tolerance that can be exceeded. */
  guarded: number;
  /** The names of the others that have a value. */
  unguarded: string[];
}

const LOSSES = {
  withheld: "This run no longer gives",
  unconverged: "This run no longer converges on",
  blurred: "The error bar has grown far on",
};

/**
 * A solver's own value improves by nearing the reference's, which is `target`. The reference's can only have
 * changed. To lack what the reference has, or to have what it lacks, is like being the whole `range` from it.
 */
function direction(
  metric: Metric,
  before: Measurement,
  after: Measurement,
  target: number | null,
  range: number,
): MovedMetric["change"] {
  if (before.solver === REFERENCE) return "regressed";
  const bad = ({ value }: Measurement, ifAbsent: number): number => {
    if (metric.kind !== "value") return badness(metric.name, value) ?? ifAbsent;
    if (value === null || target === null) return value === target ? 0 : ifAbsent;
    return Math.abs(value - target);
  };
  return bad(after, Number.POSITIVE_INFINITY) < bad(before, range) ? "improved" : "regressed";
}

/**
 * A parting or a swap's edge turns on a threshold. Its error bar and status jump where a curve grazes that, while
 * the curve hardly moves, so only its value is compared.
 */
const isThreshold = ({ resolution, feature }: Metric): boolean => Boolean(resolution) && feature !== "onset";

/** It, an onset or a wavelength may be so near to not existing that rounding decides it. */
const mayVanish = (metric: Metric): boolean => isThreshold(metric) || metric.feature === "onset";

/** Names the first of some metrics, and counts the rest. */
function listed(lead: string, names: string[]): string[] {
  const rest = names.length > 1 ? ` and ${plural(names.length - 1, "other metric")}` : "";
  return names.length ? [`${lead} ${names[0]}${rest}.`] : [];
}

/** How a metric has ceased to be comparable, whatever its value. `tolerance` is null if the value is not guarded. */
function lossOf(
  metric: Metric,
  [before, after]: [Measurement, Measurement | undefined],
  { tolerance, range, isChaotic }: { tolerance: number | null; range: number; isChaotic: boolean },
  old: CaseRecord,
): keyof typeof LOSSES | undefined {
  if (!after) return before.value !== null || tolerance !== null ? "withheld" : undefined;
  const [was, is] = [before, after].map((row) => row.reference_status === "unconverged");
  // Where a guarded metric is known not to exist any more, that is a move.
  if (before.value !== null && after.value === null && (tolerance === null ? !mayVanish(metric) : is))
    return "withheld";
  if (isThreshold(metric)) return undefined;
  if (is && !was && (!isChaotic || metric.feature === "onset")) return "unconverged";
  const isBlurred = tolerance !== null && (after.uncertainty ?? 0) > widestBar(before, tolerance, range, old);
  return isBlurred ? "blurred" : undefined;
}

export function compareMetrics(
  comparator: Comparator,
  old: CaseRecord,
  now: CaseRecord,
  solver: string,
): MetricChanges {
  const [findOld, findNew] = [lookupIn(old.metrics), lookupIn(now.metrics)];
  const found: MetricChanges = { compared: 0, moved: [], faults: [], guarded: 0, unguarded: [] };
  const losses: Record<keyof typeof LOSSES, string[]> = { withheld: [], unconverged: [], blurred: [] };
  // A metric's status includes the reference's, and the status of a chaotic solve is a matter of chance.
  const isChaotic = old.solvers.some(
    (each) => [solver, REFERENCE].includes(each.name) && isSample(each, old),
  );
  for (const metric of comparator.metrics.values()) {
    const { name } = metric;
    const [before, after] = [findOld(solver, name), findNew(solver, name)];
    if (metric.kind === "cost") continue;
    const tolerance = before ? toleranceOf(comparator, before, old, now.inputs.tolerances) : null;
    if ((before?.value ?? after?.value ?? null) !== null) {
      if (tolerance === null || spansRange(comparator, tolerance, metric, old)) found.unguarded.push(name);
      else found.guarded++;
    }
    if (!before) continue;
    if (tolerance !== null) found.compared++;
    const range = comparator.rangeOf(metric, old.inputs);
    const loss = lossOf(metric, [before, after], { tolerance, range, isChaotic }, old);
    const bars = (): string => [before, after].map((row) => formatNumber(row?.uncertainty, 2)).join(" -> ");
    if (loss) losses[loss].push(loss === "blurred" ? `${name} (${bars()})` : name);
    if (!after || loss === "withheld") continue;

    const allowed =
      tolerance === null
        ? grossTolerance(before, range)
        : Object.hasOwn(now.inputs.tolerances ?? {}, name)
          ? tolerance
          : chaoticTolerance(tolerance, after, metric, old);
    const same =
      before.value === null || after.value === null
        ? before.value === after.value || tolerance === null
        : Math.abs(after.value - before.value) <= allowed;
    if (same) continue;
    if (tolerance === null) found.compared++;
    const change = direction(
      metric,
      before,
      after,
      findOld(REFERENCE, metric.aimsAt ?? name)?.value ?? null,
      range,
    );
    found.moved.push({ metric: name, before: before.value, after: after.value, tolerance: allowed, change });
  }
  found.faults = Object.entries(losses).flatMap(([loss, names]) =>
    listed(LOSSES[loss as keyof typeof LOSSES], names),
  );
  return found;
}
