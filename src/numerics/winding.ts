// A complex function along a line, sampled so closely that its turns about 0 can be counted.

import type { Complex } from "./cauchy.ts";

export interface Sampled extends Complex {
  x: number;
}

/** The point of the straight line through two samples that is nearest to 0: its share of the way, and its distance. */
export function approachOf(a: Complex, b: Complex): { share: number; distance: number } {
  const [re, im] = [b.re - a.re, b.im - a.im];
  const square = re * re + im * im;
  return {
    share: -(a.re * re + a.im * im) / square,
    distance: Math.abs(a.re * im - a.im * re) / Math.sqrt(square),
  };
}

function gapOf(a: Complex, b: Complex): number {
  const { share, distance } = approachOf(a, b);
  const end = share >= 1 ? b : a;
  return share > 0 && share < 1 ? distance : Math.sqrt(end.re * end.re + end.im * end.im);
}

/** The angle from one value to the next, within half a turn. */
export const turnOf = (a: Complex, b: Complex): number =>
  Math.atan2(a.re * b.im - a.im * b.re, a.re * b.re + a.im * b.im);

export interface Sampling {
  /** The longest interval about a place in which the function has no feature but its zeros. */
  widest(x: number): number;
  /** No interval is parted once it is this short. */
  shortest: number;
  most: number;
  /** The bend must be this many times less than the distance from 0. It is 1 by default. */
  margin?: number;
}

/**
 * Halves each interval until the function's bend in it is less than its distance from 0. The phase alone would not do,
 * as it turns full circle beside two zeros. Nothing is returned if that takes more than the most samples.
 */
export function sampledAlong(
  f: (x: number) => Complex,
  from: number,
  to: number,
  { widest, shortest, most, margin = 1 }: Sampling,
): Sampled[] | undefined {
  const at = (x: number): Sampled => {
    const { re, im } = f(x);
    return { x, re, im };
  };
  const [done, ahead] = [[at(from)], [{ end: at(to), before: Infinity }]];
  for (let next = ahead.pop(); next; next = ahead.pop()) {
    if (done.length > most) return undefined;
    const [a, b] = [done[done.length - 1], next.end];
    const middle = at((a.x + b.x) / 2);
    const [re, im] = [middle.re - (a.re + b.re) / 2, middle.im - (a.im + b.im) / 2];
    const bend = Math.sqrt(re * re + im * im);
    // A cubic shows no bend about its inflection, but then the interval that was halved did.
    const isStraight =
      margin * Math.max(bend, next.before / 16) < Math.min(gapOf(a, middle), gapOf(middle, b));
    if (b.x - a.x < shortest || (isStraight && b.x - a.x <= widest(middle.x))) done.push(middle, b);
    else ahead.push({ end: b, before: bend }, { end: middle, before: bend });
  }
  return done;
}
