// The frequencies of a closure's waves at any wavevector, and which of their growth is more than rounding.

import type { Complex } from "../../../../numerics/cauchy.ts";
import { eigenvalues, type Spectrum } from "../../../../numerics/eigenvalues/eigenvalues.ts";
import type { SquareMatrix } from "../../../../numerics/eigenvalues/hessenberg.ts";
import { type Derivatives, Sensitivity } from "../../../../numerics/eigenvalues/sensitivity.ts";
import { dot3, type Triple } from "../../../../physics/space.ts";
import type { Omega } from "./omega.ts";
import { flat, settled } from "./spectrum.ts";

/** The waves at one wavevector. Rates and frequencies are over c. */
export interface Sample {
  k: Triple;
  /** By ascending real part. */
  modes: Complex[];
  /** The fastest growth that rounding could not have made, or 0. */
  rate: number;
  /** The real frequency of that wave. */
  frequency: number;
  /** The fastest growth that it could have made. */
  doubted: number;
}

/** How far an entry of a slope may be off, the |k| at which that equals the offset's error, and the least rate that counts. */
export interface Rounding {
  error: number;
  offsetK: number;
  least: number;
}

/** Growth counts if it is this many times what the matrix's error could give, to first order. */
export const MARGIN = 3;

export class WaveMatrix {
  private readonly slopes: SquareMatrix[];
  private readonly offset: SquareMatrix;
  private readonly matrix: SquareMatrix;
  private readonly found: Spectrum;
  private readonly sensitivity: Sensitivity;
  /** Whether a wave that grows has a twin beside it that decays as fast. Damping parts them, and other groups come between. */
  readonly hasTwins: boolean;
  /** Is told of each sample. */
  onSample?: (sample: Sample) => void;

  constructor(
    { size, slopes, offset }: Omega,
    private readonly rounding: Rounding,
    readonly isDamped = false,
    readonly groups = 1,
  ) {
    this.hasTwins = !isDamped && groups === 1;
    // On the axis the one slope is along z.
    const none: Omega["offset"] = [() => 0, () => 0];
    const parts = [offset, ...[none, none, ...slopes].slice(-3)].map((entries) =>
      entries.map((part) => flat(size, part)),
    );
    const isReal = !parts.some(([, im]) => im.some(Boolean));
    const matrices = parts.map(([re, im]) => ({ size, re, im: isReal ? undefined : im }));
    [this.offset, ...this.slopes] = matrices;
    this.matrix = { size, re: this.offset.re.slice(), im: this.offset.im?.slice() };
    this.found = { re: new Float64Array(size), im: new Float64Array(size) };
    this.sensitivity = new Sensitivity(size);
  }

  at(k: Triple): Sample {
    const { re, im } = settled(eigenvalues(this.filled(k), undefined, this.found));
    const modes: Complex[] = [];
    for (let i = 0; i < re.length; i++) {
      let j = i;
      for (; j > 0 && modes[j - 1].re > re[i]; j--) modes[j] = modes[j - 1];
      modes[j] = { re: re[i], im: im[i] };
    }
    const sample = { k, modes, rate: 0, frequency: 0, doubted: 0 };
    for (const mode of modes) {
      if (mode.im <= Math.max(sample.rate, this.rounding.least)) continue;
      if (this.isSure(k, mode)) {
        sample.rate = mode.im;
        sample.frequency = mode.re;
      } else sample.doubted = Math.max(sample.doubted, mode.im);
    }
    this.onSample?.(sample);
    return sample;
  }

  /** How the complex frequency of one wave changes with k. */
  derivatives(k: Triple, mode: Complex): Derivatives {
    this.sensitivity.at(this.filled(k), mode);
    return this.sensitivity.derivatives(this.slopes);
  }

  /**
   * An error splits two frequencies that should be equal by its square root, and three by its cube root. What it
   * has split is then so sensitive that the same error could undo it.
   */
  private isSure(k: Triple, mode: Complex): boolean {
    const { error, offsetK } = this.rounding;
    const size = Math.sqrt(dot3(k, k)) + offsetK;
    if (mode.im > MARGIN * Math.cbrt(error) * size) return true;
    if (mode.im <= MARGIN * error * size) return false;
    return mode.im > MARGIN * error * size * this.sensitivity.at(this.filled(k), mode);
  }

  private filled(k: Triple): SquareMatrix {
    const { matrix, slopes, offset } = this;
    combine(matrix.re, offset.re, k, slopes[0].re, slopes[1].re, slopes[2].re);
    if (matrix.im) combine(matrix.im, offset.im as Float64Array, k, ...(slopes.map(({ im }) => im) as Three));
    return matrix;
  }
}

type Three = [Float64Array, Float64Array, Float64Array];

function combine(
  out: Float64Array,
  offset: Float64Array,
  k: Triple,
  x: Float64Array,
  y: Float64Array,
  z: Float64Array,
): void {
  const kx = k[0];
  const ky = k[1];
  const kz = k[2];
  for (let at = 0; at < out.length; at++) out[at] = offset[at] + kx * x[at] + ky * y[at] + kz * z[at];
}

/** Minus the square of half the gap between two frequencies. Where they have met and grow, it is the rate squared. */
export function closeness({ modes }: Sample, first: number): number {
  const a = modes[first];
  const b = modes[first + 1];
  return ((a.im - b.im) ** 2 - (a.re - b.re) ** 2) / 4;
}
