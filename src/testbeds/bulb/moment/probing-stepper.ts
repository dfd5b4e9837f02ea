import { cashKarp } from "../../../numerics/cash-karp.ts";
import { ExplicitStepper, type VectorStepper } from "../../../numerics/explicit-stepper.ts";
import { ImexStepper } from "../../../numerics/imex-stepper.ts";
import { kennedyCarpenter } from "../../../numerics/kennedy-carpenter.ts";
import { SolveError } from "../../../numerics/solve-error.ts";
import { BLOWN_UP } from "../../../physics/flavour.ts";
import type { BulbMoments } from "../physics/bulb-moments.ts";
import type { Model } from "../physics/model.ts";
import { outwardRate, type Rates, ratesAlong } from "../physics/rates.ts";
import type { MomentEquations } from "./equations.ts";
import { Probe } from "./probe.ts";
import { ProbedEquations } from "./probed-equations.ts";

/** Steps between probes. The wait doubles with each probe that finds nothing to take implicitly. */
const FIRST_WAIT = 64;
const LONGEST_WAIT = 1024;
/** Newton's method must at least halve its error. */
const MAX_CONTRACTION = 0.5;
/** An implicit step would hide an inward beam that grows. One that gains this many e-folds is followed. */
const MAX_GROWTH = 3;

/** Cash-Karp for a two-moment matrix closure, but IMEX wherever a probe finds a fast and stable inward beam. */
export class ProbingStepper implements VectorStepper {
  readonly order: number = cashKarp.order;
  /** Whether any step so far was implicit. */
  wasImplicit = false;
  private readonly explicit: VectorStepper;
  private readonly implicit: VectorStepper;
  private readonly probed: ProbedEquations;
  private readonly probe: Probe;
  private readonly rates: Rates[];
  private readonly slope: Float64Array;
  private active: VectorStepper;
  private wait = FIRST_WAIT;
  private stepsToProbe = 0;
  private ceilingKm = Number.POSITIVE_INFINITY;
  private hasGrown = false;
  private reachedKm = 0;

  /** The inward beam is stiff where it turns `stiffness` times faster than the outward one. */
  constructor(
    private readonly model: Model,
    bulb: BulbMoments,
    private readonly equations: MomentEquations,
    private readonly stiffness: number,
  ) {
    this.probed = new ProbedEquations(model, bulb, equations);
    this.probe = new Probe(model, equations);
    this.explicit = new ExplicitStepper(cashKarp, equations, equations.space);
    this.implicit = new ImexStepper(kennedyCarpenter, this.probed, equations.space);
    this.active = this.explicit;
    this.slope = equations.space.create();
    this.rates = ratesAlong(model, model.problem.radii.start_km, model.problem.radii.end_km);
  }

  get state(): Float64Array {
    return this.active.state;
  }

  restart(): void {
    this.active.restart();
    this.stepsToProbe = 0;
  }

  maxStep(): number {
    return this.ceilingKm;
  }

  attempt(r: number, h: number): number {
    this.reachedKm = r + h;
    return this.active.attempt(r, h);
  }

  interpolate(fraction: number): Float64Array {
    return this.active.interpolate(fraction);
  }

  accept(): void {
    this.active.accept();
    this.ceilingKm = Number.POSITIVE_INFINITY;
    if (--this.stepsToProbe <= 0) this.choose(this.reachedKm);
  }

  private choose(r: number): void {
    this.equations.slope(r, this.state, this.slope);
    const response = this.probe.measure(r, this.state);
    const here = this.rates.find(({ radiusKm }) => radiusKm >= r) ?? this.rates[this.rates.length - 1];
    const { start_km, end_km } = this.model.problem.radii;
    // The self-interaction falls as 1/r^2, so a rate lasts for about r.
    const lastingKm = Math.min(r, end_km - start_km);
    const grows = response !== undefined && response.growthRate * lastingKm > MAX_GROWTH;
    this.hasGrown ||= grows;
    if (this.hasGrown && this.equations.space.largest(this.state, 0, 6 * this.model.modes) > BLOWN_UP) {
      const what = `makes the inward beam grow, and the moments have passed ${BLOWN_UP} times the flux.`;
      throw new SolveError("closure", `${what} Check the sign of its terms that turn P about the field.`, r);
    }
    const stiff =
      response !== undefined &&
      response.turnRate > this.stiffness * outwardRate(here) &&
      response.contraction < MAX_CONTRACTION &&
      !grows;
    this.wasImplicit ||= stiff;
    if (stiff) this.probed.adopt(r, response);
    const chosen = stiff ? this.implicit : this.explicit;
    this.wait = stiff || chosen !== this.active ? FIRST_WAIT : Math.min(2 * this.wait, LONGEST_WAIT);
    this.stepsToProbe = this.wait;
    if (chosen === this.active) return;
    chosen.state.set(this.state);
    chosen.restart();
    this.active = chosen;
    if (!stiff) this.ceilingKm = 1 / this.equations.fullRate;
  }
}
