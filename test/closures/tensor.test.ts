import { describe, expect, test } from "vitest";
import { add, pressureClosure, scale } from "../../src/closures/api.ts";
import { COLUMNS, ROWS, setResponse } from "../../src/closures/built-in/coherence-response.ts";
import { builtInClosures, builtInPressureClosures } from "../../src/closures/built-in/index.ts";
import { spreadPoint } from "../../src/closures/precision.ts";
import { pressuresOf } from "../../src/closures/pressure-batch.ts";
import { tensorsOf } from "../../src/closures/tensor-batch.ts";
import { gaussLegendre } from "../../src/numerics/quadrature.ts";
import { PARTS } from "../../src/physics/flavour.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";

const NONE = { trace: 0, x: 0, y: 0, z: 0 };
const gap = (a, b) => Math.max(...PARTS.map((part) => Math.abs(a[part] - b[part])));
const builtIn = (name) =>
  builtInPressureClosures.get(name) ?? { tensor: closureScheme(builtInClosures.get(name)).tensor };

/** Some are beyond what a distribution can have, and the first has no flux in its trace. */
const AXIAL = Array.from({ length: 60 }, (_, i) => {
  const [a, b, c, f, p, q, r] = spreadPoint(i).map((x) => 2 * x - 1);
  return {
    E: { trace: 1.1, x: a / 2, y: b / 2, z: c },
    F: { trace: i && f, x: p / 4, y: q / 4, z: r / 2 },
    antineutrino: i % 2 === 1,
  };
});
const alongZ = (state) => ({ ...state, F: [NONE, NONE, state.F] });

/** E, F and P of exp(Z . v) times a weight, by quadrature. */
function entropyMoments(Z, weigh) {
  const { nodes, weights } = gaussLegendre(40);
  const out = { E: 0, F: [0, 0, 0], P: [0, 1, 2].map(() => [0, 0, 0]) };
  for (const [k, node] of nodes.entries())
    for (let turn = 0; turn < 64; turn++) {
      const [mu, phi] = [2 * node - 1, (2 * Math.PI * turn) / 64];
      const v = [Math.sqrt(1 - mu * mu) * Math.cos(phi), Math.sqrt(1 - mu * mu) * Math.sin(phi), mu];
      const w = (weights[k] / 64) * Math.exp(Z[0] * v[0] + Z[1] * v[1] + Z[2] * v[2]) * weigh(v);
      out.E += w;
      for (let i = 0; i < 3; i++) {
        out.F[i] += w * v[i];
        for (let j = 0; j < 3; j++) out.P[i][j] += w * v[i] * v[j];
      }
    }
  return out;
}

