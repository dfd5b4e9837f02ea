import { formatNumber } from "../../../format.ts";
import type { Planner } from "../../../run/plan.ts";
import type { BoxCase } from "../case.ts";
import { buildBoxModel, CM_PER_NS } from "../physics/model.ts";
import { boxSolutionBytes } from "../solving/solution.ts";
import type { BoxAnswer, BoxWork } from "../solving/work.ts";
import { estimateOf } from "../solving/work.ts";
import { boxBytes } from "../suite/review.ts";
import type { BoxResults } from "./evolution/plan.ts";
import { planBox } from "./evolution/plan.ts";
import { firstRungs, startingCells } from "./evolution/resolution.ts";
import { momentWork, multiAngleWork } from "./evolution/solves.ts";
import { exportProblem } from "./export.ts";
import { extentOf } from "./extent.ts";
import { foreseeLateState, planLateState } from "./late/plan.ts";
import { batchOf, observeLightly, planTheoryAlone } from "./linear/plan.ts";
import type { BoxObservables } from "./metrics/observables.ts";
import { entrantsOf } from "./refusals.ts";

/** Of one state's curve of growth in a batch. */
const THINNED_BYTES = 4000;

/** A first ladder, on the cells that a wave of the usual length would need. */
function foresee(item: BoxCase): BoxWork[] {
  if (item.problem.evolve === false) return [];
  if (item.problem.late) return foreseeLateState(item);
  const [{ reference }, closures] = [item, entrantsOf(item)];
  const model = buildBoxModel(item.problem);
  const cells =
    reference.cells === "auto" ? startingCells(model, model.leptonPotentialPerCm) : reference.cells;
  const rungs = firstRungs(model, reference);
  const checks = reference.certify ? (["steps", "cells"] as const) : [];
  const isAsked = !reference.certify && reference.cells !== "auto";
  return [
    ...(isAsked ? [] : rungs.map((angles) => multiAngleWork(item, cells, angles))),
    ...checks.map((variation) => multiAngleWork(item, cells, rungs[1], variation)),
    ...closures.flatMap((closure) =>
      [undefined, ...checks].map((variation) => momentWork(item, closure, cells, variation)),
    ),
  ];
}

export const planner: Planner<BoxCase, BoxWork, BoxObservables, BoxResults> = {
  name: "box",
  exportProblem,
  extentOf,
  coordinates: { unit: "ns", keys: ["time_ns"] },
  costOf(work) {
    const evolves = "settings" in work;
    // The work is even in time.
    const milestones = evolves ? [0.25, 0.75].map((share) => share * work.problem.times.end_ns) : [];
    return {
      estimate: { ...estimateOf(work), milestones },
      resultBytes: evolves
        ? boxSolutionBytes(work.problem, work.settings)
        : "states" in work
          ? THINNED_BYTES * work.states.length
          : 1e5,
    };
  },
  observe: ({ problem }, _, { solution, seconds }) =>
    problem.evolve === false || problem.late
      ? observeLightly(problem, solution as BoxAnswer, seconds)
      : { ...(solution as BoxAnswer), model: buildBoxModel(problem), seconds },
  plan(requests) {
    const { evolve, late } = requests.item.problem;
    return (evolve === false ? planTheoryAlone : late ? planLateState : planBox)(requests);
  },
  batchOf,
  isSerial: () => true,
  foresee,
  memoryOf: boxBytes,
  whySlow({ problem }) {
    if (problem.evolve === false) return "The work goes as the cube of the number of moments.";
    if (problem.late)
      return "A shallow crossing takes long to settle. With certify: false it takes under half as long.";
    const { leptonPotentialPerCm: potential } = buildBoxModel(problem);
    const [long, lasting] = [problem.box.length_cm, problem.times.end_ns * CM_PER_NS].map((cm) =>
      formatNumber(potential * cm, 2),
    );
    return `In units of the lepton potential the box is ${long} long and lasts ${lasting}. The work goes as cells squared, times angles, times that duration. Shorten the box or the run, or use fewer cells.`;
  },
};
