/** The Z for which exp(Z v) on [-1, 1] has the flux factor f, that is coth Z - 1/Z = f. Needs |f| < 1. */
export function inverseLangevin(f: number): number {
  const size = Math.abs(f);
  const square = f * f;
  if (size < 0.02) return f * (3 + square * (9 / 5 + square * (297 / 175 + (square * 1539) / 875)));
  // A rational first guess, good to 0.3%, so that two of Newton's steps reach 1e-11.
  let z = (size * (3 - (square * (6 + square * (1 - 2 * square))) / 5)) / (1 - square);
  for (let i = 0; i < 2; i++) {
    const coth = 2 / (1 - Math.exp(-2 * z)) - 1;
    z -= (coth - 1 / z - size) / (1 / (z * z) - (coth * coth - 1));
  }
  return f < 0 ? -z : z;
}
