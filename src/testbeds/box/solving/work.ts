import type { Values } from "../../../closures/closure.ts";
import type { MixState } from "../../../closures/mix-states.ts";
import type { Stop } from "../../../failure.ts";
import type { Triple } from "../../../physics/space.ts";
import type { ClosureUse } from "../../../suite/case.ts";
import type { BoxCase, BoxReferenceSettings } from "../case.ts";
import type { BoxProblem } from "../physics/problem.ts";
import type { BoxEstimate } from "./estimate.ts";
import {
  estimateBoxMoments,
  estimateBoxMultiAngle,
  estimateMultiAngleTheory,
  estimateTheory,
} from "./estimate.ts";
import type { BoxMultiAngleSettings } from "./multi-angle/solve.ts";
import type { Predicted } from "./predict.ts";
import type { Relaxed } from "./relax.ts";
import type { GridSettings } from "./settings.ts";
import type { BoxSolution } from "./solution.ts";
import type { Chart, GrowthMap, NearAndFar } from "./stability/chart.ts";
import type { ClosureStability } from "./stability/closure.ts";
import type { Dispersion, Wave } from "./stability/dispersion.ts";
import type { GrowthCheck } from "./stability/findings.ts";
import type { MultiAngleStability } from "./stability/multi-angle.ts";
/** A closure with a rule, or the parameters of `multipole`. */
export type Scheme = { closure: ClosureUse; stallS: number } | { expansion: Values };

export function schemeOf({ moments }: BoxCase, closure: ClosureUse): Scheme {
  return closure.form === "multipole" ? { expansion: closure.params } : { closure, stallS: moments.stall_s };
}

export type BoxWork = { problem: BoxProblem } & (
  | { solver: "multi-angle"; settings: BoxMultiAngleSettings; checksGrowth: boolean }
  | ({ solver: "moments"; settings: GridSettings } & Scheme)
  | ({ solver: "multi-angle theory"; angles: number } & Line)
  | ({ solver: "moment theory" } & Scheme & Line)
  | ({ solver: "multi-angle theories"; reference: Pick<BoxReferenceSettings, "angles" | "certify"> } & States)
  | ({ solver: "moment theories" } & Scheme & States)
  | ({ solver: "multi-angle maps" } & Charted)
  | ({ solver: "moment maps" } & Scheme & Charted)
  | { solver: "mixing" | "relaxation"; starts: MixState[]; closure: ClosureUse; stallS: number }
);

/** On the sphere: only the waves along this unit vector, as a theory of one dimension. */
interface Line {
  along?: Triple;
}

/** On the sphere: the planes to map, and the peaks that the same solver's linear theory has found. */
export interface Charted {
  charts: NearAndFar<Chart>;
  peaks: Wave[];
}

export interface GrowthMaps extends NearAndFar<GrowthMap> {
  /** Of a closure: its curve along the line that the planes share. */
  cut?: Dispersion;
}

/** Each takes the place of the problem's species in turn. */
interface States {
  states: BoxProblem["species"][];
}

export interface ReferenceTheory extends MultiAngleStability {
  crossingDepth: number;
}

/** One state's linear theory, or why it has none. */
export interface StateAnswer extends Pick<BoxAnswer, "theory"> {
  stop?: Stop;
}

/** What one job gives: an evolution, or a linear theory. */
export interface BoxAnswer {
  evolution?: BoxSolution;
  /** The evolution's strongest wave against linear theory, if it had a linear phase. */
  growth?: GrowthCheck;
  theory?: ReferenceTheory | ClosureStability;
  theories?: StateAnswer[];
  maps?: GrowthMaps;
  predictions?: Predicted[];
  relaxations?: Relaxed<MixState>[];
}

const USUAL_ANGLES = 48;

export function estimateOf(work: BoxWork): BoxEstimate {
  const moments = "expansion" in work ? work.expansion.moments : 2;
  switch (work.solver) {
    case "multi-angle":
      return estimateBoxMultiAngle(work.problem, work.settings);
    case "moments":
      return estimateBoxMoments(work.problem, moments, work.settings);
    case "multi-angle theory":
      return estimateMultiAngleTheory(work.problem, work.angles);
    case "moment theory":
      return estimateTheory(work.problem, moments);
    case "multi-angle maps":
    case "moment maps":
      return { steps: 0, seconds: 0.06, bytes: 1e6 };
    case "mixing":
      return { steps: 0, seconds: 1e-3 * work.starts.length, bytes: 1e6 };
    case "relaxation":
      return { steps: 0, seconds: 0.2 * work.starts.length, bytes: 1e6 };
    default: {
      const one =
        "reference" in work
          ? estimateMultiAngleTheory(work.problem, USUAL_ANGLES)
          : estimateTheory(work.problem, moments);
      return { ...one, seconds: one.seconds * work.states.length };
    }
  }
}
