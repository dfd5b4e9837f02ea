// Makes a continuous spectrum of one that is given in bins.

import { monotoneCubic } from "../numerics/monotone-cubic.ts";
import { evenSteps } from "../numerics/series.ts";
import { type Estimate, integral, MOST_COARSE_ROWS, NEGLIGIBLE } from "./sampled-spectrum.ts";
import { FEWEST_ROWS, type SpectralCurve, spectralCurve } from "./spectral-curve.ts";

/** Intervals in each bin. Even, for Simpson's rule. */
const STEPS = 16;
const REFINEMENTS = 8;

const simpsonWeight = (j: number): number => (j === 0 || j === STEPS ? 1 : j % 2 ? 4 : 2) / (3 * STEPS);
const meanOf = (samples: number[]): number => samples.reduce((sum, y, j) => sum + simpsonWeight(j) * y, 0);

/** A monotone cubic of ln y against ln x, which goes on as a power law at either end. */
function logCurve(xs: number[], logYs: number[]): (x: number) => number {
  if (xs.length === 1) return () => Math.exp(logYs[0]);
  const us = xs.map(Math.log);
  const inside = monotoneCubic(us, logYs);
  const last = us.length - 1;
  const slope = (i: number): number => (logYs[i + 1] - logYs[i]) / (us[i + 1] - us[i]);
  return (x) => {
    const u = Math.log(x);
    // A spectrum does not diverge at zero energy.
    if (u < us[0]) return Math.exp(logYs[0] + (slope(0) > 0 ? slope(0) * (u - us[0]) : 0));
    return Math.exp(u > us[last] ? logYs[last] + slope(last - 1) * (u - us[last]) : inside(u));
  };
}

/** A kind of curve through the centres of bins, and how far in ln y its nodes may be moved below the bins' means. */
interface Fit {
  through(xs: number[], logYs: number[]): SpectralCurve;
  lowest: number;
}

/** With too few bins for any other curve, nothing checks this one. */
function cubicThrough(xs: number[], logYs: number[]): SpectralCurve {
  const at = logCurve(xs, logYs);
  return { at, error: at };
}

const CUBIC: Fit = { through: cubicThrough, lowest: -3 };
/** A wide bin of the tail has nearly all its flux at its lower edge, and so far less than its mean at its centre. */
const SPECTRAL: Fit = {
  through: (xs, logYs) => (xs.length < FEWEST_ROWS ? cubicThrough : spectralCurve)(xs, logYs),
  lowest: -100,
};

/** The curve through a run of filled bins, whose nodes are moved until its means nearly match theirs. */
function smoothRun(edges: number[], means: number[], { through, lowest }: Fit): SpectralCurve {
  const centres = means.map((_, i) => (edges[i] + edges[i + 1]) / 2);
  let shifts = means.map(() => 0);
  for (let pass = 1; ; pass++) {
    const curve = through(
      centres,
      means.map((mean, i) => Math.log(mean) + shifts[i]),
    );
    if (pass === REFINEMENTS) return curve;
    shifts = shifts.map((shift, i) => {
      const found = meanOf(evenSteps(edges[i], edges[i + 1], STEPS).map(curve.at));
      return Math.max(lowest, Math.min(1, shift + Math.log(means[i] / found)));
    });
  }
}

/** Multiplies samples by exp(c t (1 - t)), with the c that gives them a mean. The ends stay as they are. */
function bendToMean(samples: number[], mean: number): number[] {
  const bent = (c: number): number[] =>
    samples.map((y, j) => y * Math.exp(c * (j / STEPS) * (1 - j / STEPS)));
  let [low, high] = [-2000, 2000];
  while (high - low > 1e-7) {
    const middle = (low + high) / 2;
    if (meanOf(bent(middle)) > mean) high = middle;
    else low = middle;
  }
  return bent(low);
}

function fitted(edges: number[], means: number[], fit: Fit): Estimate {
  const curves = means.map((): SpectralCurve => ({ at: () => 0, error: () => 0 }));
  for (let from = 0; from < means.length; from++) {
    let to = from;
    while (means[to] > 0) to++;
    if (to > from) curves.fill(smoothRun(edges.slice(from, to + 1), means.slice(from, to), fit), from, to);
    from = to;
  }
  const energies = means.map((_, i) => evenSteps(edges[i], edges[i + 1], STEPS));
  const samples = energies.map((bin, i) => bin.map(curves[i].at));
  // An edge that towered over a bin's mean would hold more than all of that bin's flux.
  const atEdge = edges.map((_, i) =>
    Math.min(
      samples[i]?.[0] ?? samples[i - 1][STEPS],
      ...[means[i - 1], means[i]].flatMap((mean) => (mean === undefined ? [] : STEPS * mean)),
    ),
  );
  const bins = samples.map((bin, i) => bendToMean([atEdge[i], ...bin.slice(1, -1), atEdge[i + 1]], means[i]));
  // A bin's flux is known, so an error only moves flux within it, by the distance from its centre.
  const errors = energies.map((bin, i) => {
    const [{ at, error }, centre] = [curves[i], bin[STEPS / 2]];
    return bin.map((x, j) => bins[i][j] * (error(x) / at(x) || 0) * Math.abs(x / centre - 1));
  });
  return {
    xs: [edges[0], ...energies.flatMap((bin) => bin.slice(1))],
    ys: [atEdge[0], ...bins.flatMap((bin) => bin.slice(1))],
    errors: { xs: energies.flat(), ys: errors.flat() },
  };
}

/**
 * A continuous spectrum, nowhere negative, that has the given mean in each bin. Putting the means at the
 * centres instead would move flux between wide bins, and shift the mean energy by some percent.
 */
export function unbin(edges: number[], means: number[]): Estimate {
  const cubic = fitted(edges, means, CUBIC);
  if (means.length > MOST_COARSE_ROWS) return { ...cubic, errors: { xs: [], ys: [] } };
  const spectral = fitted(edges, means, SPECTRAL);
  // Both keep each bin's flux. What can differ is the luminosity of a table of numbers, or the number of one of luminosities.
  const differs = (weight: (x: number) => number): boolean =>
    Math.abs(integral(cubic, weight) / integral(spectral, weight) - 1) > NEGLIGIBLE;
  return differs((x) => x) || differs((x) => x && 1 / x) ? spectral : { ...cubic, errors: spectral.errors };
}
