import type { SolverSummary } from "../../compare/assess.ts";
import type { Comparator, Review } from "../../compare/comparator.ts";
import { observablesOf, referenceOf } from "../../compare/results.ts";
import { formatNumber } from "../../format.ts";
import type { CaseSummary } from "../../store/summary.ts";
import { REFERENCE } from "../../suite/case.ts";
import type { BoxCase, BoxInputs } from "./case.ts";
import type { BoxCertificate } from "./ladder/certificate.ts";
import { certifier } from "./ladder/certificate.ts";
import type { BoxResults } from "./ladder/plan.ts";
import { SCATTER } from "./ladder/yardstick.ts";
import { CRITERIA, contestants, HEADLINE_ERRORS, violations } from "./metrics/criteria.ts";
import { METRICS, rangeOf } from "./metrics/metrics.ts";
import type { BoxObservables } from "./metrics/observables.ts";
import { findingOf } from "./metrics/observables.ts";
import type { StabilityFinding } from "./stability/findings.ts";
import { judgeShortWaves } from "./stability/wording.ts";
export interface BoxSolverSummary extends SolverSummary {
  repeatable_to_ns?: number | null;
  /** For a closure: how its unstable waves stand to the reference's. */
  stability?: StabilityFinding["kind"];
}

export interface BoxSummary extends CaseSummary {
  inputs: BoxInputs;
  certificate: BoxCertificate;
  solvers: BoxSolverSummary[];
}

/** Rounding in the derivatives moves a speed by less. */
const FASTER_THAN_LIGHT = 1.001;

function reviewSolver(_: BoxCase, results: BoxResults, solver: string): Review {
  const [own, reference] = [solver, REFERENCE].map((name) => observablesOf(results, name));
  if (!own?.theory || !("shortWaves" in own.theory)) return {};
  const { smooth, topSpeed, hyperbolic, shortWaves } = own.theory;
  const short = judgeShortWaves(own, reference, results.cells);
  const remarks = [
    short && !short.hidden && short.text,
    !smooth && "it has a kink at zero coherence, so linear theory is only a guide to it",
    !hyperbolic && shortWaves !== "unbounded" && "some of its signal speeds are complex",
    topSpeed > FASTER_THAN_LIGHT && `its signals travel at up to ${formatNumber(topSpeed, 3)} c`,
  ];
  return {
    entries: { stability: findingOf(own, reference)?.kind },
    unresolved: short?.hidden ? short.text : undefined,
    remarks: remarks.filter((remark) => typeof remark === "string"),
  };
}

function notesOn({ problem }: BoxCase, results: BoxResults): string[] {
  const wavelengthCm = referenceOf(results).observables?.theory?.fastest.wavelengthCm ?? 0;
  return Number.isFinite(wavelengthCm) && wavelengthCm > problem.box.length_cm
    ? [
        `The fastest wave of linear theory is ${formatNumber(wavelengthCm, 3)} cm long, and does not fit in the box.`,
      ]
    : [];
}

export const comparator: Comparator<BoxCase, BoxObservables, BoxResults> = {
  ...certifier,
  metrics: METRICS,
  rangeOf,
  criteria: CRITERIA,
  headlineMetrics: HEADLINE_ERRORS,
  contestants,
  gridName: "cells",
  reviewSolver,
  violations,
  notesOn,
  curves: { table: "evolution", x: "t_ns", unit: "ns", y: ["number_ratio_nu", "number_ratio_nubar"] },
  usualScatter: (metric, inputs) => SCATTER * inputs.reference.accuracy * rangeOf(metric, inputs),
};
