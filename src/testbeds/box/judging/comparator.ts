import type { SolverSummary } from "../../../compare/assess.ts";
import type { Comparator, Review } from "../../../compare/comparator.ts";
import { observablesOf, referenceOf } from "../../../compare/results.ts";
import { formatNumber } from "../../../format.ts";
import type { CaseSummary } from "../../../store/summary.ts";
import { REFERENCE } from "../../../suite/case.ts";
import type { BoxCase, BoxInputs } from "../case.ts";
import type { StabilityFinding } from "../solving/stability/findings.ts";
import { describeSpeed } from "../solving/stability/speeds.ts";
import type { BoxCertificate } from "./certificate.ts";
import { certifier } from "./certificate.ts";
import { SCATTER } from "./distances.ts";
import { readOutside, trackOf } from "./evolution/outside.ts";
import type { BoxResults } from "./evolution/plan.ts";
import { LATE_CRITERIA, LATE_METRICS, lateDivision } from "./late/metrics.ts";
import { CRITERIA, contestants, HEADLINE_ERRORS, violations } from "./metrics/criteria.ts";
import { ALL_METRICS, METRICS, rangeOf } from "./metrics/metrics.ts";
import type { BoxObservables } from "./metrics/observables.ts";
import { findingOf } from "./metrics/observables.ts";
import { THEORY_ALONE, THEORY_CRITERIA } from "./metrics/theory-criteria.ts";
import { ratioCeilings } from "./ratio-ceilings.ts";
import { describeShortBox, judgeShortWaves } from "./wave-wording.ts";
export interface BoxSolverSummary extends SolverSummary {
  repeatable_to_ns?: number | null;
  /** For a closure: how its unstable waves stand to the reference's. */
  stability?: StabilityFinding["kind"];
  /** For a closure with a complex signal speed at the start: which part has it, and its value. */
  complex_speeds?: string;
}

export interface BoxSummary extends CaseSummary {
  inputs: BoxInputs;
  certificate: BoxCertificate;
  solvers: BoxSolverSummary[];
}

const THEORY_METRICS = new Map([...METRICS].filter(([, { ownBar }]) => ownBar));

/** Its curves are one draw of a chaos, so a baseline guards their envelope and not their points. */
function reviewLateState(own?: BoxObservables, reference?: BoxObservables): Review {
  const stability = own && findingOf(own, reference)?.kind;
  const entries = { repeatable_to_ns: 0, stability };
  if (stability && own?.late?.doubts.length)
    return { entries, brief: "its late state has not converged", unresolved: own.late.doubts.join(" ") };
  if (!own || !stability || own.late) return { entries };
  const brief = judgeShortWaves(own, reference, 0)?.brief ?? "false instability";
  return { entries, brief, unresolved: `${brief}, so it was not evolved` };
}

function reviewWaves(
  { problem }: BoxCase,
  results: BoxResults,
  own?: BoxObservables,
  reference?: BoxObservables,
): Review {
  if (!own?.theory || !("shortWaves" in own.theory)) return {};
  const { smooth, topSpeed, causal } = own.theory;
  const isEvolved = problem.evolve !== false;
  const short = !isEvolved ? undefined : judgeShortWaves(own, reference, results.cells);
  const remarks = [
    short && !short.hidden && short.text,
    !smooth && "it has a kink at zero coherence, so its linear theory is only approximate",
    !causal && `its signals travel at up to ${formatNumber(topSpeed, 3)} c`,
  ];
  return {
    entries: { stability: findingOf(own, reference)?.kind },
    unresolved: short?.hidden ? short.text : undefined,
    brief:
      short?.brief ??
      (isEvolved && reference && describeShortBox(reference) ? "the box is too short" : undefined),
    remarks: remarks.filter((remark) => typeof remark === "string"),
  };
}

/** Complex speeds come before any other finding, since no code could use such a closure. They also explain a failure. */
function reviewSolver(item: BoxCase, results: BoxResults, solver: string): Review {
  const [own, reference] = [solver, REFERENCE].map((name) => observablesOf(results, name));
  const review = item.problem.late
    ? reviewLateState(own, reference)
    : reviewWaves(item, results, own, reference);
  const theory = own?.theory && "shortWaves" in own.theory ? own.theory : undefined;
  if (!theory?.complexSpeed) return review;
  const cause = describeSpeed(theory.complexSpeed);
  const entries = { ...review.entries, complex_speeds: cause };
  // Of a solve that failed, only what is unresolved is told.
  if (results.others.get(solver)?.main.failure?.time_ns)
    return { entries, unresolved: `the likely cause is that it is ill-posed from the start: ${cause}` };
  return {
    ...review,
    entries,
    brief: theory.shortWaves === "unbounded" ? `ill-posed: ${cause}` : cause,
    remarks: [`${cause}, which is fatal in a real code`, ...(review.remarks ?? [])],
  };
}

function notesOn({ problem, reference }: BoxCase, results: BoxResults): string[] {
  if (problem.evolve === false) return [];
  const { observables } = referenceOf(results);
  // A certified reference has these in its certificate.
  if (problem.late) return reference.certify ? [] : (observables?.late?.doubts ?? []);
  const tooShort = observables && describeShortBox(observables);
  if (tooShort) return [tooShort];
  const wavelengthCm = observables?.theory?.fastest.wavelengthCm ?? 0;
  return Number.isFinite(wavelengthCm) && wavelengthCm > problem.box.length_cm
    ? [
        `The fastest wave of linear theory is ${formatNumber(wavelengthCm, 3)} cm long, and does not fit in the box.`,
      ]
    : [];
}

export const comparator: Comparator<BoxCase, BoxObservables, BoxResults> = {
  ...certifier,
  metrics: ALL_METRICS,
  rangeOf,
  criteria: [...CRITERIA, ...THEORY_CRITERIA, ...LATE_CRITERIA],
  divisionOf: ({ problem }) =>
    problem.evolve === false ? THEORY_ALONE : problem.late && lateDivision(problem),
  metricsOf: ({ problem }) =>
    problem.evolve === false ? THEORY_METRICS : problem.late ? LATE_METRICS : METRICS,
  isChosen: (path) => ["evolve", "late", "flavours", "seed.towards"].includes(path),
  headlineMetrics: HEADLINE_ERRORS,
  contestants,
  gridName: "cells",
  reviewSolver,
  readOutside,
  trackOf,
  violations,
  notesOn,
  curves: { table: "evolution", x: "t_ns", unit: "ns", y: ["number_ratio_nu", "number_ratio_nubar"] },
  ratioCeilings,
  usualScatter: (metric, inputs) => SCATTER * inputs.reference.accuracy * rangeOf(metric, inputs),
};
