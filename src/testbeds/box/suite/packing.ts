// What one state of a table has of its own, as a row of numbers.

import { formatNumber } from "../../../format.ts";
import { AXIS_NAMES, SPACE, tripleOf } from "../../../physics/space.ts";
import { SPECIES_NAMES } from "../../../physics/species.ts";
import type { Packing } from "../../../suite/packed-states.ts";
import type { BoxCase } from "../case.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { isOnSphere } from "../physics/sphere.ts";

const OF_PROJECTION = ["dropped_flux_share", "crossing_change"] as const;

export const percent = (share: number): string => `${formatNumber(Number((100 * share).toFixed(4)), 2)}%`;

export const notesOn = (problem: BoxProblem): string[] =>
  problem.dropped_flux_share === undefined || isOnSphere(problem)
    ? []
    : [
        `The projection on the lepton-number flux dropped ${percent(problem.dropped_flux_share)} of the flux.`,
      ];

const fluxIn = <Flux>(shape?: { kind: string; flux_factor?: Flux }): Flux | undefined => shape?.flux_factor;

/** On the sphere the vectors come last, and f is the projection. */
export const packing: Packing<BoxCase> = {
  columnsOf: (problem) =>
    Object.fromEntries([
      ...SPECIES_NAMES.flatMap((name) => [
        [`n_${name}`, "1/cm3"],
        [`f_${name}`, "1"],
      ]),
      ...OF_PROJECTION.map((key) => [key, "1"]),
      ...(isOnSphere(problem) ? SPECIES_NAMES : []).flatMap((name) =>
        AXIS_NAMES.map((axis) => [`f${axis}_${name}`, "1"]),
      ),
    ]),
  pack: (problem) =>
    [
      ...SPECIES_NAMES.flatMap((name) => [
        problem.species[name]?.number_density_cm3,
        fluxIn(problem.species[name]?.angular),
      ]),
      ...OF_PROJECTION.map((key) => problem[key]),
      ...(isOnSphere(problem) ? SPECIES_NAMES : []).flatMap((name) =>
        SPACE.map((i) => fluxIn(problem.species[name]?.sphere)?.[i]),
      ),
    ].map((value) => value ?? Number.NaN),
  unpack({ dropped_flux_share: _, crossing_change: __, ...shared }, numbers) {
    const problem = { ...shared, species: {} } as BoxProblem;
    const vectorsAt = 2 * SPECIES_NAMES.length + OF_PROJECTION.length;
    for (const [k, name] of SPECIES_NAMES.entries())
      if (!Number.isNaN(numbers[2 * k]))
        problem.species[name] = {
          number_density_cm3: numbers[2 * k],
          angular: { kind: "max-entropy", flux_factor: numbers[2 * k + 1] },
          ...(isOnSphere(shared) && {
            sphere: { kind: "max-entropy", flux_factor: tripleOf((i) => numbers[vectorsAt + 3 * k + i]) },
          }),
        };
    if (shared.groups) problem.groups = [{ ...shared.groups[0], species: problem.species }];
    for (const [k, key] of OF_PROJECTION.entries()) {
      const value = numbers[2 * SPECIES_NAMES.length + k];
      if (!Number.isNaN(value)) problem[key] = value;
    }
    return { problem, notes: notesOn(problem) };
  },
};
