// The jobs of a mixing model: its late states for a batch of cases, and where those cases end when they are relaxed.

import type { Mixed, MixingModel, Values } from "../../../closures/closure.ts";
import { describeThrown, withoutTraceback } from "../../../closures/misbehaviour.ts";
import { emptyFlavourAdvice, faultOf } from "../../../closures/mix-faults.ts";
import { answersOf, hasVectors, type MixState } from "../../../closures/mix-states.ts";
import type { Stop } from "../../../failure.ts";
import { groupsOf } from "../../../group-by.ts";
import { SolveError } from "../../../numerics/solve-error.ts";
import { type Relaxed, relax } from "./relax.ts";

export interface Predicted {
  prediction?: Mixed<MixState>;
  stop?: Stop;
}

/** A model with its parameters. The states of one call have one count of flavours, and one kind of flux. */
export type Ask = (states: MixState[]) => (Mixed<MixState> | undefined)[];

export function askerOf(model: MixingModel, params: Values, signOfLife: () => void): Ask {
  return (states) => {
    signOfLife();
    return answersOf(model, states, params);
  };
}

const flavoursOf = ({ N }: MixState): number => N[0].length;

/** Does something with each group of states that can share a call, and keeps their order. */
function byKind<Result>(starts: MixState[], act: (states: MixState[]) => Result[]): Result[] {
  const results: Result[] = [];
  for (const places of groupsOf(
    [...starts.keys()],
    (i) => `${flavoursOf(starts[i])} ${hasVectors(starts[i])}`,
  ))
    for (const [k, result] of act(places.map((i) => starts[i])).entries()) results[places[k]] = result;
  return results;
}

/** A model's fault in one state costs no other. It is given as the words that follow the model's name. */
function answersTo(ask: Ask, states: MixState[]): (Mixed<MixState> | string | undefined)[] {
  try {
    return ask(states).map((late) => (late && faultOf(late) ? `${faultOf(late)}.` : late));
  } catch (error) {
    return states.length > 1 ? states.flatMap((state) => answersTo(ask, [state])) : [describeThrown(error)];
  }
}

/** A fault that the model has in all the states is the job's, and so is not cached. */
export function predict(starts: MixState[], name: string, ask: Ask): Predicted[] {
  const answers = byKind(starts, (states) => answersTo(ask, states)).map((late, i): Predicted => {
    if (typeof late === "object") return { prediction: late };
    if (!late) {
      const message = `it gives no answer for ${flavoursOf(starts[i])} flavours.`;
      return { stop: { cause: "not-applicable", message } };
    }
    const [words, advice] = [withoutTraceback(late), emptyFlavourAdvice(starts[i], ask)];
    const message = `${name} ${words}${advice ? ` ${advice}` : ""}${late.slice(words.length)}`;
    return { stop: { cause: "closure", message } };
  });
  if (answers.every(({ stop }) => stop?.cause === "closure"))
    throw new SolveError("closure", answers[0].stop?.message ?? "");
  return answers;
}

export function relaxAll(starts: MixState[], ask: Ask): Relaxed<MixState>[] {
  const mix = (states: MixState[]): (Mixed<MixState> | string)[] =>
    answersTo(ask, states).map((late = "gave no answer") =>
      typeof late === "string" ? withoutTraceback(late).replace(/\.$/, "") : late,
    );
  return byKind(starts, (states) => relax(states, mix));
}
