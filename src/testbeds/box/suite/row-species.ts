// The species of one row of a table.

import { formatNumber } from "../../../format.ts";
import type { Triple } from "../../../physics/space.ts";
import type { Moments } from "../../../tables/species-columns.ts";
import { MOST_DENSITY_CM3 } from "../physics/problem.ts";
import type { GivenSpecies } from "./projection.ts";

/** A narrower beam falls between the directions of any solve. */
const FASTEST = 0.999;

/** What a table gives as the flux of an absent species means nothing. */
export const speciesOf = (moments: Moments, kind: "linear" | "max-entropy" = "max-entropy"): GivenSpecies =>
  Object.fromEntries(
    Object.entries(moments).map(([name, { numberCm3, flux }]) => {
      const flux_factor = flux.length === 3 ? (flux as Triple) : numberCm3 > 0 ? flux[0] : 0;
      const angular = flux.length ? { kind, flux_factor } : { kind: "isotropic" };
      return [name, { number_density_cm3: numberCm3, angular }];
    }),
  );

export function impossibility(species: Moments): string | undefined {
  for (const [name, { numberCm3, flux }] of Object.entries(species)) {
    const size = Math.hypot(...flux);
    if (numberCm3 < 0) return `n_${name} is negative`;
    if (!(numberCm3 <= MOST_DENSITY_CM3)) return `n_${name} is above ${MOST_DENSITY_CM3} per cm3`;
    if (numberCm3 > 0 && !(size <= FASTEST))
      return `the flux factor of ${name} is ${formatNumber(size, 6)}, ${size > 1 ? "which no distribution has" : `a beam too narrow to resolve (over ${FASTEST})`}`;
  }
  return undefined;
}
