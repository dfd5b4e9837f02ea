import type { MatrixField } from "../../physics/flavour.ts";
import { offDiagonalPower } from "./fourier.ts";
import type { BoxModel } from "./model.ts";
import type { BoxMoments } from "./moments.ts";
import { type BoxSolution, binned, UNREALIZABLE } from "./solution.ts";

/** The box's mean of one helicity's entries. */
export function meanOf(values: Float64Array, helicity: number): number {
  let sum = 0;
  for (let mode = helicity; mode < values.length; mode += 2) sum += values[mode];
  return (2 * sum) / values.length;
}

function offDiagonal({ x, y }: MatrixField, mode: number): number {
  return Math.sqrt(x[mode] * x[mode] + y[mode] * y[mode]) / 2;
}

/** The neutrinos' mean |arg a_ex - arg b_ex|, weighted by |a_ex b_ex|. */
function meanPhase(a: MatrixField, b: MatrixField): number {
  let sum = 0;
  let weights = 0;
  for (let m = 0; m < a.x.length; m += 2) {
    const sine = a.x[m] * b.y[m] - a.y[m] * b.x[m];
    const cosine = a.x[m] * b.x[m] + a.y[m] * b.y[m];
    const weight = Math.sqrt(sine * sine + cosine * cosine);
    sum += weight * Math.abs(Math.atan2(sine, cosine));
    weights += weight;
  }
  return weights > 0 ? sum / weights : 0;
}

/** The coefficients of polynomials that are nowhere negative on [-1, 1]: 1 +- v, 1 - v^2, and (v - v0)^2. */
const POSITIVE = [
  [1, 1, 0],
  [1, -1, 0],
  [1, 0, -1],
  ...[-1, -0.75, -0.5, -0.25, 0, 0.25, 0.5, 0.75, 1].map((v0) => [v0 * v0, -2 * v0, 1]),
].map((coefficients) => Float64Array.from(coefficients));

/**
 * If a + b v + c v^2 is nowhere negative, then a E + b F + c P of a real distribution has no negative
 * eigenvalue. This is the size of the most negative one, or 0. So above 0 no distribution has these moments.
 */
export function realizabilityViolation({ E, F, P }: BoxMoments, m: number): number {
  let worst = 0;
  for (let i = 0; i < POSITIVE.length; i++) {
    const a = POSITIVE[i][0];
    const b = POSITIVE[i][1];
    const c = POSITIVE[i][2];
    const x = a * E.x[m] + b * F.x[m] + c * P.x[m];
    const y = a * E.y[m] + b * F.y[m] + c * P.y[m];
    const z = a * E.z[m] + b * F.z[m] + c * P.z[m];
    const trace = a * E.trace[m] + b * F.trace[m] + c * P.trace[m];
    worst = Math.max(worst, (Math.sqrt(x * x + y * y + z * z) - trace) / 2);
  }
  return worst;
}

/** Reduces the moments at a sample time to what a solution holds. */
export class Recorder {
  /** Each helicity's mean E_ee at t = 0, or NaN if it has no electron flavour. */
  readonly startEe: number[];

  constructor(
    private readonly model: BoxModel,
    private readonly cells: number,
    { E }: BoxMoments,
  ) {
    this.startEe = model.helicities.map(({ electronShare }, h) =>
      electronShare > 0 ? (meanOf(E.trace, h) + meanOf(E.z, h)) / 2 : Number.NaN,
    );
  }

  record({ series, map, spectra }: BoxSolution, sample: number, moments: BoxMoments): void {
    const { model, cells, startEe } = this;
    const { E, F, P } = moments;
    const potentials = model.helicities.map(({ potentialPerCm }) => potentialPerCm);
    const z = [meanOf(E.z, 0), meanOf(E.z, 1)];
    const coherence = [0, 0];
    let [worst, unrealizable, counted] = [0, 0, 0];
    for (let mode = 0; mode < 2 * cells; mode++) {
      if (potentials[mode & 1] === 0) continue;
      coherence[mode & 1] += offDiagonal(E, mode) / cells;
      const violation = realizabilityViolation(moments, mode);
      worst = Math.max(worst, violation);
      if (violation > UNREALIZABLE) unrealizable++;
      counted++;
    }
    series.numberRatioNu[sample] = (meanOf(E.trace, 0) + z[0]) / 2 / startEe[0];
    series.numberRatioNubar[sample] = (meanOf(E.trace, 1) + z[1]) / 2 / startEe[1];
    series.coherence[sample] = coherence[0];
    series.coherenceNubar[sample] = coherence[1];
    series.leptonNumber[sample] = (potentials[0] * z[0] + potentials[1] * z[1]) / model.totalPotentialPerCm;
    series.phaseEF[sample] = meanPhase(E, F);
    series.phaseEP[sample] = meanPhase(E, P);
    series.realizabilityViolation[sample] = worst;
    series.unrealizableShare[sample] = unrealizable / counted;

    const row = map.samples.indexOf(sample);
    if (row >= 0) {
      const columns = map.zCm.length;
      const ratio = (j: number): number => (E.trace[2 * j] + E.z[2 * j]) / 2 / startEe[0];
      const size = (j: number): number => offDiagonal(E, 2 * j);
      map.numberRatio.set(binned(cells, columns, ratio), row * columns);
      map.coherence.set(binned(cells, columns, size), row * columns);
    }
    const spectrum = spectra.samples.indexOf(sample);
    if (spectrum >= 0) {
      const power = offDiagonalPower(E, 0);
      const means = binned(cells, spectra.kPerCm.length, (i) => power[i]);
      spectra.power.set(means, spectrum * means.length);
    }
  }
}
