// AssemblyScript. The moment equations, two modes at a time. A moment is the arrays x, y, z and trace,
// each `n` bytes long. The state is F without its trace, then P. ../equations.ts states the equations.
// `tables` is the arrays strength, omega, ratio and, for two moments, the slowness g = sqrt(ratio).
import { add, both, madd, minus, mul, plus, sub } from "../../../../numerics/assembly/simd";
import { BX, BZ, HF, OUTER, OVER_R, setFields, WEIGHT } from "./fields";

/** Sets the fields from sum(strength ratio E) and sum(strength F). */
function fieldSums(shared: usize, n: usize, strength: usize, F: usize, E: usize, ratio: usize): void {
  let ex = f64x2.splat(0);
  let ey = ex;
  let ez = ex;
  let fx = ex;
  let fy = ex;
  let fz = ex;
  for (let i: usize = 0; i < n; i += 16) {
    const ofF = v128.load(strength + i);
    const ofE = mul(ofF, v128.load(ratio + i));
    ex = madd(ex, ofE, v128.load(E + i));
    ey = madd(ey, ofE, v128.load(E + n + i));
    ez = madd(ez, ofE, v128.load(E + 2 * n + i));
    fx = madd(fx, ofF, v128.load(F + i));
    fy = madd(fy, ofF, v128.load(F + n + i));
    fz = madd(fz, ofF, v128.load(F + 2 * n + i));
  }
  setFields(shared, ex, ey, ez, fx, fy, fz);
}

/** The slopes of F and, if `two`, of P. The energy density is ratio times `E`. A = omega b + outer. */
export function slope(
  out: usize,
  n: usize,
  two: bool,
  F: usize,
  E: usize,
  tables: usize,
  shared: usize,
): void {
  const omega = tables + n;
  const ratio = tables + 2 * n;
  fieldSums(shared, n, tables, F, E, ratio);
  const P = F + 3 * n;
  const Ay = both(shared + OUTER + 8);
  const Hx = both(shared + HF);
  const Hy = both(shared + HF + 8);
  const Hz = both(shared + HF + 16);
  const geometry = both(shared + OVER_R);
  for (let i: usize = 0; i < n; i += 16) {
    const Ax = madd(both(shared + OUTER), v128.load(omega + i), both(shared + BX));
    const Az = madd(both(shared + OUTER + 16), v128.load(omega + i), both(shared + BZ));
    const k = v128.load(ratio + i);
    const ex = mul(k, v128.load(E + i));
    const ey = mul(k, v128.load(E + n + i));
    const ez = mul(k, v128.load(E + 2 * n + i));
    const fx = v128.load(F + i);
    const fy = v128.load(F + n + i);
    const fz = v128.load(F + 2 * n + i);
    v128.store(out + i, add(minus(Ay, ez, Az, ey), minus(Hy, fz, Hz, fy)));
    v128.store(out + n + i, add(minus(Az, ex, Ax, ez), minus(Hz, fx, Hx, fz)));
    v128.store(out + 2 * n + i, add(minus(Ax, ey, Ay, ex), minus(Hx, fy, Hy, fx)));
    if (!two) continue;
    const px = v128.load(P + i);
    const py = v128.load(P + n + i);
    const pz = v128.load(P + 2 * n + i);
    v128.store(
      out + 3 * n + i,
      madd(add(minus(Ay, fz, Az, fy), minus(Hy, pz, Hz, py)), geometry, sub(ex, px)),
    );
    v128.store(
      out + 4 * n + i,
      madd(add(minus(Az, fx, Ax, fz), minus(Hz, px, Hx, pz)), geometry, sub(ey, py)),
    );
    v128.store(
      out + 5 * n + i,
      madd(add(minus(Ax, fy, Ay, fx), minus(Hx, py, Hy, px)), geometry, sub(ez, pz)),
    );
    v128.store(
      out + 6 * n + i,
      mul(geometry, sub(mul(k, v128.load(E + 3 * n + i)), v128.load(P + 3 * n + i))),
    );
  }
}

