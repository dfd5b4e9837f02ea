/** An explicit Runge-Kutta method. */
export interface Tableau {
  name: string;
  order: number;
  /** Row i builds stage i from the slopes before it. */
  a: number[][];
  b: number[];
  /** b minus the weights of the embedded method of one order less. */
  error: number[];
}

/** A method that can be read anywhere inside a step. */
export interface ContinuousTableau extends Tableau {
  /** The weights at a fraction of the step. One more than `b`: the last is for the slope at its end. */
  weightsAt(fraction: number): number[];
}

/** An explicit method paired with a diagonally implicit one that has the same `b`. */
export interface AdditiveTableau extends Tableau {
  /** Row i has i + 1 entries, the last being the diagonal. */
  implicit: number[][];
}

/** Where in the step each stage lies. */
export function stageFractions(tableau: Tableau): number[] {
  return tableau.a.map((row) => row.reduce((sum, entry) => sum + entry, 0));
}
