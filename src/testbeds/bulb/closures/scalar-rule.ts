import type { Closure, EddingtonInput, Values } from "../../../closures/closure.ts";
import { ClosureFault, wrongValue } from "../../../closures/guard.ts";
import { Misbehaviour } from "../../../closures/misbehaviour.ts";
import { boundFor, factorNoise, once } from "../../../closures/precision.ts";
import type { BulbMoments } from "../physics/bulb-moments.ts";
import type { Model } from "../physics/model.ts";
import { type Branch, branchSlack, invert, outwardBranch } from "./flux-factor.ts";

/** The closure's argument. It notes whether the flux factor was read. */
class Input implements EddingtonInput {
  radiusKm = 0;
  cosThetaMax = 0;
  bulbFluxFactor = 0;
  bulbEddingtonFactor = 0;
  trial = 0;
  readsFluxFactor = false;

  get fluxFactor(): number {
    this.readsFluxFactor = true;
    return this.trial;
  }
}

/** Evaluates a scalar closure: the ratio of E to the highest evolved moment. */
export class ScalarRule {
  private readonly input = new Input();
  /** By mode: the last root, and the guess for the next. */
  readonly lastFluxFactor: Float64Array;
  /** Known once a root has been sought. */
  branch?: Branch;
  readonly noise: () => number = once(() => factorNoise(this.closure, this.params));
  private mode = 0;
  private readonly pressureRatio = (f: number): number => this.factor(f) / f;

  constructor(
    private readonly closure: Closure & { form: "scalar" },
    private readonly params: Values,
    private readonly model: Model,
    private readonly bulb: BulbMoments,
  ) {
    this.lastFluxFactor = new Float64Array(model.modes).fill(1);
  }

  /** The closure's factor at the bulb's own flux factor. */
  bulbFactor(radiusKm: number, mode: number): number {
    this.moveTo(radiusKm, mode);
    return this.factor(this.input.bulbFluxFactor);
  }

  /** Whether the bulb's flux factor is on the branch that leads to free streaming. */
  applies(radiusKm: number, mode: number): boolean {
    this.bulbFactor(radiusKm, mode);
    if (!this.input.readsFluxFactor) return true;
    return (
      this.input.bulbFluxFactor >
      outwardBranch(this.pressureRatio, this.noise()).from - branchSlack(this.noise())
    );
  }

  /** E over F or P, for a mode whose traces have this P/F. NaN where no flux factor gives it. */
  energyRatio(radiusKm: number, mode: number, pressure: number, slack: number): number {
    this.moveTo(radiusKm, mode);
    const plain = this.factor(this.lastFluxFactor[mode]);
    if (!this.input.readsFluxFactor) return 1 / plain;
    // The branch moves only if the closure also depends on geometry: find it again when it fails.
    for (let fresh = !this.branch; ; fresh = true) {
      if (fresh || !this.branch) this.branch = outwardBranch(this.pressureRatio, this.noise());
      const f = invert(this.pressureRatio, pressure, this.branch, this.lastFluxFactor[mode]);
      const miss = Math.abs(this.pressureRatio(f) - pressure);
      if (miss > boundFor(this.noise(), 1e-12) && !fresh) continue;
      this.lastFluxFactor[mode] = f;
      return miss <= slack ? 1 / (f * pressure) : Number.NaN;
    }
  }

  private moveTo(radiusKm: number, mode: number): void {
    const { input, bulb } = this;
    bulb.moveTo(radiusKm);
    this.mode = mode;
    input.radiusKm = radiusKm;
    input.cosThetaMax = bulb.cosThetaMax;
    input.bulbFluxFactor = bulb.fluxFactor(mode);
    input.bulbEddingtonFactor = bulb.eddingtonFactor(mode);
    input.readsFluxFactor = false;
  }

  private factor(f: number): number {
    const { input } = this;
    input.trial = f;
    try {
      const value: unknown = this.closure.rule(input, this.params);
      if (this.closure.moments === 1 && input.readsFluxFactor)
        throw new Misbehaviour("reads fluxFactor, which it is to supply");
      if (typeof value === "number" && value > 0 && value < Number.POSITIVE_INFINITY) return value;
      throw wrongValue(value, "a positive number");
    } catch (error) {
      const energyMeV = this.bulb.run === 1 ? this.model.energyMeV[this.mode] : undefined;
      throw new ClosureFault(error, input.radiusKm, energyMeV, input.readsFluxFactor ? ` (at f = ${f})` : "");
    }
  }
}
