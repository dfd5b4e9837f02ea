// The fastest wave at one wavevector, with no guess. By the argument principle, the turns of the determinant along a
// level line count the waves that grow faster than that level. Roots are then sought until all of those are found.

import type { Complex } from "../../../../../numerics/cauchy.ts";
import { over, plus, sizeOf } from "../../../../../numerics/complex.ts";
import { type Sampled, sampledAlong, turnOf } from "../../../../../numerics/winding.ts";
import { length3, type Triple } from "../../../../../physics/space.ts";
import { UnlikeRelation } from "./relation.ts";

/** So many guesses of each kind are tried for a root, and so many levels if a root that was counted is not found. */
const [GUESSES, MOST_LEVELS] = [5, 16];
/** Two roots just under the line can pass between its samples, and count as one above it. So a recount samples closer. */
const WIDE_MARGIN = 16;

/** A root at a height y above the line turns the phase at a speed of 1 / y. The guesses on one side, highest first. */
export function guessesFrom(samples: Sampled[], level: number, side = 1): Complex[] {
  const speeds = samples.slice(1).map((b, i) => (side * turnOf(samples[i], b)) / (b.x - samples[i].x));
  return [...speeds.keys()]
    .filter((i) => speeds[i] > 0 && speeds[i] >= Math.max(speeds[i - 1] ?? 0, speeds[i + 1] ?? 0))
    .map((i) => {
      const [a, b] = [samples[i], samples[i + 1]];
      const share = over(a, plus(a, b, -1));
      return { re: a.x + share.re * (b.x - a.x), im: level + share.im * (b.x - a.x) };
    })
    .sort((a, b) => b.im - a.im);
}

/** It is 0 at a root and tends to 1 far away. Its pole is under the real axis, where it gives no guess. */
const factorOf = (root: Complex, omega: Complex): Complex =>
  over(plus(omega, root, -1), plus(omega, { re: root.re, im: -root.im }, -1));

export class Census extends UnlikeRelation {
  /** The most growth that any wave so far may have, which was counted and not found, or could not be counted. */
  doubt = 0;

  protected samplesOf(
    f: (omega: Complex) => Complex,
    kappa: number,
    level: number,
    margin = 1,
  ): Sampled[] | undefined {
    const { families, count, scales } = this;

    // From here outwards the determinant is too near to 1 to turn.
    const end =
      kappa +
      8 * scales.potential +
      Math.max(...families.map((own) => Math.abs(own.vacuum) + own.scattering));
    // Each family has a branch point below each edge of its light cone, and the detail of its series between them.
    // Scattering adds a pole, which lies below the middle.
    const widest = (x: number): number => {
      let least = Infinity;
      for (const { vacuum, absorption, scattering } of families) {
        const [apart, depth] = [Math.abs(x - vacuum), level + absorption];
        const inside = apart < kappa ? (3 * Math.sqrt(kappa * kappa - apart * apart)) / count : Infinity;
        const across = Math.min(Math.abs(apart - kappa), inside, scattering > kappa / 2 ? apart : Infinity);
        least = Math.min(least, across * across + depth * depth);
      }
      return 1.5 * Math.sqrt(least);
    };
    const sampling = {
      widest,
      shortest: 1e-3 * level + 1e-15 * end,
      most: 4000 + 400 * families.length,
      margin,
    };
    return sampledAlong((re) => f({ re, im: level }), -end, end, sampling);
  }

  /** The roots above a level, and whether they are all that were counted. Each that is found is divided out. */
  private rootsAbove(q: Triple, level: number, margin: number): { roots: Complex[]; isAll: boolean } {
    const f = this.at(q);
    const samples = this.samplesOf(f, length3(q), level, margin);
    if (!samples) return { roots: [], isAll: false };
    const turned = samples.reduce((sum, own, i) => (i ? sum + turnOf(samples[i - 1], own) : 0), 0);
    const count = Math.round(turned / (2 * Math.PI));
    const found: Complex[] = [];
    const rest = (omega: Complex, value = f(omega)): Complex =>
      found.reduce((left, root) => over(left, factorOf(root, omega)), value);
    const nextRoot = (): Complex | undefined => {
      const guesses = guessesFrom(
        samples.map((own) => ({ x: own.x, ...rest({ re: own.x, im: level }, own) })),
        level,
      );
      // Branch points give false guesses, which lie between those of high roots and those of roots close to the line.
      // The dipole waves of a nearly isotropic state lie close beside each other.
      const beside = found.slice(-1).map(({ re, im }) => ({ re, im: 1.02 * im }));
      for (const guess of [
        ...guesses.splice(0, GUESSES),
        ...beside,
        ...guesses.reverse().slice(0, GUESSES),
      ]) {
        const root = this.rootOf(rest, guess);
        if (root && sizeOf(f(root)) < sizeOf(f({ re: root.re, im: 1.01 * root.im }))) return root;
      }
      return undefined;
    };
    const above = (): Complex[] => found.filter(({ im }) => im > level);
    while (above().length < count && found.length < count + GUESSES) {
      const root = nextRoot();
      if (!root) break;
      found.push(root);
    }
    return { roots: above(), isAll: above().length === count };
  }

  /** The omega of the fastest wave, if it grows faster than `least`. A line that lies nearer to a root shows it better. */
  fastestAt(q: Triple, least: number): Complex | undefined {
    let best: Complex | undefined;
    // A root that has not been found lies between these.
    let [low, high] = [Math.max(least, this.scales.floor), 2 * this.scales.potential];
    for (let level = low, tries = 0; tries < MOST_LEVELS && low < high; tries++) {
      const { roots, isAll } = this.rootsAbove(q, level, tries ? WIDE_MARGIN : 1);
      for (const root of roots) if (root.im > (best?.im ?? 0)) best = root;
      const isJustAbove = level === low;
      if (isAll && (roots.length || isJustAbove)) return best;
      if (!tries) continue;
      if (isAll) high = level;
      else low = Math.max(level, 1.0001 * (best?.im ?? 0));
      level = low > level ? low : Math.sqrt(low * high);
    }
    if (low < high) this.doubt = Math.max(this.doubt, high);
    return best;
  }

  /** A low level costs more, so a search is made at one only if it has found no growth well above a higher one. */
  descending<Found>(search: (level: number) => Found, rateOf: (found: Found) => number): Found {
    const { slightest, floor } = this.scales;
    for (const level of [0.1 * slightest, 1e-3 * slightest].filter((own) => own > floor)) {
      const found = search(level);
      if (rateOf(found) > 3 * level) return found;
    }
    return search(floor);
  }

  /** The same as `fastestAt`, for any growth. */
  fastestOfAll(q: Triple): Complex | undefined {
    return this.descending(
      (level) => this.fastestAt(q, level),
      (omega) => (omega ? Infinity : 0),
    );
  }
}
