// The box solves d(rho)/dt + d(v_i rho)/dx_i = the sum of the sources of its terms. A term is written once, and serves
// for rays and for angular moments, with any populations and any count of axes.

import type { Complex } from "../../../../numerics/cauchy.ts";
import type { Matrix } from "../../../../physics/flavour.ts";
import type { Content, Population } from "../state.ts";

/** What all cells share. An element is one direction, or one angular moment. */
export interface Medium {
  populations: Population[];
  /** What each element holds of an isotropic distribution whose integral is 1. */
  isotropic: ArrayLike<number>;
  /** What emission restores, by population. */
  equilibrium: Content[];
  /** The integral over directions: the sum of the rays, or the first moment. It makes E of rho, and F of the flux. */
  integral(elements: Matrix[]): Matrix;
}

/** One cell of the box. */
export interface Cell extends Medium {
  /** By population, and then by element. */
  rho: Matrix[][];
  /** v_i rho, for each axis i. */
  flux: Matrix[][][];
}

/** What a term adds to d(rho)/dt in a cell, for each population and element. */
export type Source = (cell: Cell) => (population: number, element: number) => Matrix;

/** One population in one direction, before the seed tilts it. */
export interface Ray {
  population: Population;
  velocity: number[];
  /** Its direction's share of the sphere. */
  weight: number;
  /** Its e minus x. */
  z: number;
}

/** The entries of a matrix Omega. The small off-diagonals S = x - iy of the rays obey dS/dt = -i Omega S. */
export type Linearisation = (row: number, column: number) => Complex;

export interface Term {
  /** Whether it does anything to a population. Without this it always does. */
  actsOn?(population: Population): boolean;
  source: Source;
  /** Its part of Omega. Moment equations are linearised by differences instead, as their closure has no formula. */
  linearised(rays: Ray[]): Linearisation;
}

export function dot(a: number[], b: number[]): number {
  return a.reduce((sum, component, i) => sum + component * b[i], 0);
}
