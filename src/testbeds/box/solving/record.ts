import type { MatrixField } from "../../../physics/flavour.ts";
import type { BoxModel } from "../physics/model.ts";
import type { BoxMoments } from "../physics/moments.ts";
import { offDiagonalPower } from "./fourier.ts";
import { type BoxSolution, binned, UNREALIZABLE } from "./solution.ts";
import { keepMoments } from "./true-moments.ts";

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
].flat();

/**
 * If a + b v + c v^2 is nowhere negative, then a E + b F + c P of a real distribution has no negative
 * eigenvalue. This is the size of the most negative one, or 0. So above 0 no distribution has these moments.
 */
export function realizabilityViolation({ E, F, P }: BoxMoments, m: number): number {
  // Each entry is read once, since this runs for every cell at every sample.
  const eX = E.x[m];
  const fX = F.x[m];
  const pX = P.x[m];
  const eY = E.y[m];
  const fY = F.y[m];
  const pY = P.y[m];
  const eZ = E.z[m];
  const fZ = F.z[m];
  const pZ = P.z[m];
  const eTrace = E.trace[m];
  const fTrace = F.trace[m];
  const pTrace = P.trace[m];
  let worst = 0;
  for (let i = 0; i < POSITIVE.length; i += 3) {
    const a = POSITIVE[i];
    const b = POSITIVE[i + 1];
    const c = POSITIVE[i + 2];
    const x = a * eX + b * fX + c * pX;
    const y = a * eY + b * fY + c * pY;
    const z = a * eZ + b * fZ + c * pZ;
    const trace = a * eTrace + b * fTrace + c * pTrace;
    const square = x * x + y * y + z * z;
    if (trace >= 0 && square <= trace * trace) continue;
    worst = Math.max(worst, (Math.sqrt(square) - trace) / 2);
  }
  return worst;
}

// The loops over cells stand apart from `record`, which would take longer to compile than to run.

function meanCoherence(E: MatrixField, helicity: number, cells: number): number {
  let mean = 0;
  for (let cell = 0; cell < cells; cell++) mean += offDiagonal(E, 2 * cell + helicity) / cells;
  return mean;
}

function tallyViolations(
  moments: BoxMoments,
  helicity: number,
  cells: number,
  tally: { worst: number; unrealizable: number },
): void {
  for (let cell = 0; cell < cells; cell++) {
    const violation = realizabilityViolation(moments, 2 * cell + helicity);
    tally.worst = Math.max(tally.worst, violation);
    if (violation > UNREALIZABLE) tally.unrealizable++;
  }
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

  record({ series, map, spectra, moments: kept }: BoxSolution, sample: number, moments: BoxMoments): void {
    const { model, cells, startEe } = this;
    const { E, F, P } = moments;
    const potentials = model.helicities.map(({ potentialPerCm }) => potentialPerCm);
    const z = [meanOf(E.z, 0), meanOf(E.z, 1)];
    const present = [0, 1].filter((helicity) => potentials[helicity] !== 0);
    const coherence = [0, 0];
    const tally = { worst: 0, unrealizable: 0 };
    for (const helicity of present) {
      coherence[helicity] = meanCoherence(E, helicity, cells);
      tallyViolations(moments, helicity, cells, tally);
    }
    series.numberRatioNu[sample] = (meanOf(E.trace, 0) + z[0]) / 2 / startEe[0];
    series.numberRatioNubar[sample] = (meanOf(E.trace, 1) + z[1]) / 2 / startEe[1];
    series.fluxNu[sample] = (meanOf(F.trace, 0) + meanOf(F.z, 0)) / 2 / startEe[0];
    series.fluxNubar[sample] = (meanOf(F.trace, 1) + meanOf(F.z, 1)) / 2 / startEe[1];
    series.coherence[sample] = coherence[0];
    series.coherenceNubar[sample] = coherence[1];
    series.leptonNumber[sample] = (potentials[0] * z[0] + potentials[1] * z[1]) / model.totalPotentialPerCm;
    series.phaseEF[sample] = meanPhase(E, F);
    series.phaseEP[sample] = meanPhase(E, P);
    series.realizabilityViolation[sample] = tally.worst;
    series.unrealizableShare[sample] = tally.unrealizable / (present.length * cells);

    if (kept) keepMoments(kept, sample, moments);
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
