// A function of one number as Chebyshev series on pieces, which are halved until each fits.

import { FOURTH_DIFFERENCE } from "./series.ts";

/** Plain JSON. Piece i lies between edges i and i + 1. One without coefficients is a hole: the function had no value there. */
export interface Piecewise {
  edges: number[];
  coefficients: number[][];
}

/** The function at many points, with NaN where it has no value. */
export type Sampler = (points: number[]) => number[];

const DEGREE = 8;
/** Both ends are among them, so that a jump cannot hide beside an edge. */
const NODES = Array.from({ length: DEGREE + 1 }, (_, j) => Math.sin(Math.PI * (j / DEGREE - 0.5)));
/** A piece fits once its last three terms are this small. The error of a smooth function is then far smaller. */
const TOLERANCE = 1e-13;
const ROUNDING = 2e-16;
/** As a share of the range. A jump is left inside a piece as narrow as this. */
const NARROWEST = 2 ** -44;
/** A kink takes some 500 samples to pin down, so this allows for a table of 1,000 rows. */
const MOST_SAMPLES = 600_000;
/** Single precision is noisy at 1e-7, and a loose root finder at 1e-6. Beyond this, smoothing would change the function. */
const MOST_NOISE = 1e-5;
/** As a share of the range. A fourth difference at this spacing leaves nothing of a smooth function but its noise. */
const NOISE_SPACING = 7.31e-6;
/**
 * A root finder's error jumps wherever its count of steps changes, and the probes may see none of that. So a wide
 * piece that halving has hardly helped may be as rough as SciPy's default leaves it.
 */
const JITTER = { size: 1e-11, width: 1e-6 };
/** A kink spoils one half of a piece, and noise both. After so many such halvings, or samples, this much is noise. */
const ROUGHNESS = { size: 1e-7, forks: 3, samples: 30_000 };
const MANY = 8;
const NOISE_PROBES = [0.11, 0.29, 0.47, 0.68, 0.83];

interface Piece {
  from: number;
  to: number;
  /** Measured when the piece that it was cut from first failed to fit. */
  noise?: number;
  /** The size of its last terms. */
  tail?: number;
  parent?: Piece;
  /** How often, on the way down to it, both halves failed to fit. */
  forks?: number;
}

const nodesOf = ({ from, to }: Piece): number[] =>
  NODES.map((x, j) => (j === 0 ? from : j === DEGREE ? to : (from + to) / 2 + (x * (to - from)) / 2));

function seriesThrough(values: number[]): number[] {
  const half = (k: number): number => (k === 0 || k === DEGREE ? 0.5 : 1);
  // Differences from the middle value keep rounding in proportion to the change over the piece.
  const middle = values[DEGREE / 2];
  return values.map((_, n) => {
    const term = (value: number, j: number): number =>
      half(j) * (value - middle) * Math.cos((Math.PI * n * (DEGREE - j)) / DEGREE);
    return (
      (n ? 0 : middle) + ((2 * half(n)) / DEGREE) * values.reduce((sum, value, j) => sum + term(value, j), 0)
    );
  });
}

