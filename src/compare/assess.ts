import { describeFailure, type Failure } from "../numerics/failure.ts";
import { ANALYTIC, type Case, REFERENCE } from "../suite/case.ts";
import { distance, REPEATABLE } from "./agreement.ts";
import {
  allFacets,
  type Certificate,
  certify,
  combine,
  describeRung,
  type Facets,
  judgeSteps,
  type Ladder,
  overall,
} from "./certify.ts";
import { type Digest, partingRadius } from "./digest.ts";
import { type ExpectationResult, judgeExpectation } from "./expectations.ts";
import { type Evidence, measure } from "./measure.ts";
import type { Measurement, Status } from "./metric.ts";
import { metricsFor, type SolverKind } from "./metrics.ts";
import { orNull } from "./series.ts";
import { judgeSolver, lookupIn, type Verdict } from "./verdict.ts";

/** One solve as the comparator gets it: a digest, or why there is none. */
export interface Solved {
  label: string;
  digest?: Digest;
  failure?: Failure;
  cached: boolean;
}

export interface CaseResults {
  angles: number;
  /** By ascending angles. The last is the reference. */
  rungs: Solved[];
  looserSteps?: Solved;
  finerEnergies?: Solved;
  /** The analytic solution and the closures by name, each also with tighter steps and finer energies. */
  others: Map<string, { main: Solved; check?: Solved; finer?: Solved }>;
}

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
  /** What a closure's solve with tighter steps says of it. */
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

export function referenceOf({ rungs }: CaseResults): Solved {
  return rungs[rungs.length - 1];
}

export function digestOf(results: CaseResults | undefined, solver: string): Digest | undefined {
  return results && (solver === REFERENCE ? referenceOf(results) : results.others.get(solver)?.main)?.digest;
}

/** Every solve behind the reference, with the one that each is read against. */
export function ladderSolves({
  rungs,
  looserSteps,
  finerEnergies,
}: CaseResults): [Solved, Solved | undefined][] {
  const checks = [looserSteps, finerEnergies].filter((check) => check !== undefined);
  return [
    ...rungs.map((rung, i): [Solved, Solved] => [rung, rungs[i - 1]]),
    ...checks.map((check): [Solved, Solved] => [check, rungs[rungs.length - 2]]),
  ];
}

function certifyCase(item: Case, results: CaseResults): { certificate: Certificate; ladder?: Ladder } {
  const solves = ladderSolves(results);
  const rungs = solves.flatMap(([{ label, digest }, against]) =>
    digest ? [describeRung(label, digest, against?.digest)] : [],
  );
  const broken = solves
    .filter(([solve]) => solve.failure)
    .map(([{ label }]) => `The solve with ${label} failed.`);
  const [low, middle, high] = results.rungs.slice(-3).map(({ digest }) => digest);
  const looserSteps = results.looserSteps?.digest;
  if (broken.length || !low || !middle || !high || !looserSteps) {
    const status = broken.length ? "unconverged" : "unchecked";
    return {
      certificate: {
        status,
        facets: allFacets(status),
        angles: results.angles,
        pointwise_to_km: null,
        scatter: null,
        advice: broken,
        rungs,
      },
    };
  }
  const ladder: Ladder = {
    rungs: [low, middle, high],
    looserSteps,
    finerEnergies: results.finerEnergies?.digest,
  };
  return {
    ladder,
    certificate: {
      ...certify(ladder, results.angles, item.reference.accuracy, item.reference.angles === "auto"),
      rungs,
    },
  };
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
  const { certificate, ladder } = certifyCase(item, results);
  const reference = referenceOf(results).digest;
  const metrics: Measurement[] = [];
  const measureAll = (
    solver: string,
    kind: SolverKind,
    facets: Facets,
    solves: Pick<Evidence, "own" | "ownCheck" | "ownFiner"> = {},
  ): void => {
    const evidence = { solver, ...solves, twin: digestOf(twinResults, solver), reference, ladder, facets };
    metrics.push(...metricsFor(kind).map((metric) => measure(metric, item, evidence)));
  };

  const solvers = [
    summarize(
      REFERENCE,
      "reference",
      referenceOf(results),
      ladderSolves(results).map(([solve]) => solve),
    ),
  ];
  if (ladder)
    solvers[0].repeatable_to_km = orNull(partingRadius(ladder.rungs[1], ladder.looserSteps, REPEATABLE));
  if (reference) measureAll(REFERENCE, "reference", certificate.facets);
  for (const [name, { main, check, finer }] of results.others) {
    const summary = summarize(name, name === ANALYTIC ? "analytic" : "closure", main, [check, finer]);
    solvers.push(summary);
    summary.moments = item.closures.find((closure) => closure.name === name)?.moments;
    if (!main.digest) continue;
    const steps = check?.digest
      ? judgeSteps(main.digest, check.digest, item.reference.accuracy)
      : allFacets(check ? "unconverged" : "converged");
    measureAll(name, summary.kind, combine(certificate.facets, steps), {
      own: main.digest,
      ownCheck: check?.digest,
      ownFiner: finer?.digest,
    });
    if (summary.failure) continue;
    Object.assign(summary, judgeSolver(lookupIn(metrics), name, item));
    if (!check?.digest) continue;
    summary.step_status = overall(steps);
    summary.scatter = orNull(distance(main.digest, check.digest).curve);
    summary.repeatable_to_km = orNull(partingRadius(main.digest, check.digest, REPEATABLE));
    if (summary.step_status === "unconverged")
      summary.findings.push(
        "its own solve changes with the step: it is chaotic, or needs a tighter moments.tolerance",
      );
  }
  const find = lookupIn(metrics);
  const expectations = item.expect.map((expectation) =>
    judgeExpectation(expectation, find(expectation.solver, expectation.metric)),
  );
  return { certificate, solvers, metrics, expectations };
}
