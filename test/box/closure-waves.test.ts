// A closure's linear theory on the sphere. slow/closure-waves.test.ts holds its search to brute force.

import { describe, expect, test } from "vitest";
import { LIGHT_SPEED_CM_S } from "../../src/physics/constants.ts";
import { add3, dot3, length3, scale3, unit3 } from "../../src/physics/space.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { onAxis } from "../../src/testbeds/box/physics/sphere.ts";
import { bandsOf } from "../../src/testbeds/box/solving/stability/bands.ts";
import { closureStability } from "../../src/testbeds/box/solving/stability/closure.ts";
import { closureTheory } from "../../src/testbeds/box/solving/stability/closure-theory.ts";
import { checkSpeeds } from "../../src/testbeds/box/solving/stability/speed-property.ts";
import { builtIn, inSingle, problemOf, STANDARD, sharedShape, sphereGrowth } from "./closure-waves.ts";
import { beam } from "./sphere-states.mjs";
import { skewed, tensorScheme, turned } from "./tensor-cases.ts";

const minerbo = builtIn("minerbo");
const perNs = ({ fastest }) => 1e-9 * fastest.growthRatePerS;
const apart = (a, b) => length3(add3(a, b, -1));
const uncrossed = problemOf({ nue: beam(1, [0.1, 0.2, 0.3]), nuebar: beam(0.4, [0.2, 0.1, 0.35]) });

describe("Minerbo's waves are those of Richers's matrix", () => {
  test.each([
    ["fiducial", 70.36, [0, 0, 3.82], 0, "stable"],
    ["ninety", 50.09, [0, -2.01, 2.01], 44.04, "persistent"],
    ["twoThirds", 15.71, [0, 0, 1.49], 32.24, "persistent"],
    ["nsm1", 73.72, [0.19, 0.1, 5.68], 95.5, "persistent"],
    ["nsm3", 25.29, [0, 0.01, 6.64], 192.1, "persistent"],
  ])("%s", (name, longRate, k, shortRate, shortWaves) => {
    const theory = closureTheory(STANDARD[name], minerbo);
    const { long, short } = bandsOf(theory, 3 * length3(k), 0);
    expect(Math.abs(1e-9 * long.ratePerS - longRate)).toBeLessThan(0.006);
    expect(apart(long.wave.wavevectorPerCm, k)).toBeLessThan(0.01);
    expect(Math.abs(1e-9 * short.ratePerS - shortRate)).toBeLessThanOrEqual(1e-4 * shortRate);
    expect(theory).toMatchObject({ shortWaves, hyperbolic: true, causal: true, smooth: true });
  });

  test("nsm2 has no growth at the true wave", () => {
    expect(sphereGrowth(buildBoxModel(STANDARD.nsm2), minerbo)([0.043, -0.086, 4.03])).toBe(0);
    expect(perNs(closureTheory(STANDARD.nsm2, minerbo))).toBeCloseTo(82.33, 2);
  });

  test("90Degree has no short wave along its lepton flux", () => {
    const line = closureTheory(STANDARD.ninety, minerbo, undefined, unit3([0, -1, 1]));
    expect(line.sphere).toBeUndefined();
    expect([line.shortWaves, bandsOf(line, 6, 0).short.ratePerS]).toEqual(["stable", 0]);
    expect(line.fastest.kPerCm).toBeCloseTo(2.013 * Math.SQRT2, 2);
  });
});

describe.each(["kershaw", "traced-entropy"])("%s", (name) => {
  const scheme = builtIn(name);

  test("gives the rotated answer in a rotated state", () => {
    const [own, other] = [skewed(), skewed(turned)].map((problem) => closureTheory(problem, scheme));
    const [k, otherK] = [own, other].map(({ sphere }) => sphere.peaks[0].wavevectorPerCm);
    expect(perNs(other) / perNs(own)).toBeCloseTo(1, 6);
    expect(apart(turned(k), otherK)).toBeLessThan(1e-3 * length3(k));
    expect(other.topSpeed).toBeCloseTo(own.topSpeed, 5);
  });

  test("has the axis's waves in a state that is symmetric about it, or faster ones", () => {
    const problem = problemOf({
      nue: beam(1, [0, 0, 0.2]),
      nuebar: beam(0.9, [0, 0, 0.5]),
      nux: beam(0.3, [0, 0, 0.6]),
    });
    const { fastest } = closureStability(onAxis(problem), scheme);
    const there = sphereGrowth(buildBoxModel(problem), scheme)([0, 0, fastest.kPerCm]);
    expect((LIGHT_SPEED_CM_S * there) / fastest.growthRatePerS).toBeCloseTo(1, 6);
    expect(closureTheory(problem, scheme).fastest.growthRatePerS).toBeGreaterThan(
      (1 - 1e-6) * fastest.growthRatePerS,
    );
  });
});

test("a closure that knows only z gets the projection", () => {
  const scheme = builtIn("shared-beams");
  expect(closureTheory(STANDARD.nsm1, scheme)).toEqual(closureStability(onAxis(STANDARD.nsm1), scheme));
});

