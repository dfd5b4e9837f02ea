import type { Complex } from "./cauchy.ts";

/** a + factor b. */
export const plus = (a: Complex, b: Complex, factor = 1): Complex => ({
  re: a.re + factor * b.re,
  im: a.im + factor * b.im,
});

export const scaled = (factor: number, a: Complex): Complex => ({ re: factor * a.re, im: factor * a.im });

export const times = (a: Complex, b: Complex): Complex => ({
  re: a.re * b.re - a.im * b.im,
  im: a.re * b.im + a.im * b.re,
});

export function over(a: Complex, b: Complex): Complex {
  const square = b.re * b.re + b.im * b.im;
  return { re: (a.re * b.re + a.im * b.im) / square, im: (a.im * b.re - a.re * b.im) / square };
}

export const sizeOf = ({ re, im }: Complex): number => Math.sqrt(re * re + im * im);

/** One of the two square roots. */
function rootOf(a: Complex): Complex {
  const larger = Math.sqrt((sizeOf(a) + Math.abs(a.re)) / 2);
  const smaller = larger && a.im / (2 * larger);
  return a.re >= 0 ? { re: larger, im: smaller } : { re: smaller, im: larger };
}

/** The last step of a search, over the height of the root, or over its size if that allows more. */
const [OF_HEIGHT, OF_SIZE] = [1e-6, 1e-13];
const MOST_STEPS = 20;
/** A search ends when this many of its steps have headed below the real axis. */
const MOST_DIPS = 3;

/** A root above the real axis, by Muller's parabolas. Unlike secants, they are not slowed by a double root. */
export function mullerAbove(
  f: (z: Complex) => Complex,
  guess: Complex,
  mostDips: number = MOST_DIPS,
): Complex | undefined {
  let first = { re: guess.re - 0.01 * guess.im, im: guess.im };
  let second = { re: guess.re + 0.01 * guess.im, im: guess.im };
  let atSecond = f(second);
  let slopeBefore = over(plus(atSecond, f(first), -1), plus(second, first, -1));
  for (let z = guess, steps = 0, dips = 0; steps < MOST_STEPS && dips < mostDips; steps++) {
    const at = f(z);
    const run = plus(z, second, -1);
    const slope = over(plus(at, atSecond, -1), run);
    const bend = over(plus(slope, slopeBefore, -1), plus(z, first, -1));
    const b = plus(slope, times(bend, run));
    const root = rootOf(plus(times(b, b), times(at, bend), -4));
    const half = over(at, plus(b, root, b.re * root.re + b.im * root.im < 0 ? -1 : 1));
    const next = plus(z, half, -2);
    if (!Number.isFinite(next.re + next.im)) return undefined;
    // A short step means a root only if the parabola was short too.
    const isShort = 2 * sizeOf(half) < OF_HEIGHT * next.im + OF_SIZE * sizeOf(next);
    if (next.im > 0 && isShort && sizeOf(run) < 0.1 * next.im) return next;
    if (next.im <= 0) {
      next.im = z.im / 4;
      dips++;
    }
    first = second;
    second = z;
    atSecond = at;
    slopeBefore = slope;
    z = next;
  }
  return undefined;
}

/**
 * Moves guesses at all the roots of a polynomial on to them, by the iteration of Weierstrass. Both arrays hold real
 * and imaginary parts in turn. The coefficients descend, after a leading 1 that is left out.
 */
export function polishRoots(coefficients: Float64Array, roots: Float64Array): void {
  const size = roots.length;
  for (let sweep = 0, isMoving = true; isMoving && sweep < 30; sweep++) {
    isMoving = false;
    for (let i = 0; i < size; i += 2) {
      const x = roots[i];
      const y = roots[i + 1];
      let re = 1;
      let im = 0;
      let apartRe = 1;
      let apartIm = 0;
      for (let j = 0; j < size; j += 2) {
        const next = re * x - im * y + coefficients[j];
        im = re * y + im * x + coefficients[j + 1];
        re = next;
        if (j === i) continue;
        const product = apartRe * (x - roots[j]) - apartIm * (y - roots[j + 1]);
        apartIm = apartRe * (y - roots[j + 1]) + apartIm * (x - roots[j]);
        apartRe = product;
      }
      const inverse = 1 / (apartRe * apartRe + apartIm * apartIm + 1e-200);
      roots[i] -= (re * apartRe + im * apartIm) * inverse;
      roots[i + 1] -= (im * apartRe - re * apartIm) * inverse;
      isMoving ||= (re * re + im * im) * inverse > 1e-7 * (x * x + y * y) + 1e-16;
    }
  }
}
