import { describe, expect, test } from "vitest";
import { add, fieldClosure, quantumClosure, scalarClosure, scale } from "../../src/closures/api.ts";
import { builtInClosures } from "../../src/closures/built-in/index.ts";
import { withDefaults } from "../../src/closures/closure.ts";
import { largest } from "../../src/numerics/series.ts";
import { mapClosure, summarizeMap } from "../../src/testbeds/bulb/closures/closure-map.ts";
import { invert, outwardBranch } from "../../src/testbeds/bulb/closures/flux-factor.ts";
import { checkProperties } from "../../src/testbeds/bulb/closures/properties.ts";
import { multiAngle, small } from "../cases.ts";

const chiOf = (name) => (fluxFactor) => builtInClosures.get(name).rule({ fluxFactor }, {});
const failing = (closure) =>
  Object.fromEntries(
    checkProperties(closure, withDefaults(closure.parameters)).flatMap(({ name, holds, counter_example }) =>
      holds ? [] : [[name, counter_example]],
    ),
  );

test.each([
  ["kershaw", 0.5],
  ["wilson", 0.416667],
  ["levermore", 0.464816],
  ["minerbo", 0.441667],
  ["janka-1", 0.429196],
  ["janka-2", 0.473799],
  ["max-packing", 0.333333],
])("%s has its known chi at f = 1/2, and the diffusion and free-streaming limits", (name, half) => {
  expect([0, 0.5, 1].map(chiOf(name))).toEqual([1 / 3, half, 1].map((value) => expect.closeTo(value, 6)));
});

test("P/F is inverted on the branch that leads to free streaming", () => {
  const ratio = (f) => chiOf("levermore")(f) / f;
  const branch = outwardBranch(ratio);
  expect(branch.from).toBeCloseTo(0.4 * Math.sqrt(3), 6);
  for (const f of [0.7, 0.85, 0.999999]) expect(invert(ratio, ratio(f), branch, 0.1)).toBeCloseTo(f, 12);
});

describe("properties", () => {
  test.each([...builtInClosures.keys()].filter((name) => /moment|mixing|packing/.test(name)))(
    "%s has them all",
    (name) => {
      expect(failing(builtInClosures.get(name))).toEqual({});
    },
  );

  test.each(["kershaw", "levermore", "minerbo", "wilson"])(
    "%s is not exact for the bulb, and has the rest",
    (name) => {
      expect(Object.keys(failing(builtInClosures.get(name)))).toEqual(["unoscillated bulb"]);
    },
  );

  test.each([
    ["janka-1", 0.854],
    ["janka-2", 0.929],
  ])("%s breaks chi >= f^2 just above f = %f", (name, threshold) => {
    const f = Number(/f = ([\d.]+) has chi/.exec(failing(builtInClosures.get(name)).realizability)[1]);
    expect(f - threshold).toBeGreaterThan(-0.0005);
    expect(f - threshold).toBeLessThan(0.003);
  });

  test("a closure that singles out the flavour basis fails covariance alone", () => {
    const biased = quantumClosure({
      name: "biased",
      energyDensity({ F, P, bulbFluxFactor: f, bulbEddingtonFactor: chi }) {
        const E = scale(1 / f, F);
        return { ...E, y: E.y + add(P, scale(-chi / f, F)).y };
      },
    });
    expect(failing(biased)).toEqual({
      covariance: expect.stringMatching(/after the flavour rotation .* at r = 15 km/),
    });
  });

  test("a constant factor fails free streaming, and one above 1 realizability", () => {
    expect(failing(scalarClosure({ name: "diffusion", eddingtonFactor: () => 1 / 3 }))).toHaveProperty(
      "free streaming",
    );
    expect(failing(scalarClosure({ name: "fast", fluxFactor: () => 1.2 })).realizability).toMatch(
      /f = 1.2 is outside/,
    );
  });
});

test.each([
  [() => scalarClosure({ name: "x" }), /exactly one of/],
  [() => scalarClosure({ name: "x", fluxFactor: 0.5 }), /must be a function/],
  [() => scalarClosure({ name: "", fluxFactor: () => 1 }), /needs a name/],
  [() => scalarClosure({ name: "x", fluxFactor: () => 1, params: {} }), /no key "params"/],
  [() => fieldClosure({ name: "x", moments: 3, energyDensity() {} }), /1 or 2/],
  [
    () => fieldClosure({ name: "x", parameters: { a: { default: 2, max: 1 } }, energyDensity() {} }),
    /at most 1/,
  ],
])("a malformed closure is refused when it is defined: %#", (define, message) => {
  expect(define).toThrow(message);
});

test("on the reference's own moments, a known error in size and phase is what the map shows", () => {
  const { solution } = multiAngle(small, 100);
  const paper = builtInClosures.get("two-moment");
  const [cos, sin] = [Math.cos(0.2), Math.sin(0.2)];
  const skewed = quantumClosure({
    name: "skewed",
    energyDensity({ P, bulbEddingtonFactor: chi }) {
      const E = scale(1.1 / chi, P);
      return { ...E, x: cos * E.x + sin * E.y, y: cos * E.y - sin * E.x };
    },
  });
  const [plain, off] = [paper, skewed].map((closure) => mapClosure(small, solution, closure, {}));
  // At the start the moments are the bulb's, for which the paper's closure is exact but for the binning.
  expect(largest(plain.size.slice(0, 28).map(Math.abs))).toBeLessThan(1e-4);
  const at = 50 * 28 + 3;
  expect((1 + off.size[at]) / (1 + plain.size[at])).toBeCloseTo(1.1, 12);
  expect(off.phase[at] - plain.phase[at]).toBeCloseTo(0.2, 12);
  expect(summarizeMap(small, solution.snapshotKm, off).breaks_at_km).toBe(11);
});
