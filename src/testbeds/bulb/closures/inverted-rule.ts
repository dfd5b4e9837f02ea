import type { PressureClosure, Values } from "../../../closures/closure.ts";
import { formatNumber } from "../../../format.ts";
import { SolveError } from "../../../numerics/solve-error.ts";
import { BLOWN_UP, type MatrixField, matrixField } from "../../../physics/flavour.ts";
import type { BulbMoments } from "../physics/bulb-moments.ts";
import type { Model } from "../physics/model.ts";
import { Inversion } from "./inversion.ts";
import { PressureRule } from "./pressure-rule.ts";

/** In bulb radii, from f = 0.9975 down to 0.71: where each mode's branch is looked for. */
const LANDMARKS = [10, 4, 2, 1.4, 1.1];

const OBSTACLES = {
  trace: "the trace of its P does not change with E here, so P does not determine E",
  flavour: "the flavour part of its P does not determine that of E, which the bulb needs",
  branch:
    "the bulb's moments are not on the branch of P(E, F) that leads to free streaming, as below the minimum of chi(f)/f",
  root: "no E on the branch that leads to free streaming gives the evolved P, so the closure cannot be inverted from here on.",
};

/** The branch of P(E, F) that one mode keeps to. */
interface Branch {
  branch: number;
  outward: boolean;
  offDiagonalSign: number;
}

/** A closure that gives P from E and F, turned into the rule for E that the bulb needs. */
export class InvertedRule {
  /** Why the last state had no E, if it had none. */
  failure?: SolveError;
  private readonly rule: PressureRule;
  private readonly branches: (Branch | undefined)[];
  private readonly inversion: Inversion;
  private readonly flux: MatrixField;

  constructor(
    closure: PressureClosure,
    params: Values,
    private readonly model: Model,
    private readonly bulb: BulbMoments,
  ) {
    this.rule = new PressureRule(closure, params, model.energyMeV);
    this.flux = matrixField(new Float64Array(4 * model.modes), model.modes);
    this.branches = this.findBranches();
    this.inversion = new Inversion(
      this.rule,
      this.branches.map((own) => own?.branch ?? -1),
    );
  }

  get noise(): number {
    return this.rule.noise;
  }

  /** What keeps the closure from starting from the bulb at this radius, if anything. */
  obstacle(radiusKm: number): string | undefined {
    this.askAtBulb(radiusKm);
    this.inversion.startFromRule(this.flux);
    const found = this.branches.map((_, m) => this.obstacleIn(m));
    const m = found.findIndex(Boolean);
    if (m < 0 || found.every(Boolean)) return found[0];
    return `for ${m < this.model.energies ? "" : "anti"}neutrinos of ${formatNumber(this.model.energyMeV[m])} MeV, ${found[m]}`;
  }

  /** The closure's own P for the bulb's E and F. A solve that starts from it has the bulb's E. */
  startingPressure(radiusKm: number, tilts: Float64Array, P: MatrixField): void {
    this.askAtBulb(radiusKm, tilts);
    this.inversion.startFromRule(this.flux);
    const own = matrixField(this.rule.P, this.model.modes);
    for (const part of ["trace", "x", "y", "z"] as const) P[part].set(own[part]);
  }

  /** Leaves NaN where there is no E, and `failure` then says why. A shorter step may yet avoid such a state. */
  energyDensity(radiusKm: number, F: MatrixField, P: MatrixField, E: MatrixField): void {
    const { rule, inversion, model } = this;
    const [{ x: Fx, y: Fy, z: Fz }, { trace, x, y, z }] = [F, P];
    for (let m = 0; m < model.modes; m++) {
      // A trial step that has run away is the integrator's to reject.
      const flux = Math.abs(Fx[m]) + Math.abs(Fy[m]) + Math.abs(Fz[m]);
      if (flux < 10 * BLOWN_UP && Number.isFinite(trace[m] + x[m] + y[m] + z[m])) continue;
      for (const part of Object.values(E)) part.fill(Number.NaN);
      return;
    }
    rule.radiusKm = radiusKm;
    this.failure = undefined;
    if (inversion.solve(F, P, E)) return;
    const m = inversion.unsolved.indexOf(1);
    const energyMeV = model.energyMeV[m];
    this.failure = inversion.fault ?? new SolveError("not-applicable", OBSTACLES.root, radiusKm, energyMeV);
  }

  private obstacleIn(mode: number): string | undefined {
    const { rule } = this;
    const [jacobian, own, fault] = [rule.jacobians[mode], this.branches[mode], rule.notFinite(mode)];
    if (fault) throw fault;
    if (!rule.isRegular(mode))
      return jacobian.traceIsFlat(2 * rule.flat) ? OBSTACLES.trace : OBSTACLES.flavour;
    const same = jacobian.branch === own?.branch && jacobian.offDiagonalSign * own.offDiagonalSign >= 0;
    return same ? undefined : OBSTACLES.branch;
  }

  private askAtBulb(radiusKm: number, tilts: Float64Array = new Float64Array(this.model.modes)): void {
    const { rule, bulb, flux } = this;
    bulb.moveTo(radiusKm);
    bulb.fill(matrixField(rule.E, this.model.modes), "energy", tilts);
    bulb.fill(flux, "flux", tilts);
    rule.radiusKm = radiusKm;
    rule.evaluate(flux, true);
  }

  /** The outermost on which P/F rises towards free streaming. A closure such as P = E/3 has only one that falls. */
  private findBranches(): (Branch | undefined)[] {
    const found: (Branch | undefined)[] = this.rule.jacobians.map(() => undefined);
    for (const radii of LANDMARKS) {
      this.askAtBulb(radii * this.model.problem.bulb_radius_km);
      for (const [m, { branch, outward, offDiagonalSign }] of this.rule.jacobians.entries()) {
        if (this.rule.isRegular(m) && (!found[m] || (outward && !found[m].outward)))
          found[m] = { branch, outward, offDiagonalSign };
      }
    }
    return found;
  }
}
