// AssemblyScript. Collisions are the implicit part of a stage. They damp the off-diagonal, ee and xx each at its own
// rate, so they only change the weights with which the stage adds up its fields. What scattering gives back is the same
// in all directions, and follows from the sums over the rays.
import { add, both, madd, mul, splat, sub } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { EE, toSum, X, XX, Y } from "./group-sums";
import { raise } from "./mean-field";
import { weightsOf } from "./shape";

// In the scratch space, each weight has an entry for the off-diagonal, for ee and for xx. The slope's comes first, and
// those of the fields follow. After them all is what scattering returns to each part.
export const WEIGHT_BYTES: usize = 48;
export const RETURNED: usize = 384;

/** The implicit weight of a stage's own output. */
function diagonalOf(stage: usize): v128 {
  return both(weightsOf(stage) + at.TO_STIFF_WEIGHTS + 8 * (stage + 1));
}

/** Writes a group's weights for a stage, or for the error of the step. */
export function weigh(stage: usize, group: usize, scratch: usize): void {
  const step = both(at.STEP_CM);
  const row = weightsOf(stage);
  for (let kind: usize = 0; kind < WEIGHT_BYTES; kind += 16) {
    const loss = mul(
      step,
      add(v128.load(group + kind, at.GROUP_ABSORPTION), v128.load(group, at.GROUP_SCATTERING)),
    );
    const solved = f64x2.div(splat(1), madd(splat(1), diagonalOf(stage), loss));
    v128.store(scratch + kind, mul(solved, mul(step, both(row + at.SLOPE_WEIGHT))));
    for (let field: usize = 0; field <= stage; field++) {
      const weight = sub(both(row + 8 * field), mul(loss, both(row + at.TO_STIFF_WEIGHTS + 8 * field)));
      v128.store(scratch + kind + WEIGHT_BYTES * (field + 1), mul(solved, weight));
    }
  }
}

export function scatters(group: usize): bool {
  return v128.any_true(v128.load(group, at.GROUP_SCATTERING));
}

/** Works out what scattering returns to a group. Its sum is at `first` in the step's first field, and at `own` in the output so far. */
export function findReturned(stage: usize, group: usize, first: usize, own: usize, scratch: usize): void {
  const step = both(at.STEP_CM);
  const weights = weightsOf(stage) + at.TO_STIFF_WEIGHTS;
  for (let part: usize = 0; part <= XX; part += 16) {
    let sum = mul(diagonalOf(stage), v128.load(own + part));
    for (let field: usize = 0; field <= stage; field++)
      sum = madd(
        sum,
        both(weights + 8 * field),
        v128.load(first + part + field * load<usize>(at.FIELD_STRIDE)),
      );
    const absorbed = mul(step, v128.load(group + (part ? part - 16 : 0), at.GROUP_ABSORPTION));
    const gained = mul(mul(step, v128.load(group, at.GROUP_SCATTERING)), sum);
    v128.store(scratch + part, f64x2.div(gained, madd(splat(1), diagonalOf(stage), absorbed)), RETURNED);
  }
}

/** Shares that out among a group's rays, and adds it to their sum. It adds no flux. */
export function giveBack(entries: usize, scratch: usize): void {
  const x = v128.load(scratch + X, RETURNED);
  const y = v128.load(scratch + Y, RETURNED);
  const ee = v128.load(scratch + EE, RETURNED);
  const xx = v128.load(scratch + XX, RETURNED);
  const sum = entries + toSum();
  // The table's last ray, which stands for the sum, has the whole sphere.
  for (
    let i = entries, ray = load<usize>(at.ANGLE_TABLE);
    i <= sum;
    i += at.ENTRY_BYTES, ray += at.RAY_BYTES
  ) {
    const weight = both(ray + at.RAY_WEIGHT);
    raise(i + X, mul(weight, x));
    raise(i + Y, mul(weight, y));
    raise(i + EE, mul(weight, ee));
    raise(i + XX, mul(weight, xx));
  }
}
