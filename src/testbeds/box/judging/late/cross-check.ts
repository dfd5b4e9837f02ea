// The cross-check of a late state: on the grid that gave it, a faint seed must grow as linear theory says.
// That tests the equations, the rotating frame, the cells and the angles. It says nothing of saturation.

import { LIGHT_SPEED_CM_S } from "../../../../physics/constants.ts";
import type { BoxCase } from "../../case.ts";
import { CM_PER_NS } from "../../physics/model.ts";
import { problemOf } from "../../physics/question.ts";
import type { BoxSolution } from "../../solving/solution.ts";
import { type Dispersion, rateOn } from "../../solving/stability/dispersion.ts";
import { checkGrowth, type GrowthCheck, meetsTheory } from "../../solving/stability/findings.ts";
import type { BoxWork } from "../../solving/work.ts";
import { SMALL_SEED } from "../evolution/climb.ts";
import { perNs } from "../wave-wording.ts";
import { type Grid, noiseOn, problemOn, type Scales, settingsOn } from "./grid.ts";

/** The run for the cross-check. It is a tenth as long as the others, and starts from noise to seed every wave. */
export function growthWork({ problem, reference }: BoxCase, scales: Scales, grid: Grid): BoxWork {
  const { box } = problemOn(problem, grid, 0);
  return {
    solver: "multi-angle",
    problem: problemOf(problem, {
      kind: "evolution",
      box,
      seed: { ...noiseOn(grid), amplitude: SMALL_SEED.amplitude },
      times: { end_ns: SMALL_SEED.eFolds / scales.ratePerCm / CM_PER_NS, samples: 2 },
    }),
    settings: settingsOn(grid, scales, reference),
    checksGrowth: false,
  };
}

/** The strongest wave of that run against the dispersion relation, at its wavenumber in the laboratory's frame. */
export function growthOf(run: BoxSolution, { frame }: Scales, theory: Dispersion): GrowthCheck | undefined {
  const waves = { ...run.waves, kPerCm: run.waves.kPerCm.map((k) => k + frame.kPerCm) };
  return checkGrowth({ ...run, waves }, (k) => rateOn(theory, k) / LIGHT_SPEED_CM_S);
}

/** The other checks compare the solver only with itself, so a late state is not certified without this one. */
export function warningsOfGrowth(
  growth: GrowthCheck | undefined,
  accuracy: number,
  { angles, azimuths }: Grid,
): string[] {
  const meets = meetsTheory(growth, accuracy);
  if (meets) return [];
  const found =
    growth && meets === false
      ? `Its strongest wave grows at ${perNs(growth.simulatedPerS)}, and by linear theory at ${perNs(growth.theoryPerS)}.`
      : "Its early growth could not be measured, so it has no cross-check.";
  const around = azimuths ? `, and reference.azimuths above ${azimuths}` : "";
  return [
    `${found} Set reference.angles above ${angles}${around}. If that does not help, use more box.cells.`,
  ];
}
