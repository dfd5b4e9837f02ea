import { type EnergyGrid, evenlySpaced } from "./problem.ts";

/** A grid's energies, and the stretch of energy that each stands for in a sum. */
export interface EnergyBins {
  energyMeV: Float64Array;
  widthMeV: Float64Array;
}

function logSpaced(from: number, to: number, points: number): Float64Array {
  const last = points - 1;
  return Float64Array.from({ length: points }, (_, i) =>
    i === last ? to : from * (to / from) ** (i / last),
  );
}

/** The spacing in ln q that `points: auto` starts from. */
export const FIRST_LOG_STEP: number = 0.085;
/** This bounds the cost of a check. */
const MOST_REFINEMENT = 4;

/**
 * How many of a check's steps in ln q go into one of a log grid with these ends and points. Two coarse grids can
 * share a false instability, so a check is as fine as the first of `points: auto` where that is affordable.
 */
function refinement({ min_MeV: low, max_MeV: high, points }: EnergyGrid): number {
  return Math.min(MOST_REFINEMENT, Math.log(high / low) / (points - 1) / (FIRST_LOG_STEP / 2));
}

/** An even grid's points, with each interval cut, evenly in ln q, into two or more. */
function subdivided(grid: EnergyGrid): Float64Array {
  const { min_MeV: low, max_MeV: high, points } = grid;
  const even = evenlySpaced(low, high, points);
  const logStep = Math.log(high / low) / (points - 1) / Math.max(1, refinement(grid));
  const cut = [...even.subarray(1)].flatMap((to, i) => {
    const parts = Math.max(2, Math.ceil(Math.log(to / even[i]) / logStep));
    return [...logSpaced(even[i], to, parts + 1).subarray(1)];
  });
  return Float64Array.from([low, ...cut]);
}

/**
 * On an even grid every point, ends included, stands for a bin one spacing wide. On the others the widths
 * are the trapezoid rule's in ln q. A single energy has a width of 1.
 */
export function energyBins(grid: EnergyGrid): EnergyBins {
  const { min_MeV: low, max_MeV: high, points, spacing } = grid;
  if (points === 1 || !spacing) {
    const widthMeV = new Float64Array(points).fill(points === 1 ? 1 : (high - low) / (points - 1));
    return { energyMeV: evenlySpaced(low, high, points), widthMeV };
  }
  const energyMeV = spacing === "log" ? logSpaced(low, high, points) : subdivided(grid);
  const widthMeV = energyMeV.map(
    (q, i) => (q * Math.log((energyMeV[i + 1] ?? q) / (energyMeV[i - 1] ?? q))) / 2,
  );
  return { energyMeV, widthMeV };
}

/**
 * A grid with all of this one's energies and at least as many between them. Halving an even grid would
 * leave it coarse in omega at its low end, where it makes instabilities of its own, so it is subdivided.
 */
export function finerGrid(grid: EnergyGrid): EnergyGrid {
  if (!grid.spacing) return { ...grid, spacing: "subdivided" };
  return { ...grid, points: Math.max(2, Math.ceil(refinement(grid))) * (grid.points - 1) + 1 };
}

export function energyCount(grid: EnergyGrid): number {
  return grid.spacing === "subdivided" ? subdivided(grid).length : grid.points;
}

/**
 * Each energy's weight in a mean over a band. An even grid has whole bins. On the others, a bin reaches half
 * way to its neighbours, and the outermost in the band reach to its edges.
 */
export function bandWeights(grid: EnergyGrid, [from, to]: [number, number]): Float64Array {
  const { energyMeV: q, widthMeV } = energyBins(grid);
  const inside = (i: number): boolean => q[i] > from - 1e-9 && q[i] < to + 1e-9;
  return widthMeV.map((width, i) => {
    if (!inside(i)) return 0;
    if (!grid.spacing) return width;
    const low = inside(i - 1) ? (q[i - 1] + q[i]) / 2 : Math.max(from, grid.min_MeV);
    const high = inside(i + 1) ? (q[i] + q[i + 1]) / 2 : Math.min(to, grid.max_MeV);
    return high > low ? high - low : width;
  });
}
