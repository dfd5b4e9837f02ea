// A solver's own E, F and P at some cells and times. Closures are fitted to the reference's, and tested on them.

import { matrixAt, setMatrix } from "../../../physics/flavour.ts";
import { type BoxMoments, nthField } from "../physics/moments.ts";
import type { BoxProblem, MomentSampling } from "../physics/problem.ts";
import { cellCentreCm } from "./operator.ts";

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

/** Three moments of two helicities, with four parts each. */
const NUMBERS_PER_CELL = 24;

/** Their gaps grow with time, as far as the samples allow, or the short linear phase would get next to none. */
function pickSamples(count: number, { times, stride }: MomentSampling): Int32Array {
  const outputs = Math.floor((count - 1) / stride) + 1;
  const kept = Math.min(times, outputs);
  const skipped = (i: number): number => Math.round((outputs - kept) * (i / (kept - 1 || 1)) ** 3);
  return Int32Array.from({ length: kept }, (_, i) => stride * (i + skipped(i)));
}

export function emptyTrueMoments(
  { times, box }: BoxProblem,
  count: number,
  most: MomentSampling,
): TrueMoments {
  const samples = pickSamples(times.samples, most);
  const length = Math.min(count, most.cells);
  const cells = Int32Array.from({ length }, (_, i) => Math.floor((i * count) / length));
  return {
    samples,
    cells,
    zCm: Float64Array.from(cells, (j) => cellCentreCm(box.length_cm, count, j)),
    numbers: new Float64Array(NUMBERS_PER_CELL * samples.length * length).fill(Number.NaN),
    linearToNs: Number.NaN,
  };
}

export function trueMomentsBytes(cells: number, most?: MomentSampling): number {
  return most ? 8 * NUMBERS_PER_CELL * most.times * Math.min(cells, most.cells) : 0;
}

/** Views of the moments at one of the kept times. Modes 2j and 2j + 1 are the helicities of the jth kept cell. */
export function momentsAt({ numbers, cells }: TrueMoments, row: number): BoxMoments {
  const [E, F, P] = [0, 1, 2].map((n) => nthField(numbers, 3 * row + n, cells.length));
  return { E, F, P };
}

export function keepMoments(kept: TrueMoments, sample: number, moments: BoxMoments): void {
  const row = kept.samples.indexOf(sample);
  if (row < 0) return;
  const to = momentsAt(kept, row);
  for (const name of ["E", "F", "P"] as const)
    for (let mode = 0; mode < 2 * kept.cells.length; mode++)
      setMatrix(to[name], mode, matrixAt(moments[name], 2 * kept.cells[mode >> 1] + (mode & 1)));
}
