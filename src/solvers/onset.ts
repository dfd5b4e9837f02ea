import { bisect } from "../numerics/bisect.ts";
import type { Observation } from "./solution.ts";

/** The last look at the luminosities. */
export interface OnsetSearch {
  radiusKm: number;
  departure: number;
  /** Steps taken since. */
  skipped: number;
}

/** While the departure is under a tenth of the threshold, up to this many steps pass between looks. */
const QUIET_STEPS = 8;

/** How far the further ee luminosity ratio is from 1. A helicity that starts dark has none. */
export function departure({ lumNu, lumNubar }: Observation): number {
  return Math.max(Math.abs(lumNu - 1) || 0, Math.abs(lumNubar - 1) || 0);
}

export interface Step {
  /** Where the solve began. */
  startKm: number;
  fromKm: number;
  toKm: number;
  observe(radiusKm: number): Observation;
}

/**
 * Call with each step. Returns the onset once it has passed, and NaN until then. It is found inside the
 * solver's own steps, so the output sampling has no say in it.
 */
export function seekOnset(
  search: OnsetSearch,
  threshold: number,
  { startKm, fromKm, toKm, observe }: Step,
): number {
  const nearLastLook = toKm - search.radiusKm < 0.1 * (toKm - startKm);
  if (search.departure < threshold / 10 && nearLastLook && ++search.skipped < QUIET_STEPS) return Number.NaN;
  const before = { ...search };
  Object.assign(search, { radiusKm: toKm, departure: departure(observe(toKm)), skipped: 0 });
  if (search.departure < threshold) return Number.NaN;
  const entering = departure(observe(fromKm));
  if (entering < threshold)
    return bisect((r) => departure(observe(r)) >= threshold, fromKm, toKm, 1e-7 * (toKm - fromKm));
  return (
    before.radiusKm +
    ((threshold - before.departure) / (entering - before.departure)) * (fromKm - before.radiusKm)
  );
}
