import { maxEntropy } from "../../../closures/built-in/mixing/rays.ts";
import type { FlavourVectors } from "../../../closures/closure.ts";
import { ALONG_Z, dot3, frameAlong, fromAxes, length3, type Triple, unit3 } from "../../../physics/space.ts";
import { startingVectors } from "../judging/late/state.ts";
import type { BoxProblem } from "../physics/problem.ts";
import type { AngularSurvival } from "../solving/solution.ts";

/** Enough for the mean over a ring to three digits, up to a flux factor of 0.99. */
const RING = Array.from({ length: 48 }, (_, i) => (Math.PI * i) / 24);

/** A model gives no angles, so its late and starting e are both rebuilt with maximum entropy, in rings about the box. */
export function predictedSurvival(
  problem: BoxProblem,
  late: FlavourVectors,
  box: Triple = ALONG_Z,
): AngularSurvival {
  const start = startingVectors(problem);
  const [v, frame] = [Float64Array.from({ length: 41 }, (_, i) => i / 20 - 1), frameAlong(box)];
  const inRings = ({ N, F }: FlavourVectors, h: number): Float64Array => {
    const [shape, axis] = [maxEntropy(N[h][0], length3(F[h][0])), unit3(F[h][0])];
    return v.map((cosine) => {
      const sine = Math.sqrt(1 - cosine ** 2);
      const ring = RING.map((turn) =>
        fromAxes(frame, [sine * Math.cos(turn), sine * Math.sin(turn), cosine]),
      );
      return ring.reduce((sum, velocity) => sum + shape(dot3(velocity, axis)), 0);
    });
  };
  const [nu, nubar] = [0, 1].map((h) => {
    const after = inRings(late, h);
    return inRings(start, h).map((before, i) => (before > 0 ? after[i] / before : Number.NaN));
  });
  return { v, nu, nubar };
}
