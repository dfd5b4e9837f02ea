// The solves of a case that is not evolved. One job does a whole batch of such cases.

import { failureOf } from "../../../../failure.ts";
import type { Planning, Solved } from "../../../../run/requests.ts";
import { type ClosureUse, REFERENCE } from "../../../../suite/case.ts";
import type { BoxCase, BoxReferenceSettings } from "../../case.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { linearProblem, questionOf } from "../../physics/question.ts";
import { schemeOf } from "../../solving/work.ts";
import { askMaps } from "../maps.ts";
import { assignBands, type BoxObservables, observablesFrom } from "../metrics/observables.ts";
import { acceptedClosures, withRefused } from "../refusals.ts";
import type { BoxRequests, BoxResults } from "../results.ts";

/** A job with this many states takes longer than starting its process or its Slurm task. */
const STATES_IN_A_JOB = 100;

/** Cases share their jobs if they differ in nothing but their species. */
export function batchOf({ problem, reference, closures, moments }: BoxCase): { key: string; size: number } {
  const { species: _, ...rest } = linearProblem(problem);
  const shared = [
    questionOf(problem).kind,
    rest,
    reference.angles,
    reference.certify,
    moments.stall_s,
    closures,
  ];
  return { key: JSON.stringify(shared), size: STATES_IN_A_JOB };
}

/** The linear theory of the reference, and then of each of some closures. */
export function* batchTheories(
  requests: BoxRequests,
  closures: ClosureUse[],
  { angles, certify }: Pick<BoxReferenceSettings, "angles" | "certify">,
): Planning<Solved<BoxObservables>[]> {
  const { item, batch } = requests;
  const shared = (): { problem: BoxProblem; states: BoxProblem["species"][] } => ({
    problem: linearProblem(batch.items[0].problem),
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
          observables: observablesFrom(item.problem, { theory }, all.seconds / batch.items.length),
        };
  });
  assignBands(solves);
  return solves;
}

export function* planTheoryAlone(requests: BoxRequests): Planning<BoxResults> {
  const { item } = requests;
  const closures = acceptedClosures(item);
  const [reference, ...others] = yield* batchTheories(requests, closures, item.reference);
  yield* askMaps(requests, closures, [reference, ...others]);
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
