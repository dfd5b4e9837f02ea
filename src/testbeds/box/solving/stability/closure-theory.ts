// The jobs of a closure's linear theory: of one state, or of a batch of them.

import { SolveError } from "../../../../numerics/solve-error.ts";
import type { Triple } from "../../../../physics/space.ts";
import { groupsOf } from "../../physics/groups.ts";
import { buildBoxModel } from "../../physics/model.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { isOnSphere, onAxis, withProjectionOn } from "../../physics/sphere.ts";
import { TENSOR_MOMENTS } from "../moment/guarded-tensor.ts";
import { hasTensor, type MomentScheme, momentCount } from "../moment/scheme.ts";
import type { BoxWork, StateAnswer } from "../work.ts";
import { bandsOf, LONG_WAVES, thinned } from "./bands.ts";
import { type ClosureStability, closureStability } from "./closure.ts";
import { scalesOf } from "./closure-matrix.ts";
import { lineStability, sphereStability } from "./closure-sphere.ts";
import { inBands } from "./merged-groups.ts";

/** On the sphere, a closure that knows only z gets the theory of the state's projection. */
function wholeTheory(
  problem: BoxProblem,
  scheme: MomentScheme,
  signOfLife?: () => void,
  along?: Triple,
): ClosureStability {
  if (!isOnSphere(problem)) return closureStability(problem, scheme, signOfLife);
  if (!hasTensor(scheme)) {
    return closureStability(onAxis(along ? withProjectionOn(problem, along) : problem), scheme, signOfLife);
  }
  signOfLife?.();
  const model = buildBoxModel(problem);
  return along ? lineStability(model, scheme, along, signOfLife) : sphereStability(model, scheme, signOfLife);
}

/** The most rows of a matrix that is solved once, at each k of a scan, and throughout a search on the sphere. Each takes seconds. */
const MOST_ROWS = { uniform: 400, pressure: 64, multipole: 192, sphere: 96 };
const FEWEST_BANDS = 2;

/** The most groups whose linear theory is found as they are. */
export function mostGroups(problem: BoxProblem, scheme: MomentScheme): number {
  const hasVectors = isOnSphere(problem) && hasTensor(scheme);
  const rows = MOST_ROWS[problem.box.uniform ? "uniform" : hasVectors ? "sphere" : scheme.kind];
  return Math.max(FEWEST_BANDS, Math.floor(rows / (2 * (hasVectors ? TENSOR_MOMENTS : momentCount(scheme)))));
}

/** Beyond that count the groups are merged into bands. Half as many bands then show how far the rates may be off. */
export function closureTheory(
  problem: BoxProblem,
  scheme: MomentScheme,
  signOfLife?: () => void,
  along?: Triple,
): ClosureStability {
  const [groups, bands] = [groupsOf(problem).length, mostGroups(problem, scheme)];
  if (groups <= bands) return wholeTheory(problem, scheme, signOfLife, along);
  const [fine, rough] = [bands, Math.floor(bands / 2)].map((count) =>
    wholeTheory(inBands(problem, count), scheme, signOfLife, along),
  );
  const cut = LONG_WAVES * scalesOf(buildBoxModel(problem)).scale;
  const ratesOf = (own: ClosureStability): number[] => [
    own.fastest.growthRatePerS,
    bandsOf(own, cut, 0).long.ratePerS,
  ];
  const changes = ratesOf(fine).map((rate, i) => Math.abs(rate - ratesOf(rough)[i]));
  return {
    ...fine,
    roundingPerS: (fine.roundingPerS ?? 0) + Math.max(0, ...changes.filter(Number.isFinite)),
    coarse: `its linear theory is approximate, since it takes ${bands} groups in place of the ${groups}`,
  };
}

/** A closure's fault in one state costs no other. One that it has in all is the job's, and so is not cached. */
export function closureTheories(
  { problem, states }: BoxWork & { solver: "moment theories" },
  scheme: MomentScheme,
  signOfLife: () => void,
): StateAnswer[] {
  const answers = states.map((species): StateAnswer => {
    try {
      return { theory: thinned(closureTheory({ ...problem, species }, scheme, signOfLife)) };
    } catch (error) {
      if (!(error instanceof SolveError) || error.cause === "not-applicable") throw error;
      return { stop: { cause: error.cause, message: error.message } };
    }
  });
  const [{ stop }] = answers;
  if (stop && answers.every((answer) => answer.stop)) throw new SolveError(stop.cause, stop.message);
  return answers;
}