describe("the built-in tensors", () => {
  test.each(["traced-entropy", "flavour-minerbo"])("%s has its own P_zz for fluxes along z", (name) => {
    const tensors = tensorsOf(builtIn(name), {}, AXIAL.map(alongZ));
    for (const [m, P] of pressuresOf(builtIn(name), {}, AXIAL).entries())
      expect(gap(tensors[m][2][2], P)).toBeLessThan(1e-13);
  });

  test.each([[[0, 0, 0]], [[1e-3, -2e-3, 0]], [[0.4, -0.7, 0.2]], [[-3, 2, 5]]])(
    "traced-entropy is exact for exp(Z . v) (a + b . v), at Z = %j",
    (Z) => {
      const trace = entropyMoments(Z, () => 1);
      const x = entropyMoments(Z, (v) => 0.1 + 0.3 * v[0] - 0.2 * v[1] + 0.1 * v[2]);
      const matrix = (of) => ({ ...NONE, trace: of(trace) / trace.E, x: of(x) / trace.E });
      const state = { E: matrix((own) => own.E), F: [0, 1, 2].map((i) => matrix((own) => own.F[i])) };
      const [P] = tensorsOf(builtIn("traced-entropy"), {}, [state]);
      for (let i = 0; i < 3; i++)
        for (let j = 0; j < 3; j++)
          expect(
            gap(
              P[i][j],
              matrix((own) => own.P[i][j]),
            ),
          ).toBeLessThan(1e-9);
    },
  );

  test("max-entropy has its own P_zz too, as far as its eight nodes on the axis are exact", () => {
    const gentle = AXIAL.map(({ E, F }) => ({
      E: { ...scale(0.6, E), trace: 1.1 },
      F: scale(0.4, F),
      antineutrino: false,
    }));
    const tensors = tensorsOf(builtIn("max-entropy"), {}, gentle.map(alongZ));
    for (const [m, P] of pressuresOf(builtIn("max-entropy"), {}, gentle).entries())
      expect(gap(tensors[m][2][2], P)).toBeLessThan(1e-6);
  });

  test.each([
    [[0.1, 0, -0.2], [0, 0.05, 0], 0.4],
    [[1, -2, 0.5], [-1.5, 0, 2], 1.5],
    [[0, 6, 8], [3, 0, 4], 3],
  ])("max-entropy's coherence is that of the logarithmic mean, for Z = %j and %j", (zA, zB, logRatio) => {
    const dot = (a, v) => a[0] * v[0] + a[1] * v[1] + a[2] * v[2];
    const flat = [0, 0, 0];
    const [a, b] = [entropyMoments(zA, () => Math.exp(logRatio)), entropyMoments(zB, () => 1)];
    const mean = (v) =>
      (Math.exp(logRatio + dot(zA, v)) - Math.exp(dot(zB, v))) / (logRatio + dot(zA, v) - dot(zB, v));
    const slope = [0.3, -0.5, 0.8];
    const offset = entropyMoments(flat, (v) => mean(v) * dot(slope, v)).E / entropyMoments(flat, mean).E;
    const coherence = entropyMoments(flat, (v) => mean(v) * (dot(slope, v) - offset));
    const response = new Float64Array(18);
    setResponse(response, a.E / b.E, Float64Array.from(zA), Float64Array.from(zB));
    for (const [e, i] of ROWS.entries())
      expect(Math.abs(dot(response.subarray(3 * e), coherence.F) - coherence.P[i][COLUMNS[e]])).toBeLessThan(
        1e-7 * Math.hypot(...coherence.F),
      );
  });

  test("a chi(f) has chi E along the trace's flux, and the rest shared across it", () => {
    const E = { trace: 2, x: 0.3, y: -0.2, z: 1 };
    const n = [2 / 7, -3 / 7, 6 / 7];
    const F = n.map((own, i) => ({ trace: own, x: 0.1 * i, y: 0, z: -0.2 }));
    const [P, atRest] = tensorsOf(builtIn("kershaw"), {}, [
      { E, F, antineutrino: false },
      { E, F: [NONE, NONE, NONE], antineutrino: false },
    ]);
    // f is 1/2, and so is chi.
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) {
        expect(gap(P[i][j], scale((Number(i === j) + n[i] * n[j]) / 4, E))).toBeLessThan(1e-15);
        expect(gap(atRest[i][j], scale(Number(i === j) / 3, E))).toBeLessThan(1e-15);
      }
  });

  test("flavour-minerbo gives each flavour the tensor of its own flux", () => {
    const [e, x] = [
      [0.3, 0, 0.1],
      [0, -0.2, 0.05],
    ];
    const diagonal = (ee, xx) => ({ ...NONE, trace: ee + xx, z: ee - xx });
    const alone = (number, flux) => ({
      E: diagonal(number, 0),
      F: flux.map((own) => diagonal(own, 0)),
      antineutrino: false,
    });
    const [ofE, ofX] = tensorsOf(builtIn("minerbo"), {}, [alone(0.6, e), alone(0.4, x)]);
    const both = { E: diagonal(0.6, 0.4), F: e.map((own, i) => diagonal(own, x[i])) };
    const [P] = tensorsOf(builtIn("flavour-minerbo"), {}, [both]);
    // Each flavour borrows 1e-4 of the trace.
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++)
        expect(gap(P[i][j], diagonal(ofE[i][j].trace, ofX[i][j].trace))).toBeLessThan(1e-4);
  });
});

describe("pressureClosure with flux vectors", () => {
  const entry = ({ E, F, partnerF }, i, j) => add(scale(i + 2 * j, E), add(F[i], scale(3, partnerF[j])));
  const pressure3d = (mode) => [0, 1, 2].map((i) => [0, 1, 2].map((j) => entry(mode, i, j)));
  const closure = pressureClosure({ name: "t", partner: true, pressure3d });

  test("passes each component to its place", () => {
    const [F, partnerF] = [0, 3].map((from) => AXIAL.slice(from, from + 3).map((own) => own.F));
    const state = { ...AXIAL[7], F, partnerF };
    expect(tensorsOf(closure, {}, [state])).toEqual([pressure3d(state)]);
  });

  test("derives the rule for the axis", () => {
    const { E, F } = AXIAL[5];
    const [P] = pressuresOf(closure, {}, [{ ...AXIAL[5], partnerE: E, partnerF: AXIAL[6].F }]);
    expect(P).toEqual(add(scale(6, E), add(F, scale(3, AXIAL[6].F))));
  });

  test("refuses two rules of one kind", () => {
    expect(() => pressureClosure({ name: "t", pressure3d, pressures3d() {} })).toThrow(
      /one of pressure3d and/,
    );
    expect(() => pressureClosure({ name: "t", pressure_3d: pressure3d })).toThrow(/spelt pressure3d/);
  });
});
