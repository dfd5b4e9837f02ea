// Whether a sum of maximum-entropy beams is negative anywhere on the sphere, by a proof.

import { inverseLangevin } from "../../../numerics/langevin.ts";
import { add3, dot3, length3, scale3, type Triple, unit3 } from "../../../physics/space.ts";

/** A species of the shape exp(Z . v). Its number has the sign with which it enters G. */
export interface Beam {
  number: number;
  fluxFactor: Triple;
}

/** A part sign exp(log + Z . v) of G. */
export interface Term {
  sign: number;
  log: number;
  Z: Triple;
}

/** A |G| under this share of all species' mean is rounding. It is ten times the like limit on the axis. */
export const ROUNDING = 1e-12;
/** Only a G that all but touches zero along a whole line needs more patches. It then counts as crossed. */
const MOST_PATCHES = 2e5;

/** Each has its number as its mean over the sphere. Species of one shape are joined, so that nux and nuxbar cancel. */
export function termsOf(beams: Beam[]): Term[] {
  const shapes = new Map<string, Beam>();
  for (const { number, fluxFactor } of beams)
    shapes.set(`${fluxFactor}`, { number: number + (shapes.get(`${fluxFactor}`)?.number ?? 0), fluxFactor });
  return [...shapes.values()]
    .filter(({ number }) => number)
    .map(({ number, fluxFactor }) => {
      const f = length3(fluxFactor);
      const Z = inverseLangevin(f);
      // The mean of exp(Z . v) is sinh Z / Z, which would overflow for a narrow beam.
      const logMean = Z && Z + Math.log(-Math.expm1(-2 * Z) / (2 * Z));
      return {
        sign: Math.sign(number),
        log: Math.log(Math.abs(number)) - logMean,
        Z: scale3(f && Z / f, fluxFactor),
      };
    });
}

/** The logarithm of a sum of terms, and its gradient in v. */
function logSum(terms: Term[], v: Triple): { value: number; slope: Triple } {
  const logs = terms.map(({ log, Z }) => log + dot3(Z, v));
  const top = Math.max(...logs);
  const weights = logs.map((log) => Math.exp(log - top));
  const sum = weights.reduce((a, b) => a + b);
  const slope = terms.reduce((all: Triple, { Z }, i) => add3(all, Z, weights[i] / sum), [0, 0, 0]);
  return { value: top + Math.log(sum), slope };
}

/**
 * A direction in which G is negative, if there is any, however narrow or shallow the region is. The faces of a cube are cut into
 * quarters until each patch is shown to be positive, or the middle of one is negative.
 *
 * The test is on h = ln(positive terms) - ln(negative terms). The first logarithm is convex in v, and the curvature
 * of the second is at most a quarter of the squared distance between its Z. That bounds h from below on a patch.
 */
export function negativeDirection(terms: Term[]): Triple | undefined {
  const negative = terms.filter(({ sign }) => sign < 0);
  const outweighs = ({ sign, log, Z }: Term): boolean =>
    sign > 0 &&
    negative.reduce((sum, own) => sum + Math.exp(own.log - log + length3(add3(own.Z, Z, -1))), 0) <= 1;
  if (!negative.length || terms.some(outweighs)) return undefined;
  const positive = [
    ...terms.filter(({ sign }) => sign > 0),
    { sign: 1, log: Math.log(ROUNDING), Z: [0, 0, 0] as Triple },
  ];
  const curvature =
    Math.max(...negative.flatMap((a) => negative.map((b) => length3(add3(a.Z, b.Z, -1))))) ** 2 / 4;
  const patches = [0, 1, 2, 3, 4, 5].map((face) => ({ face, a: 0, b: 0, half: 1 }));
  // The loop also visits the patches that it appends.
  for (const { face, a, b, half } of patches) {
    const onCube = [0, 1, 2].map((k) => [face < 3 ? 1 : -1, a, b][(k + face) % 3]) as Triple;
    const v = unit3(onCube);
    const [above, below] = [logSum(positive, v), logSum(negative, v)];
    const h = above.value - below.value;
    if (h < 0 || patches.length > MOST_PATCHES) return v;
    const [slope, radius] = [add3(above.slope, below.slope, -1), Math.SQRT2 * half];
    const outward = dot3(slope, v);
    const fall =
      length3(add3(slope, v, -outward)) * radius + ((Math.max(0, outward) + curvature) * radius ** 2) / 2;
    if (h >= fall) continue;
    for (const da of [-half / 2, half / 2])
      for (const db of [-half / 2, half / 2]) patches.push({ face, a: a + da, b: b + db, half: half / 2 });
  }
  return undefined;
}
