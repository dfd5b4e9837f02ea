// bulbcheck's own mixing model. docs/method/closures.md explains it, and scripts/fit-spillover.mjs fits its constants.

import { bisect } from "../../../numerics/bisect.ts";
import { LIGHT_SPEED_CM_S, numberPotentialPerCm } from "../../../physics/constants.ts";
import { add3, dot3, length3, scale3, unit3 } from "../../../physics/space.ts";
import { type MixingModel, mixingModel } from "../../api.ts";
import type { FlavourVectors } from "../../closure.ts";
import { type Crossing, conserving, converted, crossingOf, integral, type Loss, lossBy } from "./rays.ts";

type Constants = Record<"overshoot" | "power" | "shortfall" | "spread" | "steering", number>;

/** Rebuilt, a state that has mixed shows false crossings of about this depth. A relaxed model would chase them. */
const FAINT = 1e-4;

/**
 * The small side converts beyond equipartition. The large side has a little conversion everywhere, and a peak at the
 * crossing that carries the rest of the lepton number.
 */
function lossOf(crossing: Crossing, { overshoot, power, shortfall, spread }: Constants): Loss {
  const { rays, G, p, large, depth: r } = crossing;
  const [nu, nubar] = [0, 2].map((e) => rays.map(({ species }) => species[e] + (1 / p - 1) * species[e + 1]));
  // Mixing keeps the sums over flavours. So their difference tells how strong the crossing was before any mixing.
  const before = integral(rays, (_, i) => Math.abs(nu[i] - nubar[i])) / ((1 + r) * large.number);
  const c = (1 - p) * Math.max(0, 1 - shortfall * r * before - (FAINT * Math.abs(before - 1)) / r);
  const onSmall = 1 + overshoot * p * (1 - r) * (r * large.span) ** power;
  const far = G.map((g, i) => (g * g) / (nu[i] + nubar[i]) || 0);
  const even = spread * r;
  return lossBy(
    crossing,
    conserving(crossing, (i, a) => c * (G[i] < 0 ? onSmall : even + (1 - even) / (1 + far[i] / (a * a)))),
  );
}

/** The share of the way at which the target is found again, and the nudge to a flux as a share of the whole loss. */
const [AHEAD, NUDGE] = [0.05, 0.02];
/** Fluxes that move the target by less than this, for each unit of their own, are hardly steered. */
const WEAK = 0.1;

const isRealizable = ({ N, F }: FlavourVectors): boolean =>
  F.every((row, h) => row.every((flux, k) => length3(flux) <= N[h][k]));

/**
 * A code that relaxes towards the late state finds its target anew at each step. This changes the fluxes of the loss,
 * by as little as it can, so that the target's numbers stand still on the way. The code then ends at those numbers.
 */
function steered(start: FlavourVectors, crossing: Crossing, constants: Constants): Loss {
  const { small, large, sign, unitCm3 } = crossing;
  const loss = lossOf(crossing, constants);
  const nudge = NUDGE * Math.hypot(loss.number, ...loss.flux.flat());
  if (!nudge || !constants.steering) return loss;
  // With these signs a nudge is the same when helicities or flavours are exchanged.
  const axes = [sign, -sign].map((own) => scale3(own, unit3(add3(small.mean, large.mean, -1))));
  const changed = (by: number[], scale: number): Loss => ({
    number: loss.number,
    flux: loss.flux.map((flux, h) => add3(flux, axes[h], scale * by[h])),
  });
  const driftOf = (tried: Loss): number => {
    const ahead = crossingOf(converted(start, tried, AHEAD));
    return loss.number + ((ahead ? lossOf(ahead, constants).number : 0) - loss.number) / AHEAD;
  };
  const drift = driftOf(loss);
  const slopes = [0, 1].map((h) => (driftOf(changed([1 - h, h], nudge)) - drift) / nudge);
  const slope = Math.hypot(...slopes);
  const size = Math.min(Math.abs(drift) / (slope ** 2 + WEAK ** 2), (constants.steering * unitCm3) / slope);
  const cutBy = (share: number): Loss => changed(slopes, (share - 1) * Math.sign(drift) * size);
  return cutBy(bisect((share) => isRealizable(converted(start, cutBy(share))), 0, 1, 1e-9));
}

/** The usual estimate of the growth rate, sqrt2 GF sqrt(I_small I_large), in 1/s. */
export function usualRate({ unitCm3, small, large }: Crossing): number {
  return LIGHT_SPEED_CM_S * numberPotentialPerCm(unitCm3 * Math.sqrt(small.number * large.number));
}

/** A least-squares fit to the linear theory of 600 random states. */
export const RATE: Record<"scale" | "ofDepth" | "ofSpan", number> = {
  scale: 0.954,
  ofDepth: 0.053,
  ofSpan: 0.126,
};

/** The growth rate of two beams, one at the mean v of each side, made slower for a shallow or narrow crossing. */
export function rateOf(crossing: Crossing, { scale, ofDepth, ofSpan }: typeof RATE = RATE): number {
  const { small, large, depth: r } = crossing;
  const ofBeams = usualRate(crossing) * (1 - dot3(small.mean, large.mean));
  return scale * ofBeams * ((4 * r) / (1 + r) ** 2) ** ofDepth * small.span ** (ofSpan * (1 - r));
}

/** The first four defaults are a least-squares fit to the late states of 279 random states, on the axis and on the sphere. */
export const spillover: MixingModel = mixingModel({
  name: "spillover",
  description: "As box-like, but conversion passes equipartition and spills across the crossing",
  parameters: {
    overshoot: {
      default: 0.99,
      min: 0,
      max: 1.5,
      description: "How far the crossing's small side converts beyond equipartition",
    },
    power: {
      default: 0.58,
      min: 0,
      max: 1,
      description: "The exponent with which the overshoot fades for a shallow crossing",
    },
    shortfall: {
      default: 0.038,
      min: 0,
      max: 0.2,
      description: "How far the deepest crossing falls short of equipartition",
    },
    spread: {
      default: 0.42,
      min: 0,
      max: 1,
      description: "The share of box-like's conversion that all of the large side has",
    },
    steering: {
      default: 0.02,
      min: 0,
      max: 0.1,
      description:
        "The most that the fluxes are changed so that relaxing ends at the same numbers, over the largest density",
    },
  },
  mix3d(start, constants) {
    const crossing = crossingOf(start);
    if (!crossing) return { ...start, rate: 0 };
    return { ...converted(start, steered(start, crossing, constants)), rate: rateOf(crossing) };
  },
});
