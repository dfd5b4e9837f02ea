// Number densities that are allowed, but so far from any star's that a unit has probably been mistaken.
import { formatNumber } from "../format.ts";

/**
 * Self-interaction falls below the vacuum term near 1e27 per cm3. Trapped neutrinos
 * at nuclear density have about 1e37. The margins leave room for tests that are scaled on purpose.
 */
const PLAUSIBLE_CM3 = [1e20, 1e38];

/** A sentence on the largest number density of a state, if it suggests a wrong unit. */
export function densityWarning(densestCm3: number): string | undefined {
  return densestCm3 < PLAUSIBLE_CM3[0] || densestCm3 > PLAUSIBLE_CM3[1]
    ? `the largest number density is ${formatNumber(densestCm3)} per cm3, where a supernova or a merger has 1e28 to 1e36. Growth rates scale with it, so check its unit.`
    : undefined;
}
