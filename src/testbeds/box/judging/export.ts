// A case of the box, as another code needs it.

import { numberPotentialPerCm } from "../../../physics/constants.ts";
import type { Extent } from "../../../tables/extent.ts";
import type { BoxCase } from "../case.ts";
import { cellCentreCm } from "../physics/layout.ts";
import { CM_PER_NS } from "../physics/model.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { questionOf } from "../physics/question.ts";
import { seedOnGrid, seedWavelengthCm, seedWaves, towardsTau } from "../physics/seed.ts";
import { distributionOf, legendreMoments } from "../physics/shapes.ts";
import { solvedProblem } from "./evolution/direction.ts";
import { exportContents } from "./export-contents.ts";
import { judgeOf } from "./judges.ts";

const [FEWEST_PLACES, PLACES_PER_WAVE, MOST_PLACES] = [256, 8, 16_384];

function seedOf(problem: BoxProblem): object {
  const { length_cm } = problem.box;
  const wanted = Math.ceil((PLACES_PER_WAVE * length_cm) / seedWavelengthCm(problem));
  const places = Math.min(MOST_PLACES, Math.max(FEWEST_PLACES, wanted));
  const vectors = seedOnGrid(problem, places);
  return {
    ...(problem.seed.kind === "noise" && { waves: seedWaves(problem) }),
    table: {
      z_cm: vectors.map((_, j) => cellCentreCm(length_cm, places, j)),
      ...Object.fromEntries(
        (["x", "y", "z"] as const).map((axis) => [`s${axis}`, vectors.map((own) => own[axis])]),
      ),
    },
  };
}

function exportRun(problem: BoxProblem): object {
  const { box, times, seed } = problem;
  const tau = problem.flavours && towardsTau(problem);
  const [{ x: sx, y: sy, z: sz }] = seedOnGrid(problem, 1);
  return {
    late_state: questionOf(problem).kind === "late",
    ...(!box.uniform && { length_cm: box.length_cm }),
    end_ns: times.end_ns,
    samples: times.samples,
    seed: box.uniform
      ? { amplitude: seed.amplitude, sx, sy, sz }
      : { ...seed, ...seedOf(problem), ...(tau && { tau: seedOf(tau) }) },
  };
}

/** On the sphere, the species of a case that is evolved are projected on its box. */
const posed = (item: BoxCase): BoxProblem =>
  questionOf(item.problem).kind === "linear" ? item.problem : solvedProblem(item);

/** What the reader of an outside solver's table needs to know of a case of the box. */
export function extentOf(item: BoxCase): Extent {
  const problem = posed(item);
  const [{ species }, question] = [problem, questionOf(problem)];
  const [nu, nubar] = [species.nue, species.nuebar];
  const [flux_nu, flux_nubar] = [nu, nubar].map(
    ({ angular }) => legendreMoments(distributionOf(angular), 2)[1],
  );
  return {
    from: 0,
    ...(question.kind === "evolution" && { to: question.times.end_ns }),
    muPerCm: numberPotentialPerCm(nu.number_density_cm3),
    starts: { number_nu: nu.number_density_cm3, number_nubar: nubar.number_density_cm3, flux_nu, flux_nubar },
  };
}

export function exportProblem(item: BoxCase): object {
  const problem = posed(item);
  const run = judgeOf(item).exportedRun?.({ ...item, problem });
  return {
    flavours: problem.flavours ?? 2,
    constants: { c_cm_per_ns: CM_PER_NS, sqrt2_GF_cm2: numberPotentialPerCm(1) },
    ...(problem.box.uniform && { uniform: true }),
    ...(run && exportRun(run)),
    ...exportContents(problem, Boolean(run)),
  };
}
