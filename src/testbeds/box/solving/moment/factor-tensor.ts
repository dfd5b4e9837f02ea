// The tensor of a chi(f): P_ij = [(1 - chi)/2 delta_ij + (3 chi - 1)/2 n_i n_j] E, with f and its direction n from the traces.

import type { PressureField, TensorField } from "../../../../closures/closure.ts";
import { blankField, type MatrixField, PARTS } from "../../../../physics/flavour.ts";

/** Sets the flux's size and its direction, which is 0 where there is no flux. */
function setDirections([fx, fy, fz]: Float64Array[], size: Float64Array, n: MatrixField): void {
  const { x, y, z } = n;
  for (let m = 0; m < size.length; m++) {
    size[m] = Math.sqrt(fx[m] * fx[m] + fy[m] * fy[m] + fz[m] * fz[m]);
    const inverse = size[m] > 0 ? 1 / size[m] : 0;
    x[m] = fx[m] * inverse;
    y[m] = fy[m] * inverse;
    z[m] = fz[m] * inverse;
  }
}

/** One part of the matrices. `radial` is chi E. */
function setPart(
  P: Float64Array[][],
  e: Float64Array,
  radial: Float64Array,
  size: Float64Array,
  n: MatrixField,
): void {
  const [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = P;
  const { x, y, z } = n;
  for (let m = 0; m < e.length; m++) {
    // With no flux there is no direction, and the tensor is its mean over all of them.
    const across = size[m] > 0 ? (e[m] - radial[m]) / 2 : e[m] / 3;
    const excess = radial[m] - across;
    const ux = excess * x[m];
    const uy = excess * y[m];
    xx[m] = across + ux * x[m];
    yy[m] = across + uy * y[m];
    zz[m] = across + excess * z[m] * z[m];
    xy[m] = yx[m] = ux * y[m];
    xz[m] = zx[m] = ux * z[m];
    yz[m] = zy[m] = uy * z[m];
  }
}

/** `rule` is the same closure along one axis, whose P is chi E. It reads no more of F than its trace. */
export function factorTensor(
  rule: (field: PressureField, P: MatrixField) => void,
): (field: TensorField, P: MatrixField[][]) => void {
  let [along, chiE, n] = [0, 0, 0].map(blankField);
  return ({ modes, E, F, antineutrino }, P) => {
    if (along.trace.length !== modes) [along, chiE, n] = [modes, modes, modes].map(blankField);
    setDirections(
      F.map(({ trace }) => trace),
      along.trace,
      n,
    );
    rule({ modes, E, F: along, antineutrino }, chiE);
    for (const part of PARTS)
      setPart(
        P.map((row) => row.map((entry) => entry[part])),
        E[part],
        chiE[part],
        along.trace,
        n,
      );
  };
}
