import type { FactorBatch, ScalarBatch, Values } from "../../../closures/closure.ts";
import { guarded } from "../../../closures/guard.ts";
import { isNoisy } from "../../../closures/precision.ts";
import type { BulbMoments } from "../physics/bulb-moments.ts";
import type { ScalarRule } from "./scalar-rule.ts";

/** Half the width of the three points in f. The parabola through them is off by its cube, which is below the noise. */
const SPACING = { double: 1e-6, single: 1e-3 };
/** A larger second derivative of P/F is taken for a kink, which a parabola would round off. */
const MAX_CURVATURE = 100;
const PASSES = 4;

/**
 * ScalarRule's energy ratios for all modes, in one call of a closure for which calls are slow.
 *
 * A closure of f is asked at three points around a predicted root of chi(f) / f = P/F, and the root is read
 * from the parabola through them. Where they do not hold the root smoothly, ScalarRule finds it.
 */
export class BatchedRule {
  private readonly at: FactorBatch;
  private readonly factors: Float64Array;
  private readonly points: number;
  /** For each run of modes: the last parabola, about `f`. */
  private readonly fits: { f: number; ratio: number; slope: number; curvature: number }[];
  private readonly roots: Float64Array;

  constructor(
    private readonly batch: ScalarBatch,
    private readonly params: Values,
    private readonly bulb: BulbMoments,
    private readonly single: ScalarRule,
    modes: number,
  ) {
    const runs = modes / bulb.run;
    this.points = batch.readsFluxFactor ? 3 : 1;
    const blank = (): Float64Array => new Float64Array(this.points * runs);
    this.at = {
      radiusKm: 0,
      cosThetaMax: 0,
      fluxFactor: blank(),
      bulbFluxFactor: blank(),
      bulbEddingtonFactor: blank(),
    };
    this.factors = blank();
    this.fits = Array.from({ length: runs }, () => ({ f: 1, ratio: 1, slope: Number.NaN, curvature: 0 }));
    this.roots = new Float64Array(runs);
  }

  energyRatios(radiusKm: number, pressure: Float64Array, slack: number, out: Float64Array): void {
    const { at, bulb, points, roots, single } = this;
    const { run } = bulb;
    bulb.moveTo(radiusKm);
    at.radiusKm = radiusKm;
    at.cosThetaMax = bulb.cosThetaMax;
    for (let i = 0; i < roots.length; i++) {
      const f = bulb.fluxFactor(i * run);
      const chi = bulb.eddingtonFactor(i * run);
      for (let k = points * i; k < points * (i + 1); k++) {
        at.bulbFluxFactor[k] = f;
        at.bulbEddingtonFactor[k] = chi;
      }
    }
    if (points === 1) this.ask();
    else this.findRoots(pressure);
    for (let i = 0, m = 0; i < roots.length; i++, m += run) {
      let ratio = 1 / (points === 1 ? this.factors[i] : roots[i] * pressure[m]);
      if (!(ratio > 0 && ratio < Number.POSITIVE_INFINITY)) {
        ratio = single.energyRatio(radiusKm, m, pressure[m], slack);
        Object.assign(this.fits[i], { f: single.lastFluxFactor[m], slope: Number.NaN });
      } else if (points > 1) single.lastFluxFactor[m] = roots[i];
      out.fill(ratio, m, m + run);
    }
  }

  private ask(): void {
    guarded(() => this.batch.factors(this.at, this.factors, this.params), this.at.radiusKm);
  }

  /** The step in f to where a run's last parabola takes this value. */
  private stepTo(i: number, pressure: number): number {
    const { ratio, slope, curvature } = this.fits[i];
    const linear = (pressure - ratio) / slope;
    return linear - (curvature * linear * linear) / (2 * slope);
  }

  /** Leaves NaN for a root that was not found. */
  private findRoots(pressure: Float64Array): void {
    const { fits, roots, factors } = this;
    const { fluxFactor } = this.at;
    const { branch } = this.single;
    const { run } = this.bulb;
    roots.fill(Number.NaN);
    for (let pass = 0, missing = roots.length; branch && missing && pass < PASSES; pass++) {
      const h = SPACING[isNoisy(this.single.noise()) ? "single" : "double"];
      for (let i = 0; i < roots.length; i++) {
        const guess = fits[i].f + (this.stepTo(i, pressure[i * run]) || 0);
        const f = Math.min(branch.to - h, Math.max(branch.from + h, guess));
        fluxFactor[3 * i] = f - h;
        fluxFactor[3 * i + 1] = f;
        fluxFactor[3 * i + 2] = Math.min(branch.to, f + h);
      }
      this.ask();
      missing = 0;
      for (let i = 0; i < roots.length; i++) {
        const fit = fits[i];
        const below = factors[3 * i] / fluxFactor[3 * i];
        const above = factors[3 * i + 2] / fluxFactor[3 * i + 2];
        fit.f = fluxFactor[3 * i + 1];
        fit.ratio = factors[3 * i + 1] / fit.f;
        fit.slope = (above - below) / (2 * h);
        fit.curvature = (above - 2 * fit.ratio + below) / (h * h);
        const step = this.stepTo(i, pressure[i * run]);
        const smooth =
          Math.abs(fit.curvature) <= MAX_CURVATURE && Math.abs(fit.curvature * h) < 0.1 * Math.abs(fit.slope);
        if (smooth && Math.abs(step) <= h && fit.slope > 0 === branch.rising) roots[i] = fit.f + step;
        else if (Number.isNaN(roots[i])) missing++;
        if (!smooth) fit.slope = Number.NaN;
      }
    }
  }
}
