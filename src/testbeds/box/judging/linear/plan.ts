// The solves of a case that is not evolved. One job does a whole batch of such cases.

import { failureOf } from "../../../../failure.ts";
import type { Planning, Solved } from "../../../../run/requests.ts";
import { type ClosureUse, REFERENCE } from "../../../../suite/case.ts";
import type { BoxCase } from "../../case.ts";
import { type BoxModel, buildBoxModel } from "../../physics/model.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import type { BoxAnswer } from "../../solving/work.ts";
import type { BoxResults } from "../evolution/plan.ts";
import { type BoxRequests, schemeOf, speciesAlone } from "../evolution/solves.ts";
import { type BoxObservables, partBands } from "../metrics/observables.ts";
import { entrantsOf, withRefused } from "../refusals.ts";

/** Enough to outweigh the start of a process or of a Slurm task. */
const STATES_IN_A_JOB = 100;

export function batchOf({
  problem,
  reference,
  closures,
  moments,
}: BoxCase): { key: string; size: number } | undefined {
  const key = (): string =>
    JSON.stringify([problem.late, reference.angles, reference.certify, moments.stall_s, closures]);
  return problem.evolve === false || problem.late ? { key: key(), size: STATES_IN_A_JOB } : undefined;
}

/** A model is large and quick to build, so of thousands of states none keeps its own. */
export function observeLightly(problem: BoxProblem, answer: BoxAnswer, seconds: number): BoxObservables {
  return {
    ...answer,
    seconds,
    get model(): BoxModel {
      return buildBoxModel(problem);
    },
  };
}

/** The linear theory of the reference, and then of each of some closures. */
export function* batchTheories(
  requests: BoxRequests,
  closures: ClosureUse[],
): Planning<Solved<BoxObservables>[]> {
  const { item, batch } = requests;
  const { angles, certify } = item.problem.late
    ? ({ angles: "auto", certify: true } as const)
    : item.reference;
  const shared = (): { problem: BoxProblem; states: BoxProblem["species"][] } => ({
    problem: speciesAlone(batch.items[0].problem),
    states: batch.items.map(({ problem }) => problem.species),
  });
  const whole = yield* requests.await([
    requests.askForBatch(requests.ofReference, REFERENCE, () => ({
      solver: "multi-angle theories",
      ...shared(),
      reference: { angles, certify },
    })),
    ...closures.map((closure) =>
      requests.askForBatch(requests.ofOthers, closure.name, () => ({
        solver: "moment theories",
        ...shared(),
        ...schemeOf(item, closure),
      })),
    ),
  ]);
  const index = batch.items.indexOf(item);
  const solves = whole.map(({ observables: all, ...solved }): Solved<BoxObservables> => {
    if (!all?.theories) return solved;
    const { theory, stop } = all.theories[index];
    return stop
      ? { ...solved, failure: failureOf({ ...stop, message: `${solved.label} ${stop.message}` }) }
      : {
          ...solved,
          observables: observeLightly(item.problem, { theory }, all.seconds / batch.items.length),
        };
  });
  partBands(solves);
  return solves;
}

export function* planTheoryAlone(requests: BoxRequests): Planning<BoxResults> {
  const { item } = requests;
  const [reference, ...others] = yield* batchTheories(requests, entrantsOf(item));
  const theory = reference.observables?.theory;
  return {
    method: REFERENCE,
    angles: theory && "angles" in theory ? theory.angles : 0,
    cells: 0,
    rungs: [reference],
    opinions: [],
    others: withRefused(
      item,
      others.map((main) => [main.label, { main }]),
    ),
  };
}
