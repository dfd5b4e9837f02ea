// How a closure's P differs from the true P in one cell.

import { add, cross, dot, type Matrix, norm, phaseDifference, scale } from "../../../physics/flavour.ts";
import { SPACE } from "../../../physics/space.ts";

export type ErrorKind = "trace" | "size" | "direction" | "phase" | "off_diagonal";

/** An error is miss / scale. Over many cells it is the RMS miss over the RMS scale, so faint cells count for little. */
type Measure<P = Matrix> = (got: P, wanted: P, antineutrino: boolean) => [miss: number, scale: number];

const across = ({ x, y }: Matrix): number => Math.sqrt(x * x + y * y);

/** An angle between two things needs both to have a size. */
function angle(radians: number, size: number, otherSize: number): ReturnType<Measure> {
  const weight = Math.sqrt(size * otherSize);
  return [radians * weight, weight];
}

export const MEASURES: Record<ErrorKind, Measure> = {
  trace: (got, wanted) => [got.trace - wanted.trace, wanted.trace],
  size: (got, wanted) => [norm(got) - norm(wanted), norm(wanted)],
  direction: (got, wanted) =>
    angle(Math.atan2(norm(cross(got, wanted)), dot(got, wanted)), norm(got), norm(wanted)),
  // Antineutrinos are carried conjugated. The phase is that of the matrices themselves.
  phase: (got, wanted, antineutrino) =>
    angle((antineutrino ? -1 : 1) * phaseDifference(got, wanted), across(got), across(wanted)),
  off_diagonal: (got, wanted) => [Math.hypot(got.x - wanted.x, got.y - wanted.y), across(wanted)],
};

/** The sum over i and j of a product of two tensors' entries. No turn of the axes changes it. */
function contracted(a: Matrix[], b: Matrix[], product: (a: Matrix, b: Matrix) => number): number {
  return a.reduce((sum, entry, k) => sum + product(entry, b[k]), 0);
}

const ofTraces = (a: Matrix, b: Matrix): number => a.trace * b.trace;
const inPhase = (a: Matrix, b: Matrix): number => a.x * b.x + a.y * b.y;
const outOfPhase = (a: Matrix, b: Matrix): number => a.x * b.y - a.y * b.x;

const lengthOf = (a: Matrix[], product: typeof inPhase = dot): number => Math.sqrt(contracted(a, a, product));

const less = (a: Matrix[], b: Matrix[], factor = 1): Matrix[] =>
  a.map((entry, k) => add(entry, scale(-factor, b[k])));

/**
 * The size of the symmetric part of the tensor a_ik b_jk, with the sign of its trace. The trace alone would let the
 * entries' errors cancel, as they do in phase wherever both tensors have P_ii = E.
 */
function sizeOfProduct(a: Matrix[], b: Matrix[], product: typeof inPhase): number {
  const entry = (i: number, j: number): number =>
    SPACE.reduce<number>((sum, k) => sum + product(a[3 * i + k], b[3 * j + k]), 0);
  let squares = 0;
  for (const i of SPACE) for (const j of SPACE) squares += ((entry(i, j) + entry(j, i)) / 2) ** 2;
  return (contracted(a, b, product) < 0 ? -1 : 1) * Math.sqrt(squares);
}

/** The same for all nine P_ij. For a tensor with one entry, each is the measure above. */
export const TENSOR_MEASURES: Record<ErrorKind, Measure<Matrix[]>> = {
  trace(got, wanted) {
    const miss = less(got, wanted);
    const sign = contracted(miss, wanted, ofTraces) < 0 ? -1 : 1;
    return [sign * lengthOf(miss, ofTraces), lengthOf(wanted, ofTraces)];
  },
  size: (got, wanted) => [lengthOf(got) - lengthOf(wanted), lengthOf(wanted)],
  direction(got, wanted) {
    const size = lengthOf(wanted);
    const share = size > 0 ? contracted(got, wanted, dot) / contracted(wanted, wanted, dot) : 0;
    return angle(Math.atan2(lengthOf(less(got, wanted, share)), share * size), lengthOf(got), size);
  },
  phase(got, wanted, antineutrino) {
    const [cosine, sine] = [inPhase, outOfPhase].map((product) => sizeOfProduct(got, wanted, product));
    return angle((antineutrino ? -1 : 1) * Math.atan2(sine, cosine), Math.hypot(cosine, sine), 1);
  },
  off_diagonal: (got, wanted) => [lengthOf(less(got, wanted), inPhase), lengthOf(wanted, inPhase)],
};
