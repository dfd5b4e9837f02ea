// What is asked about a state. A `BoxProblem` is the form in which that is stored and exported, with zeros for what a
// case leaves out. Only this file reads or writes those zeros.

import { type BoxProblem, type Contents, contentsOf } from "./problem.ts";

/** Where, for how long and from what seed a state is evolved. */
export type Run = Pick<BoxProblem, "box" | "times" | "seed">;

export type Question =
  /** Which waves grow, by linear theory alone? Its box, if it has one, is uniform. */
  | { kind: "linear"; box?: Run["box"] }
  /** What happens in this run, point by point? */
  | ({ kind: "evolution" } & Run)
  /** Where do the means settle? What the case leaves out of the run is chosen from linear theory. */
  | ({ kind: "late" } & Partial<Run>);

const LEFT_OUT: Run = {
  box: { length_cm: 0 },
  times: { end_ns: 0, samples: 0 },
  seed: { kind: "gaussian", amplitude: 0, width_cm: 0 },
};

export const UNIFORM_BOX: Run["box"] = { length_cm: 0, uniform: true };

/** The parts of a run that a problem gives. */
export function givenRun({ box, times, seed }: BoxProblem): Partial<Run> {
  return {
    box: box.length_cm || box.uniform ? box : undefined,
    times: times.end_ns ? times : undefined,
    seed: seed.kind === "noise" || seed.width_cm ? seed : undefined,
  };
}

export function questionOf(problem: BoxProblem): Question {
  const { evolve, late, box, times, seed } = problem;
  if (evolve === false) return { kind: "linear", ...(box.uniform && { box }) };
  return late ? { kind: "late", ...givenRun(problem) } : { kind: "evolution", box, times, seed };
}

/** The stored form of a question about some neutrinos. */
export function problemOf(
  given: Contents & Pick<BoxProblem, "onset_threshold" | "flavours">,
  question: Question,
): BoxProblem {
  const [{ onset_threshold, flavours }, { species, ...others }] = [given, contentsOf(given)];
  const { box = LEFT_OUT.box, times = LEFT_OUT.times, seed = LEFT_OUT.seed }: Partial<Run> = question;
  const mark = ({ linear: { evolve: false }, evolution: {}, late: { late: true } } as const)[question.kind];
  return { box, times, species, ...others, seed, onset_threshold, ...(flavours && { flavours }), ...mark };
}

/** The problem of linear theory holds nothing of a run, so that cases which differ only in theirs share its job. */
export function linearProblem(given: Contents & Partial<Pick<BoxProblem, "box">>): BoxProblem {
  return problemOf(
    { ...contentsOf(given), onset_threshold: 1 },
    { kind: "linear", ...(given.box?.uniform && { box: UNIFORM_BOX }) },
  );
}
