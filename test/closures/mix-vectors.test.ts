import { describe, expect, test } from "vitest";
import { answersAlike, CallSample } from "../../src/closures/call-sample.ts";
import { mixForm } from "../../src/closures/forms/mix.ts";
import { mixingModel } from "../../src/closures/forms/mixing-model.ts";
import { describedBy } from "../../src/closures/inspect.ts";
import { mixBehaviour } from "../../src/closures/mix-behaviour.ts";
import { emptyFlavourAdvice, faultOf } from "../../src/closures/mix-faults.ts";
import { checkMixProperties, nonLocalMixing } from "../../src/closures/mix-properties.ts";
import { asVectors, withRows } from "../../src/closures/mix-states.ts";
import { isClearlyStable, madeUp, vectorStateAt } from "../../src/closures/mix-test-states.ts";
import { cross3, dot3 } from "../../src/physics/space.ts";

const sum = (values) => values.reduce((total, value) => total + value);
const length = (vector) => Math.hypot(...vector);
const modelOf = (mix3d, declared = {}) => mixingModel({ name: "mine", mix3d, ...declared });
const faultsOf = (...given) =>
  checkMixProperties(modelOf(...given), {}).flatMap(({ name, holds, kind }) =>
    holds ? [] : [kind === "limit" ? `${name}, a limit` : name],
  );

/** The lepton number of e less that of the heavy flavours' mean, from two rows. */
const lepton = (rows) =>
  sum(rows.map((row, h) => (h ? -1 : 1) * (row[0] - sum(row.slice(1)) / (row.length - 1))));

/**
 * A rule with every property. A lepton flux that exceeds the lepton number needs a crossing, and where it does the fluxes
 * move towards their mean, by as much as their densities allow. `size` is how it measures that flux.
 */
function measuring(size, start) {
  const flux = [0, 1, 2].map((i) => lepton(start.F.map((row) => row.map((F) => F[i]))));
  const excess = Math.max(0, size(flux) - Math.abs(lepton(start.N)));
  const share = excess / sum(start.N.flat());
  const F = start.F.map((row, h) =>
    row.map((own, k) =>
      own.map(
        (part, i) => part + share * ((start.N[h][k] * sum(row.map((F) => F[i]))) / sum(start.N[h]) - part),
      ),
    ),
  );
  return { N: start.N, F, rate: 1e-22 * excess };
}
const sound = (start) => measuring(length, start);
const withRate = (rateOf) => (start) => ({ ...sound(start), rate: rateOf(sound(start).rate, start) });
const evened = (start) => withRows(start, (row) => row.map(() => sum(row) / row.length));

const volumeOf = ({ F }) => dot3(F[0][0], cross3(F[1][0], F[0][1]));

test("the test states on the sphere include stable ones, crossed ones and ones with no mirror plane", () => {
  const states = madeUp(vectorStateAt, 3);
  expect(states.filter(isClearlyStable).length).toBeGreaterThanOrEqual(8);
  expect(states.filter((state) => sound(state).rate > 0).length).toBeGreaterThanOrEqual(4);
  expect(Math.max(...states.map(volumeOf))).toBeGreaterThan(1e-3 * 1e33 ** 3);
});

describe("verify names what is wrong with a model of flux vectors", () => {
  const chiral = (start) => {
    return volumeOf(start) > 0 ? sound(start) : { ...start, rate: 0 };
  };
  test.each([
    ["nothing", sound, []],
    [
      "z alone",
      (start) => measuring((flux) => Math.abs(flux[2]), start),
      ["rotation symmetry", "rate symmetry"],
    ],
    [
      "a length that is off by 1% along x",
      (start) => measuring(([x, y, z]) => length([0.99 * x, y, z]), start),
      ["rotation symmetry, a limit", "rate symmetry, a limit"],
    ],
    ["a negative rate", withRate((rate) => -rate), ["positive rate"]],
    ["a rate that is NaN", withRate(() => Number.NaN), ["returns"]],
    [
      "a rate of normalised densities",
      withRate((rate, { N }) => rate * Math.sqrt(1e33 / sum(N.flat()))),
      ["rate scaling"],
    ],
    ["a prescribed rate", withRate((rate) => (rate ? 1e7 : 0)), ["rate scaling, a limit"]],
    ["a rate without a crossing", withRate((_, { N }) => 1e-22 * sum(N.flat())), ["stable rate"]],
    [
      "a rate from neutrinos alone",
      withRate((rate, { N }) => (rate * sum(N[0])) / sum(N.flat())),
      ["rate symmetry"],
    ],
  ])("%s", (_, rule, faults) => {
    expect(faultsOf(rule)).toEqual(faults);
  });

  test("a preferred hand", () => {
    expect(faultsOf(chiral)).toEqual(expect.arrayContaining(["mirror symmetry", "rotation symmetry"]));
  });

  test("a rate that depends on the other states in the call", () => {
    const model = modelOf(sound);
    const vectors = (states) => model.vectors(states, {}).map((late) => ({ ...late, rate: states.length }));
    expect(nonLocalMixing(model, {})).toBeUndefined();
    expect(nonLocalMixing({ ...model, vectors }, {})).toMatch(/alone and among others.*largest rate/);
  });
});

