// The tensor of a chi(f): P_ij = [(1 - chi)/2 delta_ij + (3 chi - 1)/2 n_i n_j] E, with f and its direction n from the traces.

import type { PressureField, TensorField } from "../../../../closures/closure.ts";
import { blankField, type MatrixField, PARTS } from "../../../../physics/flavour.ts";

/** `rule` is the same closure along one axis, whose P is chi E. */
export function factorTensor(
  rule: (field: PressureField, P: MatrixField) => void,
): (field: TensorField, P: MatrixField[][]) => void {
  let [along, chiE]: MatrixField[] = [blankField(0), blankField(0)];
  return ({ modes, E, F, antineutrino }, P) => {
    if (along.trace.length !== modes) [along, chiE] = [blankField(modes), blankField(modes)];
    const [[fx, fy, fz], size] = [F.map(({ trace }) => trace), along.trace];
    for (let m = 0; m < modes; m++) size[m] = Math.sqrt(fx[m] * fx[m] + fy[m] * fy[m] + fz[m] * fz[m]);
    rule({ modes, E, F: along, antineutrino }, chiE);
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++)
        for (const part of PARTS) {
          const [out, e, p, fi, fj] = [P[i][j][part], E[part], chiE[part], F[i].trace, F[j].trace];
          const delta = Number(i === j);
          for (let m = 0; m < modes; m++) {
            // With no flux there is no direction, and the tensor is its mean over all of them.
            const nn = size[m] > 0 ? (fi[m] / size[m]) * (fj[m] / size[m]) : delta / 3;
            out[m] = (delta * (e[m] - p[m]) + nn * (3 * p[m] - e[m])) / 2;
          }
        }
  };
}
