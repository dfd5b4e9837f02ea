// A state as the dispersion relation sees it when its populations turn, or are damped, unlike. Populations with the
// same vacuum frequency and opacities form one family. A state on the axis is taken as one on the sphere.

import { ALONG_Z, scale3 } from "../../../../../physics/space.ts";
import { groupsOf } from "../../../physics/groups.ts";
import type { BoxModel } from "../../../physics/model.ts";
import { type BoxProblem, type BoxSpecies, contentsOf, type SphereShape } from "../../../physics/problem.ts";
import { type Part, partsOf } from "../../../physics/sphere-lepton.ts";
import { hasLobes, type Population, type State, stateOf } from "../../../physics/state.ts";
import { dampingOf } from "../../../physics/terms/absorption.ts";
import { type Series, seriesOf, truncated } from "../rays/series.ts";

/** All rates are in 1/cm. */
export interface Family {
  vacuum: number;
  absorption: number;
  scattering: number;
  /** Its share of G. */
  parts: Part[];
  series: Series[];
  /** No less than the mean of that share's size. */
  potential: number;
}

/** A series ends where its terms are under this share of its family's potential. */
export const LEAST_TERM = 1e-11;

function withLobe(own: BoxSpecies): BoxSpecies {
  const { angular } = own;
  const sphere: SphereShape =
    "flux_factor" in angular ? { ...angular, flux_factor: scale3(angular.flux_factor, ALONG_Z) } : angular;
  return { ...own, sphere };
}

export function onSphere(model: BoxModel): State {
  if (hasLobes(model)) return model;
  const groups = groupsOf(model.problem).map((group) => ({
    ...group,
    species: Object.fromEntries(
      Object.entries(group.species).map(([name, own]) => [name, withLobe(own)]),
    ) as BoxProblem["species"],
  }));
  return stateOf({ ...contentsOf(model.problem), groups });
}

/** Matter is left out, since it moves every frequency alike. */
export function familiesOf({ populations }: State): Family[] {
  const members = new Map<string, Population[]>();
  for (const own of populations) {
    const key = String([own.vacuumPerCm.z, dampingOf(own), own.scatteringPerCm]);
    members.set(key, [...(members.get(key) ?? []), own]);
  }
  return [...members.values()].flatMap((all) => {
    const [[first], parts] = [all, partsOf({ populations: all })];
    const potential = parts.reduce((sum, own) => sum + Math.abs(own.potentialPerCm), 0);
    const series = truncated(seriesOf(parts), LEAST_TERM * potential);
    const rates = {
      vacuum: first.vacuumPerCm.z,
      absorption: dampingOf(first),
      scattering: first.scatteringPerCm,
    };
    return parts.length ? [{ ...rates, parts, series, potential }] : [];
  });
}

export interface Scales {
  /** That of all the families. No wave grows at over twice this. */
  potential: number;
  /** The mean rate at which collisions damp them. */
  damping: number;
  /** The least of the rates that can set a wave's growth. */
  slightest: number;
  /** Growth under this is not sought. */
  floor: number;
  /** Beyond this |q|, streaming outruns the coupling. */
  reach: number;
}

/** The floor, as a share of the slightest rate. Rounding also keeps it above a share of the greatest. */
export const FLOOR = 1e-6;
const ROUNDING = 1e-12;

export function scalesOf(families: Family[]): Scales {
  const sum = (of: (own: Family) => number): number => families.reduce((total, own) => total + of(own), 0);
  const potential = sum((own) => own.potential);
  const means = (["vacuum", "absorption", "scattering"] as const)
    .map((term) => sum((own) => own.potential * Math.abs(own[term])) / potential)
    .filter((mean) => mean > 0);
  // A term far above the potential leaves growth of the second order in the potential.
  const slightest = Math.min(potential, ...means.map((mean) => Math.min(mean, potential ** 2 / mean)));
  const greatest = Math.max(potential, ...families.map((own) => Math.abs(own.vacuum) + own.scattering));
  const height = sum(({ series }) =>
    series.flatMap(({ terms }) => [...terms]).reduce((a, b) => a + Math.abs(b), 0),
  );
  return {
    potential,
    damping: sum((own) => own.potential * (own.absorption + own.scattering)) / potential,
    slightest,
    floor: Math.max(FLOOR * slightest, ROUNDING * greatest),
    reach: 12 * (height + Math.max(0, ...families.map((own) => Math.abs(own.vacuum)))),
  };
}
