// The job of a mixing model: its late states for a batch of cases.

import type { FlavourMoments, MixingModel, Values } from "../../../closures/closure.ts";
import { describeThrown } from "../../../closures/misbehaviour.ts";
import type { Stop } from "../../../failure.ts";
import { SolveError } from "../../../numerics/solve-error.ts";

export interface Predicted {
  prediction?: FlavourMoments;
  stop?: Stop;
}

const flavoursOf = ({ N }: FlavourMoments): number => N[0].length;

/** A model's fault in one state costs no other. One that it has in all is the job's, and so is not cached. */
export function predict(
  starts: FlavourMoments[],
  model: MixingModel,
  params: Values,
  signOfLife: () => void,
): Predicted[] {
  const fault = (what: string): Predicted => ({
    stop: { cause: "closure", message: `${model.name} ${what}` },
  });
  const ask = (states: FlavourMoments[]): Predicted[] => {
    signOfLife();
    try {
      return model.rule(states, params).map((prediction) => {
        if (!prediction)
          return {
            stop: {
              cause: "not-applicable",
              message: `it gives no answer for ${flavoursOf(states[0])} flavours.`,
            },
          };
        return [prediction.N, prediction.F].flat(2).every(Number.isFinite)
          ? { prediction }
          : fault("returned NaN.");
      });
    } catch (error) {
      return states.length > 1 ? states.flatMap((state) => ask([state])) : [fault(describeThrown(error))];
    }
  };
  const byCount = new Map(
    [...new Set(starts.map(flavoursOf))].map((count) => [
      count,
      ask(starts.filter((own) => flavoursOf(own) === count)),
    ]),
  );
  const answers = starts.map((start) => byCount.get(flavoursOf(start))?.shift() as Predicted);
  if (answers.every(({ stop }) => stop?.cause === "closure"))
    throw new SolveError("closure", answers[0].stop?.message ?? "");
  return answers;
}
