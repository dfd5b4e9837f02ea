import { DOUBLE_NOISE, isNoisy } from "../../../../closures/precision.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import type { Variable } from "../../physics/layout.ts";
import { Layout } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import { startingMoments } from "../../physics/state.ts";
import { localTerms } from "../moment/local-terms.ts";
import { type MomentScheme, momentCount } from "../moment/scheme.ts";

/** The matrices of dy/dt + flux dy/dz = source y, where y is a small change in the numbers of one cell. */
export interface Jacobians {
  flux: number[][];
  source: number[][];
}

export interface Linearised extends Jacobians {
  /** What each row and column stands for. */
  variables: Variable[];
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

export const isOffDiagonal = ({ part }: Variable): boolean => part === "x" || part === "y";

/** The moments of a cell before the seed tilts them. */
export function unseededCell(model: BoxModel, count: number): Float64Array {
  const content = startingMoments(model, count);
  return Float64Array.from(new Layout(model, 1).variables(count), ({ moment, part, population }) =>
    part === "trace" || part === "z" ? content[population][part][moment] : 0,
  );
}

/** The mixed disturbance moves all the off-diagonals at once, each by an amount that has no pattern. */
const mixedShare = (variable: Variable, i: number): number =>
  isOffDiagonal(variable) ? Math.sin(1 + i * i) : 0;

/**
 * Central differences along each variable, and in a last column along the mixed disturbance. Each disturbance is a
 * cell, so a closure is called once.
 */
function differences(
  model: BoxModel,
  scheme: MomentScheme,
  variables: Variable[],
  about: Float64Array,
  nudge: number,
): Jacobians {
  const directions = [
    ...variables.map((nudged) => variables.map((own) => Number(own === nudged))),
    variables.map(mixedShare),
  ];
  // Cell 2d is nudged along direction d, and the next cell against it.
  const layout = new Layout(model, 2 * directions.length);
  const state = new Float64Array(variables.length * layout.cells);
  variables.forEach((variable, i) => {
    directions.forEach((direction, d) => {
      state[layout.indexOf(variable, 2 * d)] = about[i] + nudge * direction[i];
      state[layout.indexOf(variable, 2 * d + 1)] = about[i] - nudge * direction[i];
    });
  });
  const terms = localTerms(model, scheme, state);
  const [flux, source] = [terms.flux, terms.source].map((values) =>
    variables.map((own) =>
      directions.map(
        (_, d) => (values[layout.indexOf(own, 2 * d)] - values[layout.indexOf(own, 2 * d + 1)]) / (2 * nudge),
      ),
    ),
  );
  return { flux, source };
}

/** The differences of a noisy closure at wider and wider nudges, for as long as it answers. */
function widening(at: (nudge: number) => Jacobians, noise: number): Jacobians[] {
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
function steadiest(
  ladder: Jacobians[],
  noise: number,
  variables: Variable[],
): Omit<Linearised, "smooth" | "variables"> {
  const isAcross = (column: number): boolean =>
    column === variables.length || isOffDiagonal(variables[column]);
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
  const variables = new Layout(model, 1).variables(momentCount(scheme));
  const at = (nudge: number): Jacobians => differences(model, scheme, variables, about, nudge);
  // This comes first, so that a closure that cannot run here is asked nothing else.
  const plain = at(NUDGE);
  const noise = (scheme.kind === "pressure" && scheme.noise?.()) || DOUBLE_NOISE;
  const found = isNoisy(noise)
    ? steadiest(widening(at, noise), noise, variables)
    : { ...plain, error: { diagonal: DOUBLE_ERROR, offDiagonal: DOUBLE_ERROR }, other: undefined };
  const smooth = found.flux.every((row) => {
    const ofParts = variables.reduce((sum, variable, j) => sum + mixedShare(variable, j) * row[j], 0);
    return Math.abs(ofParts - row[about.length]) < Math.max(KINK, 4 * found.error.offDiagonal);
  });
  return {
    ...square(found),
    variables,
    smooth,
    error: found.error,
    other: found.other && square(found.other),
  };
}
