// The ellipsoid that stands for a crossed G. docs/method/closures.md gives the reasons for its form.

import { add3, cross3, dot3, scale3, type Triple } from "../../physics/space.ts";
import type { Ellipsoid } from "./ellipsoid.ts";
import type { Side } from "./lepton-sides.ts";

/** Any values of these give real speeds and a growing wave. They set its rate, its wavevector and the short waves. */
export interface Adjustments {
  /** The logarithm of a factor in the square of the growth. */
  growth: number;
  /** How much more each side's mean v pulls the drift. */
  pulls: [number, number];
  /** How far the flat part of the shape leans towards the drift. */
  lean: number;
  /** How much wider the shape is across the plane of the two means than in it. */
  width: number;
}

export function setCrossed(
  rule: Ellipsoid,
  [a, b]: Side[],
  { growth, pulls, lean, width }: Adjustments,
): void {
  const centre = scale3(1 / 2, add3(a.mean, b.mean));
  const pull = add3(add3(centre, a.mean, pulls[0]), b.mean, pulls[1]);
  const drift = scale3(1 / Math.sqrt(1 - dot3(centre, centre) + dot3(pull, pull)), pull);
  const flux = add3(scale3(a.number, add3(a.mean, drift, -1)), add3(b.mean, drift, -1), -b.number);
  const square = dot3(flux, flux);
  const along = scale3(1 / Math.sqrt(square), flux);

  // The shape is `share` along the lepton flux that the drift leaves, and the rest is flat. A wave grows if the mean v
  // of G lies outside the ellipsoid. It does so by slack - own + mutual, which is positive.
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

export function adjustmentsFor(_sides: Side[]): Adjustments {
  return { growth: 0, pulls: [0.15, 0.15], lean: 0, width: 0 };
}
