import { LIGHT_SPEED_CM_S } from "../../../../physics/constants.ts";
import type { Triple } from "../../../../physics/space.ts";
import { type BoxModel, buildBoxModel } from "../../physics/model.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { turnsAlike } from "../../physics/terms/index.ts";
import type { MomentScheme } from "../moment/scheme.ts";
import { ORIGIN, resonancesOn, UNBOUNDED, wavesAlong } from "./closure-line.ts";
import { matrixOf, REACH, roundingAt, scalesOf } from "./closure-matrix.ts";
import { type Dispersion, fastestOf, type GrowthAt, scanDispersion, type Wave } from "./dispersion.ts";
import { DOUBLE_ERROR, type Linearised, linearise } from "./linearise.ts";
import { withFewGroups } from "./merged-groups.ts";
import { omegaOf } from "./omega.ts";
import type { ShortWaves } from "./ridges.ts";
import { fastestGrowth } from "./spectrum.ts";
import { mostComplex, type SignalSpeed, speedError, speedsOf, topSpeedOf } from "./speeds.ts";

export interface ClosureStability extends Dispersion {
  /** If they are `unbounded`, `fastest` is infinite. */
  shortWaves: ShortWaves;
  /** Whether every signal speed is real, those of the diagonal included, which the curve leaves out. */
  hyperbolic: boolean;
  /** If not, the speed with the largest imaginary part. */
  complexSpeed?: SignalSpeed;
  /** The fastest signal, over c. */
  topSpeed: number;
  /** False if that is above 1 by more than the closure's rounding. */
  causal: boolean;
  /** False if the closure has a kink at zero coherence. Linear theory is then only a guide. */
  smooth: boolean;
  /** How far the rate at a peak may be off, for a closure that is noisier than double precision or a theory in fewer groups. */
  roundingPerS?: number;
  /** On the sphere: the fastest wave that the search met in each quarter octave of |k| that has growth, the longest first. */
  octaves?: Wave[];
  /** What many groups have cost the search, as a clause. */
  coarse?: string;
}

/** One group that feels only the self-interaction, and perhaps matter. Its few waves need no more than a plain scan. */
const isPlain = (model: BoxModel): boolean => model.populations.length === 2 && turnsAlike(model);

const Z: Triple = [0, 0, 1];
/** This many multipoles show where a scan should look closely. */
const FEW_MOMENTS = 8;

function unroundedGrowth(linearised: Linearised, potential: number): GrowthAt {
  const { size, slopes, offset } = omegaOf(linearised, potential);
  return fastestGrowth(size, slopes[0], offset);
}

/** Whether two speeds of the off-diagonals are equal within their error. Each comes twice anyway, for x and for y. */
function hasEqualSpeeds(linearised: Linearised): boolean {
  const speeds = speedsOf(linearised).filter(({ parts }) => parts.includes("off-diagonals"));
  const sorted = Float64Array.from(speeds, ({ re }) => re).sort();
  return sorted.some((speed, i) => sorted[i + 2] - speed < 3 * linearised.error.offDiagonal);
}

/**
 * The growth that rounding alone could give. Speeds that lie apart stay real whatever their rounding. But two that
 * should be equal make waves grow as the root of their difference times k, and then as that product itself.
 */
function roundingGrowth(linearised: Linearised, potential: number): GrowthAt {
  const error = linearised.error.offDiagonal;
  const least = Math.max(100 * DOUBLE_ERROR, 3 * error) * potential;
  if (!linearised.other || !hasEqualSpeeds(linearised)) return (k) => least + DOUBLE_ERROR * Math.abs(k);
  return (k) => least + Math.sqrt(error * Math.abs(k) * potential) + error * Math.abs(k);
}

function growthOf(linearised: Linearised, { totalPotentialPerCm: potential }: BoxModel): GrowthAt {
  const [growthAt, roundingAt] = [unroundedGrowth, roundingGrowth].map((of) => of(linearised, potential));
  return (k) => {
    const rate = growthAt(k);
    return rate > roundingAt(k) ? rate : 0;
  };
}

/** A closure's growth rate at any wavenumber, from its own linearised equations. */
export function closureGrowth(model: BoxModel, scheme: MomentScheme): GrowthAt {
  const linearised = linearise(model, scheme);
  if (isPlain(model)) return growthOf(linearised, model);
  const matrix = matrixOf(linearised, model);
  return (k) => matrix.at([0, 0, k]).rate;
}

