// The rays' growth along a line of wavevectors, and over a plane. Scans give a few waves, and the rest follow from their
// neighbours.

import type { Complex } from "../../../../../numerics/cauchy.ts";
import { add3, dot3, length3, scale3, type Triple, unit3 } from "../../../../../physics/space.ts";
import { NOISE } from "../angle-modes.ts";
import { type Branch, branchesThrough, guessesAt } from "../branches.ts";
import type { GrowthAt } from "../dispersion.ts";
import type { RayWave, Relation } from "./relation.ts";
import type { DirectionScan } from "./scan.ts";

function growingNear(relation: Relation, k: Triple, guess: Complex): Complex | undefined {
  const omega = relation.modeNear(k, guess);
  return omega && omega.im > NOISE * relation.scale ? omega : undefined;
}

/** A line through k = 0 need not pass through q = 0. These are directions of q along it, at least an angle apart. */
function directionsOn({ centre, scale }: Relation, line: Triple, angle: number): Triple[] {
  const nearest = add3(scale3(dot3(centre, line), line), centre, -1);
  const count = length3(nearest) > 1e-6 * scale ? Math.ceil(Math.PI / angle) : 1;
  return Array.from({ length: count }, (_, j) =>
    add3(scale3(Math.cos((Math.PI * j) / count), line), unit3(nearest), Math.sin((Math.PI * j) / count)),
  );
}

export interface Cut {
  growthAt: GrowthAt;
  /** The fastest wave at a wavenumber. */
  waveAt(k: number): Complex | undefined;
  /** Wavenumbers in every band. */
  inBands: number[];
}

/** Of a direction's guesses, the nearest to the line are tried, and the fastest. */
const TRIED = 6;
/** A band's guess is good to about a fifth, so one under this share of another is not the faster. */
const LEADING = 0.7;

/** The bands on a line through k = 0. Scans are made every `angle`, and `known` waves are followed too. */
export function cutAlong(
  relation: Relation,
  scan: DirectionScan,
  line: Triple,
  angle: number,
  known: RayWave[] = [],
): Cut {
  const modeNear = (k: number, guess: Complex): Complex | undefined =>
    growingNear(relation, scale3(k, line), guess);
  const directions = directionsOn(relation, line, angle);
  const away = ({ k }: RayWave): number => length3(add3(k, line, -dot3(k, line)));
  const guesses = directions.flatMap((n, j) => {
    const all = scan(n).filter(({ omega }) => omega.im > NOISE * relation.scale);
    return j ? [...all.slice(0, TRIED), ...all.sort((a, b) => away(a) - away(b)).slice(0, TRIED)] : all;
  });
  const seeds = [...known, ...guesses].map(({ k, omega }) => ({ kappa: dot3(k, line), omega }));
  const branches: Branch[] = branchesThrough({ modeNear }, seeds, relation.scale);
  // A jagged table has hundreds of bands, and only those near the top are solved for.
  const leadersAt = (k: number): Complex[] => {
    const all = guessesAt(branches, k);
    const least = LEADING * Math.max(...all.map(({ im }) => im));
    return all.filter(({ im }) => im >= least);
  };
  const waveAt = (k: number): Complex | undefined =>
    leadersAt(k)
      .map((guess) => modeNear(k, guess))
      .reduce((best, omega) => ((omega?.im ?? 0) > (best?.im ?? 0) ? omega : best), undefined);
  const inBands = branches
    .flat()
    .filter(({ kappa, omega }) => omega.im >= LEADING * (leadersAt(kappa)[0]?.im ?? 0));
  return { waveAt, growthAt: (k) => waveAt(k)?.im ?? 0, inBands: inBands.map(({ kappa }) => kappa) };
}

const apart = (a: Triple, b: Triple): number => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2;

/** About so many scans are spread over a grid, each way. */
const SCANS = 9;

/** The growth over c at a grid of wavevectors, row by row. Each wave that is found spreads to the points beside it. */
export function spreadOver(
  grid: Triple[][],
  modeNear: (k: Triple, guess: Complex) => Complex | undefined,
  guessesNear: (k: Triple) => Complex[],
  known: RayWave[],
): Float64Array {
  const [points, width] = [grid.flat(), grid[0].length];
  const omegas: (Complex | undefined)[] = points.map(() => undefined);
  const spread = (from: number, guess: Complex): void => {
    const waiting = [{ i: from, guess }];
    // The loop also visits the points that it appends.
    for (const { i, guess } of waiting) {
      const held = omegas[i];
      if (held && Math.hypot(held.re - guess.re, held.im - guess.im) < 0.05 * held.im) continue;
      const omega = modeNear(points[i], guess);
      if (!omega || omega.im <= (1 + 1e-4) * (held?.im ?? 0)) continue;
      omegas[i] = omega;
      for (const step of [-width, width, ...(i % width ? [-1] : []), ...((i + 1) % width ? [1] : [])]) {
        if (!points[i + step]) continue;
        const behind =
          (Math.abs(step) > 1 || (i % width && (i + 1) % width) ? omegas[i - step] : undefined) ?? omega;
        const im = Math.max(omega.im / 2, 2 * omega.im - behind.im);
        waiting.push({ i: i + step, guess: { re: 2 * omega.re - behind.re, im } });
      }
    }
  };
  for (const { k, omega } of known)
    spread(
      points.reduce((best, point, i) => (apart(point, k) < apart(points[best], k) ? i : best), 0),
      omega,
    );
  for (let scanned = 0; scanned < SCANS * SCANS; scanned++) {
    const [row, column] = [Math.floor(scanned / SCANS), scanned % SCANS];
    const i =
      width * Math.floor(((row + 0.5) * grid.length) / SCANS) + Math.floor(((column + 0.5) * width) / SCANS);
    for (const omega of guessesNear(points[i])) spread(i, omega);
  }
  return Float64Array.from(omegas, (omega) => omega?.im ?? 0);
}

export function growthOnGrid(
  relation: Relation,
  scan: DirectionScan,
  grid: Triple[][],
  known: RayWave[],
): Float64Array {
  const guessesNear = (k: Triple): Complex[] =>
    scan(unit3(add3(k, relation.centre, -1)))
      .sort((a, b) => apart(a.k, k) - apart(b.k, k))
      .slice(0, TRIED)
      .map(({ omega }) => omega);
  return spreadOver(grid, (k, guess) => growingNear(relation, k, guess), guessesNear, known);
}
