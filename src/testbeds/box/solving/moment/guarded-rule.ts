import type { PressureField } from "../../../../closures/closure.ts";
import { describeThrown } from "../../../../closures/misbehaviour.ts";
import { SolveError } from "../../../../numerics/solve-error.ts";
import type { MatrixField } from "../../../../physics/flavour.ts";
import { PARTS } from "../../../../physics/flavour.ts";
import { Layout } from "../../physics/layout.ts";
import type { BoxModel } from "../../physics/model.ts";
import { NotApplicable, type PressureScheme } from "./scheme.ts";

/** A batch rule on some cells. It turns whatever the rule does wrong into a SolveError with the time. */
export class GuardedRule {
  /** E, F and P. The closure works on copies, so that it cannot disturb the solver. */
  private readonly numbers: Float64Array;
  private readonly layout: Layout;
  private readonly field: PressureField;
  private readonly P: MatrixField;
  /** The other helicity's E and F, if the rule takes them, and what puts them on each helicity's own scale. */
  private readonly partners: Float64Array;
  private readonly partnerScales: number[];

  constructor(
    private readonly scheme: PressureScheme,
    model: BoxModel,
    private readonly cells: number,
  ) {
    this.layout = new Layout(model, cells);
    this.numbers = new Float64Array(24 * cells);
    const [E, F, P] = [0, 1, 2].map((n) => this.layout.field(this.numbers, n));
    const antineutrino = Uint8Array.from({ length: 2 * cells }, (_, mode) => mode & 1);
    this.partners = new Float64Array(scheme.partner ? 16 * cells : 0);
    const [partnerE, partnerF] = [0, 1].map((n) => this.layout.field(this.partners, n));
    this.field = { modes: 2 * cells, E, F, ...(scheme.partner && { partnerE, partnerF }), antineutrino };
    // An absent helicity has no scale, and its P moves nothing.
    const numbers = model.populations.map(({ potentialPerCm }) => Math.abs(potentialPerCm));
    this.partnerScales = numbers.map((own, h) => (own ? numbers[1 - h] / own : 1));
    this.P = P;
  }

  /** Writes the fluxes F and P of the state E and F. */
  fluxes(timeCm: number, state: Float64Array, out: Float64Array): void {
    const { numbers, cells, partners, partnerScales } = this;
    const pressure = numbers.subarray(16 * cells).fill(Number.NaN);
    numbers.set(state);
    for (let i = 0; i < partners.length; i++) partners[i] = partnerScales[i & 1] * state[i ^ 1];
    try {
      this.scheme.rule(this.field, this.P);
    } catch (error) {
      if (error instanceof NotApplicable) throw new SolveError("not-applicable", error.message);
      throw new SolveError("closure", describeThrown(error), timeCm);
    }
    out.set(state.subarray(8 * cells));
    out.set(pressure, 8 * cells);
    for (let i = 0; i < pressure.length; i++) {
      if (!Number.isFinite(pressure[i])) throw this.notFinite(timeCm, state, i);
    }
  }

  private notFinite(timeCm: number, state: Float64Array, entry: number): SolveError {
    const { cells } = this;
    const mode = entry % (2 * cells);
    const [E, F] = [0, 1].map((n) =>
      PARTS.map((part) => `${part}: ${Number(this.layout.field(state, n)[part][mode].toPrecision(4))}`).join(
        ", ",
      ),
    );
    const what = `gave ${this.numbers[16 * cells + entry]} for P.${PARTS[Math.floor(entry / (2 * cells))]}`;
    const message = `${what}, or left it unset, at E = { ${E} } and F = { ${F} }.`;
    return new SolveError("closure", message, timeCm);
  }
}
