// A spectrum as samples, and what can be said of its integrals.

/** Values at ascending energies. */
export interface Sampled {
  xs: number[];
  ys: number[];
}

/** A spectrum, and the likely error of its values. That may reach beyond the spectrum itself. */
export interface Estimate extends Sampled {
  errors: Sampled;
}

/** A table with more rows than this is fine enough for a cubic. */
export const MOST_COARSE_ROWS = 300;
/** So is one in which a better curve would change the flux by less than this share. */
export const NEGLIGIBLE = 0.002;

/** The integral of a spectrum times a function of energy, by the trapezoid rule. */
export const integral = ({ xs, ys }: Sampled, weight: (energy: number) => number = () => 1): number =>
  xs.reduce(
    (sum, x, i) => sum + (i && ((x - xs[i - 1]) * (ys[i] * weight(x) + ys[i - 1] * weight(xs[i - 1]))) / 2),
    0,
  );

/** For dN/dE, in MeV for each unit of number. */
export const luminosityOf = (spectrum: Sampled): number => integral(spectrum, (x) => x);

/** The share of a spectrum's flux by which other values at the same energies differ from it. */
export const distance = (spectrum: Sampled, others: number[]): number =>
  integral({ xs: spectrum.xs, ys: others.map((y, i) => Math.abs(y - spectrum.ys[i])) }) / integral(spectrum);

/** For dN/dE, the likely relative error of the luminosity or of the mean energy, whichever is larger. */
export function uncertainty(spectrum: Estimate): number {
  const [number, energy] = [integral(spectrum), luminosityOf(spectrum)];
  return Math.max(
    integral(spectrum.errors, (x) => x / energy),
    integral(spectrum.errors, (x) => Math.abs(x / energy - 1 / number)),
  );
}
