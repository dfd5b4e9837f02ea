// Near the threshold of a collisional instability, a wave that is damped at most wavevectors grows in a small patch of
// them, which a search for growth can step over. So the least damped waves are climbed too. Their growth is raised by
// a constant for that, and the same search then serves. They cannot be counted, as they lie among the branch cuts.

import type { Complex } from "../../../../../numerics/cauchy.ts";
import { length3, type Triple } from "../../../../../physics/space.ts";
import { Census, guessesFrom } from "./census.ts";

/** As a share of the lift: the height of the line from which the waves are seen, and the growth that ends the need. */
const NEAR = 0.05;
const GUESSES = 3;

export class DampedCensus extends Census {
  readonly lift: number = Math.min(this.scales.damping, this.scales.potential) / 2;

  /** Whether a patch that was stepped over could hold a faster wave than one that is known. */
  matters(rate: number): boolean {
    return rate < NEAR * this.lift;
  }

  override at(q: Triple): (omega: Complex) => Complex {
    const f = super.at(q);
    return ({ re, im }) => f({ re, im: im - this.lift });
  }

  override fastestAt(q: Triple, least: number): Complex | undefined {
    const level = NEAR * this.lift;
    const samples = this.samplesOf(super.at(q), length3(q), level) ?? [];
    return guessesFrom(samples, level + this.lift, -1)
      .filter(({ im }) => im > least)
      .slice(0, GUESSES)
      .flatMap((guess) => this.modeNear(q, guess) ?? [])
      .sort((a, b) => b.im - a.im)
      .at(0);
  }
}
