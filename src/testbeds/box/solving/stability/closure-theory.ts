// The jobs of a closure's linear theory: of one state, or of a batch of them.

import { SolveError } from "../../../../numerics/solve-error.ts";
import type { Triple } from "../../../../physics/space.ts";
import { buildBoxModel } from "../../physics/model.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { isOnSphere, onAxis, withProjectionOn } from "../../physics/sphere.ts";
import { hasTensor, type MomentScheme } from "../moment/scheme.ts";
import type { BoxWork, StateAnswer } from "../work.ts";
import { thinned } from "./bands.ts";
import { type ClosureStability, closureStability } from "./closure.ts";
import { lineStability, sphereStability } from "./closure-sphere.ts";

/** On the sphere, a closure that knows only z gets the theory of the state's projection. */
export function closureTheory(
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
  return along ? lineStability(model, scheme, along) : sphereStability(model, scheme, signOfLife);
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
