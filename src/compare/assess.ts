import type { Failure } from "../failure.ts";
import { briefFailure, describeFailure } from "../failure.ts";
import { orNull } from "../numerics/series.ts";
import type { OutsideResults } from "../run/outside/plan.ts";
import type { Solved } from "../run/requests.ts";
import type { Case, SolverKind } from "../suite/case.ts";
import { ANALYTIC, REFERENCE } from "../suite/case.ts";
import type { Certificate } from "./certify.ts";
import { certify } from "./certify.ts";
import { type Comparator, criteriaFor } from "./comparator.ts";
import { combine, judgePair, overall, REPEATABLE, uniformly } from "./convergence.ts";
import type { ExpectationResult } from "./expectations.ts";
import { judgeExpectation } from "./expectations.ts";
import type { Evidence } from "./measure.ts";
import { measure } from "./measure.ts";
import type { Measurement, Status } from "./metric.ts";
import { metricsFor } from "./metric.ts";
import { assessOutside } from "./outside/assess.ts";
import type { CaseResults } from "./results.ts";
import { ladderSolves, observablesOf, referenceOf } from "./results.ts";
import type { Verdict } from "./verdict.ts";
import { judge, lookupIn } from "./verdict.ts";
export interface SolverSummary {
  name: string;
  kind: SolverKind;
  state: "solved" | "failed" | "not applicable";
  /** The solve's own, or else that of one of its checks. */
  failure: Failure | null;
  cached: boolean;
  /** Null for the reference, which has a certificate instead. */
  verdict: Verdict | null;
  findings: string[];
  /** The gravest finding, in a few words. Absent from older runs. */
  brief?: string;
  /** What a closure's solve with tighter steps says of it. For the reference, what all but the grid say. */
  step_status: Status;
  /** The largest change in the curves from that solve. */
  scatter: number | null;
  /** Up to here that solve's curves are within `REPEATABLE`. Null if they are throughout, or with no check. */
  [repeatable: `repeatable_to_${string}`]: number | null | undefined;
  /** How many angular moments a closure evolves. */
  moments?: number;
  /** How an outside solver's tables were read. Absent from older runs. */
  readings?: string[];
  /** Of a closure that knows only z, in a case that has more directions: it was given the state's projection. */
  projected?: true;
  /** Of a mixing model that is wrong about whether the state has a crossing, or that mixes without one on purpose. */
  crossing?: "missed" | "invented" | "mixed by design";
}

/** The one phrase that goes with a solver's verdict. */
export function briefOf({ failure, brief, findings }: SolverSummary): string {
  return failure ? briefFailure(failure) : (brief ?? findings[0] ?? "");
}

export interface Assessment {
  certificate: Certificate;
  solvers: SolverSummary[];
  metrics: Measurement[];
  expectations: ExpectationResult[];
}

function summarize(
  name: string,
  kind: SolverKind,
  main: Solved,
  checks: (Solved | undefined)[],
): SolverSummary {
  const failure = main.failure ?? checks.find((check) => check?.failure)?.failure ?? null;

  const state = failure?.cause === "not-applicable" ? "not applicable" : failure ? "failed" : "solved";
  return {
    name,
    kind,
    state,
    failure,
    cached: main.cached,
    verdict: state === "solved" ? null : state,
    // The verdict already says "not applicable".
    findings: failure ? [describeFailure(failure).replace(/^not-applicable:? /, "")] : [],
    step_status: "unchecked",
    scatter: null,
  };
}

type Findings = Omit<Assessment, "expectations">;

/** For a case that was not posed truly. Its values are kept, but none is converged, so no verdict or score rests on them. */
function withdrawn({ certificate, solvers, metrics }: Findings, objection: string, advice: string): Findings {
  const status = "unconverged";
  return {
    certificate: { ...certificate, status, facets: uniformly(status), objection, advice: [advice] },
    solvers: solvers.map((solver) =>
      solver.verdict && !solver.failure
        ? { ...solver, verdict: "inconclusive", findings: [objection], brief: objection }
        : solver,
    ),
    metrics: metrics.map((row) =>
      row.metric === "time_s"
        ? row
        : { ...row, reference_status: status, uncertainty: null, numerical: null },
    ),
  };
}

