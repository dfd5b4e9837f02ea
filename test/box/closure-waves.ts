// States on the sphere, and closures that are hard on a search for waves.

import { builtInRules } from "../../src/closures/built-in/index.ts";
import { withDefaults } from "../../src/closures/closure.ts";
import { PARTS } from "../../src/physics/flavour.ts";
import { add3, dot3, SPACE, scale3, unit3 } from "../../src/physics/space.ts";
import { leptonToward } from "../../src/testbeds/box/physics/lepton-number.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { linearProblem } from "../../src/testbeds/box/physics/question.ts";
import { projectedOn } from "../../src/testbeds/box/physics/sphere.ts";
import { sphereDirectionsOf } from "../../src/testbeds/box/physics/state.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { wavesOf } from "../../src/testbeds/box/solving/stability/closure-sphere.ts";
import { beam } from "./sphere-states.mjs";
import { tensorScheme } from "./tensor-cases.ts";

export const problemOf = (species, axis = [0, 0, 1]) =>
  linearProblem({ species: projectedOn(species, axis) });

const emu = (f, fbar, share = 1) =>
  problemOf({ nue: beam(0.489, f, "linear"), nuebar: beam(0.489 * share, fbar, "linear") });
const merger = (...all) => {
  const [nue, nuebar, nux] = all.map(([density, ...f]) => beam(density, f));
  return problemOf({ nue, nuebar, nux, nuxbar: nux });
};

/** Emu's tests, and points of a merger from github.com/srichers/neutrino_linear_stability. */
export const STANDARD = {
  fiducial: emu([0, 0, 1 / 3], [0, 0, -1 / 3]),
  ninety: emu([0, 0, 1 / 3], [0, 1 / 3, 0]),
  twoThirds: emu([0, 0, 0], [0, 0, -1 / 3], 2 / 3),
  nsm1: merger(
    [1.421954, 0.0974572, 0.0421763, -0.1343326],
    [1.914624, 0.0723796, 0.0313235, -0.3446878],
    [0.4911352, -0.0216583, 0.0743161, -0.5354595],
  ),
  nsm2: merger(
    [2.329361, 0.008632, -0.0173681, -0.1635356],
    [2.852792, 0.0070482, -0.0141814, -0.2338453],
    [1.502679, -0.0475909, -0.023143, -0.267947],
  ),
  nsm3: merger(
    [2.880057, 0.0004458, -0.0032902, 0.0043812],
    [3.742165, 0.0003431, -0.0025322, -0.1305663],
    [0.4831622, -0.0008288, -0.0051364, -0.1291853],
  ),
};

export function builtIn(name) {
  const closure = builtInRules.get(name);
  return closureScheme(closure, withDefaults(closure.parameters));
}

/** The mean and the covariance of v on each side of the crossing, or on the only side. */
function sidesOf(problem) {
  const [model, rays] = [buildBoxModel(problem), sphereDirectionsOf(24, 24, [0.3, 0.2, 1])];
  return [1, -1].flatMap((sign) => {
    const weights = rays.map(
      ({ velocity, weight }) => weight * Math.max(0, sign * leptonToward(model, velocity)),
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    const mean = (of) => rays.reduce((sum, { velocity }, i) => sum + weights[i] * of(velocity), 0) / total;
    const u = SPACE.map((i) => mean((v) => v[i]));
    return total
      ? [{ u, spread: (a, b) => mean((v) => dot3(a, v) * dot3(b, v)) - dot3(a, u) * dot3(b, u) }]
      : [];
  });
}

/**
 * Both helicities take P = (S - m m) E + m F + F m, with m and S frozen at the state's start. With no `width` that is
 * two pencils, whose speeds are all equal on a plane of directions, in Jordan blocks. With it, it is an ellipsoid.
 */
export function sharedShape(problem, width) {
  const [one, other] = sidesOf(problem);
  const units = SPACE.map((i) => SPACE.map((j) => Number(i === j)));
  let [m, S] = [one.u, units.map((a) => units.map((b) => one.spread(a, b)))];
  if (other) {
    const n = unit3(add3(one.u, other.u, -1));
    const [u1, u2] = [
      add3(one.u, n, (width * one.spread(n, n)) / 2),
      add3(other.u, n, (-width * other.spread(n, n)) / 2),
    ];
    const [d, across] = [scale3(0.5, add3(u1, u2, -1)), units.map((unit, i) => add3(unit, n, -n[i]))];
    m = scale3(0.5, add3(u1, u2));
    S = across.map((a, i) =>
      across.map((b, j) => d[i] * d[j] + (width * (one.spread(a, b) + other.spread(a, b))) / 2),
    );
  }
  return tensorScheme(
    ({ E, F }, i, j, part, at) =>
      (S[i][j] - m[i] * m[j]) * E[part][at] + m[i] * F[j][part][at] + m[j] * F[i][part][at],
  );
}

/** A tensor closure whose answers are rounded as a network's are, after a bias. */
export const inSingle = (scheme) => ({
  ...scheme,
  noise: () => 3e-7,
  tensor(field, P) {
    scheme.tensor(field, P);
    for (const entry of P.flat())
      for (const part of PARTS) entry[part].set(entry[part].map((value) => Math.fround(value + 0.7) - 0.7));
  },
});

/** A closure's growth rate over c at any wavevector, both in 1/cm. */
export function sphereGrowth(model, scheme) {
  const matrix = wavesOf(model, scheme);
  return (k) => matrix.at(k).rate;
}
