// An evolution in a given box, from a given seed: a solver is judged by its growth, its onset and its curves.

import { referenceOf } from "../../../../compare/results.ts";
import { formatNumber } from "../../../../format.ts";
import { buildBoxModel, CM_PER_NS } from "../../physics/model.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import type { Judge } from "../judge.ts";
import { reviewTheory } from "../linear/judge.ts";
import { caseBytes } from "../memory.ts";
import { METRICS } from "../metrics/metrics.ts";
import { closureTheoryOf } from "../metrics/observables.ts";
import { describeShortBox, judgeShortWaves, perNs } from "../wave-wording.ts";
import { slowerInBox } from "./direction.ts";
import { readEvolution } from "./outside.ts";
import { foreseeEvolution, planEvolution } from "./plan.ts";

export const evolution: Judge = {
  plan: planEvolution,
  foresee: foreseeEvolution,
  memoryOf: (item) => caseBytes(item),
  whySlow({ problem }) {
    const { flavourRatePerCm: potential } = buildBoxModel(problem);
    const [long, lasting] = [problem.box.length_cm, problem.times.end_ns * CM_PER_NS].map((cm) =>
      formatNumber(potential * cm, 2),
    );
    const groups = problem.groups && problem.groups.length > 1 ? ", times groups" : "";
    if (problem.box.uniform)
      return `Its flavour turns through about ${lasting} radians. The work goes as that, times angles${groups}. Shorten the run.`;
    return `In units of the lepton potential the box is ${long} long and lasts ${lasting}. The work goes as cells squared, times ${isOnSphere(problem) ? "directions" : "angles"}${groups}, times that duration. Shorten the box or the run, or use fewer cells.`;
  },
  metrics: METRICS,
  exportedRun: ({ problem }) => problem,
  readOutside: readEvolution,
  review(own, reference, { cells }) {
    if (!own || !closureTheoryOf(own)) return {};
    const { entries, remarks = [] } = reviewTheory(own, reference);
    const short = judgeShortWaves(own, reference, cells);
    return {
      entries,
      unresolved: short?.hidden ? short.text : undefined,
      brief: short?.brief ?? (reference && describeShortBox(reference) ? "the box is too short" : undefined),
      remarks: short && !short.hidden ? [short.text, ...remarks] : remarks,
    };
  },
  notesOn({ problem }, results) {
    const { observables } = referenceOf(results);
    const tooShort = observables && describeShortBox(observables);
    if (tooShort) return [tooShort];
    const { theory, alongBox = theory } = observables ?? {};
    const held = observables && slowerInBox(observables);
    const wavelengthCm = alongBox?.fastest.wavelengthCm ?? 0;
    return [
      ...(theory && held !== undefined
        ? [
            `The evolution lacks the fastest wave, of ${perNs(theory.fastest.growthRatePerS)}, which ${problem.box.direction ? "may lie off box.direction or break" : "breaks"} the state's symmetry about the box. ${held ? `Its own waves grow at up to ${perNs(held)}` : "None of its own waves grows"}.`,
          ]
        : []),
      ...(Number.isFinite(wavelengthCm) && wavelengthCm > problem.box.length_cm
        ? [
            `The fastest wave of linear theory is ${formatNumber(wavelengthCm, 3)} cm long, and does not fit in the box.`,
          ]
        : []),
    ];
  },
};
