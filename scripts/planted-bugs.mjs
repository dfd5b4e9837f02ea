// The bugs that `npm run mutate` plants. `file` is the end of a path under src/, and must match one file.
// `from` must stand in that file exactly once.

export const BUGS = [
  {
    where: "Constants",
    what: "Self-interaction × 1.001",
    file: "constants.ts",
    from: "POTENTIAL_PER_DENSITY / (4 * Math.PI",
    to: "(1.001 * POTENTIAL_PER_DENSITY) / (4 * Math.PI",
  },
  {
    where: "Matter",
    what: "Power-law index × 1.001",
    file: "matter.ts",
    from: "** matter.index",
    to: "** (1.001 * matter.index)",
  },
  {
    where: "Analytic",
    what: "Phase × 1.001",
    file: "analytic/solve.ts",
    from: "const phase = rate *",
    to: "const phase = 1.001 * rate *",
  },
  {
    where: "Analytic",
    what: "Sign of the matter term",
    file: "analytic/solve.ts",
    from: "hz = model.omega[m] * model.vacuumDirection.z + lambda",
    to: "hz = model.omega[m] * model.vacuumDirection.z - lambda",
  },
  {
    where: "Multi-angle kernel",
    what: "One component of hF × 1.001",
    file: "assembly/stage.ts",
    from: "store<f64>(sums, laneSum(fz), 40)",
    to: "store<f64>(sums, 1.001 * laneSum(fz), 40)",
  },
  {
    where: "Multi-angle kernel",
    what: "1/v dropped from the vacuum mixing term",
    file: "assembly/algebra.ts",
    from: "mul(path, both(VACUUM_X))",
    to: "mul(half, both(VACUUM_X))",
  },
  {
    where: "Multi-angle windows",
    what: "Nodes in angle × 1.001",
    file: "angle-nodes.ts",
    from: "middle + half * nodes[j]",
    to: "middle + 1.001 * half * nodes[j]",
  },
  {
    where: "Moment kernel",
    what: "Sign of one component of (E − P)/r",
    file: "moment/assembly/slopes.ts",
    from: "geometry, sub(ey, py)",
    to: "geometry, sub(py, ey)",
  },
  {
    where: "Moment solver",
    what: "(E − P)/r × 1.001",
    file: "moment/equations.ts",
    from: "= 1 / r;",
    to: "= 1.001 / r;",
  },
  {
    where: "Closure",
    what: "Damping of phase-mixing × 1.001",
    file: "phase-mixing.ts",
    from: "field.selfInteraction(E), gamma)",
    to: "field.selfInteraction(E), 1.001 * gamma)",
  },
  {
    where: "Closure",
    what: "Matter's torque dropped from locked-mixing",
    file: "locked-mixing.ts",
    from: "cross(matter, hE)",
    to: "cross(hE, hE)",
  },
  {
    where: "Multipole solver",
    what: "Absorbing layer × 1.001",
    file: "multipole/equations.ts",
    from: "Math.sqrt(variance)",
    to: "1.001 * Math.sqrt(variance)",
  },
  {
    where: "Multipole kernel",
    what: "1/v dropped from one component of hE",
    file: "multipole/assembly/multipole.ts",
    from: "accumulate(out + 8, mul(ofE, y))",
    to: "accumulate(out + 8, mul(ofF, y))",
  },
  {
    where: "Box kernel",
    what: "One component of hF × 1.001",
    file: "assembly/box-rays.ts",
    from: "fz = total(fz);",
    to: "fz = mul(total(fz), f64x2.splat(1.001));",
  },
  {
    where: "Box moments",
    what: "Absorbing layer × 1.01",
    file: "box/moment/absorber.ts",
    from: "gamma * dephasing",
    to: "1.01 * gamma * dephasing",
  },
  {
    where: "Box linear theory",
    what: "Coupling of the rays × 1.001",
    file: "stability/rays.ts",
    from: "(1 - vi * vj) * g[j]",
    to: "(1 - vi * vj) * 1.001 * g[j]",
  },
];

/** No bug: it stands for another machine's rounding, and must not be caught. */
export const CONTROL = {
  where: "Control",
  what: "ħc × (1 + 1e-15), as if rounded otherwise",
  file: "constants.ts",
  from: "const HBAR_C_EV_CM = ",
  to: "const HBAR_C_EV_CM = (1 + 1e-15) * ",
};
