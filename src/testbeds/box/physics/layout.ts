import { blankField, type MatrixField, matrixField, PARTS } from "../../../physics/flavour.ts";
import type { Triple } from "../../../physics/space.ts";
import type { BoxProblem } from "./problem.ts";
import { helicityOf, type State } from "./state.ts";

/** The first three moments of the velocity along the box. */
export interface BoxMoments {
  E: MatrixField;
  F: MatrixField;
  P: MatrixField;
  /** On the sphere: F_i and P_ij in the suite's axes. It may be costly, and is valid for as long as the rest. */
  tensors?(): Tensors;
  /** The box's mean F_ee of each helicity, where that costs less than `tensors`. */
  meanFluxes?(): Triple[];
}

export interface Tensors {
  F: MatrixField[];
  P: MatrixField[][];
}

/** The sum of some fields, each times its weight. */
export function combined(weights: number[], fields: MatrixField[], sum?: MatrixField): MatrixField {
  const out = sum ?? blankField(fields[0].trace.length);
  for (const part of PARTS) {
    const to = out[part].fill(0);
    for (const [n, weight] of weights.entries()) {
      const from = fields[n][part];
      for (let m = 0; m < to.length; m++) to[m] += weight * from[m];
    }
  }
  return out;
}

/** The moments of the velocity along a unit vector. They are written in `room`, if that is given. */
export function momentsAlong(n: Triple, E: MatrixField, { F, P }: Tensors, room?: BoxMoments): BoxMoments {
  const products = n.flatMap((a) => n.map((b) => a * b));
  return { E, F: combined(n, F, room?.F), P: combined(products, P.flat(), room?.P) };
}

/** What one of a cell's numbers is. */
export interface Variable {
  moment: number;
  part: (typeof PARTS)[number];
  population: number;
}

/**
 * Where the moments of some cells lie in a flat array. The array holds one matrix field after another. A field has a
 * matrix for each mode, and a mode is one population in one cell. A cell's populations lie side by side, which lets a
 * kernel step them together.
 */
export class Layout {
  readonly populations: number;
  readonly modes: number;
  /** The count of numbers in one matrix field. */
  readonly fieldSize: number;

  constructor(
    state: { populations: { length: number } },
    readonly cells: number,
  ) {
    this.populations = state.populations.length;
    this.modes = this.populations * cells;
    this.fieldSize = PARTS.length * this.modes;
  }

  mode(cell: number, population: number): number {
    return this.populations * cell + population;
  }

  /** The modes of some cells, in order. */
  modesOf(cells: Int32Array): Int32Array {
    const modes = new Int32Array(this.populations * cells.length);
    return modes.map((_, i) => this.mode(cells[Math.floor(i / this.populations)], this.populationOf(i)));
  }

  populationOf(mode: number): number {
    return mode % this.populations;
  }

  /** A view of the nth field. */
  field(numbers: Float64Array, n: number): MatrixField {
    return matrixField(numbers.subarray(this.fieldSize * n), this.modes);
  }

  /** Views of three fields in a row. */
  moments(numbers: Float64Array, first = 0): BoxMoments {
    const [E, F, P] = [0, 1, 2].map((n) => this.field(numbers, first + n));
    return { E, F, P };
  }

  /** One population's value in each cell, from one part of a field. */
  along(values: Float64Array, population: number): Float64Array {
    const own = new Float64Array(this.cells);
    for (let cell = 0; cell < own.length; cell++) own[cell] = values[this.mode(cell, population)];
    return own;
  }

  /** The mean of that over the box. */
  mean(values: Float64Array, population: number): number {
    let sum = 0;
    for (let cell = 0; cell < this.cells; cell++) sum += values[this.mode(cell, population)];
    return sum / this.cells;
  }

  /** Each helicity's mean over the box, summed over its groups. */
  helicityMeans(values: Float64Array, { populations }: State): [nu: number, nubar: number] {
    const sums: [number, number] = [0, 0];
    for (const [p, own] of populations.entries()) sums[helicityOf(own)] += own.share * this.mean(values, p);
    return sums;
  }

  /** The numbers of one cell that has this many moments, in the order in which they lie. */
  variables(moments: number): Variable[] {
    return Array.from({ length: moments }, (_, moment) =>
      PARTS.flatMap((part) =>
        Array.from({ length: this.populations }, (_, population) => ({ moment, part, population })),
      ),
    ).flat(2);
  }

  indexOf({ moment, part, population }: Variable, cell: number): number {
    return moment * this.fieldSize + PARTS.indexOf(part) * this.modes + this.mode(cell, population);
  }
}

/** The length of a cell. A uniform box's has no end, so that nothing streams out of it. */
export const cellLengthCm = ({ length_cm, uniform }: BoxProblem["box"], cells: number): number =>
  uniform ? Number.POSITIVE_INFINITY : length_cm / cells;

/** The z of a cell's centre, from the middle of the box. */
export function cellCentreCm(lengthCm: number, cells: number, cell: number): number {
  return lengthCm * ((cell + 0.5) / cells - 0.5);
}
