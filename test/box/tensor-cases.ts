// Problems on the sphere for the tests of tensor closures, in the units of cases.ts.
import { PARTS } from "../../src/physics/flavour.ts";
import { dot3, frameAlong, SPACE, unit3 } from "../../src/physics/space.ts";
import { projectedOn } from "../../src/testbeds/box/physics/sphere.ts";
import { entropic, linear, mixed, species, until } from "./cases.ts";

/** `shapes` has each species' share and its shape on the sphere. */
export function onSphere(problem, shapes, direction) {
  const all = Object.entries(shapes).map(([name, [share, sphere]]) => [name, { ...species(share), sphere }]);
  return {
    ...problem,
    box: { ...problem.box, direction },
    species: projectedOn(Object.fromEntries(all), unit3(direction)),
  };
}

/** A rotation that leaves no axis in place. */
export const TURN = frameAlong([0.3, -0.5, 0.4]);
export const turned = (vector) => TURN.map((row) => dot3(row, vector));

/** Four fluxes and a box, with no plane of symmetry. */
export const skewed = (turn = (vector) => vector) =>
  onSphere(
    { ...mixed, times: until(16, 9) },
    {
      nue: [1, entropic(turn([0.1, 0.15, 0.3]))],
      nuebar: [0.9, linear(turn([0.15, -0.05, -0.25]))],
      nux: [0.3, entropic(turn([-0.3, 0.1, 0.2]))],
      nuxbar: [0.2, entropic(turn([0, 0.3, 0.1]))],
    },
    turn([0.2, 0.5, 1]),
  );

/** A scheme from P_ij of one part of one mode. It has no rule for the axis. */
export const tensorScheme = (entry, partner = false) => ({
  kind: "pressure",
  partner,
  tensor(field, P) {
    for (const i of SPACE)
      for (const j of SPACE)
        for (const part of PARTS)
          for (let m = 0; m < field.modes; m++) P[i][j][part][m] = entry(field, i, j, part, m);
  },
});

/** Covariant, with the partner, and with traces that do not stay uniform. */
export const leaningTensor = tensorScheme(({ E, F, partnerF }, i, j, part, m) => {
  const lean = (k) => (0.2 * F[k].trace[m] + 0.1 * partnerF[k].z[m]) / E.trace[m];
  return ((i === j) * E[part][m]) / 3 + lean(i) * F[j][part][m] + lean(j) * F[i][part][m];
}, true);
