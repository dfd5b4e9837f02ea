import { type MatrixField, matrixField } from "../physics/flavour.ts";
import { SPACE } from "../physics/space.ts";
import type { TensorField } from "./closure.ts";

/** Room for a fixed number of modes, which are put to a tensor closure in one call. It works on these copies. */
export class TensorBatch {
  /** E, F_x, F_y and F_z, each as traces, x, y and z. The closure may spoil them, so write them before each call. */
  readonly moments: Float64Array;
  /** The other helicity's likewise, if the closure takes them. */
  readonly partners: Float64Array;
  /** The nine P_ij, row by row. */
  readonly pressures: Float64Array;
  readonly field: TensorField;
  readonly P: MatrixField[][];

  constructor(
    private readonly rule: (field: TensorField, P: MatrixField[][]) => void,
    modes: number,
    hasPartner = false,
  ) {
    this.moments = new Float64Array(16 * modes);
    this.partners = new Float64Array(hasPartner ? 16 * modes : 0);
    this.pressures = new Float64Array(36 * modes);
    const nth = (numbers: Float64Array, n: number): MatrixField =>
      matrixField(numbers.subarray(4 * modes * n), modes);
    const fluxOf = (numbers: Float64Array): MatrixField[] => SPACE.map((i) => nth(numbers, 1 + i));
    this.P = SPACE.map((i) => SPACE.map((j) => nth(this.pressures, 3 * i + j)));
    this.field = {
      modes,
      E: nth(this.moments, 0),
      F: fluxOf(this.moments),
      ...(hasPartner && { partnerE: nth(this.partners, 0), partnerF: fluxOf(this.partners) }),
      antineutrino: new Uint8Array(modes),
    };
  }

  /** Sets `pressures`. What the closure leaves unset is NaN. */
  readonly ask = (): void => {
    this.pressures.fill(Number.NaN);
    this.rule(this.field, this.P);
  };
}
