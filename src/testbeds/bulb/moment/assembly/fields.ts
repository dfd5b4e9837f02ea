// AssemblyScript. The numbers that all modes share in one stage. ../equations.ts has the same slots in SHARED.
import { laneSum } from "../../../../numerics/assembly/simd";

// The caller writes these: the vacuum direction b, lambda, the frame's rotation, 1/r and the implicit weight.
export const BX: usize = 0;
export const BZ: usize = 8;
const LAMBDA: usize = 16;
const ROTATION: usize = 24;
export const OVER_R: usize = 32;
export const WEIGHT: usize = 40;
// setFields writes the vectors lambda z + hE, and hF less the frame's rotation.
export const OUTER: usize = 48;
export const HF: usize = 72;

/** From the lanes' sums of strength E and strength F. */
export function setFields(shared: usize, ex: v128, ey: v128, ez: v128, fx: v128, fy: v128, fz: v128): void {
  const dilution = load<f64>(shared + OVER_R) * load<f64>(shared + OVER_R);
  store<f64>(shared + OUTER, dilution * laneSum(ex));
  store<f64>(shared + OUTER, dilution * laneSum(ey), 8);
  store<f64>(shared + OUTER, dilution * laneSum(ez) + load<f64>(shared + LAMBDA), 16);
  store<f64>(shared + HF, -dilution * laneSum(fx));
  store<f64>(shared + HF, -dilution * laneSum(fy), 8);
  store<f64>(shared + HF, -dilution * laneSum(fz) - load<f64>(shared + ROTATION), 16);
}
