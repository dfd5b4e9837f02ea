import { monotoneCubic } from "../numerics/monotone-cubic.ts";

/** Intervals in each bin. Even, for Simpson's rule. */
const STEPS = 16;
const REFINEMENTS = 8;

const simpsonWeight = (j: number): number => (j === 0 || j === STEPS ? 1 : j % 2 ? 4 : 2) / (3 * STEPS);
const meanOf = (samples: number[]): number => samples.reduce((sum, y, j) => sum + simpsonWeight(j) * y, 0);
const sampled = (low: number, high: number): number[] =>
  Array.from({ length: STEPS + 1 }, (_, j) => (j === STEPS ? high : low + ((high - low) * j) / STEPS));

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

/** Samples in each bin of a run of filled ones, from a curve whose nodes are moved until its means nearly match. */
function smoothRun(edges: number[], means: number[]): number[][] {
  const centres = means.map((_, i) => (edges[i] + edges[i + 1]) / 2);
  const shifts = means.map(() => 0);
  let samples: number[][] = [];
  for (let pass = 0; pass < REFINEMENTS; pass++) {
    const curve = logCurve(
      centres,
      means.map((mean, i) => Math.log(mean) + shifts[i]),
    );
    samples = means.map((_, i) => sampled(edges[i], edges[i + 1]).map(curve));
    for (const [i, mean] of means.entries())
      shifts[i] = Math.max(-3, Math.min(1, shifts[i] + Math.log(mean / meanOf(samples[i]))));
  }
  return samples;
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

/**
 * A continuous spectrum, nowhere negative, that has the given mean in each bin. Putting the means at the
 * centres instead would move flux between wide bins, and shift the mean energy by some percent.
 */
export function unbin(edges: number[], means: number[]): { xs: number[]; ys: number[] } {
  const samples = means.map(() => new Array<number>(STEPS + 1).fill(0));
  for (let from = 0; from < means.length; from++) {
    let to = from;
    while (means[to] > 0) to++;
    if (to > from)
      for (const [k, bin] of smoothRun(edges.slice(from, to + 1), means.slice(from, to)).entries())
        samples[from + k] = bin;
    from = to;
  }
  // An edge that towered over a bin's mean would hold more than all of that bin's flux.
  const atEdge = edges.map((_, i) =>
    Math.min(
      samples[i]?.[0] ?? samples[i - 1][STEPS],
      ...[means[i - 1], means[i]].flatMap((mean) => (mean === undefined ? [] : STEPS * mean)),
    ),
  );
  const bins = samples.map((bin, i) => bendToMean([atEdge[i], ...bin.slice(1, -1), atEdge[i + 1]], means[i]));
  return {
    xs: [edges[0], ...means.flatMap((_, i) => sampled(edges[i], edges[i + 1]).slice(1))],
    ys: [atEdge[0], ...bins.flatMap((bin) => bin.slice(1))],
  };
}
