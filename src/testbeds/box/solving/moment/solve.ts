import { cashKarp } from "../../../../numerics/cash-karp.ts";
import { ExplicitStepper } from "../../../../numerics/explicit-stepper.ts";
import { ExponentialStepper } from "../../../../numerics/exponential-stepper.ts";
import { legendrePolynomials } from "../../../../numerics/quadrature.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import { BLOWN_UP } from "../../../../physics/flavour.ts";
import type { Triple } from "../../../../physics/space.ts";
import type { BoxMoments } from "../../physics/layout.ts";
import { inMatterFrame } from "../../physics/matter-frame.ts";
import { type BoxModel, buildBoxModel } from "../../physics/model.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { isOnSphere, onAxis } from "../../physics/sphere.ts";
import { helicityOf, NU, NUBAR } from "../../physics/state.ts";
import {
  type BoxEvolution,
  type BoxHooks,
  checkGrid,
  faintestTilt,
  marchBox,
  type StepSummary,
} from "../march.ts";
import { probesOf } from "../realizability.ts";
import type { GridSettings } from "../settings.ts";
import type { AngularSurvival, BoxSolution, LastState } from "../solution.ts";
import { AxisEquations } from "./axis-equations.ts";
import { isStiff } from "./collisions.ts";
import type { MomentEquations, Resolution } from "./equations.ts";
import { lastStateOf } from "./last-state.ts";
import { hasTensor, type MomentScheme } from "./scheme.ts";
import { setStart } from "./start.ts";
import { TensorEquations } from "./tensor-equations.ts";

const SURVIVAL_POINTS = 101;
/** A truncated series says nothing of directions that hold less than this share of the mean. */
const FAINT = 0.1;

/** The moments of every cell, starting from those of the reference's own state. */
export class MomentEvolution implements BoxEvolution {
  readonly order: number;
  readonly summary: StepSummary;
  readonly probes?: Triple[];
  private readonly equations: MomentEquations;
  private readonly stepper: ExplicitStepper | ExponentialStepper;
  private reachedCm = 0;

  constructor(
    private readonly model: BoxModel,
    private readonly scheme: MomentScheme,
    resolution: Resolution,
  ) {
    const [turning, own] = [inMatterFrame(model), { ...resolution, faintest: faintestTilt(model) }];
    this.equations =
      isOnSphere(model.problem) && hasTensor(scheme)
        ? new TensorEquations(turning, scheme, own)
        : new AxisEquations(turning, scheme, own);
    const { space, summary } = this.equations;
    this.stepper = isStiff(model, resolution.cells)
      ? new ExponentialStepper(this.equations, space)
      : new ExplicitStepper(cashKarp, this.equations, space);
    this.order = this.stepper.order;
    this.summary = summary;
    if (this.equations instanceof TensorEquations) this.probes = probesOf(model);
    setStart(this.state, model, scheme, this.equations);
  }

  get state(): Float64Array {
    return this.stepper.state;
  }

  attempt(timeCm: number, stepCm: number): number {
    this.reachedCm = timeCm + stepCm;
    return this.stepper.attempt(timeCm, stepCm);
  }

  /** An unsound state is refused before it is taken, so that the last sound one remains. */
  accept(): void {
    const [{ next }, { space, layout }] = [this.stepper, this.equations];
    const failure = (message: string): Error => new SolveError("closure", message, this.reachedCm);
    if (!(space.largest(next, 0, next.length) < BLOWN_UP))
      throw failure(
        `blew up: a moment reached ${BLOWN_UP} times the number of neutrinos. See its linear stability.`,
      );
    if (layout.field(next, 0).trace.some((number) => number <= 0))
      throw failure("drove the number of neutrinos in a cell below 0, where there is no flux factor.");
    this.stepper.accept();
  }

  lastState(timeCm: number): LastState {
    return lastStateOf(this.model, this.scheme, this.equations, this.state, timeCm);
  }

  moments(timeCm: number): BoxMoments {
    return this.equations.moments(timeCm, this.state);
  }

  /** From the Legendre series of the evolved moments, summed over the groups, at both ends of the run. */
  survival(): AngularSurvival {
    const v = Float64Array.from({ length: SURVIVAL_POINTS }, (_, i) => (2 * i) / (SURVIVAL_POINTS - 1) - 1);
    const { layout, startAlongBox } = this.equations;
    const { populations } = this.model;
    const means = Array.from(startAlongBox[0].z, (_, n) => {
      const { trace, z } = this.equations.alongBox(this.state, n);
      return [trace, z].map((part) => layout.helicityMeans(part, this.model));
    });
    const [nu, nubar] = [NU, NUBAR].map((h) => {
      const before = means.map((_, n) =>
        startAlongBox.reduce(
          (sum, { trace, z }, p) =>
            helicityOf(populations[p]) === h ? sum + populations[p].share * (trace[n] + z[n]) : sum,
          0,
        ),
      );
      const after = means.map(([trace, z]) => trace[h] + z[h]);
      return v.map((x) => {
        const p = legendrePolynomials(x, means.length);
        const [from, to] = [before, after].map((ee) =>
          ee.reduce((sum, a, n) => sum + (2 * n + 1) * a * p[n], 0),
        );
        return from > FAINT * before[0] ? to / from : Number.NaN;
      });
    });
    return { v, nu, nubar };
  }
}

/**
 * Evolves E and F under a closure, or the multipoles, with the reference's spatial operator and stepper. On the sphere,
 * a scheme that knows only z is given the problem's projection.
 */
export function solveBoxMoments(
  problem: BoxProblem,
  scheme: MomentScheme,
  settings: GridSettings,
  hooks: BoxHooks = {},
): BoxSolution {
  checkGrid(problem, settings);
  const model = buildBoxModel(isOnSphere(problem) && !hasTensor(scheme) ? onAxis(problem) : problem);
  return marchBox(model, new MomentEvolution(model, scheme, settings), settings, hooks);
}