test("a rule that declares that it mixes everywhere is excused that, and nothing else", () => {
  const rule = (start) => ({ ...evened(start), rate: 1e-22 * sum(start.N.flat()) });
  expect(faultsOf(rule)).toEqual(["lepton number", "stable states", "stable rate"]);
  expect(faultsOf(rule, { everywhere: true })).toEqual(["lepton number"]);
  expect(describedBy(modelOf(rule, { everywhere: true }))).toMatchObject({ vectors: true, everywhere: true });
  expect(() => modelOf(rule, { everywhere: "no" })).toThrow("everywhere must be true or false");
});

test("a rule for four species gets mu and tau summed, and has no answer for two flavours", () => {
  const seen = [];
  const swap = (start) => seen.push(start) && { ...withRows(start, (row) => row.toReversed()), rate: 5 };
  const model = modelOf(swap, { fourSpecies: true });
  const start = {
    N: [
      [8, 1, 2],
      [6, 3, 1],
    ],
    F: [
      [4, 1, 0],
      [2, -1, -1],
    ],
  };
  expect(model.rule([start], {})).toEqual([
    {
      N: [
        [3, 4, 4],
        [4, 3, 3],
      ],
      F: [
        [1, 2, 2],
        [-2, 1, 1],
      ],
      rate: 5,
    },
  ]);
  expect(seen).toEqual([
    asVectors({
      N: [
        [8, 3],
        [6, 4],
      ],
      F: [
        [4, 1],
        [2, -2],
      ],
    }),
  ]);
  expect(model.vectors(madeUp(vectorStateAt, 2, 2), {})).toEqual([undefined, undefined]);
});

describe("a model that cannot take an empty flavour", () => {
  const dividing = (rule) => (start) => ({
    ...rule(start),
    N: rule(start).N.map((row) => row.map((n, k) => n * (start.N[0][k] / start.N[0][k]))),
  });
  const refusing = (start) => {
    if (!start.N[0][0]) throw new Error("no electron neutrinos");
    return sound(start);
  };
  test("is told so, and has its other properties tested", () => {
    expect(faultsOf(dividing(sound))).toEqual(["empty flavours, a limit"]);
    expect(faultsOf(refusing)).toEqual(["empty flavours, a limit"]);
    expect(faultsOf(dividing(evened))).toEqual(["empty flavours, a limit", "lepton number", "stable states"]);
  });
  test("is told so in a run, unless it fails for another reason too", () => {
    const [empty, full] = madeUp(vectorStateAt, 3, 2);
    const adviceFor = (start, rule) =>
      emptyFlavourAdvice(start, (states) => modelOf(rule).vectors(states, {}));
    expect(faultOf(dividing(sound)(empty))).toBe("returned NaN");
    expect(adviceFor(empty, dividing(sound))).toContain("cannot take an empty flavour");
    expect(
      adviceFor(
        empty,
        withRate(() => -1),
      ),
    ).toBeUndefined();
    expect(adviceFor(full, dividing(sound))).toBeUndefined();
  });
});

test("a change in the rate alone, or off the axis alone, is noticed by the cache and by a baseline", () => {
  const [model, sample] = [modelOf(sound), new CallSample()];
  mixForm.rule.recording(model, sample).vectors(madeUp(vectorStateAt, 2), {});
  expect(answersAlike(sample.calls, model, {}, () => {})).toBe(true);
  for (const rule of [
    withRate((rate) => rate * (1 + 1e-6)),
    (start) => measuring(([x, y, z]) => length([2 * x, y, z]), start),
  ]) {
    expect(answersAlike(sample.calls, modelOf(rule), {}, () => {})).toBe(false);
    expect(mixBehaviour(modelOf(rule))).not.toBe(mixBehaviour(model));
  }
});

test("a function under the other's name is told its own", () => {
  const halved = ({ N, F }) => ({ N, F: F.map((row) => row.map((flux) => flux / 2)) });
  expect(() => mixBehaviour(mixingModel({ name: "mine", mix: sound }))).toThrow("Name it mix3d");
  expect(() => mixBehaviour(modelOf(halved))).toThrow("Name it mix,");
  expect(() => mixingModel({ name: "mine", mix_3d: sound })).toThrow("spelt mix3d");
});
