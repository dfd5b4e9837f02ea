import { deserialize, serialize } from "node:v8";
import { describe, expect, test } from "vitest";
import { builtInClosures } from "../../src/closures/built-in/index.ts";
import { failureOf as storedFailure } from "../../src/failure.ts";
import { buildBoxModel, CM_PER_NS } from "../../src/testbeds/box/physics/model.ts";
import { onAxis } from "../../src/testbeds/box/physics/sphere.ts";
import { closureScheme, multipoleScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { MomentEvolution, solveBoxMoments } from "../../src/testbeds/box/solving/moment/solve.ts";
import { TensorEquations } from "../../src/testbeds/box/solving/moment/tensor-equations.ts";
import { plainTensorSlopes } from "../twins/box-moments.ts";
import { boxMetrics, entropic, gap, grid, linear, mixed, until } from "./cases.ts";
import { leaningTensor, onSphere, skewed, tensorScheme, turned } from "./tensor-cases.ts";

const minerbo = closureScheme(builtInClosures.get("minerbo"));
const coarse = grid(24, 1e-4);
const SMOOTH = ["numberRatioNu", "numberRatioNubar", "fluxNu", "fluxNubar", "coherence"];
const seriesGap = (a, b) => Math.max(...SMOOTH.map((name) => gap(a.series[name], b.series[name])));

test("the tensor kernel is its readable twin, even for a P that is not symmetric", () => {
  const model = buildBoxModel(skewed());
  const scheme = tensorScheme(({ E, F }, i, j, part, m) => E[part][m] / (1 + j) + F[i][part][m] * F[j].z[m]);
  const equations = new TensorEquations(model, scheme, grid(11));
  const [state, out] = [equations.space.create(), equations.space.create()];
  state.set(state.map((_, i) => Math.sin(i * i)));
  equations.slope(0, state, out);
  expect(gap(out, plainTensorSlopes(model, scheme, state))).toBeLessThan(1e-14);
});

test("a state that is symmetric about the box evolves as on the axis", () => {
  const shapes = { nue: [1, entropic([0, 0, 0.3])], nuebar: [0.9, linear([0, 0, -0.3])] };
  const problem = onSphere({ ...mixed, times: until(16, 9) }, shapes, [0, 0, 1]);
  const [sphere, axis] = [problem, onAxis(problem)].map((each) => solveBoxMoments(each, minerbo, coarse));
  expect(Math.min(...axis.series.numberRatioNu)).toBeLessThan(0.9);
  expect(seriesGap(sphere, axis)).toBeLessThan(1e-11);
  // Backwards there are too few neutrinos for a survival.
  expect(gap(sphere.survival.nu.slice(30), axis.survival.nu.slice(30))).toBeLessThan(1e-11);
});

test("Minerbo's wave in Emu's 90Degree test grows as Richers's matrix says", () => {
  const emu = (f) => ({ number_density_cm3: 4.89e32, angular: linear(0), sphere: linear(f) });
  const problem = {
    box: { length_cm: (2 * Math.PI) / (2.01 * Math.SQRT2), direction: [0, -1, 1] },
    times: { end_ns: 0.4, samples: 3 },
    species: { nue: emu([0, 0, 1 / 3]), nuebar: emu([0, 1 / 3, 0]) },
    seed: { kind: "gaussian", amplitude: 1e-8, width_cm: 0.3 },
    onset_threshold: 0.01,
  };
  const { waves } = solveBoxMoments(problem, minerbo, grid(16));
  expect(Math.abs(waves.growthRatePerS[0] / 50.09e9 - 1)).toBeLessThan(2e-3);
});

test("a rotated state in a rotated box evolves alike, and conserves lepton number", () => {
  const [plain, rotated] = [skewed(), skewed(turned)].map((problem) =>
    solveBoxMoments(problem, leaningTensor, grid(16, 1e-7)),
  );
  expect(Math.min(...plain.series.numberRatioNu)).toBeLessThan(0.9);
  // The error of a step is the largest of its components, so the two take different steps.
  expect(seriesGap(plain, rotated)).toBeLessThan(1e-6);
  expect(gap(plain.series.realizabilityViolation, rotated.series.realizabilityViolation)).toBeLessThan(1e-6);
  expect(boxMetrics(plain).lepton_number_drift).toBeLessThan(1e-13);
});

test("each helicity keeps its number and its whole flux vector, while the traces move", () => {
  const evolution = new MomentEvolution(buildBoxModel(skewed()), leaningTensor, grid(16));
  const traces = () => {
    const { E, tensors } = evolution.moments(0);
    return [E, ...tensors().F].map(({ trace }) => Array.from(trace));
  };
  const sums = (rows) =>
    rows.flatMap((row) => [0, 1].map((h) => row.reduce((s, a, m) => s + a * (m % 2 === h), 0)));
  const before = traces();
  for (let step = 0; step < 80; step++) {
    evolution.attempt(0, 0.2);
    evolution.accept();
  }
  expect(gap(traces().flat(), before.flat())).toBeGreaterThan(1e-3);
  expect(gap(sums(traces()), sums(before))).toBeLessThan(1e-12);
});

test.each([
  ["a closure", { ...minerbo, tensor: undefined }],
  ["multipole", multipoleScheme({ moments: 4 })],
])("%s that knows only z evolves the projection", (_, scheme) => {
  expect(solveBoxMoments(skewed(), scheme, coarse)).toEqual(
    solveBoxMoments(onAxis(skewed()), scheme, coarse),
  );
});

test("a tensor solve goes on from a checkpoint to the same bits", () => {
  const saved = [];
  const settings = { ...coarse, table: { times: 5, cells: 4, stride: 1 } };
  const onLeg = (checkpoint) => saved.push(serialize(checkpoint()));
  const whole = solveBoxMoments(skewed(), minerbo, settings, { onLeg });
  expect(solveBoxMoments(skewed(), minerbo, settings, { resume: deserialize(saved[11]) })).toEqual(whole);
});

describe("a tensor closure", () => {
  const third = ({ E }, i, j, part, m) => ((i === j) * E[part][m]) / 3;
  const coherence = ({ E }, m) => Math.hypot(E.x[m], E.y[m]);
  const errorOf = (entry) => {
    try {
      solveBoxMoments(skewed(), tensorScheme(entry), coarse);
    } catch (error) {
      return error;
    }
    throw new Error("the solve did not fail");
  };

  test.each([
    [
      "gives NaN",
      (field, i, j, part, m) =>
        i + j === 1 && coherence(field, m) > 0.05 ? Number.NaN : third(field, i, j, part, m),
      /gave NaN for P_xy.* F_y = \{ trace: /,
    ],
    ["blows up", (...at) => -3 * third(...at), /blew up/],
    [
      "empties a cell",
      (field, i, j, part, m) =>
        part === "trace" ? 20 * (i === j) * coherence(field, m) : third(field, i, j, part, m),
      /below 0/,
    ],
  ])("that %s fails with the time", (_, entry, message) => {
    const failure = storedFailure(errorOf(entry), ["time_ns"]);
    expect(failure).toMatchObject({ cause: "closure", message: expect.stringMatching(message) });
    expect(failure.time_ns * CM_PER_NS).toBeGreaterThan(1);
  });

  test("that fails leaves its last tensors, and its signal speeds along the box", () => {
    // With P_ij = -delta_ij E, every part has the speeds +-i, and two of 0 across the box.
    const { lastState } = errorOf((...at) => -3 * third(...at)).partial.evolution;
    const { moments, sphere, speeds } = deserialize(serialize(lastState));
    expect(
      gap(
        sphere.P[1][1].x,
        moments.E.x.map((x) => -x),
      ),
    ).toBeLessThan(1e-13);
    expect(Math.min(...sphere.violations)).toBeGreaterThanOrEqual(2);
    expect(new Set(speeds.map(({ zCm }) => zCm)).size).toBe(coarse.cells);
    const distinct = new Set(
      speeds.map(({ re, im }) => `${Math.abs(re).toFixed(5)} ${Math.abs(im).toFixed(5)}`),
    );
    expect([...distinct].sort()).toEqual(["0.00000 0.00000", "0.00000 1.00000"]);
  });
});
