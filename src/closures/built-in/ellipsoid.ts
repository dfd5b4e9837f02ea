// A linear rule for the pressure, with a drift m shorter than 1, and a shape S that is positive and has trace 1:
//
//   P_ij = m_i F_j + m_j F_i - m_i m_j E + S_ij [(1 + m^2) E - 2 m . F]
//
// Every such rule has P_ii = E, and real signal speeds no faster than light in every direction.

/** m, and then S row by row. A weighted mean of two such rules is another. */
export type Ellipsoid = Float64Array;
/** E, F_x, F_y and F_z of one part of a flavour matrix. */
export type Moments = Float64Array;

export const blankEllipsoid = (): Ellipsoid => new Float64Array(12);
export const blankMoments = (): Moments => new Float64Array(4);

/** Adds a share of the rule's P to nine entries. */
export function addPressure(P: Float64Array, share: number, rule: Ellipsoid, of: Moments): void {
  const square = rule[0] * rule[0] + rule[1] * rule[1] + rule[2] * rule[2];
  const spread = (1 + square) * of[0] - 2 * (rule[0] * of[1] + rule[1] * of[2] + rule[2] * of[3]);
  for (let i = 0; i < 3; i++) {
    const own = of[1 + i] - rule[i] * of[0];
    for (let j = 0; j < 3; j++)
      P[3 * i + j] += share * (rule[i] * of[1 + j] + own * rule[j] + rule[3 + 3 * i + j] * spread);
  }
}

/** Levermore's closure about these moments: it gives their P, and the change in P for a small change in them. */
export function setLevermore(rule: Ellipsoid, about: Moments): void {
  const flux = Math.sqrt(about[1] * about[1] + about[2] * about[2] + about[3] * about[3]);
  const number = Math.max(Math.abs(about[0]), flux) || 1;
  const f = flux / number;
  const by = (about[0] < 0 ? -3 : 3) / (number * (2 + Math.sqrt(4 - 3 * f * f)));
  for (let i = 0; i < 3; i++) rule[i] = by * about[1 + i];
  const trace = 3 - (by * flux) ** 2;
  for (let i = 0; i < 3; i++)
    for (let j = 0; j < 3; j++) rule[3 + 3 * i + j] = (Number(i === j) - rule[i] * rule[j]) / trace;
}

/** Moves a rule a share of the way to another. */
export function blend(rule: Ellipsoid, share: number, other: Ellipsoid): void {
  for (let i = 0; i < rule.length; i++) rule[i] += share * (other[i] - rule[i]);
}

/** Rises from 0 to 1 as x does, with no slope at either end. */
export const ramp = (x: number): number => (x > 0 ? (x < 1 ? x * x * (3 - 2 * x) : 1) : 0);
