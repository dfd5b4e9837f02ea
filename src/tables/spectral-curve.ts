// A smooth spectrum through a few positive values, and a measure of how well they fix it.
//
// Between two rows, ln f = c + a ln E - b E. That is exact for a pinched spectrum, of number or of energy, however
// far apart the rows are. It is also the form of a Fermi-Dirac one at both low and high energy. A polynomial in f
// cannot follow a tail that falls by decades from row to row, and one in ln E alone cannot follow its curvature.

/** Three rows give b, and it takes a fourth to check it. */
export const FEWEST_ROWS = 4;
/** How far ln f may rise above both ends of an interval. */
const HIGHEST_PEAK = 1;

export interface SpectralCurve {
  /** Beyond the first and last row, it goes on in the form of the nearest interval. It is 0 at E = 0. */
  at(energy: number): number;
  /** The likely error of `at`, from how far the rows on either side disagree on b. It is at most `at` itself. */
  error(energy: number): number;
}

/** A weighted harmonic mean. It stays near the smaller, so a step or a floor in the table bends nothing beside it. */
const limitedMean = (a: number, b: number, weight: number): number =>
  a * b > 0 ? 1 / ((1 - weight) / a + weight / b) : 0;

const clamped = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, value));

/** The energies are above 0 and ascend, and `logs` has ln f at each. */
export function spectralCurve(energies: number[], logs: number[]): SpectralCurve {
  const [us, last] = [energies.map(Math.log), energies.length - 1];
  const slope = (ys: number[], i: number): number => (ys[i + 1] - ys[i]) / (us[i + 1] - us[i]);
  // The b of each three neighbouring rows.
  const decays = energies
    .slice(2)
    .map((_, i) => (slope(logs, i) - slope(logs, i + 1)) / (slope(energies, i + 1) - slope(energies, i)));
  const valueAndError = (energy: number): [number, number] => {
    if (!energy) return [0, 0];
    const i = clamped(
      energies.findLastIndex((own) => own <= energy),
      0,
      last - 1,
    );
    const [k, u] = [clamped(i - 1, 0, last - 3), Math.log(energy)];
    // As in Neville's rule for four rows, from k on, b passes from the first three's to the last three's.
    const weight = clamped((u - us[k]) / (us[k + 3] - us[k]), 1 / 6, 5 / 6);
    const bulge = energies[i] + slope(energies, i) * (u - us[i]) - energy;
    const log =
      logs[i] + slope(logs, i) * (u - us[i]) + limitedMean(decays[k], decays[k + 1], weight) * bulge;
    const highest = Math.max(logs[i], logs[i + 1]) + HIGHEST_PEAK;
    const value = Math.exp(Math.min(log, highest));
    return [
      value,
      log > highest ? value : value * Math.min(1, Math.abs((decays[k + 1] - decays[k]) * bulge)),
    ];
  };
  return { at: (energy) => valueAndError(energy)[0], error: (energy) => valueAndError(energy)[1] };
}
