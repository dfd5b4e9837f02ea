import { describe, expect, test } from "vitest";
import { builtInMixingModels } from "../../src/closures/built-in/index.ts";
import { withDefaults } from "../../src/closures/closure.ts";
import { mixingModel } from "../../src/closures/forms/mixing-model.ts";
import { checkMixProperties } from "../../src/closures/mix-properties.ts";

const stateOf = (flavours, [e, fe], [bar, fbar], [x, fx] = [0, 0]) => {
  const rows = (own, ownBar, heavy) =>
    [own, ownBar].map((first) => [first, ...Array(flavours - 1).fill(heavy)]);
  return { N: rows(e, bar, x), F: rows(e * fe, bar * fbar, x * fx) };
};
const mix = (name, start) => {
  const model = builtInMixingModels.get(name);
  return model.rule([start], withDefaults(model.parameters))[0];
};
const faultsOf = (model) =>
  checkMixProperties(model, withDefaults(model.parameters)).flatMap(({ name, holds, kind }) =>
    holds ? [] : [kind === "limit" ? `${name}, slightly` : name],
  );

const MERGER = [
  [
    [1.42195, -0.13433],
    [1.91462, -0.34469],
    [0.49114, -0.53546],
  ],
  [
    [2.32936, -0.16354],
    [2.85279, -0.23385],
    [1.50268, -0.26795],
  ],
  [
    [2.88006, 0.00438],
    [3.74217, -0.13057],
    [0.48316, -0.12919],
  ],
];

// An independent prototype's values, to three decimals and from a coarser quadrature, in two flavours and in three.
test.each([
  ["box-like", [0.824, 0.765, 0.971, 0.962, 0.888, 0.85]],
  ["power-half", [0.79, 0.719, 0.967, 0.955, 0.863, 0.818]],
])("%s has the known late numbers at three points of a merger", (name, known) => {
  const ratios = MERGER.flatMap((point) =>
    [2, 3].map((count) => mix(name, stateOf(count, ...point)).N[0][0] / point[0][0]),
  );
  for (const [i, ratio] of ratios.entries()) expect(Math.abs(ratio - known[i])).toBeLessThan(1.5e-3);
});

test("equal and opposite beams reach equipartition", () => {
  for (const name of ["equipartition", "box-like", "power-half"])
    for (const count of [2, 3])
      for (const n of mix(name, stateOf(count, [1, 0.3], [1, -0.3])).N.flat())
        expect(n).toBeCloseTo(1 / count, 7);
});

test("equipartition stops where a species runs out", () => {
  expect(mix("equipartition", stateOf(3, [1, 0.8], [0.1, -0.8])).N).toEqual([
    [0.9, 0.05, 0.05],
    [0, 0.05, 0.05],
  ]);
});

test.each([...builtInMixingModels.keys()])("%s has every property", (name) => {
  expect(faultsOf(builtInMixingModels.get(name))).toEqual([]);
});

describe("verify names what is wrong with a model", () => {
  const sound = (start) => mix("box-like", start);
  const each = (rows, change) => rows.map((row, h) => row.map((value, k) => change(value, h, k, row)));
  const average = (rows) => each(rows, (_value, _h, _k, row) => row.reduce((a, b) => a + b) / row.length);
  const onlyIf = (condition) => (start) => (condition(start) ? sound(start) : start);
  const losing = (share) => (start) => ({ ...sound(start), F: each(sound(start).F, (f) => share * f) });
  test.each([
    [
      "full equipartition",
      ({ N, F }) => ({ N: average(N), F: average(F) }),
      ["lepton number", "stable states"],
    ],
    ["a lost flux", losing(0.9), ["total flux", "stable states"]],
    ["a flux lost in the last digits", losing(0.999), ["total flux, slightly", "stable states, slightly"]],
    ["a threshold in 1/cm3", onlyIf(({ N }) => N[0][0] + N[1][0] + N[0][1] + N[1][1] > 1e31), ["scaling"]],
    ["a preferred direction", onlyIf(({ F }) => F.flat().reduce((a, b) => a + b) > 0), ["mirror symmetry"]],
    ["a preferred helicity", onlyIf(({ N }) => N[0][0] + N[0][1] > N[1][0] + N[1][1]), ["helicity symmetry"]],
    ["NaN", ({ N, F }) => ({ N, F: each(F, () => Number.NaN) }), ["returns"]],
    ["no answer", () => undefined, ["returns"]],
    ["a wrong shape", ({ N }) => N, ["returns"]],
  ])("%s", (_, rule, faults) => {
    expect(faultsOf(mixingModel({ name: "mine", mix: rule }))).toEqual(faults);
  });

  test("too much conversion, and mixing into mu alone", () => {
    const scaled = (start, of) => {
      const late = sound(start);
      const [N, F] = ["N", "F"].map((key) =>
        each(start[key], (value, h, k, row) => value + of(k, row) * (late[key][h][k] - value)),
      );
      return { N, F };
    };
    const faults = (of) => faultsOf(mixingModel({ name: "mine", mix: (start) => scaled(start, of) }));
    expect(faults(() => 3)).toEqual(["positive densities", "flux factors"]);
    expect(faults((k, row) => (row.length === 2 ? 1 : [1, 2, 0][k]))).toContain("flavour symmetry");
  });

  test("a model for three flavours alone is tried on those", () => {
    expect(faultsOf(mixingModel({ name: "mine", mix: onlyThree }))).toEqual([]);
  });
});

function onlyThree(start) {
  return start.N[0].length === 3 ? mix("box-like", start) : undefined;
}
