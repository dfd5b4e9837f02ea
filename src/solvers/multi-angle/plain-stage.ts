import * as at from "./layout.ts";

/**
 * The readable twin of assembly/stage.ts: the same pass over the same memory, one angle at a time.
 * A test holds the two together, and the benchmark times one against the other.
 */
export function plainStage(
  ints: Uint32Array,
  numbers: Float64Array,
  fromBlock: number,
  toBlock: number,
): void {
  const array = (address: number): number => ints[address / 4] >> 3;
  const value = (address: number, k = 0): number => numbers[(address >> 3) + k];
  const [s, pairs, nodes] = [at.TASK, at.PAIRS, at.NODES].map((address) => ints[address / 4] | 0);
  const [angles, omegas, shares, state] = [at.ANGLE_TABLE, at.NODE_OMEGA, at.WEIGHT, at.SLOTS].map(array);
  const slopes = [1, 2, 3, 4, 5, 6].map((k) => array(at.SLOTS + 4 * k));
  const [from, own, next] = [s === 0 ? state : slopes[s], slopes[s], slopes[s < 5 ? s + 1 : 1]];
  const half = value(at.HALF_STEP);
  const weights = Float64Array.from(slopes, (_, k) => value(at.SLOPE_WEIGHTS, k));
  const errorWeights = Float64Array.from(slopes, (_, k) => value(at.ERROR_WEIGHTS, k));

  for (let block = fromBlock; block < toBlock; block++) {
    const sums = array(at.SUMS) + block * (at.STAGE_SUM_BYTES >> 3);
    numbers.fill(0, sums, sums + 8);
    const end = 2 * Math.min(pairs, (block + 1) * at.BLOCK_PAIRS);
    for (let angle = 2 * block * at.BLOCK_PAIRS; angle < end; angle++) {
      const pair = angle >> 1;
      const lane = angle & 1;
      const u = numbers[angles + pair * (at.ANGLE_BYTES >> 3) + lane];
      // dq/dr = (field / 2) q, with field = (omega vacuum + lambda z + hE) / v + hF.
      const path = half / Math.sqrt(1 - u * value(at.SLOPE_X));
      const fieldX = path * value(at.FIELD_E) + half * value(at.FIELD_F);
      const b = path * value(at.FIELD_E, 1) + half * value(at.FIELD_F, 1);
      const fieldZ = path * value(at.FIELD_E, 2) + half * value(at.FIELD_F, 2);
      const vacuumX = path * value(at.VACUUM_X);
      const vacuumZ = path * value(at.VACUUM_Z);
      let sx = 0;
      let sy = 0;
      let sz = 0;
      for (let node = 0; node < nodes; node++) {
        const i = 8 * (pair * nodes + node) + lane;
        const a = fieldX + numbers[omegas + node] * vacuumX;
        const c = fieldZ + numbers[omegas + node] * vacuumZ;
        let w = numbers[from + i];
        let x = numbers[from + i + 2];
        let y = numbers[from + i + 4];
        let z = numbers[from + i + 6];
        numbers[own + i] = -(a * x + b * y + c * z);
        numbers[own + i + 2] = b * z - c * y + a * w;
        numbers[own + i + 4] = c * x - a * z + b * w;
        numbers[own + i + 6] = a * y - b * x + c * w;

        w = numbers[state + i];
        x = numbers[state + i + 2];
        y = numbers[state + i + 4];
        z = numbers[state + i + 6];
        for (let k = 0; k <= s; k++) {
          const weight = weights[k];
          if (weight === 0) continue;
          const j = slopes[k] + i;
          w += weight * numbers[j];
          x += weight * numbers[j + 2];
          y += weight * numbers[j + 4];
          z += weight * numbers[j + 6];
        }
        if (s === 5) {
          let error = 0;
          for (let part = i; part < i + 8; part += 2) {
            let sum = 0;
            for (let k = 0; k <= s; k++) sum += errorWeights[k] * numbers[slopes[k] + part];
            error += sum * sum;
          }
          const size = w * w + x * x + y * y + z * z;
          numbers[sums + 6] = Math.max(numbers[sums + 6], error);
          numbers[sums + 7] = Math.max(numbers[sums + 7], Math.abs(size - 1));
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
        sx += share * 2 * (x * z + w * y);
        sy += share * 2 * (y * z - w * x);
        sz += share * (w * w + z * z - x * x - y * y);
      }
      const overV = 1 / Math.sqrt(1 - u * value(at.SUMS_X));
      numbers[sums] += sx * overV;
      numbers[sums + 1] += sy * overV;
      numbers[sums + 2] += sz * overV;
      numbers[sums + 3] += sx;
      numbers[sums + 4] += sy;
      numbers[sums + 5] += sz;
    }
  }
}
