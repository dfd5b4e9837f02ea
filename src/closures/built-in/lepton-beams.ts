// The speeds of two beams that stand for a lepton-number distribution G(v), a sum of maximum-entropy shapes.

import { inverseLangevin } from "../../numerics/langevin.ts";

/** How far the beams move outwards from the centroids, by the variance of their own side and of the other, and for a shallow crossing. */
export interface Spread {
  own: number;
  other: number;
  shallow: number;
}

/** The tail of a narrower shape would underflow, and lose its sign. */
const FASTEST = 0.997;
/** G is searched for a change of sign in this many steps. A crossing that falls within one is missed. */
const STEPS = 32;
/** Of numbers that add up to about 1. */
const ROUNDING = 1e-12;

const MOST_SHAPES = 4;
/** Shape i is height[i] exp(z[i] v - |z[i]|). */
const [z, height] = [0, 1].map(() => new Float64Array(MOST_SHAPES));
const [positive, negative] = [0, 1].map(() => new Float64Array(STEPS + 1));
/** The integrals of G, v G and v^2 G: up to a point, up to the last crossing, and over each sign. */
const [upTo, before, ...sides] = [0, 1, 2, 3].map(() => new Float64Array(3));

/** Sets `upTo` to antiderivatives at v. */
function integrate(shapes: number, v: number): void {
  upTo.fill(0);
  for (let i = 0; i < shapes; i++) {
    if (Math.abs(z[i]) > 0.05) {
      const term = (height[i] * Math.exp(z[i] * v - Math.abs(z[i]))) / z[i];
      const by = 1 / z[i];
      upTo[0] += term;
      upTo[1] += term * (v - by);
      upTo[2] += term * (v * v - 2 * by * (v - by));
      continue;
    }
    for (let j = 1, term = height[i] * Math.exp(-Math.abs(z[i])) * v; j < 9; term *= (z[i] * v) / j++) {
      upTo[0] += term / j;
      upTo[1] += (term * v) / (j + 1);
      upTo[2] += (term * v * v) / (j + 2);
    }
  }
}

/** Samples the shapes of each sign apart, and returns the count of those that are not empty. */
function sample(numbers: Float64Array, fluxes: Float64Array): number {
  let shapes = 0;
  positive.fill(0);
  negative.fill(0);
  for (let i = 0; i < numbers.length; i++) {
    if (numbers[i] === 0) continue;
    const slope = inverseLangevin(Math.max(-FASTEST, Math.min(FASTEST, fluxes[i] / numbers[i])));
    const size = Math.abs(slope);
    const peak = size ? size / -Math.expm1(-2 * size) : 1 / 2;
    [z[shapes], height[shapes]] = [slope, numbers[i] * peak];
    shapes++;
    const own = numbers[i] > 0 ? positive : negative;
    const fall = Math.exp((-2 * size) / STEPS);
    for (let j = 0, value = Math.abs(numbers[i]) * peak; j <= STEPS; j++, value *= fall)
      own[slope > 0 ? STEPS - j : j] += value;
  }
  return shapes;
}

const at = (step: number): number => (2 * step) / STEPS - 1;

/** Fills `sides` with the integrals of |G| over each sign. */
function integrateSides(shapes: number): void {
  for (const side of sides) side.fill(0);
  integrate(shapes, -1);
  for (let j = 0; j <= STEPS; j++) {
    const isNegative = positive[j] < negative[j];
    if (j < STEPS && isNegative === positive[j + 1] < negative[j + 1]) continue;
    // The logarithm of the ratio is a straight line if each sign has one shape.
    const here = Math.log(positive[j] / negative[j]);
    const next = Math.log(positive[j + 1] / negative[j + 1]);
    before.set(upTo);
    integrate(shapes, j === STEPS ? 1 : at(j + (here / (here - next) || 0)));
    for (let n = 0; n < 3; n++) sides[Number(isNegative)][n] += (isNegative ? -1 : 1) * (upTo[n] - before[n]);
  }
}

const sum = (values: Float64Array): number => values.reduce((total, value) => total + value);
const meanOf = (side: Float64Array): number => side[1] / side[0];
const varianceOf = (side: Float64Array): number => Math.max(0, side[2] / side[0] - meanOf(side) ** 2);
const causal = (v: number): number => Math.max(-1, Math.min(1, v));

/** Each shape has a number, which has its sign in G, and a flux. */
export function beamSpeeds(numbers: Float64Array, fluxes: Float64Array, spread: Spread): [number, number] {
  integrateSides(sample(numbers, fluxes));
  const [large, small] = sides[0][0] < sides[1][0] ? [sides[1], sides[0]] : sides;
  if (!(small[0] > ROUNDING)) {
    // Kershaw's factor of G puts the beams on either side of its mean, so both have one sign and nothing grows.
    const number = sum(numbers);
    const mean = Math.abs(number) > ROUNDING ? causal(sum(fluxes) / number) : 0;
    const speed = Math.sqrt((1 + 2 * mean * mean) / 3);
    return [speed, -speed];
  }
  // Beams at the centroids grow too fast, since they lack the spread in v that hinders the true waves. Further
  // apart they hold less of the lepton number, and grow more slowly.
  const depth = small[0] / large[0];
  const gap = meanOf(large) - meanOf(small);
  const wide = varianceOf(large);
  const narrow = varianceOf(small);
  const outwards = gap / (gap * gap + wide + narrow);
  const shift = outwards * depth * (spread.own * wide + spread.other * narrow);
  // The true waves of a shallow crossing are slower still, by a logarithm of its depth. The small beam's lepton number
  // goes as the distance from the large beam to the mean v of G, so that distance is cut.
  const toMean = depth < 1 ? (gap * depth) / (1 - depth) - shift : 0;
  const cut = 1 - 1 / (1 + spread.shallow * Math.log(depth) ** 2);
  return [
    causal(meanOf(large) + shift + cut * toMean),
    causal(meanOf(small) - outwards * (spread.own * narrow + depth * spread.other * wide)),
  ];
}
