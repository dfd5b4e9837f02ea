// A closure's small waves obey dy/dt = -i Omega y, with Omega(k) = k_j flux_j + i source.

import type { Variable } from "../../physics/layout.ts";
import { isOffDiagonal, type Linearised } from "./linearise.ts";
import type { Entries } from "./spectrum.ts";

/** Omega(k) = k_j slope_j + offset. Each matrix is given as its real and its imaginary part. */
export interface Omega {
  size: number;
  slopes: [Entries, Entries][];
  offset: [Entries, Entries];
}

/** Whether the off-diagonals keep to themselves, and a change of their common phase changes nothing. */
function respectsPhase(
  matrix: number[][],
  variables: Variable[],
  [x, y]: number[][],
  error: number,
): boolean {
  const same = (a: number, b: number): boolean => Math.abs(a - b) <= error;
  const across = variables.map(isOffDiagonal);
  return (
    matrix.every((row, i) => row.every((entry, j) => across[i] === across[j] || same(entry, 0))) &&
    x.every((xi, i) =>
      x.every(
        (xj, j) => same(matrix[xi][xj], matrix[y[i]][y[j]]) && same(matrix[xi][y[j]], -matrix[y[i]][xj]),
      ),
    )
  );
}

/** It acts on ex = x - iy if that is enough, and otherwise on every variable. If `isDamped`, no damping is taken for rounding. */
export function omegaOf(
  { fluxes, source, variables, error: { offDiagonal: error } }: Linearised,
  potential: number,
  isDamped = false,
): Omega {
  const [x, y] = ["x", "y"].map((part) => [...variables.keys()].filter((i) => variables[i].part === part));
  if (
    !fluxes.every((flux) => respectsPhase(flux, variables, [x, y], error)) ||
    !respectsPhase(source, variables, [x, y], error * potential)
  )
    return {
      size: variables.length,
      slopes: fluxes.map((flux) => [(i, j) => flux[i][j], () => 0]),
      offset: [() => 0, (i, j) => source[i][j]],
    };
  // On x - iy a real matrix M acts as M_xx + i M_xy.
  const beyond = (entry: number, unit: number): number => (Math.abs(entry) > error * unit ? entry : 0);
  return {
    size: x.length,
    slopes: fluxes.map((flux) => [(i, j) => flux[x[i]][x[j]], (i, j) => beyond(flux[x[i]][y[j]], 1)]),
    offset: [
      (i, j) => -source[x[i]][y[j]],
      (i, j) => beyond(source[x[i]][x[j]], isDamped && i === j ? 0 : potential),
    ],
  };
}

/**
 * Where the populations share their speeds, the sum of their waves with these weights has equations of its own. They
 * are returned if they hold within the errors of a slope and of the offset. Omega must act on ex alone.
 */
export function summedOver(
  weights: number[],
  whole: Omega,
  [ofSlope, ofOffset]: number[],
): Omega | undefined {
  const count = weights.length;
  const heaviest = weights.reduce(
    (best, weight, p) => (Math.abs(weight) > Math.abs(weights[best]) ? p : best),
    0,
  );
  const shares = weights.map((weight) => weight / weights[heaviest]);
  const size = whole.size / count;
  const sum = (entry: Entries, i: number, column: number): number =>
    shares.reduce((total, share, p) => total + share * entry(count * i + p, column), 0);
  const summed =
    (entry: Entries): Entries =>
    (i, j) =>
      sum(entry, i, count * j + heaviest);
  const holds = (entry: Entries, error: number): boolean => {
    for (let i = 0; i < size; i++)
      for (let column = 0; column < whole.size; column++) {
        const expected = shares[column % count] * summed(entry)(i, Math.floor(column / count));
        if (!(Math.abs(sum(entry, i, column) - expected) <= count * error)) return false;
      }
    return true;
  };
  const both = ([re, im]: [Entries, Entries]): [Entries, Entries] => [summed(re), summed(im)];
  return whole.slopes.flat().every((entry) => holds(entry, ofSlope)) &&
    whole.offset.every((entry) => holds(entry, ofOffset))
    ? { size, slopes: whole.slopes.map(both), offset: both(whole.offset) }
    : undefined;
}
