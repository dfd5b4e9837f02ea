// The two signs of a lepton-number distribution G(v) on the sphere, rebuilt from maximum-entropy shapes.

import { inverseLangevin } from "../../numerics/langevin.ts";
import { gaussLegendre } from "../../numerics/quadrature.ts";
import { add3, dot3, scale3, type Triple, tripleOf } from "../../physics/space.ts";
import type { Moments } from "./ellipsoid.ts";

/** One species, as exp(level + slope . v). */
export interface Shape {
  level: number;
  slope: Triple;
}

/** One sign of G: the integral of |G| over it, and its mean v. */
export interface Side {
  number: number;
  mean: Triple;
}

const FASTEST = 0.99;
/** Shapes with a steeper slope than this take the finer rule. */
const STEEP = 10;
const [COARSE, FINE] = [12, 40].map((nodes) => gaussLegendre(nodes));

export const fluxOf = (moments: Moments): Triple => [moments[1], moments[2], moments[3]];

/** The shape of greatest entropy, as a number in unit cosine. Its flux factor is at most `fastest`. */
export function entropyShape(number: number, flux: Triple, fastest: number): Shape {
  const size = Math.sqrt(dot3(flux, flux));
  if (!(number > 0)) return { level: -Infinity, slope: [0, 0, 0] };
  const z = inverseLangevin(Math.min(fastest, size / number));
  const peak = z ? z / -Math.expm1(-2 * z) : 1 / 2;
  return { level: Math.log(number * peak) - z, slope: scale3(z && z / size, flux) };
}

export const shapeOf = (moments: Moments): Shape => entropyShape(moments[0], fluxOf(moments), FASTEST);

/**
 * The sides of one shape minus another, if they cross. They part on a plane, and the slope across its normal is
 * common to both. So the integrals around the normal are Bessel functions, and only one quadrature is left.
 */
export function sidesOf(plus: Shape, minus: Shape): [Side, Side] | undefined {
  const gap = add3(plus.slope, minus.slope, -1);
  const size = Math.sqrt(dot3(gap, gap));
  const cut = (minus.level - plus.level) / size;
  if (!(Math.abs(cut) < 1)) return undefined;
  const normal = scale3(1 / size, gap);
  const along = dot3(minus.slope, normal);
  const across = add3(minus.slope, normal, -along);
  const quarter = dot3(across, across) / 4;
  const isSteep = Math.max(dot3(plus.slope, plus.slope), dot3(minus.slope, minus.slope)) > STEEP * STEEP;
  const { nodes, weights } = isSteep ? FINE : COARSE;
  const side = (pole: number): Side => {
    let [number, ofNormal, ofAcross] = [0, 0, 0];
    for (let i = 0; i < nodes.length; i++) {
      const beyond = (pole - cut) * nodes[i];
      const v = cut + beyond;
      const G = weights[i] * Math.exp(minus.level + along * v) * Math.expm1(size * beyond);
      // I0(x) and 2 I1(x) / x, where x is the slope across times the sine.
      const x = quarter * (1 - v * v);
      let [even, odd] = [1, 1];
      for (let k = 1, term = x; term > 1e-13 * even; k++, term *= x / (k * k)) {
        even += term;
        odd += term / (k + 1);
      }
      number += G * even;
      ofNormal += G * even * v;
      ofAcross += (G * odd * (1 - v * v)) / 2;
    }
    const mean = tripleOf((i) => (ofNormal * normal[i] + ofAcross * across[i]) / number);
    return { number: number * (pole - cut), mean };
  };
  return [side(1), side(-1)];
}

/**
 * Whether the shapes of one sign outweigh those of the other anywhere. It looks only where one of them most outweighs
 * one of the others, which is exact for one of each. So it may miss a shallow crossing, and never invents one.
 */
export function outweighs(lesser: Shape[], greater: Shape[]): boolean {
  const sumAt = (shapes: Shape[], v: Triple): number =>
    shapes.reduce((sum, { level, slope }) => sum + Math.exp(level + dot3(slope, v)), 0);
  return lesser.some((one) =>
    greater.some((other) => {
      const gap = add3(one.slope, other.slope, -1);
      const v = scale3(1 / Math.sqrt(dot3(gap, gap)), gap);
      return sumAt(lesser, v) > sumAt(greater, v);
    }),
  );
}
