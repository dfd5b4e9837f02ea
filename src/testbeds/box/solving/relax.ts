// Where a mixing model ends when a code applies it again and again: dQ/dt = rate (Q_mixed - Q), with Q_mixed found
// anew at each step. In the time s, with ds = rate dt, a positive rate drops out, so this follows dQ/ds = Q_mixed - Q.

import type { Mixed } from "../../../closures/closure.ts";
import { entriesOf, type MixState, minus } from "../../../closures/mix-states.ts";

/** A model's late state, or in words what it did instead, such as "returned NaN". */
export type Answer<S> = Mixed<S> | string;

/** The end, with a bar in 1/cm3 for each of its numbers, or why there is none. */
export type Relaxed<S> = { end: S; barCm3: number } | { trouble: string };

/** These are shares of the state's largest density. The first tolerance gives the result, and the second checks it. */
const TOLERANCES = [1e-4, 1e-3];
/** A smaller change is none: a model in single precision is noisy up to here. */
const STILL = 1e-5;
/** An end that is known no better than this depends on the step. */
const WIDEST_BAR = 0.02;
/** The two paths may agree by chance, so a bar is at least this many times the first tolerance. */
const FLOOR = 5;
/** A path that slides along a jump needs very many short steps. Beyond this many, it trades accuracy for speed. */
const PATIENCE = 50;
/** Rejected ones included. A step takes three calls. */
const MOST_STEPS = 150;

/** The method of Bogacki and Shampine. The last row gives the step, and its slope starts the next. */
const STAGES = [[1 / 2], [0, 3 / 4], [2 / 9, 1 / 3, 4 / 9]];
const ERROR = [-5 / 72, 1 / 12, 1 / 9, -1 / 8];
/** A step of this many decay times damps well. From 2.5 on, the steps would hover about the end. */
const DAMPING = 1.5;

const scaleOf = ({ N }: MixState): number => Math.max(...N.flat());
const size = (q: number[]): number => Math.max(...q.map(Math.abs));
const summed = (slopes: number[][], weights: number[], step: number): number[] =>
  slopes[0].map((_, i) => step * weights.reduce((sum, weight, k) => sum + weight * slopes[k][i], 0));

/** The state of the same shape that holds these numbers. */
function holding<S extends MixState>({ N, F }: S, numbers: number[]): S {
  let next = 0;
  const fill = (part: unknown): unknown => (Array.isArray(part) ? part.map(fill) : numbers[next++]);
  return { N: fill(N), F: fill(F) } as S;
}

export const isChanged = (start: MixState, late: MixState): boolean =>
  size(minus(entriesOf(late), entriesOf(start))) > STILL * scaleOf(start);

/** A step's error over its length. Where a slope jumps within the step, the method's own estimate is far too small. */
function errorOf(slopes: number[][]): number {
  const [first, middle, later, last] = slopes;
  const jumps = first.map((own, i) => {
    // A smooth slope is nearly straight over a step, and one that jumps bends by as much as it changes.
    const change = size([middle[i], later[i], last[i]].map((other) => other - own));
    const bend = size([own - 2 * middle[i] + last[i], middle[i] - 2 * later[i] + last[i]]);
    return bend > 0.7 * change ? change : 0;
  });
  return Math.max(size(summed(slopes, ERROR, 1)), size(jumps));
}

/** `rest` is how far the state might still go, and `worst` is the largest error of a step. */
type End = { q: number[]; rest: number; worst: number } | string;

/** One path, which yields each point at which it needs Q_mixed - Q. */
type Path = Generator<number[], End, number[] | string>;

function* pathFrom(start: number[], scale: number, tolerance: number): Path {
  const first = yield start;
  if (typeof first === "string") return `it ${first}`;
  let [q, slope, time, step] = [start, first, 0, Math.cbrt(tolerance)];
  let worst = 0;
  for (let count = 0; ; count++) {
    const allowed = tolerance * scale * (1 + (count / PATIENCE) ** 4);
    // The finer path stops later, so that the gap between the two also shows a slow creep.
    if (size(slope) <= Math.min(STILL * scale, allowed / 100)) break;
    if (count === MOST_STEPS) return `it is still moving after ${MOST_STEPS} steps`;
    const slopes = [slope];
    let next = q;
    for (const weights of STAGES) {
      next = summed(slopes, weights, step).map((change, i) => q[i] + change);
      const found = yield next;
      if (typeof found !== "string") slopes.push(found);
      // A long step may try a state that the path itself never reaches.
      else if (step * size(slope) > allowed) break;
      else return `it ${found} on the way`;
    }
    const error = step * (slopes.length > STAGES.length ? errorOf(slopes) : size(slope));
    let longest = step * Math.min(4, Math.max(0.25, 0.8 * Math.cbrt(allowed / error)));
    if (error <= allowed) {
      // A jump looks like a very short decay time. That is believed only if the step has turned the path back.
      const decay = size(minus(next, q)) / size(minus(slopes[3], slope));
      const isTurned = slope.reduce((sum, own, i) => sum + own * slopes[3][i], 0) < 0;
      longest = Math.min(longest, Math.max(isTurned ? 0 : 1, DAMPING * decay));
      worst = Math.max(worst, error);
      [q, slope, time] = [next, slopes[3], time + step];
    }
    step = longest;
  }
  // If the slope dies away as s^-1.5 or faster, this bounds its integral from here on.
  return { q, rest: 2 * time * size(slope), worst };
}

function joined<S extends MixState>(start: S, [fine, coarse]: End[]): Relaxed<S> {
  if (typeof fine === "string") return { trouble: fine };
  if (typeof coarse === "string") return { trouble: `with longer steps, ${coarse}` };
  const moved = size(minus(fine.q, entriesOf(start)));
  const floor = Math.min(moved, FLOOR * TOLERANCES[0] * scaleOf(start) + 2 * fine.worst);
  const barCm3 = size(minus(fine.q, coarse.q)) + fine.rest + floor;
  return barCm3 > WIDEST_BAR * scaleOf(start)
    ? { trouble: "where it stops depends on the step" }
    : { end: holding(start, fine.q), barCm3 };
}

/** Each state takes its own steps. One call of `mix` serves all the states that are still moving. */
export function relax<S extends MixState>(starts: S[], mix: (states: S[]) => Answer<S>[]): Relaxed<S>[] {
  const runs = starts.map((start) =>
    TOLERANCES.map((tolerance) => {
      const path = pathFrom(entriesOf(start), scaleOf(start), tolerance);
      return { start, path, now: path.next() };
    }),
  );
  for (let moving = runs.flat(); moving.length; moving = moving.filter(({ now }) => !now.done)) {
    const points = moving.map(({ now }) => now.value as number[]);
    const answers = mix(moving.map(({ start }, i) => holding(start, points[i])));
    for (const [i, run] of moving.entries()) {
      const late = answers[i];
      if (typeof late === "string") run.now = run.path.next(late);
      else run.now = run.path.next(minus((late.rate ?? 1) > 0 ? entriesOf(late) : points[i], points[i]));
    }
  }
  return starts.map((start, i) =>
    joined(
      start,
      runs[i].map(({ now }) => now.value as End),
    ),
  );
}
