// The ellipsoid that stands for a crossed G. docs/method/closures.md gives the reasons for its form.

import { add3, cross3, dot3, scale3, type Triple } from "../../physics/space.ts";
import type { Ellipsoid } from "./ellipsoid.ts";
import { WEIGHTS } from "./ellipsoid-weights.ts";
import type { Side } from "./lepton-sides.ts";

/** Any values of these give real speeds. They set the rate of growth, its wavevector and the short waves. */
export interface Adjustments {
  /** The logarithm of a factor in the square of the growth. */
  growth: number;
  /** How much more each side's mean v pulls the drift. */
  pullA: number;
  pullB: number;
  /** How far the flat part of the shape leans towards the drift. */
  lean: number;
  /** How much wider the shape is across the plane of the two means than in it. */
  width: number;
}

export function setCrossed(
  rule: Ellipsoid,
  [a, b]: Side[],
  { growth, pullA, pullB, lean, width }: Adjustments,
): void {
  const centre = scale3(1 / 2, add3(a.mean, b.mean));
  const pull = add3(add3(centre, a.mean, pullA), b.mean, pullB);
  const drift = scale3(1 / Math.sqrt(1 - dot3(centre, centre) + dot3(pull, pull)), pull);
  const flux = add3(scale3(a.number, add3(a.mean, drift, -1)), add3(b.mean, drift, -1), -b.number);
  const square = dot3(flux, flux);
  const along = scale3(1 / Math.sqrt(square), flux);

  // The shape is `share` along the lepton flux that the drift leaves, and the rest is flat. A wave can grow if the
  // mean v of G lies outside the ellipsoid. It does so by slack - own + mutual, which is positive.
  const own = a.number ** 2 * (1 - dot3(a.mean, a.mean)) + b.number ** 2 * (1 - dot3(b.mean, b.mean));
  const mutual = 2 * a.number * b.number * (1 - dot3(a.mean, b.mean));
  const half = (own - mutual) / 2;
  const slack = half + Math.sqrt(half * half + own * mutual * Math.exp(growth));
  const share = square / (square + slack);

  const normal = cross3(drift, along);
  const thin: Triple = add3(along, cross3(along, normal), lean);
  const [offAxis, thinSquare] = [dot3(normal, normal), dot3(thin, thin)];
  const wider = offAxis > 0 ? Math.expm1(width * offAxis) / offAxis : 0;
  const flat = (1 - share) / (2 + wider * offAxis);
  rule.set(drift);
  for (let i = 0; i < 3; i++)
    for (let j = 0; j < 3; j++)
      rule[3 + 3 * i + j] =
        share * along[i] * along[j] +
        flat * (Number(i === j) - (thin[i] * thin[j]) / thinSquare + wider * normal[i] * normal[j]);
}

export const INPUTS = 8;
export const OUTPUTS = 4;

/** A network of one hidden layer. Its inputs are what no rotation changes. */
function network(a: Side, b: Side, weights: ArrayLike<number>): number[] {
  const [aa, ab, bb] = [dot3(a.mean, a.mean), dot3(a.mean, b.mean), dot3(b.mean, b.mean)];
  const balance = (a.number - b.number) / (a.number + b.number);
  const inputs = [
    1,
    balance,
    Math.log(a.number / b.number) / 4,
    aa,
    ab,
    bb,
    Math.log(1 - ab),
    Math.log(1 - aa) / 2,
  ];
  const outputs = [0, 0, 0, 0];
  for (let at = 0; at < weights.length; at += INPUTS + OUTPUTS) {
    let sum = 0;
    for (let i = 0; i < INPUTS; i++) sum += weights[at + i] * inputs[i];
    const unit = sum / Math.sqrt(1 + sum * sum);
    for (let i = 0; i < OUTPUTS; i++) outputs[i] += weights[at + INPUTS + i] * unit;
  }
  return outputs;
}

/** The network is asked with the sides in both orders, so that neither helicity is favoured. */
export function adjustmentsFor([a, b]: Side[], weights: ArrayLike<number> = WEIGHTS): Adjustments {
  const [ofA, ofB] = [network(a, b, weights), network(b, a, weights)];
  return {
    growth: ofA[0] + ofB[0],
    pullA: ofA[1],
    pullB: ofB[1],
    lean: ofA[2] - ofB[2],
    width: ofA[3] + ofB[3],
  };
}
