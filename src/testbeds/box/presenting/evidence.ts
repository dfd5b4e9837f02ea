import type { Figure } from "../../../report/figure.ts";
import { CURVE_CRITERIA } from "../judging/metrics/criteria.ts";
import type { StabilityFinding } from "../solving/stability/findings.ts";
import { type BoxData, survivalFigure } from "./figures/evolution.ts";
import { failureFigures } from "./figures/failure.ts";
import { lateSurvivalFigure, settlingFigure } from "./figures/late.ts";
import { dispersionFigures } from "./figures/waves.ts";

export const hasShortWaves = (stability?: StabilityFinding["kind"]): boolean =>
  stability === "far-shorter" || stability === "arbitrarily-short" || stability === "ill-posed";

/** False short waves come before any other finding, as they do in a verdict, since they spoil all that is evolved. */
export function evidence(data: BoxData, topic?: string): Figure[] {
  const { stability } = data.item.solvers.find(({ kind }) => kind === "closure") ?? {};
  const waves = dispersionFigures(data);
  const late = [settlingFigure(data), lateSurvivalFigure(data)];
  const curves = data.item.inputs.problem.late
    ? (topic === "late flux" ? late.toReversed() : late).flat()
    : survivalFigure(data);
  const isOfCurves = data.item.inputs.problem.late || CURVE_CRITERIA.some((test) => test.topic === topic);
  return [
    ...failureFigures(data),
    ...(hasShortWaves(stability) ? waves.slice(-1) : []),
    ...(isOfCurves ? [...curves, ...waves] : [...waves, ...curves]),
  ];
}
