// AssemblyScript. The inward beam of a matrix closure, two modes at a time: see ../probed-equations.ts.
// `beams` is the arrays a, b, kappa, gOut and gIn, each `n` bytes long.
import { add, both, laneMax, madd, minus, mul, plus, sub } from "../../../../numerics/assembly/simd";
import { BX, BZ, HF, OUTER, setFields, WEIGHT } from "./fields";

/** Fills gOut and gIn, the roots of g^2 = a g + b nearer to 1 and further, and sets the fields from gOut's beam alone. */
export function splitBeams(shared: usize, n: usize, strength: usize, F: usize, beams: usize): void {
  const P = F + 3 * n;
  let ex = f64x2.splat(0);
  let ey = ex;
  let ez = ex;
  let fx = ex;
  let fy = ex;
  let fz = ex;
  for (let i: usize = 0; i < n; i += 16) {
    const mean = mul(v128.load(beams + i), f64x2.splat(0.5));
    const size = f64x2.sqrt(madd(v128.load(beams + n + i), mean, mean));
    const root = v128.bitselect(f64x2.neg(size), size, f64x2.gt(mean, f64x2.splat(1)));
    const gOut = add(mean, root);
    const gIn = sub(mean, root);
    v128.store(beams + 3 * n + i, gOut);
    v128.store(beams + 4 * n + i, gIn);
    const weight = f64x2.div(mul(v128.load(strength + i), gOut), add(root, root));
    const x = mul(weight, sub(v128.load(F + i), mul(gIn, v128.load(P + i))));
    const y = mul(weight, sub(v128.load(F + n + i), mul(gIn, v128.load(P + n + i))));
    const z = mul(weight, sub(v128.load(F + 2 * n + i), mul(gIn, v128.load(P + 2 * n + i))));
    ex = madd(ex, gOut, x);
    ey = madd(ey, gOut, y);
    ez = madd(ez, gOut, z);
    fx = add(fx, x);
    fy = add(fy, y);
    fz = add(fz, z);
  }
  setFields(shared, ex, ey, ez, fx, fy, fz);
}

/**
 * One Newton step towards X = W x u - A x R / (gOut - gIn), where the state has moved by c X along the
 * inward beam u, and R = E - aF - bP. It moves the state, the stiff slope and E, and returns the largest
 * move of u. The residual T gives (1 + c d - c W x) dX = T, where the damping d acts across W only.
 */
export function relaxInward(
  stiff: usize,
  n: usize,
  F: usize,
  E: usize,
  beams: usize,
  omega: usize,
  shared: usize,
): f64 {
  const P = F + 3 * n;
  const X = stiff + 3 * n;
  const c = both(shared + WEIGHT);
  const one = f64x2.splat(1);
  const tiny = f64x2.splat(1e-100);
  const Ay = both(shared + OUTER + 8);
  let moved = f64x2.splat(0);
  for (let i: usize = 0; i < n; i += 16) {
    const a = v128.load(beams + i);
    const b = v128.load(beams + n + i);
    const kappa = v128.load(beams + 2 * n + i);
    const gOut = v128.load(beams + 3 * n + i);
    const gIn = v128.load(beams + 4 * n + i);
    const overGap = f64x2.div(one, sub(gOut, gIn));
    const Ax = madd(both(shared + OUTER), v128.load(omega + i), both(shared + BX));
    const Az = madd(both(shared + OUTER + 16), v128.load(omega + i), both(shared + BZ));
    const size = f64x2.sqrt(add(madd(plus(Ax, Ax, Ay, Ay), Az, Az), tiny));
    const wx = madd(both(shared + HF), gIn, Ax);
    const wy = madd(both(shared + HF + 8), gIn, Ay);
    const wz = madd(both(shared + HF + 16), gIn, Az);
    const ux = sub(mul(gOut, v128.load(P + i)), v128.load(F + i));
    const uy = sub(mul(gOut, v128.load(P + n + i)), v128.load(F + n + i));
    const uz = sub(mul(gOut, v128.load(P + 2 * n + i)), v128.load(F + 2 * n + i));
    const rx = sub(v128.load(E + i), plus(a, v128.load(F + i), b, v128.load(P + i)));
    const ry = sub(v128.load(E + n + i), plus(a, v128.load(F + n + i), b, v128.load(P + n + i)));
    const rz = sub(v128.load(E + 2 * n + i), plus(a, v128.load(F + 2 * n + i), b, v128.load(P + 2 * n + i)));
    const tx = sub(mul(overGap, sub(minus(wy, uz, wz, uy), minus(Ay, rz, Az, ry))), v128.load(X + i));
    const ty = sub(mul(overGap, sub(minus(wz, ux, wx, uz), minus(Az, rx, Ax, rz))), v128.load(X + n + i));
    const tz = sub(mul(overGap, sub(minus(wx, uy, wy, ux), minus(Ax, ry, Ay, rx))), v128.load(X + 2 * n + i));
    const p = sub(one, mul(mul(c, kappa), mul(size, overGap)));
    const w2 = add(madd(plus(wx, wx, wy, wy), wz, wz), tiny);
    const overD = f64x2.div(one, plus(p, p, mul(c, c), w2));
    const ofT = mul(p, overD);
    const ofTurn = mul(c, overD);
    const ofW = f64x2.div(mul(madd(plus(wx, tx, wy, ty), wz, tz), sub(one, ofT)), w2);
    const dx = madd(plus(ofT, tx, ofW, wx), ofTurn, minus(wy, tz, wz, ty));
    const dy = madd(plus(ofT, ty, ofW, wy), ofTurn, minus(wz, tx, wx, tz));
    const dz = madd(plus(ofT, tz, ofW, wz), ofTurn, minus(wx, ty, wy, tx));
    const twist = f64x2.div(mul(c, kappa), size);
    inline.always(move(stiff + i, F + i, E + i, 3 * n, c, gIn, dx, mul(twist, minus(Ay, dz, Az, dy))));
    const j = n + i;
    inline.always(move(stiff + j, F + j, E + j, 3 * n, c, gIn, dy, mul(twist, minus(Az, dx, Ax, dz))));
    const k = n + j;
    inline.always(move(stiff + k, F + k, E + k, 3 * n, c, gIn, dz, mul(twist, minus(Ax, dy, Ay, dx))));
    moved = f64x2.pmax(moved, madd(plus(dx, dx, dy, dy), dz, dz));
  }
  return load<f64>(shared + WEIGHT) * sqrt(laneMax(moved));
}

/** The inward beam has E : F : P = g^2 : g : 1. */
function move(stiff: usize, F: usize, E: usize, toP: usize, c: v128, g: v128, dP: v128, twist: v128): void {
  const dF = mul(g, dP);
  v128.store(stiff, add(v128.load(stiff), dF));
  v128.store(stiff + toP, add(v128.load(stiff + toP), dP));
  v128.store(F, madd(v128.load(F), c, dF));
  v128.store(F + toP, madd(v128.load(F + toP), c, dP));
  v128.store(E, add(madd(v128.load(E), mul(c, g), dF), twist));
}
