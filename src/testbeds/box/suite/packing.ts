// What one state of a table has of its own, as a row of numbers.

import { formatNumber } from "../../../format.ts";
import { SPECIES_NAMES } from "../../../physics/species.ts";
import type { Packing } from "../../../suite/packed-states.ts";
import type { BoxCase } from "../case.ts";
import type { BoxProblem } from "../physics/problem.ts";

const OF_PROJECTION = ["dropped_flux_share", "crossing_change"] as const;

export const percent = (share: number): string => `${formatNumber(Number((100 * share).toFixed(4)), 2)}%`;

export const notesOn = ({ dropped_flux_share: share }: BoxProblem): string[] =>
  share === undefined
    ? []
    : [`The projection on the lepton-number flux dropped ${percent(share)} of the flux.`];

export const packing: Packing<BoxCase> = {
  columns: Object.fromEntries([
    ...SPECIES_NAMES.flatMap((name) => [
      [`n_${name}`, "1/cm3"],
      [`f_${name}`, "1"],
    ]),
    ...OF_PROJECTION.map((key) => [key, "1"]),
  ]),
  pack: (problem) =>
    [
      ...SPECIES_NAMES.flatMap((name) => {
        const own = problem.species[name];
        return [
          own?.number_density_cm3,
          own && "flux_factor" in own.angular ? own.angular.flux_factor : undefined,
        ];
      }),
      ...OF_PROJECTION.map((key) => problem[key]),
    ].map((value) => value ?? Number.NaN),
  unpack({ dropped_flux_share: _, crossing_change: __, ...shared }, numbers) {
    const problem = { ...shared, species: {} } as BoxProblem;
    for (const [k, name] of SPECIES_NAMES.entries())
      if (!Number.isNaN(numbers[2 * k]))
        problem.species[name] = {
          number_density_cm3: numbers[2 * k],
          angular: { kind: "max-entropy", flux_factor: numbers[2 * k + 1] },
        };
    for (const [k, key] of OF_PROJECTION.entries()) {
      const value = numbers[2 * SPECIES_NAMES.length + k];
      if (!Number.isNaN(value)) problem[key] = value;
    }
    return { problem, notes: notesOn(problem) };
  },
};
