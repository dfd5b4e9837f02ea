// What a box holds, as another code needs it. A case with groups has no `species` of its own here. A code that knows
// nothing of groups then stops, where with their sums it would solve another problem, and might agree by luck.

import { gaussLegendre } from "../../../numerics/quadrature.ts";
import { CM_PER_KM, vacuumFrequency } from "../../../physics/constants.ts";
import { scale3, type Triple } from "../../../physics/space.ts";
import { SPECIES_NAMES } from "../../../physics/species.ts";
import { buildBoxModel } from "../physics/model.ts";
import type { BoxGroup, BoxProblem, BoxSpecies } from "../physics/problem.ts";
import { distributionOf, legendreMoments } from "../physics/shapes.ts";
import { directionOf, fluxFactorOf, isOnSphere, lobeOf, pressureOf, toward } from "../physics/sphere.ts";
import { sphereDirectionsOf } from "../physics/state.ts";

const ANGLES = 128;
const [RINGS, AZIMUTHS] = [32, 32];
const ISOTROPIC = { kind: "isotropic" } as const;

/** All four species, of which one that the case lacks is empty. */
const eachSpecies = ({ species }: BoxGroup, describe: (own: BoxSpecies) => object): { species: object } => ({
  species: Object.fromEntries(
    SPECIES_NAMES.map((name) => [
      name,
      describe(species[name] ?? { number_density_cm3: 0, angular: ISOTROPIC }),
    ]),
  ),
});

function onAxis({ number_density_cm3: n, angular }: BoxSpecies, v: number[]): object {
  const shape = distributionOf(angular);
  const [, f, second] = legendreMoments(shape, 3);
  return {
    E_cm3: n,
    F_cm3: n * f,
    P_cm3: (n * (1 + 2 * second)) / 3,
    angular,
    dn_dv_cm3: v.map((own) => n * shape.at(own)),
  };
}

function onSphere({ number_density_cm3: n, sphere = ISOTROPIC }: BoxSpecies, v: number[][]): object {
  const lobe = lobeOf(sphere);
  return {
    F_cm3: scale3(n, fluxFactorOf(sphere)),
    P_cm3: pressureOf(lobe).map((row) => row.map((part) => n * part)),
    angular: sphere,
    dn_dOmega_cm3: v.map((own) => (n * toward(lobe, own as Triple)) / (4 * Math.PI)),
  };
}

/** The whole state, in the suite's axes. The keys beside this one hold its projection. */
function exportSphere(problem: BoxProblem, hasBox: boolean): object {
  const directions = sphereDirectionsOf(RINGS, AZIMUTHS, directionOf(problem));
  const v = directions.map(({ velocity }) => velocity);
  const speciesOf = (group: BoxGroup): object => eachSpecies(group, (own) => onSphere(own, v));
  return {
    ...(hasBox && { direction: problem.box.direction }),
    directions: { v, weight: directions.map(({ weight }) => 4 * Math.PI * weight) },
    ...(problem.groups ? { groups: problem.groups.map(speciesOf) } : speciesOf(problem)),
  };
}

/** Every term is given, as 0 if the case lacks it. */
function exportGroups(problem: BoxProblem, groups: BoxGroup[], v: number[]): object {
  const { mixing, equilibrium = "start", spectra } = problem;
  return {
    delta_m2_eV2: mixing?.delta_m2_eV2 ?? 0,
    theta_rad: mixing?.theta_rad ?? 0,
    equilibrium,
    ...(spectra && { spectra }),
    groups: groups.map((group) => ({
      energy_MeV: group.energy_MeV ?? null,
      omega_per_cm: mixing ? vacuumFrequency(mixing.delta_m2_eV2, Number(group.energy_MeV)) / CM_PER_KM : 0,
      scattering_per_cm: group.scattering_per_cm ?? 0,
      ...eachSpecies(group, (own) => ({ absorption_per_cm: own.absorption_per_cm ?? 0, ...onAxis(own, v) })),
    })),
  };
}

export function exportContents(problem: BoxProblem, hasBox: boolean): object {
  const { groups, matter } = problem;
  const { nodes, weights } = gaussLegendre(ANGLES);
  const v = Array.from(nodes, (node) => 2 * node - 1);
  return {
    angles: { v, weight: Array.from(weights, (weight) => 2 * weight) },
    ...(matter && { matter }),
    ...((groups || matter) && { lambda_per_cm: buildBoxModel(problem).populations[0].matterPerCm }),
    ...(groups ? exportGroups(problem, groups, v) : eachSpecies(problem, (own) => onAxis(own, v))),
    ...(isOnSphere(problem) && { sphere: exportSphere(problem, hasBox) }),
  };
}