/** Samples a function to its own precision, from some first pieces. Nothing if it is too rough for that. */
export function samplePiecewise(sample: Sampler, firstEdges: number[]): Piecewise | undefined {
  const [start, end] = [firstEdges[0], firstEdges[firstEdges.length - 1]];
  const known = new Map<number, number>();
  const learn = (points: number[]): void => {
    const fresh = [...new Set(points)].filter((x) => !known.has(x));
    for (const [i, value] of sample(fresh).entries()) known.set(fresh[i], value);
  };
  const at = (x: number): number => known.get(x) as number;
  const spacing = NOISE_SPACING * (end - start);
  const probesOf = ({ from, to }: Piece): number[][] =>
    NOISE_PROBES.map((share) => {
      const first = Math.min(from + share * (to - from), end - 5 * spacing * (1 + share));
      return FOURTH_DIFFERENCE.map((_, k) => first + k * spacing);
    });
  /** The median is not misled by a kink under one probe. */
  const noiseOf = (piece: Piece): number =>
    Float64Array.from(probesOf(piece), (points) =>
      Math.abs(points.reduce((sum, x, k) => sum + FOURTH_DIFFERENCE[k] * at(x), 0) || 0),
    ).sort()[NOISE_PROBES.length >> 1];

  const done: [from: number, series: number[]][] = [];
  const settles = (piece: Piece): boolean => {
    const values = nodesOf(piece).map(at);
    const isNarrowest = piece.to - piece.from <= NARROWEST * (end - start);
    if (!values.every(Number.isFinite))
      return (isNarrowest || !values.some(Number.isFinite)) && done.push([piece.from, []]) > 0;
    const series = seriesThrough(values);
    const size = Math.max(...values.map(Math.abs));
    const tail = Math.max(...series.slice(-3).map(Math.abs));
    const isJitter =
      piece.to - piece.from > JITTER.width * (end - start) && tail > (piece.parent?.tail ?? Infinity) / 8;
    const isRough = (piece.forks ?? 0) > ROUGHNESS.forks || known.size > ROUGHNESS.samples;
    const noise = Math.max(
      size * (isRough ? ROUGHNESS.size : isJitter ? JITTER.size : 0),
      (piece.noise ?? 0) / 2,
    );
    piece.tail = tail;
    if (tail > Math.max(TOLERANCE * size, noise) && !isNarrowest) return false;
    const last = series.findLastIndex(
      (term) => Math.abs(term) > Math.max(ROUNDING * size, Math.min(tail, noise)),
    );
    return done.push([piece.from, series.slice(0, Math.max(0, last) + 1)]) > 0;
  };

  let open: Piece[] = firstEdges.slice(1).map((to, i) => ({ from: firstEdges[i], to }));
  while (open.length) {
    if (known.size + DEGREE * open.length > MOST_SAMPLES) return undefined;
    learn(open.flatMap(nodesOf));
    open = open.filter((piece) => !settles(piece));
    const unmeasured = open.filter(({ noise }) => noise === undefined);
    learn(unmeasured.flatMap(probesOf).flat());
    const noises = unmeasured.map(noiseOf);
    // Roundings cancel under some probes, so where many pieces fail, each takes their upper quartile at least.
    const usual =
      noises.length < MANY ? 0 : Float64Array.from(noises).sort()[Math.floor(0.75 * noises.length)];
    if (usual > MOST_NOISE) return undefined;
    // One very noisy piece among quiet ones is a singular point, and is halved like a kink.
    for (const [i, piece] of unmeasured.entries())
      piece.noise = Math.max(usual, noises[i] > MOST_NOISE ? 0 : noises[i]);
    open = open.filter((piece) => !settles(piece));
    open = open.flatMap((parent, i, all) => {
      const { from, to, noise } = parent;
      // Beside a singular point the other half fails too, but by far less.
      const sibling = [all[i - 1], all[i + 1]].find(
        (other) => parent.parent && other?.parent === parent.parent,
      );
      const hasForked = sibling && Math.abs(Math.log10((sibling.tail ?? 0) / (parent.tail ?? 0))) < 2;
      const shared = { noise, parent, forks: (parent.forks ?? 0) + (hasForked ? 1 : 0) };
      return [
        { from, to: (from + to) / 2, ...shared },
        { from: (from + to) / 2, to, ...shared },
      ];
    });
  }
  done.sort(([a], [b]) => a - b);
  return { edges: [...done.map(([from]) => from), end], coefficients: done.map(([, series]) => series) };
}

/** NaN in a hole, and outside the range. */
export function piecewiseFunction({ edges, coefficients }: Piecewise): (x: number) => number {
  const [bounds, series] = [Float64Array.from(edges), coefficients.map((terms) => Float64Array.from(terms))];
  let piece = 0;
  return (x) => {
    if (!(x >= bounds[piece] && x < bounds[piece + 1])) {
      if (!(x >= bounds[0] && x <= bounds[series.length])) return Number.NaN;
      piece = 0;
      for (let high = series.length; high - piece > 1; ) {
        const middle = (piece + high) >> 1;
        if (bounds[middle] > x) high = middle;
        else piece = middle;
      }
    }
    // Clenshaw's recurrence.
    const terms = series[piece];
    const t = (2 * (x - bounds[piece])) / (bounds[piece + 1] - bounds[piece]) - 1;
    let next = 0;
    let after = 0;
    for (let n = terms.length - 1; n > 0; n--) {
      const now = terms[n] + 2 * t * next - after;
      after = next;
      next = now;
    }
    return terms.length ? terms[0] + (t * next - after) : Number.NaN;
  };
}
