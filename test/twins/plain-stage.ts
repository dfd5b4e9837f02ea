import * as at from "../../src/testbeds/bulb/multi-angle/layout.ts";

const { BLOCK_PAIRS } = at;
const STAGES = 6;

/**
 * The readable twin of assembly/stage.ts: the same pass over the same memory, one angle at a time.
 * A test holds the two together, and the benchmark times one against the other.
 */
export class PlainStage {
  private s = 0;
  private nodes = 0;
  /** Indices into `numbers`: of the state, then of the six slopes. */
  private readonly slots = new Int32Array(1 + STAGES);
  private readonly weights: Float64Array;
  private readonly errorWeights: Float64Array;
  /** h/2 times one angle's field: x, y and z at omega = 0, then the x and z that go with omega. */
  private readonly field = new Float64Array(5);

  constructor(
    private readonly ints: Uint32Array,
    private readonly numbers: Float64Array,
  ) {
    this.weights = numbers.subarray(at.SLOPE_WEIGHTS / 8);
    this.errorWeights = numbers.subarray(at.ERROR_WEIGHTS / 8);
  }

  /** Runs the stage that the header names. */
  run(blocks: number): void {
    const { numbers, field } = this;
    this.s = this.ints[at.TASK >> 2] | 0;
    this.nodes = this.ints[at.NODES >> 2] | 0;
    for (let k = 0; k <= STAGES; k++) this.slots[k] = this.array(at.SLOTS + 4 * k);
    numbers.fill(0, this.array(at.SUMS), this.array(at.SUMS) + 8 * blocks);
    const half = this.value(at.HALF_STEP);
    for (let angle = 0; angle < 2 * this.ints[at.PAIRS >> 2]; angle++) {
      const pair = angle >> 1;
      const u = numbers[this.array(at.ANGLE_TABLE) + pair * (at.ANGLE_BYTES >> 3) + (angle & 1)];
      // dq/dr = (field / 2) q, with field = (omega vacuum + lambda z + hE) / v + hF.
      const path = half / Math.sqrt(1 - u * this.value(at.SLOPE_X));
      for (let k = 0; k < 3; k++)
        field[k] = path * this.value(at.FIELD_E + 8 * k) + half * this.value(at.FIELD_F + 8 * k);
      field[3] = path * this.value(at.VACUUM_X);
      field[4] = path * this.value(at.VACUUM_Z);
      const sums = this.array(at.SUMS) + 8 * Math.floor(pair / BLOCK_PAIRS);
      this.stepAngle(pair, angle & 1, sums, 1 / Math.sqrt(1 - u * this.value(at.SUMS_X)));
    }
  }

  private stepAngle(pair: number, lane: number, sums: number, overV: number): void {
    const { numbers, s, nodes, slots, weights, field } = this;
    const omegas = this.array(at.NODE_OMEGA);
    const shares = this.array(at.WEIGHT);
    const state = slots[0];
    const own = slots[s + 1];
    const from = s === 0 ? state : own;
    const next = slots[s < 5 ? s + 2 : 2];
    let sx = 0;
    let sy = 0;
    let sz = 0;
    for (let node = 0; node < nodes; node++) {
      const i = 8 * (pair * nodes + node) + lane;
      const a = field[0] + numbers[omegas + node] * field[3];
      const b = field[1];
      const c = field[2] + numbers[omegas + node] * field[4];
      let w = numbers[from + i];
      let x = numbers[from + i + 2];
      let y = numbers[from + i + 4];
      let z = numbers[from + i + 6];
      const dw = -(a * x + b * y + c * z);
      const dx = b * z - c * y + a * w;
      const dy = c * x - a * z + b * w;
      const dz = a * y - b * x + c * w;
      numbers[own + i] = dw;
      numbers[own + i + 2] = dx;
      numbers[own + i + 4] = dy;
      numbers[own + i + 6] = dz;

      w = numbers[state + i] + weights[s] * dw;
      x = numbers[state + i + 2] + weights[s] * dx;
      y = numbers[state + i + 4] + weights[s] * dy;
      z = numbers[state + i + 6] + weights[s] * dz;
      for (let k = 0; k < s; k++) {
        const weight = weights[k];
        if (weight === 0) continue;
        const j = slots[k + 1] + i;
        w += weight * numbers[j];
        x += weight * numbers[j + 2];
        y += weight * numbers[j + 4];
        z += weight * numbers[j + 6];
      }
      if (s === 5) {
        const size = w * w + x * x + y * y + z * z;
        const error = this.squaredError(i);
        if (error > numbers[sums + 6]) numbers[sums + 6] = error;
        if (Math.abs(size - 1) > numbers[sums + 7]) numbers[sums + 7] = Math.abs(size - 1);
        const factor = 1.5 - 0.5 * size;
        w *= factor;
        x *= factor;
        y *= factor;
        z *= factor;
      }
      numbers[next + i] = w;
      numbers[next + i + 2] = x;
      numbers[next + i + 4] = y;
      numbers[next + i + 6] = z;

      const share = numbers[shares + 2 * (pair * nodes + node) + lane];
      sx += share * (x * z + w * y);
      sy += share * (y * z - w * x);
      sz += share * (w * w + z * z - x * x - y * y);
    }
    numbers[sums] += 2 * sx * overV;
    numbers[sums + 1] += 2 * sy * overV;
    numbers[sums + 2] += sz * overV;
    numbers[sums + 3] += 2 * sx;
    numbers[sums + 4] += 2 * sy;
    numbers[sums + 5] += sz;
  }

  private squaredError(i: number): number {
    const { numbers, slots, errorWeights } = this;
    let w = 0;
    let x = 0;
    let y = 0;
    let z = 0;
    for (let k = 0; k < STAGES; k++) {
      const weight = errorWeights[k];
      if (weight === 0) continue;
      const j = slots[k + 1] + i;
      w += weight * numbers[j];
      x += weight * numbers[j + 2];
      y += weight * numbers[j + 4];
      z += weight * numbers[j + 6];
    }
    return w * w + x * x + y * y + z * z;
  }

  /** The index of the array whose address is in the header. */
  private array(address: number): number {
    return this.ints[address >> 2] >>> 3;
  }

  private value(address: number): number {
    return this.numbers[address >> 3];
  }
}
