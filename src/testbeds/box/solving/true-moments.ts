// A solver's own E, F and P at some cells and times. Closures are fitted to the reference's, and tested on them.

import { PARTS } from "../../../physics/flavour.ts";
import type { BoxMoments } from "../physics/layout.ts";
import { cellCentreCm, Layout } from "../physics/layout.ts";
import type { BoxModel } from "../physics/model.ts";
import type { State } from "../physics/state.ts";
import type { MomentSampling } from "./settings.ts";

export interface TrueMoments {
  /** They index the solution's `timeNs`. */
  samples: Int32Array;
  cells: Int32Array;
  /** The centres of those cells. */
  zCm: Float64Array;
  /** E, F and P at each of `samples` in turn: see `momentsAt`. */
  numbers: Float64Array;
  /** When the largest tilt of any angle first passed LINEAR_TILT, or NaN if it never did. */
  linearToNs: number;
}

/** The count of numbers in E, F and P of some cells. */
const sizeOf = (state: State, cells: number): number => 3 * new Layout(state, cells).fieldSize;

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
    numbers: new Float64Array(samples.length * sizeOf(model, length)).fill(Number.NaN),
    linearToNs: Number.NaN,
  };
}

export function trueMomentsBytes(state: State, cells: number, most?: MomentSampling): number {
  return most ? 8 * most.times * sizeOf(state, Math.min(cells, most.cells)) : 0;
}

/** Views of the moments at one of the kept times. */
export function momentsAt(state: State, { numbers, cells }: TrueMoments, row: number): BoxMoments {
  return new Layout(state, cells.length).moments(numbers, 3 * row);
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
  const to = momentsAt(state, kept, row);
  const modes = whole.modesOf(kept.cells);
  for (const name of ["E", "F", "P"] as const)
    for (const part of PARTS) gather(to[name][part], moments[name][part], modes);
}
