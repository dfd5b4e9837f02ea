// The factors of classical M1 transport. Each gives chi = P/E from the flux factor f = F/E alone.
import { type Closure, scalarClosure } from "../api.ts";

function m1(name: string, description: string, chi: (f: number) => number): Closure {
  return scalarClosure({ name, description, eddingtonFactor: ({ fluxFactor }) => chi(fluxFactor) });
}

/** A polynomial fit to the classical distribution of greatest entropy. */
export const minerboFactor = (f: number): number => 1 / 3 + ((2 * f * f) / 15) * (3 - f + 3 * f * f);

export const M1_CLOSURES: Closure[] = [
  // The simplest polynomial between diffusion and free streaming.
  m1("kershaw", "Kershaw's M1 factor", (f) => (1 + 2 * f * f) / 3),
  // The factor that corresponds to Wilson's flux limiter.
  m1("wilson", "Wilson's M1 factor", (f) => 1 / 3 - f / 3 + f * f),
  // Radiation that is isotropic in some moving frame.
  m1("levermore", "Levermore's M1 factor", (f) => (3 + 4 * f * f) / (5 + 2 * Math.sqrt(4 - 3 * f * f))),
  m1("minerbo", "Minerbo's M1 factor", minerboFactor),
  // A fit to Monte Carlo transport. It falls below f^2 for f above 0.854.
  m1("janka-1", "Janka's first M1 fit", (f) => (1 + 0.5 * f ** 1.3064 + 1.5 * f ** 4.1342) / 3),
  // A fit to Monte Carlo transport. It falls below f^2 for f above 0.929.
  m1("janka-2", "Janka's second M1 fit", (f) => (1 + f ** 1.345 + f ** 5.1717) / 3),
  // A uniformly filled cone, and so the half-isotropic bulb's own chi(f).
  m1("max-packing", "The maximum-packing M1 factor", (f) => (1 - 2 * f + 4 * f * f) / 3),
];
