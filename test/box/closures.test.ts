import { expect, test } from "vitest";
import { pressureClosure } from "../../src/closures/api.ts";
import { EMPTY_SHARE, flavourMinerbo } from "../../src/closures/built-in/flavour-minerbo.ts";
import { maxEntropy } from "../../src/closures/built-in/max-entropy.ts";
import { tracedEntropy } from "../../src/closures/built-in/traced-entropy.ts";
import { TANH_SINH } from "../../src/numerics/quadrature.ts";
import { add, matrixAt, matrixField, norm, scale, setMatrix } from "../../src/physics/flavour.ts";

function pressureOf(closure, E, F, params = {}) {
  const [e, f, p] = [0, 1, 2].map(() => matrixField(new Float64Array(4), 1));
  setMatrix(e, 0, E);
  setMatrix(f, 0, F);
  closure.rule({ modes: 1, E: e, F: f, antineutrino: Uint8Array.of(1) }, p, params);
  return matrixAt(p, 0);
}

/** E, F and P of the true state of greatest entropy, exp(Z v + (a + v b).sigma). */
function entropicMoments(z, a, b) {
  return [0, 1, 2].map((n) =>
    Array.from(TANH_SINH.nodes, (node, i) => {
      const v = 2 * node - 1;
      const [x, y, axis] = a.map((entry, k) => entry + v * b[k]);
      const size = norm({ x, y, z: axis });
      const rho = { ...scale(Math.sinh(size) / size, { trace: 0, x, y, z: axis }), trace: Math.cosh(size) };
      return scale(TANH_SINH.weights[i] * v ** n * Math.exp(z * v), rho);
    }).reduce(add),
  );
}

test.each([
  [0.8, 0.7, 0.9],
  [-1.5, -0.2, 0.6],
  [0, 0.01, 0.001],
])("max-entropy is exact to first order in the coherence (Z = %f)", (z, a, b) => {
  const small = 1e-4;
  const [E, F, P] = entropicMoments(z, [small, -2 * small, a], [3 * small, small, b]);
  const found = pressureOf(maxEntropy, E, F);
  // The share that guards an empty flavour is the only other error.
  expect(Math.abs(found.z - P.z)).toBeLessThan(EMPTY_SHARE * E.trace);
  for (const part of ["x", "y"])
    expect(Math.abs(found[part] - P[part]) / small).toBeLessThan(2 * EMPTY_SHARE * E.trace);
});

test.each([0, 0.002, 0.8, -4])("traced-entropy is exact to first order in the polarisation (Z = %f)", (z) => {
  const small = 1e-5;
  const [E, F, P] = entropicMoments(z, [small, -2 * small, small], [3 * small, small, -small]);
  const found = pressureOf(tracedEntropy, E, F);
  for (const part of ["trace", "x", "y", "z"])
    expect(Math.abs(found[part] - P[part]) / E.trace).toBeLessThan(1e-4 * small);
});

test.each([maxEntropy, tracedEntropy])(
  "$name turns with E and F, and its off-diagonal responds to both",
  (closure) => {
    const turned = ({ trace, x, y, z }) => ({ trace, x: z, y: x, z: y });
    const E = { trace: 1, x: 0.1, y: 0.2, z: 0.6 };
    const F = { trace: 0.3, x: -0.1, y: 0.1, z: 0.2 };
    const P = pressureOf(closure, E, F);
    expect(norm(add(pressureOf(closure, turned(E), turned(F)), scale(-1, turned(P))))).toBeLessThan(1e-12);
    expect(pressureOf(closure, { ...E, x: 0.2 }, F).x).toBeGreaterThan(P.x + 0.01);
    expect(pressureOf(closure, E, { ...F, x: 0 }).x).toBeGreaterThan(P.x + 0.01);
  },
);

test("flavour-minerbo gives each flavour its own chi, and the off-diagonal the trace's", () => {
  // e has f = 1/2, where chi is 0.441667, and x is isotropic.
  const P = pressureOf(
    flavourMinerbo,
    { trace: 2, x: 0.1, y: 0, z: 0 },
    { trace: 0.5, x: 0, y: 0.2, z: 0.5 },
  );
  expect((P.trace + P.z) / 2).toBeCloseTo(0.441667, 4);
  expect((P.trace - P.z) / 2).toBeCloseTo(1 / 3, 4);
  expect(P.x).toBeCloseTo(0.1 * (1 / 3 + (2 / 15 / 16) * (3 - 1 / 4 + 3 / 16)), 14);
  expect(P.y).toBe(0);
});

test.each([flavourMinerbo, maxEntropy, tracedEntropy])(
  "$name is finite for a beam, and past what is real",
  (closure) => {
    for (const [z, flux] of [
      [1, 1],
      [1, -1],
      [1.3, 0.2],
      [-1, 1.5],
      [0, 0],
    ]) {
      const P = pressureOf(
        closure,
        { trace: 1, x: 0.1, y: 0, z },
        { trace: flux, x: 0, y: 0.1, z: flux * z },
      );
      expect(Math.abs(P.trace) + norm(P)).toBeLessThan(10);
    }
  },
);

test("a pressure closure gets its parameters and helicity, and needs a name and one rule", () => {
  const pressure = ({ E, antineutrino }, { chi }) => scale(antineutrino ? chi : 0, E);
  const closure = pressureClosure({ name: "own", parameters: { chi: { default: 0.3 } }, pressure });
  const E = { trace: 2, x: 4, y: 6, z: 8 };
  expect(pressureOf(closure, E, E, { chi: 0.5 })).toEqual({ trace: 1, x: 2, y: 3, z: 4 });
  expect(() => pressureClosure({ name: "own" })).toThrow(/exactly one/);
  expect(() => pressureClosure({ name: "own", pressure: 0.3 })).toThrow(/must be a function/);
  expect(() => pressureClosure({ pressure })).toThrow(/needs a name/);
});
