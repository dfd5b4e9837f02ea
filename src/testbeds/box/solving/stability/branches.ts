// Bands of growth, followed in kappa from the neutral waves at which they end. A shallow crossing's band can be far
// narrower than any scan's spacing, and this finds it whatever its width.

import type { Complex } from "../../../../numerics/cauchy.ts";
import type { Continuum } from "./continuum.ts";

export interface Mode {
  kappa: number;
  omega: Complex;
}

/** Modes along one band, in the order of the walk. */
export type Branch = Mode[];

/** Steps in kappa, as shares of its size or of the lepton potential, whichever is more. */
const [FIRST_STEP, SHORTEST_STEP, LONGEST_STEP] = [1e-3, 1e-8, 0.1];
/** A walk ends once its step is this share of the way that it has come. */
const EDGE = 2e-3;
const MOST_TRIES = 400;
/** How far above the real axis a search starts from a neutral wave, as a share of the step. */
const LIFT = 0.01;

/** On the straight line through two modes. */
function along(a: Mode, b: Mode, kappa: number): Complex {
  const share = (kappa - a.kappa) / (b.kappa - a.kappa);
  return {
    re: a.omega.re + share * (b.omega.re - a.omega.re),
    im: a.omega.im + share * (b.omega.im - a.omega.im),
  };
}

type Modes = Pick<Continuum, "modeNear">;

/** A walk to one side of a mode. If that is neutral, it moves with a `crossing`. */
function follow(continuum: Modes, start: Mode, side: number, scale: number, crossing?: number): Branch {
  const [branch, from] = [[start], start.kappa];
  let step = FIRST_STEP * Math.max(scale, Math.abs(from));
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const [before, last] = [branch.at(-2), branch[branch.length - 1]];
    const size = Math.max(scale, Math.abs(last.kappa));
    if (step < Math.max(SHORTEST_STEP * size, EDGE * Math.abs(last.kappa - from))) break;
    const kappa = last.kappa + side * step;
    const first = crossing === undefined ? start.omega : { re: kappa * crossing, im: LIFT * step };
    const guess = before ? along(before, last, kappa) : first;
    const omega = guess.im > 0 ? continuum.modeNear(kappa, guess) : undefined;
    // A mode far from the guess may be another band's, or lie beyond a peak that the step has passed over.
    const isNext = omega && (!before || Math.abs(omega.im - guess.im) < 0.2 * Math.max(omega.im, guess.im));
    if (isNext) branch.push({ kappa, omega });
    step = isNext ? Math.min(2 * step, LONGEST_STEP * size) : step / 4;
  }
  return branch;
}

/** The bands that end at the neutral waves of some crossings. `scale` is the lepton potential. */
export function branchesFrom(continuum: Continuum, crossings: number[], scale: number): Branch[] {
  return crossings
    .flatMap((v) =>
      continuum
        .thresholds(v)
        .flatMap((kappa) =>
          [-1, 1].map((side) =>
            follow(continuum, { kappa, omega: { re: kappa * v, im: 0 } }, side, scale, v),
          ),
        ),
    )
    .filter((branch) => branch.length > 1);
}

/** A guess under this share of a known band is passed over. If its band leads elsewhere, it has a guess there. */
const HIDDEN = 0.3;

/** The bands that hold the modes near some guesses. Each is followed once. */
export function branchesThrough(continuum: Modes, guesses: Mode[], scale: number): Branch[] {
  const branches: Branch[] = [];
  for (const { kappa, omega: guess } of guesses) {
    const isAt = (a: Complex, b: Complex | undefined, share: number): boolean =>
      b !== undefined && Math.hypot(a.re - b.re, a.im - b.im) < share * a.im;
    const known = guessesAt(branches, kappa);
    if (known.some((own) => isAt(guess, own, 0.05) || guess.im < HIDDEN * own.im)) continue;
    const omega = continuum.modeNear(kappa, guess);
    if (
      !omega ||
      known.some((own) => isAt(omega, own, 1) && isAt(omega, continuum.modeNear(kappa, own), 1e-3))
    )
      continue;
    const [down, up] = [-1, 1].map((side) => follow(continuum, { kappa, omega }, side, scale));
    branches.push([...down.reverse(), ...up.slice(1)]);
  }
  return branches;
}

/** A guess at omega from each branch that spans a kappa. */
export function guessesAt(branches: Branch[], kappa: number): Complex[] {
  const guesses: Complex[] = [];
  for (const branch of branches) {
    const i = branch.findIndex(
      (mode, j) => j > 0 && (mode.kappa - kappa) * (branch[j - 1].kappa - kappa) <= 0,
    );
    if (i > 0) guesses.push(along(branch[i - 1], branch[i], kappa));
  }
  return guesses.filter(({ im }) => im > 0);
}
