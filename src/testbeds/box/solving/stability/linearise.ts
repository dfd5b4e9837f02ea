import { DOUBLE_NOISE, isNoisy } from "../../../../closures/precision.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import type { Variable } from "../../physics/layout.ts";
import { Layout } from "../../physics/layout.ts";
import { withoutDrive } from "../../physics/matter-frame.ts";
import type { BoxModel } from "../../physics/model.ts";
import { type Content, startingMoments, startingTensors } from "../../physics/state.ts";
import { idlePopulations } from "../moment/equations.ts";
import { TENSOR_MOMENTS } from "../moment/guarded-tensor.ts";
import { localTerms, tensorTerms } from "../moment/local-terms.ts";
import { type MomentScheme, momentCount, type TensorScheme } from "../moment/scheme.ts";

/** The matrices of dy/dt + flux_j dy/dx_j = source y, where y is a small change in the numbers of one cell. */
export interface Jacobians {
  /** One for each axis: z alone, or x, y and z. */
  fluxes: number[][][];
  source: number[][];
}

export interface Linearised extends Jacobians {
  /** What each row and column stands for. */
  variables: Variable[];
  /** False if the response to a mixed disturbance is not the sum of its parts, as for one through |E_ex|. */
  smooth: boolean;
  /** How far an entry of a flux may be off: in the columns of the traces and the diagonal, and in the others. */
  error: { diagonal: number; offDiagonal: number };
  /** How far those in the others are seen to be off. For most closures that is far less. */
  measuredError: number;
  /** How far the closure's P itself may be off. */
  noise: number;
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
/** The curvature of a smooth closure leaves this much in a derivative, and the eigenvalues' own rounding about as much. */
const LEAST_ERROR = 1e-13;
/** A closure is given at most this many modes at once, which bounds the memory. */
const MOST_MODES = 2 ** 16;

export const isOffDiagonal = ({ part }: Variable): boolean => part === "x" || part === "y";

/** The terms of the moment equations in some cells. */
type Terms = (state: Float64Array) => { fluxes: Float64Array[]; source: Float64Array };

function cellOf(model: BoxModel, count: number, content: Content[]): Float64Array {
  return Float64Array.from(new Layout(model, 1).variables(count), ({ moment, part, population }) =>
    part === "trace" || part === "z" ? content[population][part][moment] : 0,
  );
}

/** The moments of a cell before the seed tilts them. */
export const unseededCell = (model: BoxModel, count: number): Float64Array =>
  cellOf(model, count, startingMoments(model, count));

/** The same on the sphere: E and the three F_i. */
export const unseededTensorCell = (model: BoxModel): Float64Array =>
  cellOf(model, TENSOR_MOMENTS, startingTensors(model));

/** The mixed disturbance moves all the off-diagonals at once, each by an amount that has no pattern. */
const mixedShare = (variable: Variable, i: number): number =>
  isOffDiagonal(variable) ? Math.sin(1 + i * i) : 0;

/**
 * Central differences along each variable, and in a last column along the mixed disturbance. Each disturbance is a
 * cell, so a closure is called once unless there are many groups.
 */
function differences(
  model: BoxModel,
  termsOf: Terms,
  variables: Variable[],
  about: Float64Array,
  nudge: number,
): Jacobians {
  const [columns, next] = [variables.length + 1, model.populations.length];
  const rows: number[][][] = [];
  for (let first = 0, count = Math.floor(MOST_MODES / (2 * next)); first < columns; first += count) {
    // Cell 2d is nudged along direction first + d, and the next cell against it.
    const layout = new Layout(model, 2 * Math.min(count, columns - first));
    const firsts = variables.map((own) => layout.indexOf(own, 0));
    const state = new Float64Array(about.length * layout.cells);
    for (let at = 0; at < state.length; at++)
      state[at] = about[Math.floor(at / layout.modes) * next + (at % next)];
    variables.forEach((variable, i) => {
      for (let d = 0; 2 * d < layout.cells; d++) {
        const share = first + d < variables.length ? Number(first + d === i) : mixedShare(variable, i);
        state[firsts[i] + 2 * d * next] += nudge * share;
        state[firsts[i] + (2 * d + 1) * next] -= nudge * share;
      }
    });
    const { fluxes, source } = termsOf(state);
    for (const [m, values] of [source, ...fluxes].entries()) {
      rows[m] ??= firsts.map(() => []);
      for (const [i, from] of firsts.entries())
        for (let at = from; at < from + layout.modes; at += 2 * next)
          rows[m][i].push((values[at] - values[at + next]) / (2 * nudge));
    }
  }
  const [source, ...fluxes] = rows;
  return { fluxes, source };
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
): Omit<Linearised, "smooth" | "variables" | "noise" | "measuredError"> {
  const isAcross = (column: number): boolean =>
    column === variables.length || isOffDiagonal(variables[column]);
  const [diagonal, offDiagonal] = [false, true].map((across) => {
    const gaps = ladder.slice(1).map(({ fluxes }, k) => {
      const before = ladder[k].fluxes.flat();
      const widest = (row: number[], i: number): number =>
        row.reduce(
          (most, entry, j) =>
            isAcross(j) === across ? Math.max(most, Math.abs(entry - before[i][j])) : most,
          0,
        );
      return Math.max(...fluxes.flat().map(widest));
    });
    const gap = Math.min(...gaps);
    return { rung: 1 + gaps.indexOf(gap), error: Math.max(DOUBLE_ERROR, noise, 2 * gap) };
  });
  const joined = (back: number): Jacobians => {
    const [ofDiagonal, ofAcross] = [diagonal, offDiagonal].map(({ rung }) => ladder[rung - back]);
    const mixed = (own: number[][], across: number[][]): number[][] =>
      own.map((row, i) => row.map((entry, j) => (isAcross(j) ? across[i][j] : entry)));
    return {
      fluxes: ofDiagonal.fluxes.map((flux, axis) => mixed(flux, ofAcross.fluxes[axis])),
      source: mixed(ofDiagonal.source, ofAcross.source),
    };
  };
  return {
    ...joined(0),
    other: joined(1),
    error: { diagonal: diagonal.error, offDiagonal: offDiagonal.error },
  };
}

function square({ fluxes, source }: Jacobians): Jacobians {
  const cut = (rows: number[][]): number[][] => rows.map((row) => row.slice(0, rows.length));
  return { fluxes: fluxes.map(cut), source: cut(source) };
}

/** The equations of small disturbances about the moments of a cell, by differences that suit the closure's precision. */
function linearised(model: BoxModel, scheme: MomentScheme, termsOf: Terms, about: Float64Array): Linearised {
  const layout = new Layout(model, 1);
  // At k = 0 nothing drives the traces or the diagonal, so they cannot grow.
  const idle = idlePopulations(model);
  const variables = layout
    .variables(about.length / layout.fieldSize)
    .filter((own) => !idle.includes(own.population) && (isOffDiagonal(own) || !model.problem.box.uniform));
  const at = (nudge: number): Jacobians => differences(model, termsOf, variables, about, nudge);
  // This comes first, so that a closure that cannot run here is asked nothing else.
  const plain = at(NUDGE);
  const noise = (scheme.kind === "pressure" && scheme.noise?.()) || DOUBLE_NOISE;
  const found = isNoisy(noise)
    ? steadiest(widening(at, noise), noise, variables)
    : { ...plain, error: { diagonal: DOUBLE_ERROR, offDiagonal: DOUBLE_ERROR }, other: undefined };
  const shares = variables.map(mixedShare);
  const misfit = found.fluxes.flat().reduce((most, row) => {
    const ofParts = shares.reduce((sum, share, j) => sum + share * row[j], 0);
    return Math.max(most, Math.abs(ofParts - row[variables.length]));
  }, 0);
  const { offDiagonal } = found.error;
  return {
    ...square(found),
    variables,
    smooth: misfit < Math.max(KINK, 4 * offDiagonal),
    measuredError: found.other ? offDiagonal : Math.min(offDiagonal, Math.max(LEAST_ERROR, noise, misfit)),
    noise,
    error: found.error,
    other: found.other && square(found.other),
  };
}

/** On the axis. */
export function linearise(
  model: BoxModel,
  scheme: MomentScheme,
  about: Float64Array = unseededCell(model, momentCount(scheme)),
): Linearised {
  const termsOf: Terms = (state) => {
    const { flux, source } = localTerms(withoutDrive(model), scheme, state);
    return { fluxes: [flux], source };
  };
  return linearised(model, scheme, termsOf, about);
}

/** On the sphere. */
export function lineariseTensor(
  model: BoxModel,
  scheme: TensorScheme,
  about: Float64Array = unseededTensorCell(model),
): Linearised {
  return linearised(model, scheme, (state) => tensorTerms(withoutDrive(model), scheme, state), about);
}
