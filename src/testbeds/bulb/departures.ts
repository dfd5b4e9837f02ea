import { initialPolarization, type Model } from "./physics/model.ts";
import { luminosityOffset, type Observation } from "./solution.ts";

/** How far an observation is from the start, as a change in a luminosity ratio. */
export type Departure = (seen: Observation, radiusKm: number) => number;

/** How far the further ee luminosity ratio is from 1. A helicity that starts dark has none. */
export const flavourDeparture: Departure = ({ lumNu, lumNubar }) =>
  Math.max(Math.abs(lumNu - 1) || 0, Math.abs(lumNubar - 1) || 0);

/** The mean of omega over some modes, or NaN if their weights cancel. */
function meanOmega(model: Model, weight: (mode: number) => number): number {
  const sum = (of: (mode: number) => number): number => model.omega.reduce((total, _, m) => total + of(m), 0);
  const mean = sum((m) => weight(m) * model.omega[m]) / sum(weight);
  return Number.isFinite(mean) ? mean : Number.NaN;
}

/**
 * The same in a basis that precession leaves alone, so that only the collective instability shows. Without
 * matter that is the mass basis. With it, a helicity precesses about omega b + lambda z, at its own mean omega
 * while free and at the lepton number's while the modes are locked together. It keeps its flavour where it
 * crosses a resonance too fast to follow. The departure is the least along those three axes.
 */
export function collectiveDeparture(model: Model, startKm: number): Departure {
  const { vacuumDirection: b, energies, luminosityWeight, matter } = model;
  const locked = meanOmega(model, (m) => model.strength[m] * initialPolarization(model, m));
  const helicities = [0, 1].map((helicity) => {
    const free = meanOmega(model, (m) =>
      Math.floor(m / energies) === helicity
        ? Math.abs(luminosityWeight[m] * initialPolarization(model, m))
        : 0,
    );
    // In the co-rotating frame, z is itself the axis. An omega of zero gives z.
    const omegas = model.coRotation ? [0] : [free, locked, 0].filter(Number.isFinite);
    return { offset: luminosityOffset(model, helicity), omegas };
  });
  const startLambda = matter.beyond(startKm)(startKm);
  const along = (x: number, z: number, omega: number, lambda: number): number =>
    (x * omega * b.x + z * (omega * b.z + lambda)) / Math.hypot(omega * b.x, omega * b.z + lambda);

  return (seen, radiusKm) => {
    const lambda = matter.beyond(radiusKm)(radiusKm);
    let most = 0;
    for (const [helicity, { offset, omegas }] of helicities.entries()) {
      const x = helicity ? seen.lumNubarX : seen.lumNuX;
      const z = (helicity ? seen.lumNubar : seen.lumNu) - offset;
      let least = Number.POSITIVE_INFINITY;
      for (const omega of omegas) {
        // With neither omega nor matter there is no axis, and the change is NaN.
        const change = Math.abs(along(x, z, omega, lambda) - along(0, 1 - offset, omega, startLambda));
        if (change < least) least = change;
      }
      if (Number.isFinite(least) && least > most) most = least;
    }
    return most;
  };
}