/** Over a decade, growth that dies away falls as 1/k or faster, and growth without bound rises as k^(1/3) or faster. */
export function shortWaveLimit(growthAt: GrowthAt, furthestK: number): ShortWaves {
  const [far, furthest] = [furthestK / 10, furthestK].map((k) => Math.max(growthAt(k), growthAt(-k)));
  if (furthest <= far / 2) return "stable";
  return furthest > 2 * far ? "unbounded" : "persistent";
}

/** Twice the most by which the height of a peak changes with the nudge, and the least growth that could be seen. */
function roundingOf(curve: Dispersion, linearised: Linearised, potential: number): number {
  const { kPerCm: ks, growthRatePerS: rates } = curve;
  const otherGrowth = unroundedGrowth({ ...linearised, ...linearised.other }, potential);
  const change = (rate: number, i: number): number =>
    rate > rates[i - 1] && rate >= rates[i + 1] ? Math.abs(LIGHT_SPEED_CM_S * otherGrowth(ks[i]) - rate) : 0;
  return 2 * Math.max(...rates.map(change)) + LIGHT_SPEED_CM_S * roundingGrowth(linearised, potential)(0);
}

/** What a theory says of its equations, whatever their waves. */
export function speedFindings(
  linearised: Linearised,
  speeds: SignalSpeed[],
): Pick<ClosureStability, "hyperbolic" | "complexSpeed" | "topSpeed" | "causal" | "smooth"> {
  const complexSpeed = mostComplex(speeds);
  return {
    hyperbolic: !complexSpeed,
    ...(complexSpeed && { complexSpeed }),
    topSpeed: topSpeedOf(speeds),
    causal: topSpeedOf(speeds) <= 1 + speedError(linearised),
    smooth: linearised.smooth,
  };
}

/** No signal travels in a uniform box, so its speeds are not found and cannot be at fault. */
export function uniformStability(linearised: Linearised, model: BoxModel): ClosureStability {
  const sample = matrixOf(linearised, model).at(ORIGIN);
  return {
    kPerCm: Float64Array.of(0),
    growthRatePerS: Float64Array.of(LIGHT_SPEED_CM_S * sample.rate),
    fastest: fastestOf({ k: 0, rate: sample.rate }),
    shortWaves: "stable",
    hyperbolic: true,
    topSpeed: 0,
    causal: true,
    smooth: linearised.smooth,
    ...roundingAt(linearised, model, [sample]),
  };
}

/** The linear theory of a closure. Throws a SolveError if it is not applicable, or fails at the start. */
export function closureStability(
  problem: BoxProblem,
  scheme: MomentScheme,
  onWavenumber?: () => void,
): ClosureStability {
  const model = buildBoxModel(problem);
  const linearised = linearise(model, scheme);
  if (problem.box.uniform) return uniformStability(linearised, model);
  const { scale, potential } = scalesOf(model);
  // Two helicities with different speeds resonate in narrow bands far out. Multipoles have one set of speeds.
  const scan =
    scheme.kind === "pressure"
      ? { centre: 0, scale, reach: REACH * potential, points: 2001 }
      : { centre: 0, scale, reach: 100 * scale, points: scheme.moments > 12 ? 121 : 241 };
  if (!isPlain(model)) {
    const few = withFewGroups(model);
    const brief =
      scheme.kind === "pressure" ? scheme : { ...scheme, moments: Math.min(scheme.moments, FEW_MOMENTS) };
    const also = resonancesOn(few === model && brief === scheme ? linearised : linearise(few, brief), few, Z);
    return {
      ...wavesAlong(linearised, model, Z, { ...scan, also }, onWavenumber),
      ...speedFindings(linearised, speedsOf(linearised)),
    };
  }
  const growthAt = growthOf(linearised, model);
  const curve = scanDispersion((k) => {
    onWavenumber?.();
    return growthAt(k);
  }, scan);

  const shortWaves = shortWaveLimit(growthAt, REACH * potential);
  return {
    ...curve,
    ...(shortWaves === "unbounded" && { fastest: UNBOUNDED }),
    shortWaves,
    ...speedFindings(linearised, speedsOf(linearised)),
    ...(linearised.other && { roundingPerS: roundingOf(curve, linearised, potential) }),
  };
}
