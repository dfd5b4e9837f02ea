import { formatNumber } from "../../format.ts";
import type { Planner } from "../../run/plan.ts";
import type { BulbCase } from "./case.ts";
import { solutionBytes } from "./estimate.ts";
import { exportProblem, extentOf } from "./export.ts";

import { planCase } from "./ladder/plan.ts";
import type { BulbResults } from "./ladder/released-names.ts";
import type { Observables } from "./metrics/observables.ts";
import { observe } from "./metrics/observables.ts";
import { coRotationObstacle } from "./physics/frame.ts";
import { buildModel } from "./physics/model.ts";
import type { Rates } from "./physics/rates.ts";
import { accumulatedPhase, outwardRate, ratesAlong } from "./physics/rates.ts";
import type { Solution } from "./solution.ts";
import { caseBytes } from "./suite/size.ts";
import type { BulbWork } from "./work.ts";
import { estimateOf } from "./work.ts";

function whySlow(item: BulbCase): string {
  const model = buildModel(item.problem);
  const rates = ratesAlong(model);
  const total = accumulatedPhase(rates, outwardRate);
  const dominates = (rate: (at: Rates) => number): boolean => accumulatedPhase(rates, rate) > total / 2;
  if (total < 1e5)
    return "The grids are large, or the integrator is slow for this case: use fewer angles or energies, or the default integrators.";
  const later = rates.find((_, i) => accumulatedPhase(rates.slice(i), outwardRate) < total / 10);
  const start = later
    ? ` Starting at ${formatNumber(later.radiusKm, 3)} km would leave a tenth of the work.`
    : "";
  const turning = `The steps must follow ${formatNumber(total, 2)} rad of precession`;
  if (dominates((at) => at.vacuum))
    return `${turning}, from the vacuum term at the lowest energy. Raise energies.min_MeV, or end sooner.`;
  if (!dominates((at) => at.matterInFrame)) return `${turning}, from the self-interaction.${start}`;
  const dense = `${turning}, from dense matter (${formatNumber(rates[0].matter, 2)} rad/km at the start).`;
  if (model.coRotation)
    return `${dense} The common part is averaged, but the rays differ by that much.${start}`;
  const obstacle = coRotationObstacle(model);
  const why = obstacle
    ? `It cannot be averaged, because at ${formatNumber(obstacle.radiusKm, 3)} km ${obstacle.reason}.`
    : "frame: auto would average over it.";
  return `${dense} ${why}${start}`;
}

export const planner: Planner<BulbCase, BulbWork, Observables, BulbResults> = {
  name: "bulb",
  exportProblem,
  extentOf,
  coordinates: { unit: "km", keys: ["radius_km", "energy_MeV"] },
  costOf(work) {
    const model = buildModel(work.problem);
    const estimate = estimateOf(work, model);
    return {
      estimate: { ...estimate, milestones: estimate.milestonesKm },
      resultBytes: solutionBytes(model),
    };
  },
  observe: ({ compare }, { problem }, { solution, seconds }) =>
    observe(problem, solution as Solution, seconds, compare.spectral_band_MeV),
  plan: planCase,
  isSerial: ({ reference }) => reference.max_energies !== undefined,
  memoryOf: caseBytes,
  whySlow,
};
