// AssemblyScript. One Runge-Kutta stage of (d/dt + v d/dz) s = (hE + v hF) x s. Its twin is test/twins/box-stage.ts.
import { add, both, laneMax, laneSum, madd, minus, mul } from "../../../../../numerics/assembly/simd";
import * as at from "../layout";
import { advance, peakOf, slopesOf, stream, total } from "./stages";

/** Adds (hE + v hF) x s to the slopes of a cell. */
function turn(cell: usize, slopes: usize): void {
  const rowBytes = load<usize>(at.PAIRS) * at.VECTOR_BYTES;
  const from = cell * rowBytes;
  const input = load<usize>(at.INPUT);
  const angles = load<usize>(at.ANGLE_TABLE);
  const zero = f64x2.splat(0);

  // hE = sum g s, and hF = -sum g v s.
  let ex = zero;
  let ey = zero;
  let ez = zero;
  let fx = zero;
  let fy = zero;
  let fz = zero;
  for (let i = from, angle = angles; i < from + rowBytes; i += at.VECTOR_BYTES, angle += at.ANGLE_BYTES) {
    const g = v128.load(angle, at.ANGLE_LEPTON);
    const gv = f64x2.neg(mul(g, v128.load(angle, at.ANGLE_V)));
    ex = madd(ex, g, v128.load(input + i));
    ey = madd(ey, g, v128.load(input + i, 16));
    ez = madd(ez, g, v128.load(input + i, 32));
    fx = madd(fx, gv, v128.load(input + i));
    fy = madd(fy, gv, v128.load(input + i, 16));
    fz = madd(fz, gv, v128.load(input + i, 32));
  }
  ex = total(ex);
  ey = total(ey);
  ez = add(total(ez), both(at.FRAME));
  fx = total(fx);
  fy = total(fy);
  fz = add(total(fz), both(at.FRAME + 8));

  for (let i = from, angle = angles; i < from + rowBytes; i += at.VECTOR_BYTES, angle += at.ANGLE_BYTES) {
    const v = v128.load(angle, at.ANGLE_V);
    const hx = madd(ex, v, fx);
    const hy = madd(ey, v, fy);
    const hz = madd(ez, v, fz);
    const x = v128.load(input + i);
    const y = v128.load(input + i, 16);
    const z = v128.load(input + i, 32);
    v128.store(slopes + i, add(v128.load(slopes + i), minus(hy, z, hz, y)));
    v128.store(slopes + i, add(v128.load(slopes + i, 16), minus(hz, x, hx, z)), 16);
    v128.store(slopes + i, add(v128.load(slopes + i, 32), minus(hx, y, hy, x)), 32);
  }
}

/** Notes a cell's errors, which have taken the place of the last slope, and its tilt and polarisations. */
function note(cell: usize): void {
  const rowBytes = load<usize>(at.PAIRS) * at.VECTOR_BYTES;
  const errors = slopesOf(at.LAST_STAGE) + cell * rowBytes;
  const next = load<usize>(at.OUTPUT) + cell * rowBytes;
  const zero = f64x2.splat(0);
  let across = zero;
  let along = zero;
  let tilt = zero;
  let nu = zero;
  let nubar = zero;
  let angle = load<usize>(at.ANGLE_TABLE);
  for (let i: usize = 0; i < rowBytes; i += at.VECTOR_BYTES, angle += at.ANGLE_BYTES) {
    const x = v128.load(next + i);
    const y = v128.load(next + i, 16);
    const z = v128.load(next + i, 32);
    across = peakOf(peakOf(across, v128.load(errors + i)), v128.load(errors + i, 16));
    along = peakOf(along, v128.load(errors + i, 32));
    tilt = peakOf(tilt, madd(mul(x, x), y, y));
    nu = madd(nu, v128.load(angle, at.ANGLE_NU), z);
    nubar = madd(nubar, v128.load(angle, at.ANGLE_NUBAR), z);
  }
  const tally = load<usize>(at.TALLIES) + cell * at.TALLY_BYTES;
  store<f64>(tally, laneMax(across), at.ERROR_ACROSS);
  store<f64>(tally, laneMax(along), at.ERROR_ALONG);
  store<f64>(tally, sqrt(laneMax(tilt)), at.TILT);
  store<f64>(tally, laneSum(nu), at.Z_NU);
  store<f64>(tally, laneSum(nubar), at.Z_NUBAR);
}

/** Writes the vectors of a cell's E, F and P, laid out as ../../moments.ts describes. */
function observe(cell: usize): void {
  const rowBytes = load<usize>(at.PAIRS) * at.VECTOR_BYTES;
  const row = load<usize>(at.STATE) + cell * rowBytes;
  const partBytes = load<usize>(at.CELLS) * 16;
  for (let helicity: usize = 0; helicity < 2; helicity++) {
    for (let axis: usize = 0; axis < 3; axis++) {
      let e = f64x2.splat(0);
      let f = e;
      let p = e;
      let angle = load<usize>(at.ANGLE_TABLE);
      for (let i = row + 16 * axis; i < row + rowBytes; i += at.VECTOR_BYTES, angle += at.ANGLE_BYTES) {
        const v = v128.load(angle, at.ANGLE_V);
        const amount = mul(v128.load(angle + 16 * helicity, at.ANGLE_NU), v128.load(i));
        e = add(e, amount);
        f = madd(f, v, amount);
        p = madd(p, mul(v, v), amount);
      }
      const out = load<usize>(at.MOMENTS) + (1 + axis) * partBytes + 16 * cell + 8 * helicity;
      store<f64>(out, laneSum(e));
      store<f64>(out + 4 * partBytes, laneSum(f));
      store<f64>(out + 8 * partBytes, laneSum(p));
    }
  }
}

/** Does the header's task for some cells. Each writes only what is its own, so none needs scratch space. */
export function run(from: usize, to: usize, _scratch: usize): void {
  const task = load<i32>(at.TASK);
  const rowBytes = load<usize>(at.PAIRS) * at.VECTOR_BYTES;
  if (task === at.OBSERVE) for (let cell = from; cell < to; cell++) observe(cell);
  else
    for (let cell = from; cell < to; cell += 2) {
      const end = min<usize>(cell + 2, to);
      // The loops are kept short and apart, so that each has registers enough.
      inline.always(stream(at.VECTOR_BYTES, task, cell, end - cell));
      for (let own = cell; own < end; own++) turn(own, slopesOf(task));
      advance(task, cell * rowBytes, end * rowBytes);
      if (task === at.LAST_STAGE) for (let own = cell; own < end; own++) note(own);
    }
}
