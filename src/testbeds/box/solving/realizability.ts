// Whether any distribution of neutrinos has these moments.

import { add3, SPACE, type Triple, unit3 } from "../../../physics/space.ts";
import { type BoxMoments, combined, momentsAlong } from "../physics/layout.ts";
import type { BoxModel } from "../physics/model.ts";
import { directionOf } from "../physics/sphere.ts";
import { symmetryAbout } from "../physics/symmetry.ts";

/** The coefficients of polynomials that are nowhere negative on [-1, 1]: 1 +- v, 1 - v^2, and (v - v0)^2. */
const POSITIVE = [
  [1, 1, 0],
  [1, -1, 0],
  [1, 0, -1],
  ...[-1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1].map((v0) => [v0 * v0, -2 * v0, 1]),
].flat();

/**
 * If a + b v + c v^2 is nowhere negative, then a E + b F + c P of a real distribution has no negative
 * eigenvalue. This is the size of the most negative one, or 0. So above 0 no distribution has these moments.
 */
export function realizabilityViolation({ E, F, P }: BoxMoments, m: number): number {
  // Each entry is read once, since this runs for every cell at every sample.
  const eX = E.x[m];
  const fX = F.x[m];
  const pX = P.x[m];
  const eY = E.y[m];
  const fY = F.y[m];
  const pY = P.y[m];
  const eZ = E.z[m];
  const fZ = F.z[m];
  const pZ = P.z[m];
  const eTrace = E.trace[m];
  const fTrace = F.trace[m];
  const pTrace = P.trace[m];
  let worst = 0;
  for (let i = 0; i < POSITIVE.length; i += 3) {
    const a = POSITIVE[i];
    const b = POSITIVE[i + 1];
    const c = POSITIVE[i + 2];
    const x = a * eX + b * fX + c * pX;
    const y = a * eY + b * fY + c * pY;
    const z = a * eZ + b * fZ + c * pZ;
    const trace = a * eTrace + b * fTrace + c * pTrace;
    const square = x * x + y * y + z * z;
    if (trace >= 0 && square <= trace * trace) continue;
    worst = Math.max(worst, (Math.sqrt(square) - trace) / 2);
  }
  return worst;
}

/** With the box's own, these are the axes of a frame that turns with the state, and the diagonals between them. */
export function probesOf(model: BoxModel): Triple[] {
  const { frame } = symmetryAbout(model, directionOf(model.problem));
  const diagonals = SPACE.flatMap((i) =>
    [1, -1].map((sign) => unit3(add3(frame[i], frame[(i + 1) % 3], sign))),
  );
  return [frame[0], frame[1], ...diagonals];
}

function raise(worst: Float64Array, moments: BoxMoments): void {
  for (let m = 0; m < worst.length; m++) worst[m] = Math.max(worst[m], realizabilityViolation(moments, m));
}

/** The violation in each mode, along the box. With `probes` it is the worst along those too, and of P_ii = E. */
export function violationsOf(moments: BoxMoments, probes?: Triple[]): Float64Array {
  const { E } = moments;
  const worst = new Float64Array(E.trace.length);
  raise(worst, moments);
  const tensors = probes && moments.tensors?.();
  if (!tensors) return worst;
  let along: BoxMoments | undefined;
  for (const n of probes) {
    along = momentsAlong(n, E, tensors, along);
    raise(worst, along);
  }
  // 1 - v.v is 0 in every direction, so neither it nor its negative may have a negative eigenvalue.
  const { trace, x, y, z } = combined([1, -1, -1, -1], [E, ...SPACE.map((i) => tensors.P[i][i])]);
  return worst.map((own, m) =>
    Math.max(own, (Math.abs(trace[m]) + Math.sqrt(x[m] * x[m] + y[m] * y[m] + z[m] * z[m])) / 2),
  );
}
