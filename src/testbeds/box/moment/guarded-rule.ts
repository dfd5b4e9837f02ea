import type { PressureField } from "../../../closures/closure.ts";
import { describeThrown } from "../../../closures/misbehaviour.ts";
import { SolveError } from "../../../numerics/failure.ts";
import type { MatrixField } from "../../../physics/flavour.ts";
import { BoxSolveError } from "../failure.ts";
import { CM_PER_NS } from "../model.ts";
import { nthField, PARTS } from "../moments.ts";
import { type BatchRule, NotApplicable } from "./scheme.ts";

/** A batch rule on some cells. It turns whatever the rule does wrong into a SolveError with the time. */
export class GuardedRule {
  /** E, F and P. The closure works on copies, so that it cannot disturb the solver. */
  private readonly numbers: Float64Array;
  private readonly field: PressureField;
  private readonly P: MatrixField;

  constructor(
    private readonly rule: BatchRule,
    private readonly cells: number,
  ) {
    this.numbers = new Float64Array(24 * cells);
    const [E, F, P] = [0, 1, 2].map((n) => nthField(this.numbers, n, cells));
    const antineutrino = Uint8Array.from({ length: 2 * cells }, (_, mode) => mode & 1);
    this.field = { modes: 2 * cells, E, F, antineutrino };
    this.P = P;
  }

  /** Writes the fluxes F and P of the state E and F. */
  fluxes(timeCm: number, state: Float64Array, out: Float64Array): void {
    const { numbers, cells } = this;
    const pressure = numbers.subarray(16 * cells).fill(Number.NaN);
    numbers.set(state);
    try {
      this.rule(this.field, this.P);
    } catch (error) {
      const timeNs = timeCm / CM_PER_NS;
      if (error instanceof NotApplicable) throw new SolveError("not-applicable", error.message);
      throw new BoxSolveError("closure", describeThrown(error), timeNs);
    }
    out.set(state.subarray(8 * cells));
    out.set(pressure, 8 * cells);
    for (let i = 0; i < pressure.length; i++) {
      if (!Number.isFinite(pressure[i])) throw this.notFinite(timeCm, state, i);
    }
  }

  private notFinite(timeCm: number, state: Float64Array, entry: number): BoxSolveError {
    const { cells } = this;
    const mode = entry % (2 * cells);
    const [E, F] = [0, 1].map((n) =>
      PARTS.map((part) => `${part}: ${Number(nthField(state, n, cells)[part][mode].toPrecision(4))}`).join(
        ", ",
      ),
    );
    const what = `gave ${this.numbers[16 * cells + entry]} for P.${PARTS[Math.floor(entry / (2 * cells))]}`;
    const message = `${what}, or left it unset, at E = { ${E} } and F = { ${F} }.`;
    return new BoxSolveError("closure", message, timeCm / CM_PER_NS);
  }
}
