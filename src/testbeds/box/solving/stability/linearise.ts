import { DOUBLE_NOISE, isNoisy } from "../../../../closures/precision.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import { type BoxModel, startingMoments } from "../../physics/model.ts";
import { localTerms } from "../moment/local-terms.ts";
import { type MomentScheme, momentCount } from "../moment/scheme.ts";

/** dy/dt + flux dy/dz = source y. Variable 8n + 2p + h is part p (trace, x, y, z) of moment n and helicity h. */
export interface Jacobians {
  flux: number[][];
  source: number[][];
}

export interface Linearised extends Jacobians {
  /** False if the response to a mixed disturbance is not the sum of its parts, as for one through |E_ex|. */
  smooth: boolean;
  /** How far an entry of `flux` may be off: in the columns of the traces and the diagonal, and in the others. */
  error: { diagonal: number; offDiagonal: number };
  /** For a noisy closure, the same from other nudges. What differs between the two is not to be trusted. */
  other?: Jacobians;
}

/** In double precision this nudge leaves 1e-9 of rounding in a derivative, and less of curvature. */
const NUDGE = 1e-7;
export const DOUBLE_ERROR: number = 1e-8;
/** A noisy closure is tried with nudges that grow by this factor. A whole number would repeat the roundings. */
const WIDER = Math.E;
const WIDEST = 0.03;
const KINK = 1e-3;

export function partOf(variable: number): number {
  return (variable >> 1) & 3;
}

export function isOffDiagonal(variable: number): boolean {
  return partOf(variable) === 1 || partOf(variable) === 2;
}

/** The moments of a cell before the seed tilts them. */
export function unseededCell(model: BoxModel, count: number): Float64Array {
  const content = startingMoments(model, count);
  return Float64Array.from({ length: 8 * count }, (_, i) => {
    const { trace, z } = content[i & 1];
    return [trace[i >> 3], 0, 0, z[i >> 3]][partOf(i)];
  });
}

/** How much of a variable the mixed disturbance holds. */
const mixedShare = (variable: number): number =>
  isOffDiagonal(variable) ? Math.sin(1 + variable * variable) : 0;

/**
 * Central differences along each variable, and in a last column along the mixed disturbance. Each disturbance is a
 * cell, so a closure is called once.
 */
function differences(model: BoxModel, scheme: MomentScheme, about: Float64Array, nudge: number): Jacobians {
  const variables = [...about.keys()];
  const directions = [
    ...variables.map((j) => variables.map((i) => Number(i === j))),
    variables.map(mixedShare),
  ];
  const cells = 2 * directions.length;
  const entry = (variable: number, cell: number): number =>
    2 * ((variable >> 1) * cells + cell) + (variable & 1);
  const state = new Float64Array(variables.length * cells);
  for (const i of variables) {
    directions.forEach((direction, d) => {
      state[entry(i, 2 * d)] = about[i] + nudge * direction[i];
      state[entry(i, 2 * d + 1)] = about[i] - nudge * direction[i];
    });
  }
  const terms = localTerms(model, scheme, state);
  const [flux, source] = [terms.flux, terms.source].map((values) =>
    variables.map((i) =>
      directions.map((_, d) => (values[entry(i, 2 * d)] - values[entry(i, 2 * d + 1)]) / (2 * nudge)),
    ),
  );
  return { flux, source };
}

/** The differences of a noisy closure at wider and wider nudges, for as long as it answers. */
function ladderOf(at: (nudge: number) => Jacobians, noise: number): Jacobians[] {
  const first = Math.max(NUDGE, 10 * noise);
  const ladder = [at(first), at(WIDER * first)];
  try {
    for (let nudge = WIDER ** 2 * first; nudge < WIDEST; nudge *= WIDER) ladder.push(at(nudge));
  } catch (error) {
    // A wide nudge can leave the moments that any distribution has, where a closure need not answer.
    if (!(error instanceof SolveError)) throw error;
  }
  return ladder;
}

/**
 * Rounding spoils a narrow nudge, and curvature a wide one. So the rung that is taken is the one that differs least
 * from the rung before it, and that difference is its error. The off-diagonals choose their own rung: where they
 * are 0, floating point usually resolves a far narrower nudge in them.
 */
function steadiest(ladder: Jacobians[], noise: number): Omit<Linearised, "smooth"> {
  const isAcross = (column: number): boolean => column === ladder[0].flux.length || isOffDiagonal(column);
  const [diagonal, offDiagonal] = [false, true].map((across) => {
    const gaps = ladder
      .slice(1)
      .map(({ flux }, k) =>
        Math.max(
          ...flux.flatMap((row, i) =>
            row.map((entry, j) => (isAcross(j) === across ? Math.abs(entry - ladder[k].flux[i][j]) : 0)),
          ),
        ),
      );
    const gap = Math.min(...gaps);
    return { rung: 1 + gaps.indexOf(gap), error: Math.max(DOUBLE_ERROR, noise, 2 * gap) };
  });
  const joined = (back: number): Jacobians => {
    const [flux, source] = (["flux", "source"] as const).map((term) =>
      ladder[0][term].map((row, i) =>
        row.map((_, j) => ladder[(isAcross(j) ? offDiagonal : diagonal).rung - back][term][i][j]),
      ),
    );
    return { flux, source };
  };
  return {
    ...joined(0),
    other: joined(1),
    error: { diagonal: diagonal.error, offDiagonal: offDiagonal.error },
  };
}

function square({ flux, source }: Jacobians): Jacobians {
  const cut = (rows: number[][]): number[][] => rows.map((row) => row.slice(0, rows.length));
  return { flux: cut(flux), source: cut(source) };
}

/** The equations of small disturbances about the moments of a cell, by differences that suit the closure's precision. */
export function linearise(
  model: BoxModel,
  scheme: MomentScheme,
  about: Float64Array = unseededCell(model, momentCount(scheme)),
): Linearised {
  const at = (nudge: number): Jacobians => differences(model, scheme, about, nudge);
  // This comes first, so that a closure that cannot run here is asked nothing else.
  const plain = at(NUDGE);
  const noise = (scheme.kind === "pressure" && scheme.noise?.()) || DOUBLE_NOISE;
  const found = isNoisy(noise)
    ? steadiest(ladderOf(at, noise), noise)
    : { ...plain, error: { diagonal: DOUBLE_ERROR, offDiagonal: DOUBLE_ERROR }, other: undefined };
  const smooth = found.flux.every((row) => {
    const ofParts = about.reduce((sum, _, j) => sum + mixedShare(j) * row[j], 0);
    return Math.abs(ofParts - row[about.length]) < Math.max(KINK, 4 * found.error.offDiagonal);
  });
  return { ...square(found), smooth, error: found.error, other: found.other && square(found.other) };
}
