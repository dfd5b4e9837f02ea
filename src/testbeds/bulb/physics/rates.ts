import { rayCosine } from "./bulb.ts";
import { fastestOmega, initialPolarization, type Model } from "./model.ts";

/** How fast each term turns a mode at one radius, in rad/km, before any flavour has changed. */
export interface Rates {
  radiusKm: number;
  /** The stretch of radius that this entry stands for. */
  widthKm: number;
  vacuum: number;
  matter: number;
  /** What is left of the matter term in the model's frame. */
  matterInFrame: number;
  /** What the most oblique ray feels of it beyond a radial one. */
  matterSpread: number;
  /** The self-interaction on the most oblique ray, from the net lepton flux. */
  collective: number;
  /** The same if no two modes cancelled. */
  collectiveGross: number;
  /** The self-interaction without the suppression by geometry, which an inward beam feels. */
  unsuppressed: number;
}

/** The rates at any radius, which stands for a stretch of `widthKm`. */
export function ratesOf(model: Model): (radiusKm: number, widthKm: number) => Rates {
  const leptons = model.strength.map((strength, m) => strength * initialPolarization(model, m));
  const net = Math.abs(leptons.reduce((sum, value) => sum + value, 0));
  const gross = leptons.reduce((sum, value) => sum + Math.abs(value), 0);
  return (r, widthKm) => {
    const spread = 1 / rayCosine(0.99, model.problem.bulb_radius_km, r) - 1;
    const matter = model.matter.beyond(r)(r);
    return {
      radiusKm: r,
      widthKm,
      vacuum: fastestOmega(model),
      matter,
      matterInFrame: matter * (1 + spread - model.coRotation),
      matterSpread: matter * spread,
      collective: (1.5 * spread * net) / (r * r),
      collectiveGross: (1.5 * spread * gross) / (r * r),
      unsuppressed: net / (r * r),
    };
  };
}

/** Rates at the midpoints of intervals that are even in ln r. By default they span the whole case. */
export function ratesAlong(
  model: Model,
  fromKm = model.problem.radii.start_km,
  toKm = model.problem.radii.end_km,
  intervals = 400,
): Rates[] {
  const at = ratesOf(model);
  const edge = (i: number): number => fromKm * (toKm / fromKm) ** (i / intervals);
  return Array.from({ length: intervals }, (_, i) => at(edge(i + 0.5), edge(i + 1) - edge(i)));
}

/** The phase, in rad, that a rate runs up along the way. */
export function accumulatedPhase(rates: Rates[], rate: (at: Rates) => number): number {
  return rates.reduce((sum, at) => sum + rate(at) * at.widthKm, 0);
}

/** The rate of the fastest outward mode: the precession, and the flavour pendulum's swing. */
export function outwardRate(at: Rates): number {
  return at.vacuum + at.matterInFrame + at.collective + 0.3 * Math.sqrt(at.vacuum * at.collectiveGross);
}

/** The rate of a scalar two-moment closure's inward beam. */
export function inwardRate(at: Rates): number {
  return at.vacuum + 2 * (at.matter + at.unsuppressed);
}
