import { type BoxModel, buildBoxModel } from "../model.ts";
import type { MomentScheme } from "../moment/scheme.ts";
import type { BoxProblem } from "../problem.ts";
import { type Dispersion, type GrowthAt, scanDispersion } from "./dispersion.ts";
import { isOffDiagonal, type Linearised, linearise, partOf } from "./linearise.ts";
import { fastestGrowth, spectrumOf } from "./spectrum.ts";

export interface ClosureStability extends Dispersion {
  /**
   * What becomes of the growth as the wavelength goes to 0. If `unbounded`, it rises with k: the equations
   * are ill-posed, and `fastest` is infinite. If `persistent`, it levels off above 0.
   */
  shortWaves: "stable" | "persistent" | "unbounded";
  /** Whether every signal speed is real, those of the diagonal included, which the curve leaves out. */
  hyperbolic: boolean;
  /** The fastest signal, over c. Above 1 the closure is not causal. */
  topSpeed: number;
  /** False if the closure has a kink at zero coherence. Linear theory is then only a guide. */
  smooth: boolean;
}

/** The scan's end, in total potentials. Rounding in the derivatives would show beyond it. */
const REACH = 1e5;
/** Rounding leaves 1e-9 in a derivative, and splits two equal speeds by its square root. */
const ROUNDING = 1e-8;
const COMPLEX_SPEED = 1e-3;

/** Whether the off-diagonals keep to themselves, and a change of their common phase changes nothing. */
function respectsPhase(matrix: number[][], unit: number): boolean {
  const same = (a: number, b: number): boolean => Math.abs(a - b) <= ROUNDING * unit;
  return matrix.every((row, i) =>
    row.every((entry, j) => {
      if (isOffDiagonal(i) !== isOffDiagonal(j)) return same(entry, 0);
      if (partOf(i) !== 1 || partOf(j) !== 1) return true;
      return same(entry, matrix[i + 2][j + 2]) && same(matrix[i][j + 2], -matrix[i + 2][j]);
    }),
  );
}

/** Under Omega(k) = k flux + i source, on ex = x - iy if that is enough, and otherwise on every variable. */
function unroundedGrowth({ flux, source }: Linearised, potential: number): GrowthAt {
  if (!respectsPhase(flux, 1) || !respectsPhase(source, potential))
    return fastestGrowth(flux.length, [(i, j) => flux[i][j], () => 0], [() => 0, (i, j) => source[i][j]]);
  // On x - iy a real matrix M acts as M_xx + i M_xy.
  const x = [...flux.keys()].filter((i) => partOf(i) === 1);
  return fastestGrowth(
    x.length,
    [(i, j) => flux[x[i]][x[j]], (i, j) => flux[x[i]][x[j] + 2]],
    [(i, j) => -source[x[i]][x[j] + 2], (i, j) => source[x[i]][x[j]]],
  );
}

function growthOf(linearised: Linearised, { totalPotentialPerCm: potential }: BoxModel): GrowthAt {
  const growthAt = unroundedGrowth(linearised, potential);
  return (k) => {
    const rate = growthAt(k);
    return rate > ROUNDING * (100 * potential + Math.abs(k)) ? rate : 0;
  };
}

/** A closure's growth rate at any wavenumber, from its own linearised equations. */
export function closureGrowth(model: BoxModel, scheme: MomentScheme): GrowthAt {
  return growthOf(linearise(model, scheme), model);
}

/** Over a decade, growth that dies away falls as 1/k or faster, and growth without bound rises as k^(1/3) or faster. */
export function shortWaveLimit(growthAt: GrowthAt, furthestK: number): ClosureStability["shortWaves"] {
  const [far, furthest] = [furthestK / 10, furthestK].map((k) => Math.max(growthAt(k), growthAt(-k)));
  if (furthest <= far / 2) return "stable";
  return furthest > 2 * far ? "unbounded" : "persistent";
}

/** The linear theory of a closure. Throws a SolveError if it is not applicable, or fails at the start. */
export function closureStability(
  problem: BoxProblem,
  scheme: MomentScheme,
  onWavenumber?: () => void,
): ClosureStability {
  const model = buildBoxModel(problem);
  const linearised = linearise(model, scheme);
  const growthAt = growthOf(linearised, model);
  const potential = model.totalPotentialPerCm;
  const scale = model.leptonPotentialPerCm || potential;
  // Two helicities with different speeds resonate in narrow bands far out. Multipoles have one set of speeds.
  const scan =
    scheme.kind === "pressure"
      ? { centre: 0, scale, reach: REACH * potential, points: 2001 }
      : { centre: 0, scale, reach: 100 * scale, points: scheme.moments > 12 ? 121 : 241 };
  const curve = scanDispersion((k) => {
    onWavenumber?.();
    return growthAt(k);
  }, scan);

  const shortWaves = shortWaveLimit(growthAt, REACH * potential);
  const speeds = spectrumOf(linearised.flux.length, (i, j) => linearised.flux[i][j]);
  return {
    ...curve,
    ...(shortWaves === "unbounded" && {
      fastest: { growthRatePerS: Infinity, kPerCm: Infinity, wavelengthCm: 0 },
    }),
    shortWaves,
    hyperbolic: Math.max(...speeds.im) < COMPLEX_SPEED,
    topSpeed: Math.max(...speeds.re.map(Math.abs)),
    smooth: linearised.smooth,
  };
}
