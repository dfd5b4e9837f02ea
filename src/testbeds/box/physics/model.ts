import { LIGHT_SPEED_CM_S } from "../../../physics/constants.ts";
import { leptonAt } from "./lepton-number.ts";
import { type BoxProblem, contentsOf } from "./problem.ts";
import { slowRatePerCm, slowWavenumberPerCm } from "./rates.ts";
import { integralOf, shapeProblem } from "./shapes.ts";
import { sidesOf } from "./sphere-sides.ts";
import { hasLobes, type State, stateOf } from "./state.ts";

/** The solvers measure time as ct, in cm. */
export const CM_PER_NS: number = LIGHT_SPEED_CM_S * 1e-9;

/** A problem, with its neutrinos in the form that the solvers use. */
export interface BoxModel extends State {
  problem: BoxProblem;
  /** The integral of |G(v)|, or its mean over the sphere. It bounds the growth, and sets the scale of the unstable wavenumbers. */
  leptonPotentialPerCm: number;
  /** That, and what the vacuum term and collisions add to it: the scale of the rates at which flavour turns and grows. */
  flavourRatePerCm: number;
  /** @deprecated The same as `populations`. A program can reach it through `SolvedSuite`. */
  helicities: State["populations"];
}

/** The last model is kept, because a case asks for its own many times in a row. */
let latest: { key: string; neutrinos: Omit<BoxModel, "problem"> } | undefined;

export function buildBoxModel(problem: BoxProblem): BoxModel {
  for (const [name, species] of Object.entries(problem.species)) {
    const wrong = species && shapeProblem(species.angular);
    if (wrong) throw new RangeError(`species.${name}.angular: ${wrong}`);
  }
  const key = JSON.stringify(contentsOf(problem));
  if (latest?.key !== key) {
    const state = stateOf(structuredClone(contentsOf(problem)));
    const leptonPotentialPerCm = hasLobes(state)
      ? sidesOf(state).greaterPerCm + sidesOf(state).lesserPerCm
      : integralOf((v) => Math.abs(leptonAt(state, v)));
    const flavourRatePerCm = leptonPotentialPerCm + slowRatePerCm(state);
    latest = {
      key,
      neutrinos: { ...state, leptonPotentialPerCm, flavourRatePerCm, helicities: state.populations },
    };
  }
  return { problem, ...latest.neutrinos };
}

/** The size of a fastest wave's k. A k near 0 sets no scale, so the potentials are used instead. */
export function wavenumberScale(model: BoxModel, kPerCm: number): number {
  return Math.max(Math.abs(kPerCm) || 0, model.leptonPotentialPerCm / 2, slowWavenumberPerCm(model) / 2);
}
