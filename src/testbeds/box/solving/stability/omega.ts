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

/** It acts on ex = x - iy if that is enough, and otherwise on every variable. */
export function omegaOf(
  { fluxes, source, variables, error: { offDiagonal: error } }: Linearised,
  potential: number,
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
    offset: [(i, j) => -source[x[i]][y[j]], (i, j) => beyond(source[x[i]][x[j]], potential)],
  };
}