/** Certifies a case's reference, then measures and judges every solver. */
export function assessCase(
  comparator: Comparator,
  item: Case,
  results: CaseResults,
  twinResults?: CaseResults,
  outside: ReadonlyMap<string, OutsideResults> = new Map(),
): Assessment {
  const { distances } = comparator;
  const { accuracy } = item.reference;
  const { certificate, ladder, onGrid } = certify(comparator, item.reference, results);
  const reference = referenceOf(results).observables;
  const criteria = criteriaFor(comparator, { inputs: item, certificate });
  const metrics: Measurement[] = [];
  const measureAll = (solver: string, kind: SolverKind, own: Omit<Evidence, "solver">): void => {
    const evidence = { solver, twin: observablesOf(twinResults, solver), reference, ladder, ...own };
    for (const metric of metricsFor(comparator.metricsOf?.(item) ?? comparator.metrics, kind))
      if (metric.isGivenBy?.(evidence.own ?? reference) ?? true)
        metrics.push(measure(metric, comparator.rangeOf(metric, item), item, evidence));
  };
  const repeatable = `repeatable_to_${comparator.curves.unit}` as const;
  const noteRepeatable = (summary: SolverSummary, own: unknown, otherSteps: unknown): void => {
    summary[repeatable] = orNull(distances.parting(own, otherSteps, REPEATABLE));
  };

  const behind = ladderSolves(results).map(([solve]) => solve);
  const solvers = [summarize(REFERENCE, "reference", referenceOf(results), behind)];
  Object.assign(solvers[0], comparator.reviewSolver(item, results, REFERENCE).entries);
  solvers[0].step_status = overall(onGrid);
  if (ladder) noteRepeatable(solvers[0], ladder.rungs[1], ladder.looserSteps);
  if (reference) measureAll(REFERENCE, "reference", { convergence: certificate.facets, onGrid });
  for (const [name, { main, check, finer, later }] of results.others) {
    const summary = summarize(name, name === ANALYTIC ? "analytic" : "closure", main, [check, finer, later]);
    const {
      entries,
      unresolved,
      brief: cause,
      caveat,
      remarks = [],
    } = comparator.reviewSolver(item, results, name);
    solvers.push(Object.assign(summary, entries));
    summary.moments = item.closures.find((closure) => closure.name === name)?.moments;
    const own = main.observables;
    if (!own) continue;
    const unsound = Boolean(unresolved || main.failure);
    const steps = check?.observables
      ? judgePair(distances, own, check.observables, accuracy)
      : uniformly(check || unsound ? "unconverged" : "converged");
    const grid = finer?.observables
      ? comparator.judgeGrid(own, finer.observables, accuracy)
      : uniformly("converged");
    measureAll(name, summary.kind, {
      convergence: combine(certificate.facets, steps, grid),
      onGrid: combine(onGrid, steps),
      own,
      ownCheck: check?.observables,
      ownFiner: finer?.observables,
      ownLater: later?.observables,
      ...(unsound && { ladder: undefined }),
    });
    // Findings are joined by semicolons, so none ends in a full stop.
    if (unresolved) summary.findings.push(unresolved.replace(/\.$/, ""));
    if (summary.failure) continue;
    const find = lookupIn(metrics);
    const { verdict, findings, brief } = judge(criteria, find, name, item);
    const violations = comparator.violations(find, name);
    summary.verdict = verdict;
    summary.brief = [cause || brief || violations[0], caveat].filter(Boolean).join("; ");
    summary.findings.push(...findings, ...violations, ...remarks);
    if (unresolved) summary[repeatable] = 0;
    if (!check?.observables) continue;
    summary.step_status = overall(steps);
    summary.scatter = orNull(distances.distance(own, check.observables).curve);
    noteRepeatable(summary, own, check.observables);
    if (summary.step_status === "unconverged")
      summary.findings.push(
        "its result changes with the step size: it is chaotic, or needs a tighter moments.tolerance",
      );
    else if (overall(grid) === "unconverged")
      summary.findings.push(`its result changes with the ${comparator.gridName(item)}`);
  }
  for (const [name, result] of outside) {
    const summary = summarize(name, "outside", result.main, [result.coarser]);
    solvers.push(summary);
    if (summary.failure || !reference) continue;
    const { metrics: own, ...judged } = assessOutside(
      comparator,
      item,
      [name, result],
      { certificate, ladder, onGrid },
      reference,
      metrics,
    );
    metrics.push(...own);
    // Its curves turn chaotic where the reference's do.
    Object.assign(summary, judged, { [repeatable]: solvers[0][repeatable] });
  }
  const found = { certificate, solvers, metrics };
  const raised = comparator.objectionTo?.(item);
  const standing = raised ? withdrawn(found, raised.objection, raised.advice) : found;
  const find = lookupIn(standing.metrics);
  const expectations = item.expect.map((expectation) =>
    judgeExpectation(expectation, find(expectation.solver, expectation.metric)),
  );
  return { ...standing, expectations };
}
