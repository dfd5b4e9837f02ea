// How a mixing model answers some fixed states, and whether it fails on them only because its function is misnamed.

import { sha256 } from "../hash.ts";
import { type MixingModel, type Parameters, withDefaults } from "./closure.ts";
import { describeThrown, withoutTraceback } from "./misbehaviour.ts";
import { mixAdvice } from "./misnaming.ts";
import { filled, notFiniteIn } from "./mix-faults.ts";
import { answersOf, type MixState } from "./mix-states.ts";
import { axisStateAt, madeUp, type StateAt, vectorStateAt } from "./mix-test-states.ts";

type Rules = Pick<MixingModel, "rule" | "vectors">;

/** An array of five states cannot be mistaken for one of flavours or of directions. */
function answersAtAll(model: Rules, parameters?: Parameters): boolean {
  const stateAt: StateAt = model.vectors ? vectorStateAt : axisStateAt;
  return [2, 3].some((flavours) => {
    try {
      const late = answersOf(model, madeUp(stateAt, flavours, 5).map(filled), withDefaults(parameters));
      return late.some((own) => own && !notFiniteIn(own));
    } catch {
      return false;
    }
  });
}

/** `renamed` calls the same function as the model does, but as if its name were `otherName`. */
export function mixMisnaming(
  model: MixingModel,
  renamed: Rules,
  name: string,
  otherName: string,
): string | undefined {
  const isMisnamed = !answersAtAll(model, model.parameters) && answersAtAll(renamed, model.parameters);
  return isMisnamed ? mixAdvice(name, otherName) : undefined;
}

/** A hash of a model's answers, which tells a baseline that it has changed. Throws if its function has the wrong name. */
export function mixBehaviour(model: MixingModel): string {
  const batches: MixState[][] = [2, 3].map((flavours) => madeUp(axisStateAt, flavours, 8));
  if (model.vectors)
    batches.push(...[2, 3].map((flavours) => madeUp(vectorStateAt, flavours, 8).map(filled)));
  const answers = batches.map((states) => {
    try {
      return JSON.stringify(answersOf(model, states, withDefaults(model.parameters)));
    } catch (error) {
      return withoutTraceback(describeThrown(error));
    }
  });
  const mistake = model.misnamed?.();
  if (mistake) throw new Error(mistake);
  return sha256(...answers);
}
