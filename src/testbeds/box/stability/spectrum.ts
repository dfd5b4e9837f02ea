import { createContext, Script } from "node:vm";
import { EigenvalueDecomposition } from "ml-matrix";
import { SolveError } from "../../../numerics/failure.ts";

/** A square complex matrix, row by row. */
export interface ComplexMatrix {
  re: number[][];
  im: number[][];
}

function largestEntry(rows: number[][]): number {
  return rows.reduce((peak, row) => row.reduce((most, entry) => Math.max(most, Math.abs(entry)), peak), 0);
}

function shifted(rows: number[][], shift: number): number[][] {
  return rows.map((row, i) => row.with(i, row[i] + shift));
}

const call = new Script("work()");
const context = createContext({});

/** The result of `work`, or undefined if it had to be stopped. */
function within<Result>(milliseconds: number, work: () => Result): Result | undefined {
  context.work = work;
  try {
    return call.runInContext(context, { timeout: Math.ceil(milliseconds) });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  }
}

const ATTEMPTS = 8;

/**
 * The library's QR iteration has no limit, and can stick for ever on a zero in the diagonal. A shift makes that
 * rare, but close pairs of eigenvalues still bring it about. So an attempt gets some twenty times the time that
 * it needs, and the next has another shift and order of rows, which change the result by rounding alone.
 */
export function realSpectrum(rows: number[][]): { re: number[]; im: number[] } {
  const size = rows.length;
  const norm = Math.max(...rows.map((row) => row.reduce((sum, entry) => sum + Math.abs(entry), 0)));
  if (!Number.isFinite(norm)) throw new RangeError("the linearised equations are not finite.");
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const shift = (3 + attempt) * norm || 1;
    const turned = <Entry>(list: Entry[]): Entry[] => list.map((_, i) => list[(i + attempt) % size]);
    const matrix = shifted(turned(rows).map(turned), shift);
    const found = within((100 + 1e-3 * size ** 3) * 2 ** attempt, () => new EigenvalueDecomposition(matrix));
    if (found)
      return { re: found.realEigenvalues.map((value) => value - shift), im: found.imaginaryEigenvalues };
  }
  throw new SolveError("stalled", "the eigenvalues of the linearised equations did not converge.");
}

/** The fastest growth under dy/dt = -i Omega y: the largest imaginary part among Omega's eigenvalues. */
export function fastestGrowth({ re, im }: ComplexMatrix): number {
  if (largestEntry(im) === 0) return Math.max(...realSpectrum(re).im);
  // -i Omega, as a real matrix on the real and imaginary parts of y, has its own eigenvalues and their
  // conjugates. A shift in frequency keeps the two sets apart, and changes no growth.
  const faster = shifted(re, 2 * largestEntry(re));
  const upper = im.map((row, i) => [...row, ...faster[i]]);
  const lower = im.map((row, i) => [...faster[i].map((entry) => -entry), ...row]);
  return Math.max(...realSpectrum([...upper, ...lower]).re);
}
