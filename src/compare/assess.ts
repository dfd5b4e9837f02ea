import { formatNumber } from "../format.ts";
import { describeFailure, type Failure } from "../numerics/failure.ts";
import { ANALYTIC, type Case, REFERENCE } from "../suite/case.ts";
import { distance, REPEATABLE } from "./agreement.ts";
import { type Certificate, certify } from "./certify.ts";
import { allFacets, combine, judgeEnergies, judgePair, overall } from "./convergence.ts";
import { partingRadius } from "./digest.ts";
import { type ExpectationResult, judgeExpectation } from "./expectations.ts";
import { type Evidence, measure } from "./measure.ts";
import type { Measurement, Status } from "./metric.ts";
import { metricsFor, type SolverKind } from "./metrics.ts";
import { type CaseResults, digestOf, ladderSolves, referenceOf, type Solved } from "./results.ts";
import { orNull } from "./series.ts";
import { judgeSolver, lookupIn, type Verdict } from "./verdict.ts";

export { referenceOf };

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
  /** What a closure's solve with tighter steps says of it. For the reference, what all but the energy grid say. */
  step_status: Status;
  /** The largest change in luminosity from that solve. */
  scatter: number | null;
  /** Up to here that solve's luminosities are within `REPEATABLE`. Null if they are throughout, or with no check. */
  repeatable_to_km?: number | null;
  /** How many angular moments a closure evolves. */
  moments?: number;
  swap_edges_MeV: { nu: number[]; nubar: number[] } | null;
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
  const edges = main.digest?.swapEdgesMeV;
  const state = failure?.cause === "not-applicable" ? "not applicable" : failure ? "failed" : "solved";
  return {
    name,
    kind,
    state,
    failure,
    cached: main.cached,
    verdict: state === "solved" ? null : state,
    findings: failure ? [describeFailure(failure)] : [],
    step_status: "unchecked",
    scatter: null,
    swap_edges_MeV: edges ? { nu: edges[0], nubar: edges[1] } : null,
  };
}

/** Certifies a case's reference, then measures and judges every solver. */
export function assessCase(item: Case, results: CaseResults, twinResults?: CaseResults): Assessment {
  const { accuracy } = item.reference;
  const { certificate, ladder, onGrid } = certify(item.reference, results);
  const reference = referenceOf(results).digest;
  const metrics: Measurement[] = [];
  const measureAll = (solver: string, kind: SolverKind, own: Omit<Evidence, "solver">): void => {
    const evidence = { solver, twin: digestOf(twinResults, solver), reference, ladder, ...own };
    metrics.push(...metricsFor(kind).map((metric) => measure(metric, item, evidence)));
  };

  const behind = ladderSolves(results).map(([solve]) => solve);
  const solvers = [summarize(REFERENCE, "reference", referenceOf(results), behind)];
  solvers[0].step_status = overall(onGrid);
  if (ladder)
    solvers[0].repeatable_to_km = orNull(partingRadius(ladder.rungs[1], ladder.looserSteps, REPEATABLE));
  if (reference) measureAll(REFERENCE, "reference", { facets: certificate.facets, onGrid });
  for (const [name, { main, check, finer, later }] of results.others) {
    const summary = summarize(name, name === ANALYTIC ? "analytic" : "closure", main, [check, finer, later]);
    solvers.push(summary);
    summary.moments = item.closures.find((closure) => closure.name === name)?.moments;
    const own = main.digest;
    if (!own) continue;
    const steps = check?.digest
      ? judgePair(own, check.digest, accuracy)
      : allFacets(check ? "unconverged" : "converged");
    const energies = judgeEnergies(own, finer?.digest, accuracy);
    measureAll(name, summary.kind, {
      facets: combine(certificate.facets, steps, energies),
      onGrid: combine(onGrid, steps),
      own,
      ownCheck: check?.digest,
      ownFiner: finer?.digest,
      ownLater: later?.digest,
    });
    if (summary.failure) continue;
    Object.assign(summary, judgeSolver(lookupIn(metrics), name, item));
    const shift = later?.digest ? distance(own, later.digest).final : 0;
    if (shift > accuracy)
      summary.findings.push(
        `starting it with the reference at ${item.reference.start_km} km moves it by ${formatNumber(shift, 2)}, which its error bars include`,
      );
    if (!check?.digest) continue;
    summary.step_status = overall(steps);
    summary.scatter = orNull(distance(own, check.digest).curve);
    summary.repeatable_to_km = orNull(partingRadius(own, check.digest, REPEATABLE));
    if (summary.step_status === "unconverged")
      summary.findings.push(
        "its own solve changes with the step: it is chaotic, or needs a tighter moments.tolerance",
      );
    else if (overall(energies) === "unconverged")
      summary.findings.push("its own solve changes with the energy grid");
  }
  const find = lookupIn(metrics);
  const expectations = item.expect.map((expectation) =>
    judgeExpectation(expectation, find(expectation.solver, expectation.metric)),
  );
  return { certificate, solvers, metrics, expectations };
}
