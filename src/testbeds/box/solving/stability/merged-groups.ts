// A closure's linear theory costs the cube of the groups, so many groups are merged into a few bands.

import { SPECIES_NAMES } from "../../../../physics/species.ts";
import { grouped } from "../../physics/groups.ts";
import { type BoxModel, buildBoxModel } from "../../physics/model.ts";
import type { BoxGroup, BoxProblem } from "../../physics/problem.ts";
import { withGroupCount } from "../../physics/spectra.ts";
import { FEW_GROUPS } from "./resonances.ts";

const numberIn = ({ species }: BoxGroup): number =>
  SPECIES_NAMES.reduce((sum, name) => sum + (species[name]?.number_density_cm3 ?? 0), 0);

function meanOver(
  band: BoxGroup[],
  weight: (own: BoxGroup) => number,
  value: (own: BoxGroup) => number,
): number {
  const whole = band.reduce((sum, own) => sum + weight(own), 0);
  return band.reduce((sum, own) => sum + (whole ? weight(own) / whole : 1 / band.length) * value(own), 0);
}

/** One group with a band's numbers and fluxes, and with its mean opacities and vacuum frequency. */
function merged(band: BoxGroup[]): BoxGroup {
  if (band.length === 1) return band[0];
  const { species } = grouped(band);
  for (const name of SPECIES_NAMES) {
    const sum = species[name];
    if (sum)
      sum.absorption_per_cm = meanOver(
        band,
        (own) => own.species[name]?.number_density_cm3 ?? 0,
        (own) => own.species[name]?.absorption_per_cm ?? 0,
      );
  }
  return {
    energy_MeV: 1 / meanOver(band, numberIn, (own) => 1 / Number(own.energy_MeV)),
    scattering_per_cm: meanOver(band, numberIn, (own) => own.scattering_per_cm ?? 0),
    species,
  };
}

/**
 * A problem in at most `count` groups. Spectra make theirs anew. Others are merged by Ward's rule: each merger is of the
 * neighbours that add the least variance of log energy.
 */
export function inBands(problem: BoxProblem, count: number): BoxProblem {
  if (!problem.groups || problem.groups.length <= count) return problem;
  if (problem.spectra) return withGroupCount(problem, count);
  const bands = problem.groups.map((own) => [own]);
  while (bands.length > count) {
    const numbers = bands.map((band) => band.reduce((sum, own) => sum + numberIn(own), 0));
    const places = bands.map((band) => meanOver(band, numberIn, (own) => Math.log(Number(own.energy_MeV))));
    const costs = places
      .slice(1)
      .map((next, i) => (next - places[i]) ** 2 / (1 / numbers[i] + 1 / numbers[i + 1]));
    const at = costs.indexOf(Math.min(...costs));
    bands.splice(at, 2, [...bands[at], ...bands[at + 1]]);
  }
  return { ...problem, ...grouped(bands.map(merged)) };
}

export const asOneGroup = ({ problem }: BoxModel): BoxModel => buildBoxModel(inBands(problem, 1));

/** The state that shows a search where to look: itself, or the sum of its groups if they are many. */
export const withFewGroups = (model: BoxModel): BoxModel =>
  model.populations.length > 2 * FEW_GROUPS ? asOneGroup(model) : model;