/** The outward beam's part of fieldSums. It has F = (F + gP) / 2, and g times that for E. Fills in g. */
function outwardSums(shared: usize, n: usize, strength: usize, F: usize, slowness: usize): void {
  const P = F + 3 * n;
  let ex = f64x2.splat(0);
  let ey = ex;
  let ez = ex;
  let fx = ex;
  let fy = ex;
  let fz = ex;
  for (let i: usize = 0; i < n; i += 16) {
    const g = f64x2.sqrt(v128.load(slowness - n + i));
    v128.store(slowness + i, g);
    const weight = mul(v128.load(strength + i), f64x2.splat(0.5));
    const x = mul(weight, madd(v128.load(F + i), g, v128.load(P + i)));
    const y = mul(weight, madd(v128.load(F + n + i), g, v128.load(P + n + i)));
    const z = mul(weight, madd(v128.load(F + 2 * n + i), g, v128.load(P + 2 * n + i)));
    ex = madd(ex, g, x);
    ey = madd(ey, g, y);
    ez = madd(ez, g, z);
    fx = add(fx, x);
    fy = add(fy, y);
    fz = add(fz, z);
  }
  setFields(shared, ex, ey, ez, fx, fy, fz);
}

/**
 * Solves B = B0 + c W x B for the inward beam B = F - gP, with W = hF - gA. Then X = W x B, which is
 * (W x B0 + c W x (W x B0)) / (1 + c^2 W^2), adds X / 2 to the slope of F and -X / 2g to that of P.
 */
export function turnInward(stiff: usize, n: usize, F: usize, tables: usize, shared: usize): void {
  const omega = tables + n;
  const slowness = tables + 3 * n;
  outwardSums(shared, n, tables, F, slowness);
  const P = F + 3 * n;
  const c = both(shared + WEIGHT);
  for (let i: usize = 0; i < n; i += 16) {
    const g = v128.load(slowness + i);
    const wx = sub(
      both(shared + HF),
      mul(g, madd(both(shared + OUTER), v128.load(omega + i), both(shared + BX))),
    );
    const wy = sub(both(shared + HF + 8), mul(g, both(shared + OUTER + 8)));
    const wz = sub(
      both(shared + HF + 16),
      mul(g, madd(both(shared + OUTER + 16), v128.load(omega + i), both(shared + BZ))),
    );
    const x = sub(v128.load(F + i), mul(g, v128.load(P + i)));
    const y = sub(v128.load(F + n + i), mul(g, v128.load(P + n + i)));
    const z = sub(v128.load(F + 2 * n + i), mul(g, v128.load(P + 2 * n + i)));
    const tx = minus(wy, z, wz, y);
    const ty = minus(wz, x, wx, z);
    const tz = minus(wx, y, wy, x);
    const ofP = f64x2.div(
      f64x2.splat(-0.5),
      mul(g, madd(f64x2.splat(1), mul(c, c), madd(plus(wx, wx, wy, wy), wz, wz))),
    );
    const ofF = f64x2.neg(mul(g, ofP));
    inline.always(apply(stiff + i, F + i, 3 * n, c, ofF, ofP, madd(tx, c, minus(wy, tz, wz, ty))));
    inline.always(apply(stiff + n + i, F + n + i, 3 * n, c, ofF, ofP, madd(ty, c, minus(wz, tx, wx, tz))));
    inline.always(
      apply(stiff + 2 * n + i, F + 2 * n + i, 3 * n, c, ofF, ofP, madd(tz, c, minus(wx, ty, wy, tx))),
    );
  }
}

function apply(stiff: usize, state: usize, toP: usize, c: v128, ofF: v128, ofP: v128, turn: v128): void {
  const dF = mul(ofF, turn);
  const dP = mul(ofP, turn);
  v128.store(stiff, dF);
  v128.store(stiff + toP, dP);
  v128.store(state, madd(v128.load(state), c, dF));
  v128.store(state + toP, madd(v128.load(state + toP), c, dP));
}
