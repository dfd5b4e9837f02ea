export interface PrincipalAxis {
  value: number;
  axis: number[];
}

const MOST_SWEEPS = 12;

/** The eigenvalues of a small symmetric matrix with their unit vectors, the lowest first, by Jacobi's rotations. */
export function principalAxes(symmetric: number[][]): PrincipalAxis[] {
  const a = symmetric.map((row) => row.slice());
  const axes = a.map((row, i) => row.map((_, j) => Number(i === j)));
  for (let sweep = 0, turned = true; turned && sweep < MOST_SWEEPS; sweep++) {
    turned = false;
    for (let p = 0; p < a.length; p++)
      for (let q = p + 1; q < a.length; q++) {
        if (!(a[p][q] ** 2 > 1e-24 * Math.abs(a[p][p] * a[q][q]))) continue;
        turned = true;
        const cotangent = (a[q][q] - a[p][p]) / (2 * a[p][q]);
        const t = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(1 + cotangent * cotangent));
        const c = 1 / Math.sqrt(1 + t * t);
        for (const row of a) {
          const old = row[p];
          row[p] = c * (old - t * row[q]);
          row[q] = c * (row[q] + t * old);
        }
        turn(a[p], a[q], c, t);
        turn(axes[p], axes[q], c, t);
        a[p][q] = a[q][p] = 0;
      }
  }
  return axes.map((axis, i) => ({ value: a[i][i], axis })).sort((one, other) => one.value - other.value);
}

function turn(first: number[], second: number[], cosine: number, tangent: number): void {
  for (let i = 0; i < first.length; i++) {
    const old = first[i];
    first[i] = cosine * (old - tangent * second[i]);
    second[i] = cosine * (second[i] + tangent * old);
  }
}
