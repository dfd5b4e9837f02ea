import { type BoxModel, startingMoments } from "../model.ts";
import { localTerms } from "../moment/local-terms.ts";
import { type MomentScheme, momentCount } from "../moment/scheme.ts";

/** dy/dt + flux dy/dz = source y. Variable 8n + 2p + h is part p (trace, x, y, z) of moment n and helicity h. */
export interface Linearised {
  flux: number[][];
  source: number[][];
  /** False if the response to a mixed disturbance is not the sum of its parts, as for one through |E_ex|. */
  smooth: boolean;
  /** How far rounding may have moved an entry of `flux`. */
  error: number;
}

const NUDGE = 1e-7;
const ROUNDING = 1e-8;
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

/** Central differences about the moments of a cell. Each disturbance is a cell, so a closure is called once. */
export function linearise(
  model: BoxModel,
  scheme: MomentScheme,
  about: Float64Array = unseededCell(model, momentCount(scheme)),
): Linearised {
  const variables = [...about.keys()];
  const mixed = variables.map((i) => (isOffDiagonal(i) ? Math.sin(1 + i * i) : 0));
  const directions = [...variables.map((j) => variables.map((i) => Number(i === j))), mixed];
  const cells = 2 * directions.length;
  const entry = (variable: number, cell: number): number =>
    2 * ((variable >> 1) * cells + cell) + (variable & 1);
  const state = new Float64Array(variables.length * cells);
  for (const i of variables) {
    directions.forEach((direction, d) => {
      state[entry(i, 2 * d)] = about[i] + NUDGE * direction[i];
      state[entry(i, 2 * d + 1)] = about[i] - NUDGE * direction[i];
    });
  }
  const terms = localTerms(model, scheme, state);
  const [flux, source] = [terms.flux, terms.source].map((values) =>
    variables.map((i) =>
      directions.map((_, d) => (values[entry(i, 2 * d)] - values[entry(i, 2 * d + 1)]) / (2 * NUDGE)),
    ),
  );
  const smooth = flux.every(
    (row) =>
      Math.abs(mixed.reduce((sum, share, j) => sum + share * row[j], 0) - row[variables.length]) < KINK,
  );
  const square = (rows: number[][]): number[][] => rows.map((row) => row.slice(0, variables.length));
  return { flux: square(flux), source: square(source), smooth, error: ROUNDING };
}
