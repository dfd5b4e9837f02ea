import { formatNumber } from "../../format.ts";
import type { Planner } from "../../run/plan.ts";
import type { BoxCase } from "./case.ts";
import type { BoxResults } from "./ladder/plan.ts";
import { planBox } from "./ladder/plan.ts";
import { firstRungs, startingCells } from "./ladder/resolution.ts";
import { momentWork, rayWork } from "./ladder/solves.ts";
import type { BoxObservables } from "./metrics/observables.ts";
import { buildBoxModel, CM_PER_NS } from "./model.ts";
import { boxSolutionBytes } from "./solution.ts";
import { boxBytes } from "./suite/review.ts";
import type { BoxAnswer, BoxWork } from "./work.ts";
import { estimateOf } from "./work.ts";

/** A first ladder, on the cells that a wave of the usual length would need. */
function foresee(item: BoxCase): BoxWork[] {
  const { reference, closures } = item;
  const model = buildBoxModel(item.problem);
  const cells =
    reference.cells === "auto" ? startingCells(model, model.leptonPotentialPerCm) : reference.cells;
  const rungs = firstRungs(model, reference);
  const checks = reference.certify ? (["steps", "cells"] as const) : [];
  const isAsked = !reference.certify && reference.cells !== "auto";
  return [
    ...(isAsked ? [] : rungs.map((angles) => rayWork(item, cells, angles))),
    ...checks.map((variation) => rayWork(item, cells, rungs[1], variation)),
    ...closures.flatMap((closure) =>
      [undefined, ...checks].map((variation) => momentWork(item, closure, cells, variation)),
    ),
  ];
}

export const planner: Planner<BoxCase, BoxWork, BoxObservables, BoxResults> = {
  name: "box",
  coordinates: { unit: "ns", keys: ["time_ns"] },
  costOf(work) {
    const evolves = "settings" in work;
    // The work is even in time.
    const milestones = evolves ? [0.25, 0.75].map((share) => share * work.problem.times.end_ns) : [];
    return {
      estimate: { ...estimateOf(work), milestones },
      resultBytes: evolves ? boxSolutionBytes(work.problem) : 1e5,
    };
  },
  observe: ({ problem }, _, { solution, seconds }) => ({
    ...(solution as BoxAnswer),
    model: buildBoxModel(problem),
    seconds,
  }),
  plan: planBox,
  isSerial: () => true,
  foresee,
  memoryOf: boxBytes,
  whySlow({ problem }) {
    const { leptonPotentialPerCm: potential } = buildBoxModel(problem);
    const [long, lasting] = [problem.box.length_cm, problem.times.end_ns * CM_PER_NS].map((cm) =>
      formatNumber(potential * cm, 2),
    );
    return `In units of the lepton potential the box is ${long} long and lasts ${lasting}, and the work goes as cells squared, times angles, times that duration. Shorten either, or use fewer cells.`;
  },
};
