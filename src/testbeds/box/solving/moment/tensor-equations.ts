import type { MatrixField } from "../../../../physics/flavour.ts";
import { dot3, SPACE, type Triple } from "../../../../physics/space.ts";
import { type BoxMoments, combined, momentsAlong } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import { directionOf } from "../../physics/sphere.ts";
import { type Content, startingTensors } from "../../physics/state.ts";
import { MOMENT_VECTORS, MomentEquations, type Resolution } from "./equations.ts";
import { GuardedTensor, TENSOR_MOMENTS } from "./guarded-tensor.ts";
import type { TensorScheme } from "./scheme.ts";

/** There is one more for the fluxes along each axis. */
export const TENSOR_VECTORS: number = MOMENT_VECTORS + SPACE.length;

const mapContent = ({ trace, z }: Content, change: (amounts: Float64Array) => Float64Array): Content => ({
  trace: change(trace),
  z: change(z),
});

/**
 * E and the three F_i, in the suite's axes, in a box along n. With (v_j a) for their fluxes F_j and P_ij,
 * da/dt = -n_j d(v_j a)/dz + hE x a + hF_j x (v_j a).
 */
export class TensorEquations extends MomentEquations {
  readonly startAlongBox: Content[];
  protected readonly asks = true;
  private readonly rule: GuardedTensor;
  readonly direction: Triple;
  /** Along x, y and z. */
  private readonly fluxes = SPACE.map(() => this.space.create());

  constructor(
    model: BoxModel,
    readonly scheme: TensorScheme,
    resolution: Resolution,
  ) {
    const start = startingTensors(model).map((own) => mapContent(own, (a) => a.slice(0, TENSOR_MOMENTS)));
    super(model, start, resolution, TENSOR_VECTORS);
    const n = directionOf(model.problem);
    this.direction = n;
    this.rule = new GuardedTensor(scheme, model, resolution.cells);
    this.startAlongBox = start.map((own) =>
      mapContent(own, ([E, ...F]) => Float64Array.of(E, dot3(n, F as Triple))),
    );
  }

  protected findFluxes(timeCm: number, state: Float64Array): void {
    this.rule.fluxes(timeCm, state, this.fluxes);
    this.space.combine(this.flux, this.space.zero, 1, this.direction, this.fluxes);
  }

  protected addSources(out: number, state: number): void {
    const { kernel, rowBytes, cellBytes, count, potentials } = this;
    // The first field of the state is E, and that of a flux is F_j.
    kernel.turnByFirst(out, state, rowBytes, cellBytes, count, potentials, 1);
    for (const flux of this.fluxes)
      kernel.turnByFirst(out, flux.byteOffset, rowBytes, cellBytes, count, potentials, -1);
  }

  moments(timeCm: number, state: Float64Array): BoxMoments {
    const { layout, fluxes } = this;
    this.findFluxes(timeCm, state);
    const P = SPACE.map((i) => SPACE.map((j) => layout.field(fluxes[j], 1 + i)));
    const tensors = { F: this.fluxVector(state), P };
    return { ...momentsAlong(this.direction, layout.field(state, 0), tensors), tensors: () => tensors };
  }

  alongBox(state: Float64Array, n: number): MatrixField {
    return n ? combined(this.direction, this.fluxVector(state)) : this.layout.field(state, 0);
  }

  fluxVector(state: Float64Array): MatrixField[] {
    return SPACE.map((i) => this.layout.field(state, 1 + i));
  }
}
