// How a closure's P differs from the true P: at a cell, over the box at one time, and over a stage of the run.

import { largest, orNull } from "../../../numerics/series.ts";
import { matrixAt } from "../../../physics/flavour.ts";
import { Layout } from "../physics/layout.ts";
import type { BoxModel } from "../physics/model.ts";
import { buildBoxModel } from "../physics/model.ts";
import { helicityOf, NU, NUBAR } from "../physics/state.ts";
import type { AloneQuestion } from "../solving/closure-map.ts";
import { momentsAt } from "../solving/true-moments.ts";
import { type ErrorKind, MEASURES, TENSOR_MEASURES } from "./pressure-measures.ts";

export type { ErrorKind };
export const ERROR_KINDS = Object.keys(MEASURES) as ErrorKind[];

/** RMS errors of P over a stage of the run, all groups and both helicities. Null where the reference has no such part. */
export interface StageErrors {
  /** How many of the table's times lie in the stage. */
  times: number;
  trace_rms: number | null;
  /** Of the length of the flavour vector. */
  size_rms: number | null;
  /** The angle between the flavour vectors. */
  direction_rms_rad: number | null;
  /** Of P_ex. */
  phase_rms_rad: number | null;
  /** |P_ex - true P_ex| / |true P_ex|. */
  off_diagonal_rms: number | null;
}

export interface PressureErrors {
  /** On the sphere: whether the errors are of the whole P_ij, or of P along the box for a closure that knows only z. */
  judged_on?: "tensor" | "along the box";
  /** When the reference's linear phase ends. Null if it lasts for the whole run. */
  linear_to_ns: number | null;
  /** Each is null if none of the table's times lies in it. */
  linear: StageErrors | null;
  nonlinear: StageErrors | null;
}

/** A cell whose scale is under this share of the largest at its time holds mostly the solver's own error. */
const FAINT = 1e-3;

const sumOfSquares = (values: Float64Array): number => values.reduce((sum, value) => sum + value * value, 0);

/** A closure's answers beside the truth. A row is one of the kept times. */
export class PressureComparison {
  /** Absent on the axis. */
  readonly judgedOn: PressureErrors["judged_on"];
  private readonly model: BoxModel;
  private readonly layout: Layout;

  constructor(
    private readonly asked: AloneQuestion,
    private readonly pressures: Float64Array,
  ) {
    const { cells, samples, direction } = asked.moments;
    this.model = buildBoxModel(asked.problem);
    this.layout = new Layout(this.model, cells.length);
    const hasNine = pressures.length > samples.length * this.layout.fieldSize;
    this.judgedOn = direction && (hasNine ? "tensor" : "along the box");
  }

  /** The signed error of each cell, or NaN where it is faint. */
  atCells(kind: ErrorKind, row: number, helicity: number): Float64Array {
    const { misses, scales } = this.measure(kind, row, helicity);
    const floor = FAINT * largest(scales);
    return misses.map((miss, j) => (scales[j] > floor ? miss / scales[j] : Number.NaN));
  }

  /** NaN where the reference has no such part. */
  rms(kind: ErrorKind, rows: number[], helicities: number[] = [NU, NUBAR]): number {
    let [missed, whole] = [0, 0];
    for (const row of rows) {
      for (const helicity of helicities) {
        const { misses, scales } = this.measure(kind, row, helicity);
        missed += this.spanNs(row) * sumOfSquares(misses);
        whole += this.spanNs(row) * sumOfSquares(scales);
      }
    }
    return whole > 0 ? Math.sqrt(missed / whole) : Number.NaN;
  }

  summary(): PressureErrors {
    const { timeNs, moments } = this.asked;
    // At t = 0 the off-diagonals are the seed's, and say nothing of the equations.
    const rows = [...moments.samples.keys()].slice(1);
    const isLate = (row: number): boolean => timeNs[moments.samples[row]] >= moments.linearToNs;
    return {
      ...(this.judgedOn && { judged_on: this.judgedOn }),
      linear_to_ns: orNull(moments.linearToNs),
      linear: this.stage(rows.filter((row) => !isLate(row))),
      nonlinear: this.stage(rows.filter(isLate)),
    };
  }

  /** The stretch of the run that a row stands for, since the rows need not be evenly spaced. */
  private spanNs(row: number): number {
    const { timeNs, moments } = this.asked;
    const [before, after] = [row - 1, row + 1].map(
      (other) => timeNs[moments.samples[other] ?? moments.samples[row]],
    );
    return (after - before) / 2;
  }

  private stage(rows: number[]): StageErrors | null {
    if (!rows.length) return null;
    const of = (kind: ErrorKind): number | null => orNull(this.rms(kind, rows));
    return {
      times: rows.length,
      trace_rms: of("trace"),
      size_rms: of("size"),
      direction_rms_rad: of("direction"),
      phase_rms_rad: of("phase"),
      off_diagonal_rms: of("off_diagonal"),
    };
  }

  /** The miss and the scale of any mode in a row. */
  private measureOf(kind: ErrorKind, row: number, antineutrino: boolean): (mode: number) => number[] {
    const { layout, pressures } = this;
    const { P, tensors } = momentsAt(this.model, this.asked.moments, row);
    if (!tensors || this.judgedOn !== "tensor") {
      const got = layout.field(pressures, row);
      return (mode) => MEASURES[kind](matrixAt(got, mode), matrixAt(P, mode), antineutrino);
    }
    const wanted = tensors().P.flat();
    const got = wanted.map((_, k) => layout.field(pressures, wanted.length * row + k));
    const entries = (fields: typeof got, mode: number) => fields.map((field) => matrixAt(field, mode));
    return (mode) => TENSOR_MEASURES[kind](entries(got, mode), entries(wanted, mode), antineutrino);
  }

  /**
   * In each cell, the RMS over a helicity's groups, which count by their number. The errors of two groups then cannot
   * cancel, and to split a group changes nothing. A miss has the sign of the groups' mean error.
   */
  private measure(kind: ErrorKind, row: number, helicity: number): Record<"misses" | "scales", Float64Array> {
    const { model, layout } = this;
    const measureAt = this.measureOf(kind, row, helicity === NUBAR);
    const [misses, scales, means] = [0, 1, 2].map(() => new Float64Array(layout.cells));
    for (const [p, own] of model.populations.entries()) {
      if (helicityOf(own) !== helicity || !own.share) continue;
      // A helicity's moments enter the Hamiltonian by its share of all neutrinos.
      const weight = Math.abs(own.potentialPerCm) / model.totalPotentialPerCm / Math.sqrt(own.share);
      for (let j = 0; j < layout.cells; j++) {
        const [miss, scale] = measureAt(layout.mode(j, p));
        misses[j] = Math.hypot(misses[j], weight * miss);
        scales[j] = Math.hypot(scales[j], weight * scale);
        means[j] += own.share * miss;
      }
    }
    return { misses: misses.map((miss, j) => (means[j] < 0 ? -miss : miss)), scales };
  }
}
