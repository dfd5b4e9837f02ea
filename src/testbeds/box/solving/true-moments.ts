// A solver's own E, F and P at some cells and times. Closures are fitted to the reference's, and tested on them.

import { type MatrixField, PARTS } from "../../../physics/flavour.ts";
import { AXIS_PAIRS, SPACE, type Triple } from "../../../physics/space.ts";
import { type BoxMoments, cellCentreCm, Layout, momentsAlong } from "../physics/layout.ts";
import type { BoxModel } from "../physics/model.ts";
import { directionOf, isOnSphere } from "../physics/sphere.ts";
import { hasLobes, type State } from "../physics/state.ts";
import type { MomentSampling } from "./settings.ts";

export interface TrueMoments {
  /** They index the solution's `timeNs`. */
  samples: Int32Array;
  cells: Int32Array;
  /** The centres of those cells. */
  zCm: Float64Array;
  /** Of the box, if F and P are kept as a vector and a tensor. */
  direction?: Triple;
  /** The fields of `fieldsOf` at each of `samples` in turn: see `momentsAt`. */
  numbers: Float64Array;
  /** When the largest tilt of any angle first passed LINEAR_TILT, or NaN if it never did. */
  linearToNs: number;
}

/** How many matrix fields a solver keeps of this state. One that knows only z keeps fewer on the sphere. */
export const keptFields = (state: State): number => (hasLobes(state) ? 4 + AXIS_PAIRS.length : 3);

/** The count of numbers in E, F and P of some cells. */
const sizeOf = (state: State, cells: number): number =>
  keptFields(state) * new Layout(state, cells).fieldSize;

/** E, F and P. On the sphere they are E, the three F_i, and the P_ij of AXIS_PAIRS. */
function fieldsOf({ E, F, P, tensors }: BoxMoments): MatrixField[] {
  const all = tensors?.();
  return all ? [E, ...all.F, ...AXIS_PAIRS.map(([i, j]) => all.P[i][j])] : [E, F, P];
}

/** The samples that are kept. They lie closest at the start, because the linear phase is short and would get too few. */
function pickSamples(count: number, { times, stride }: MomentSampling): Int32Array {
  const outputs = Math.floor((count - 1) / stride) + 1;
  const kept = Math.min(times, outputs);
  const skipped = (i: number): number => Math.round((outputs - kept) * (i / (kept - 1 || 1)) ** 3);
  return Int32Array.from({ length: kept }, (_, i) => stride * (i + skipped(i)));
}

export function emptyTrueMoments(model: BoxModel, count: number, most: MomentSampling): TrueMoments {
  const { times, box } = model.problem;
  const samples = pickSamples(times.samples, most);
  const length = Math.min(count, most.cells);
  const cells = Int32Array.from({ length }, (_, i) => Math.floor((i * count) / length));
  return {
    samples,
    cells,
    zCm: Float64Array.from(cells, (j) => cellCentreCm(box.length_cm, count, j)),
    ...(isOnSphere(model.problem) && { direction: directionOf(model.problem) }),
    numbers: new Float64Array(samples.length * sizeOf(model, length)).fill(Number.NaN),
    linearToNs: Number.NaN,
  };
}

export function trueMomentsBytes(state: State, cells: number, most?: MomentSampling): number {
  return most ? 8 * most.times * sizeOf(state, Math.min(cells, most.cells)) : 0;
}

/** A view of the numbers at one of the kept times. */
export function numbersAt({ numbers, samples }: TrueMoments, row: number): Float64Array {
  const size = numbers.length / samples.length;
  return numbers.subarray(row * size, (row + 1) * size);
}

/** The moments at one of the kept times. */
export function momentsAt(state: State, kept: TrueMoments, row: number): BoxMoments {
  const [layout, numbers] = [new Layout(state, kept.cells.length), numbersAt(kept, row)];
  if (!kept.direction) return layout.moments(numbers);
  const placeOf = (i: number, j: number): number =>
    AXIS_PAIRS.findIndex(([a, b]) => a === Math.min(i, j) && b === Math.max(i, j));
  const tensors = {
    F: SPACE.map((i) => layout.field(numbers, 1 + i)),
    P: SPACE.map((i) => SPACE.map((j) => layout.field(numbers, 4 + placeOf(i, j)))),
  };
  return { ...momentsAlong(kept.direction, layout.field(numbers, 0), tensors), tensors: () => tensors };
}

function gather(to: Float64Array, from: Float64Array, places: Int32Array): void {
  for (let i = 0; i < places.length; i++) to[i] = from[places[i]];
}

/** Copies the kept cells from the moments of the whole box, if this sample is one that is kept. */
export function keepMoments(
  state: State,
  kept: TrueMoments,
  sample: number,
  moments: BoxMoments,
  whole: Layout,
): void {
  const row = kept.samples.indexOf(sample);
  if (row < 0) return;
  const [layout, numbers] = [new Layout(state, kept.cells.length), numbersAt(kept, row)];
  const modes = whole.modesOf(kept.cells);
  for (const [n, field] of fieldsOf(moments).entries()) {
    const to = layout.field(numbers, n);
    for (const part of PARTS) gather(to[part], field[part], modes);
  }
}