describe.each([
  ["double", (scheme) => scheme],
  ["single", inSingle],
])("equal speeds in %s precision", (_, rounded) => {
  test("make nothing grow without a crossing", () => {
    const theory = closureTheory(uncrossed, rounded(sharedShape(uncrossed, 1)));
    expect(theory).toMatchObject({
      shortWaves: "stable",
      hyperbolic: true,
      sphere: { peaks: [] },
      octaves: [],
    });
  });

  // Pencils at v = +-2/3, each with a potential g of a quarter of the total, grow at (1 + 4/9) g on a whole plane of k.
  test("do not make two pencils ill-posed, nor hide that their growth never dies away", () => {
    const theory = closureTheory(STANDARD.fiducial, rounded(sharedShape(STANDARD.fiducial, 0)));
    const rate = ((13 / 18) * LIGHT_SPEED_CM_S * buildBoxModel(STANDARD.fiducial).totalPotentialPerCm) / 2;
    expect(theory).toMatchObject({ shortWaves: "persistent", hyperbolic: true });
    expect(theory.fastest.growthRatePerS / rate).toBeCloseTo(1, 2);
  });
});

test("a noisy closure's rate is within its error bar", () => {
  const [own, exact] = [inSingle(minerbo), minerbo].map((scheme) => closureTheory(STANDARD.nsm1, scheme));
  expect(own.shortWaves).toBe("persistent");
  expect(Math.abs(own.fastest.growthRatePerS - exact.fastest.growthRatePerS)).toBeLessThan(own.roundingPerS);
  expect(own.roundingPerS).toBeLessThan(1e-3 * exact.fastest.growthRatePerS);
});

test("a closure that does not respect the phase has both signs of k, and one with a kink is marked", () => {
  const skew = tensorScheme(
    ({ E }, i, j, part, m) => ((i === j) * E[part][m] * (part === "x" ? 1 + 1e-6 : 1)) / 3,
  );
  const plain = tensorScheme(({ E }, i, j, part, m) => ((i === j) * E[part][m]) / 3);
  const [own, exact] = [skew, plain].map((scheme) => closureTheory(STANDARD.fiducial, scheme));
  const [{ wavevectorPerCm: k, growthRatePerS: rate }] = exact.sphere.peaks;
  expect(own.fastest.growthRatePerS / rate).toBeCloseTo(1, 4);
  expect(
    (LIGHT_SPEED_CM_S * sphereGrowth(buildBoxModel(STANDARD.fiducial), skew)(scale3(-1, k))) / rate,
  ).toBeCloseTo(1, 4);
  const kinked = tensorScheme(
    ({ E, F }, i, j, part, m) => ((i === j) * E[part][m] * (F[0].x[m] && "xy".includes(part) ? 1.1 : 1)) / 3,
  );
  expect([exact.smooth, closureTheory(STANDARD.fiducial, kinked).smooth]).toEqual([true, false]);
});

describe("P = (I/3 - b u u) E has the speeds +-sqrt(1/3 - b (n . u)^2) along n", () => {
  const u = unit3([2, -1, 0.2]);
  const squeezed = (b, parts) => ({
    ...tensorScheme(
      ({ E }, i, j, part, m) => ((i === j) / 3 - b * parts.includes(part) * u[i] * u[j]) * E[part][m],
    ),
    rule: ({ E }, P) => {
      for (const part of ["trace", "x", "y", "z"]) P[part].set(E[part].map((value) => value / 3));
    },
  });

  test.each([
    [["trace"], "traces", false],
    [["z"], "diagonal", false],
    [["x", "y"], "off-diagonals", true],
  ])("which are complex near u alone, in %j", (parts, name, isUnbounded) => {
    const { complexSpeed, shortWaves } = closureTheory(STANDARD.nsm1, squeezed(1 / 3 + 0.04, parts));
    expect(complexSpeed).toMatchObject({ parts: [name], im: expect.closeTo(0.2, 3) });
    expect(Math.abs(dot3(complexSpeed.direction, u))).toBeCloseTo(1, 3);
    expect(shortWaves === "unbounded").toBe(isUnbounded);
  });

  test("which pass c near u alone", () => {
    expect(closureTheory(STANDARD.nsm1, squeezed(1 / 3 - 1.21, ["z"]))).toMatchObject({
      causal: false,
      topSpeed: expect.closeTo(1.1, 3),
    });
  });

  test("and verify names the direction", () => {
    const check = (starts) => checkSpeeds({ starts }, squeezed(0.5, ["trace"]), () => {})[0];
    expect(check([{ id: "mine", species: uncrossed.species }])).toMatchObject({
      kind: "defect",
      counter_example: expect.stringMatching(
        /^the traces .* 0\.408i c, along \((0\.89, -0\.4|-0\.89, 0\.4).*\), in mine$/,
      ),
    });
    expect(check([])).toMatchObject({ kind: "limit", scope: "in 48 of 48 test states on the sphere" });
  });
});
