import { boxSolutionBytes } from "../solving/solution.ts";
import type { BoxAnswer } from "../solving/work.ts";
import { estimateOf } from "../solving/work.ts";
import { exportProblem, extentOf } from "./export.ts";
import type { BoxPlanner } from "./judge.ts";
import { judgeOf } from "./judges.ts";
import { observablesFrom } from "./metrics/observables.ts";

/** The size of one state's curve of growth in a batch. */
const THINNED_BYTES = 4000;

export const planner: BoxPlanner = {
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
    observablesFrom(problem, solution as BoxAnswer, seconds),
  plan: (requests) => judgeOf(requests.item).plan(requests),
  batchOf: (item) => judgeOf(item).batchOf?.(item),
  isSerial: () => true,
  foresee: (item) => judgeOf(item).foresee?.(item) ?? [],
  memoryOf: (item) => judgeOf(item).memoryOf(item),
  slowFromS: (item) => judgeOf(item).slowFromS,
  whySlow: (item) => judgeOf(item).whySlow(item),
};
