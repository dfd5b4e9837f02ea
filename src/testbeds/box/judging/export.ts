// A case of the box, as another code needs it.

import { gaussLegendre } from "../../../numerics/quadrature.ts";
import { numberPotentialPerCm } from "../../../physics/constants.ts";
import { scale3, type Triple } from "../../../physics/space.ts";
import { SPECIES_NAMES } from "../../../physics/species.ts";
import type { Extent } from "../../../tables/extent.ts";
import type { BoxCase } from "../case.ts";
import { cellCentreCm } from "../physics/layout.ts";
import { CM_PER_NS } from "../physics/model.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { questionOf } from "../physics/question.ts";
import { seedOnGrid, seedWavelengthCm, seedWaves, towardsTau } from "../physics/seed.ts";
import { distributionOf, legendreMoments } from "../physics/shapes.ts";
import { directionOf, fluxFactorOf, isOnSphere, lobeOf, pressureOf, toward } from "../physics/sphere.ts";
import { sphereDirectionsOf } from "../physics/state.ts";
import { solvedProblem } from "./evolution/direction.ts";
import { judgeOf } from "./judges.ts";

const ANGLES = 128;
const [RINGS, AZIMUTHS] = [32, 32];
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
  const tau = problem.flavours && towardsTau(problem);
  return {
    late_state: questionOf(problem).kind === "late",
    length_cm: problem.box.length_cm,
    end_ns: problem.times.end_ns,
    samples: problem.times.samples,
    seed: { ...problem.seed, ...seedOf(problem), ...(tau && { tau: seedOf(tau) }) },
  };
}

/** The whole state, in the suite's axes. The keys beside this one hold its projection. */
function exportSphere(problem: BoxProblem, hasBox: boolean): object {
  const directions = sphereDirectionsOf(RINGS, AZIMUTHS, directionOf(problem));
  const species = SPECIES_NAMES.map((name) => {
    const { number_density_cm3: n = 0, sphere = { kind: "isotropic" as const } } =
      problem.species[name] ?? {};
    const lobe = lobeOf(sphere);
    return [
      name,
      {
        F_cm3: scale3(n, fluxFactorOf(sphere)),
        P_cm3: pressureOf(lobe).map((row) => row.map((part) => n * part)),
        angular: sphere,
        dn_dOmega_cm3: directions.map(
          ({ velocity }) => (n * toward(lobe, velocity as Triple)) / (4 * Math.PI),
        ),
      },
    ];
  });
  return {
    ...(hasBox && { direction: problem.box.direction }),
    directions: {
      v: directions.map(({ velocity }) => velocity),
      weight: directions.map(({ weight }) => 4 * Math.PI * weight),
    },
    species: Object.fromEntries(species),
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
  const { nodes, weights } = gaussLegendre(ANGLES);
  const v = Array.from(nodes, (node) => 2 * node - 1);
  const species = SPECIES_NAMES.map((name) => {
    const { number_density_cm3: n = 0, angular = { kind: "isotropic" as const } } =
      problem.species[name] ?? {};
    const shape = distributionOf(angular);
    const [, f, second] = legendreMoments(shape, 3);
    return [
      name,
      {
        E_cm3: n,
        F_cm3: n * f,
        P_cm3: (n * (1 + 2 * second)) / 3,
        angular,
        dn_dv_cm3: v.map((own) => n * shape.at(own)),
      },
    ];
  });
  return {
    flavours: problem.flavours ?? 2,
    constants: { c_cm_per_ns: CM_PER_NS, sqrt2_GF_cm2: numberPotentialPerCm(1) },
    ...(run && exportRun(run)),
    angles: { v, weight: Array.from(weights, (weight) => 2 * weight) },
    species: Object.fromEntries(species),
    ...(isOnSphere(problem) && { sphere: exportSphere(problem, Boolean(run)) }),
  };
}
