import { deserialize, serialize } from "node:v8";
import { describe, expect, test } from "vitest";
import { pressureClosure, scalarClosure } from "../../src/closures/api.ts";
import { builtInClosures } from "../../src/closures/built-in/index.ts";
import { maxEntropy } from "../../src/closures/built-in/max-entropy.ts";
import { scalarFromBatch } from "../../src/closures/forms/scalar.ts";
import { failureOf as storedFailure } from "../../src/failure.ts";
import { SolveError } from "../../src/numerics/solve-error.ts";
import { add, PARTS, scale } from "../../src/physics/flavour.ts";
import { timeMean } from "../../src/testbeds/box/judging/metrics/means.ts";
import { anglesOf } from "../../src/testbeds/box/physics/lepton-number.ts";
import { buildBoxModel, CM_PER_NS } from "../../src/testbeds/box/physics/model.ts";
import { directionsOf } from "../../src/testbeds/box/physics/state.ts";
import { AxisEquations } from "../../src/testbeds/box/solving/moment/axis-equations.ts";
import { closureScheme, momentCount, multipoleScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { solveBoxMoments } from "../../src/testbeds/box/solving/moment/solve.ts";
import { solveBoxMultiAngle } from "../../src/testbeds/box/solving/multi-angle/solve.ts";
import { realizabilityViolation } from "../../src/testbeds/box/solving/realizability.ts";
import { plainMomentSlopes } from "../twins/box-moments.ts";
import { raySlopes, tiltedRays } from "../twins/box-rays.ts";
import { boxMetrics, gap, grid, mixed, until } from "./cases.ts";

const model = buildBoxModel(mixed);
const builtIn = (name) => closureScheme(builtInClosures.get(name));
const own = (pressure) => closureScheme(pressureClosure({ name: "own", pressure }));
const coarse = grid(32, 1e-4);

function kernelSlopes(scheme, numbers) {
  const equations = new AxisEquations(model, scheme, grid(numbers.length / 8 / momentCount(scheme)));
  const [state, out] = [equations.space.create(), equations.space.create()];
  state.set(numbers);
  equations.slope(0, state, out);
  return out;
}

function failureOf(scheme, settings = coarse) {
  try {
    solveBoxMoments(mixed, scheme, settings);
  } catch (error) {
    expect(error).toBeInstanceOf(SolveError);
    return storedFailure(error, ["time_ns"]);
  }
  throw new Error("the solve did not fail");
}

test("given the rays' own P, E and F change just as the rays' do", () => {
  const cells = 15;
  const rays = anglesOf(model, 6);
  const s = Array.from({ length: cells }, (_, c) =>
    Array.from(rays.v, (_, j) => ({ x: Math.sin(c * c + j), y: Math.cos(c + j * j), z: Math.sin(c * j) })),
  );
  const rho = tiltedRays(rays.content, s);
  const moment = (field, n) =>
    PARTS.map((part) =>
      field.flat().map((own) => rays.v.reduce((sum, v, j) => sum + v ** n * own[j][part], 0)),
    );
  const rule = (_, P) => {
    for (const [k, values] of moment(rho, 2).entries()) P[PARTS[k]].set(values);
  };
  const slopes = raySlopes(model.populations, directionsOf(6), 20 / cells, rho);
  const found = kernelSlopes({ kind: "pressure", rule }, [moment(rho, 0), moment(rho, 1)].flat(2));
  expect(gap(found, [moment(slopes, 0), moment(slopes, 1)].flat(2))).toBeLessThan(1e-14);
});

test.each([
  ["a pressure closure", own(({ E, F }) => add(scale(0.4, E), scale(F.z, F)))],
  ["five multipoles", multipoleScheme({ moments: 5 })],
])("the kernel is its readable twin for %s", (_, scheme) => {
  const state = Float64Array.from({ length: 8 * 11 * momentCount(scheme) }, (_, i) => Math.sin(i * i));
  expect(gap(kernelSlopes(scheme, state), plainMomentSlopes(model, scheme, state))).toBeLessThan(1e-14);
});

describe("multipoles", () => {
  const problem = { ...mixed, times: until(16, 17) };

  test("two of them are the closure chi = 1/3", () => {
    const third = closureScheme(scalarClosure({ name: "third", eddingtonFactor: () => 1 / 3 }));
    const [a, b] = [multipoleScheme({ moments: 2 }), third].map((scheme) =>
      solveBoxMoments(problem, scheme, coarse),
    );
    expect(gap(a.series.numberRatioNu, b.series.numberRatioNu)).toBeLessThan(1e-12);
  });

  test("converge on the rays, and conserve lepton number", () => {
    const rays = solveBoxMultiAngle(problem, { ...grid(32), angles: 32 });
    const solutions = [4, 8, 16].map((moments) =>
      solveBoxMoments(problem, multipoleScheme({ moments }), grid(32)),
    );
    const errors = solutions.map(({ series }) => gap(series.numberRatioNu, rays.series.numberRatioNu));
    expect(rays.series.numberRatioNu[16]).toBeLessThan(0.95);
    expect(errors[1]).toBeLessThan(errors[0] / 4);
    expect(errors[2]).toBeLessThan(errors[1] / 4);
    expect(boxMetrics(solutions[0]).lepton_number_drift).toBeLessThan(1e-13);
    // The rays' middle two directions lie either side of v = 0.
    expect(solutions[2].survival.nu[50]).toBeCloseTo((rays.survival.nu[15] + rays.survival.nu[16]) / 2, 2);
  });

  test("leave a start alone whose rays all point one way", () => {
    const rigid = {
      ...problem,
      seed: { kind: "gaussian", amplitude: 0.6, width_cm: 1e12 },
      times: until(5, 2),
    };
    const { series } = solveBoxMoments(rigid, multipoleScheme({ moments: 3, gamma: 20 }), grid(11, 1e-9));
    expect(series.numberRatioNu[1]).toBeCloseTo(1, 12);
    expect(series.phaseEP[1]).toBeCloseTo(series.phaseEP[0], 12);
  });

  test("come in whole numbers", () => {
    expect(() => multipoleScheme({ moments: 2.5 })).toThrow(/whole number/);
  });
});

test("a moment solve goes on from a checkpoint to the same bits", () => {
  const problem = { ...mixed, times: until(14, 8) };
  const saved = [];
  const onLeg = (checkpoint) => saved.push(serialize(checkpoint()));
  const whole = solveBoxMoments(problem, closureScheme(maxEntropy), coarse, { onLeg });
  expect(
    solveBoxMoments(problem, closureScheme(maxEntropy), coarse, { resume: deserialize(saved[11]) }),
  ).toEqual(whole);
});

describe("a closure", () => {
  test.each([
    ["two-moment", /reads bulbEddingtonFactor/],
    ["one-moment", /gives the flux factor/],
    ["phase-mixing", /gives E along a radius/],
  ])("of the bulb, %s, is not applicable", (name, reason) => {
    expect(failureOf(builtIn(name))).toMatchObject({
      cause: "not-applicable",
      message: expect.stringMatching(reason),
    });
  });

  test("in another language runs unchanged if it takes f alone", () => {
    const foreign = (key) => {
      const factors = (at, out) => out.set({ ...at }[key].map((f) => (1 + 2 * f * f) / 3));
      return closureScheme({ name: "foreign", ...scalarFromBatch(2, { readsFluxFactor: true, factors }) });
    };
    const [a, b] = [foreign("fluxFactor"), builtIn("kershaw")].map((each) =>
      solveBoxMoments(mixed, each, coarse),
    );
    expect(gap(a.series.numberRatioNu, b.series.numberRatioNu)).toBeLessThan(1e-12);
    expect(failureOf(foreign("bulbFluxFactor")).cause).toBe("not-applicable");
  });

  const late = (misbehave) => own(({ E }) => (Math.hypot(E.x, E.y) > 0.05 ? misbehave() : scale(1 / 3, E)));
  const fail = () => {
    throw new Error("too coherent");
  };
  test.each([
    ["throws", late(fail), /threw "too coherent"/],
    [
      "gives NaN",
      late(() => ({ trace: 1, x: 0, y: Number.NaN, z: 0 })),
      /gave NaN for P.y.* at E = \{ trace: 1,/,
    ],
    ["gives no matrix", late(() => 0.3), /returned 0.3 where a matrix/],
    ["blows up", own(({ E }) => scale(-1, E)), /blew up/],
  ])("that %s fails with the time", (_, scheme, message) => {
    const failure = failureOf(scheme);
    expect(failure).toMatchObject({ cause: "closure", message: expect.stringMatching(message) });
    expect(failure.time_ns * CM_PER_NS).toBeGreaterThan(1);
    expect(failure.time_ns * CM_PER_NS).toBeLessThan(20);
  });

  test("that empties a cell fails there", () => {
    const draining = own(({ E }) => ({ ...scale(1 / 3, E), trace: 20 * Math.hypot(E.x, E.y) }));
    expect(failureOf(draining)).toMatchObject({
      cause: "closure",
      message: expect.stringMatching(/below 0/),
    });
  });

  test("that leaves P unset, or whose chi is no number, fails at once", () => {
    expect(failureOf({ kind: "pressure", rule: () => {} })).toMatchObject({ cause: "closure", time_ns: 0 });
    const text = closureScheme(scalarClosure({ name: "text", eddingtonFactor: () => "third" }));
    expect(failureOf(text).message).toMatch(/returned third at f = /);
  });

  test("that writes over its input disturbs nothing", () => {
    const { rule } = builtIn("kershaw");
    const careless = (field, P) => {
      rule(field, P);
      field.E.x.fill(7);
      field.F.z.fill(7);
    };
    const [a, b] = [rule, careless].map((each) =>
      solveBoxMoments(mixed, { kind: "pressure", rule: each }, coarse),
    );
    expect(b).toEqual(a);
  });
});

test("moments are unrealizable by the most negative eigenvalue of what must be positive", () => {
  const field = (trace, x) => ({ trace: [trace], x: [x], y: [0], z: [0] });
  // A pure beam at v = 1/2, then too little pressure for its flux, then more coherence than number.
  expect(realizabilityViolation({ E: field(1, 1), F: field(0.5, 0.5), P: field(0.25, 0.25) }, 0)).toBe(0);
  expect(realizabilityViolation({ E: field(1, 1), F: field(0.5, 0.5), P: field(0.2, 0.2) }, 0)).toBeCloseTo(
    0.05,
    14,
  );
  expect(realizabilityViolation({ E: field(1, 1.2), F: field(0, 0), P: field(0, 0) }, 0)).toBeCloseTo(
    0.1,
    14,
  );
});

test("a mean over time does not need its ends to be samples", () => {
  expect(timeMean([0, 1, 2], [0, 2, 0], 0.5, 2)).toBeCloseTo(1.75 / 1.5, 14);
});
