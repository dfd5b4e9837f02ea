// Holds an outside solver against the certified reference, on whichever tests its table allows.

import type { OutsideResults } from "../../run/outside/plan.ts";
import type { Case } from "../../suite/case.ts";
import type { ResultTable } from "../../tables/results.ts";
import type { Certification } from "../certify.ts";
import { type Comparator, criteriaFor } from "../comparator.ts";
import { type Lookup, outcomeOf } from "../criterion.ts";
import { measure } from "../measure.ts";
import type { Measurement } from "../metric.ts";
import { type Judgement, judge, lookupIn } from "../verdict.ts";
import { lateDivisor } from "./reading.ts";

export function assessOutside(
  comparator: Comparator,
  item: Case,
  [name, { main, coarser }]: [string, OutsideResults],
  { certificate, ladder, onGrid }: Certification,
  reference: unknown,
  earlier: Measurement[],
): Judgement & { metrics: Measurement[]; readings: string[] } {
  const tables = [main.observables, coarser?.observables] as [ResultTable, ResultTable?];
  const keys = item.solvers?.find((solver) => solver.name === name);
  const { entries, faults, blurs = [], criteria } = comparator.readOutside(item, tables, reference, keys);
  const evidence = { solver: name, reference, ladder, convergence: certificate.facets, onGrid };
  /** The metrics as they would be if its points left no gaps. */
  const gapless: Measurement[] = [];
  const metrics = entries.map(({ metric, own, coarser: ownCheck }): Measurement => {
    const blank = {
      solver: name,
      metric: metric.name,
      unit: metric.unit,
      value: null,
      uncertainty: null,
      numerical: null,
    };
    if (!own) return { ...blank, reference_status: "unconverged" };
    const scale = comparator.rangeOf(metric, item);
    // Two runs of one code share their points and their grid, so `check` need not allow for either.
    const shared = measure({ ...metric, resolution: undefined }, scale, item, { ...evidence, own });
    gapless.push(shared);
    return { ...measure(metric, scale, item, { ...evidence, own, ownCheck }), numerical: shared.numerical };
  });
  if (main.seconds !== undefined)
    metrics.push({
      solver: name,
      metric: "time_s",
      unit: "s",
      value: main.seconds,
      uncertainty: null,
      reference_status: "unchecked",
      numerical: null,
    });

  const find = lookupIn([...earlier, ...metrics]);
  const taken = criteria(find);
  const { verdict, findings, brief } = judge(taken, find, name, item);
  const untaken = criteriaFor(comparator, { inputs: item, certificate })
    .filter((own) => !own.isOffered && !taken.some(({ topic }) => topic === own.topic))
    .map(({ topic }) => topic);
  const withoutGaps = lookupIn([...earlier, ...gapless]);
  /** Whether an open test asks for a metric that the points cannot give, or would be decided but for their gaps. */
  const needsPoints = ({ read }: (typeof taken)[number]): boolean => {
    let lacks = false;
    const noting: Lookup = (solver, metric) => {
      const row = withoutGaps(solver, metric);
      lacks ||= solver === name && !row && Boolean(find(solver, metric));
      return row;
    };
    const isDecided = outcomeOf(read(noting, name, item)) !== "open";
    return outcomeOf(read(find, name, item)) === "open" && (isDecided || lacks);
  };
  const isSparse = !faults.length && verdict !== "differs" && taken.some(needsPoints);
  const points = `its ${tables[0].x.length} points may be too few`;
  const caveats = [
    ...blurs,
    ...(untaken.length ? [`not tested on ${untaken.join(", ")}`] : []),
    ...(coarser ? [] : ["its own numerical error is not in the error bars"]),
  ];
  const warnings = [...faults, ...(isSparse && !coarser ? [points] : [])];
  const readings = tables.flatMap((table) => table?.described ?? []);
  const { y: ratios, unit } = comparator.curves;
  const misdivided = lateDivisor(tables[0], comparator.trackOf(reference), ratios, unit);
  // Every ratio is then off, so no test of them says anything.
  if (misdivided.length)
    return { metrics, readings, verdict: "inconclusive", findings: misdivided, brief: misdivided[0] };
  return {
    metrics,
    readings,
    // A result that is not of the whole case can differ, but cannot agree.
    verdict: verdict === "agrees" && faults.length ? "inconclusive" : verdict,
    findings: [...findings, ...warnings, ...caveats],
    brief: [brief, ...warnings, ...caveats].filter(Boolean).join("; "),
  };
}
