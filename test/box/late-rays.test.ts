// What makes a late state on the sphere cheap: single precision and crowded directions. Each is held to the plain rays.

import { deserialize, serialize } from "node:v8";
import { expect, test } from "vitest";
import { dot3, unit3 } from "../../src/physics/space.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { sidesOf } from "../../src/testbeds/box/physics/sphere-sides.ts";
import { sphereDirectionsOf } from "../../src/testbeds/box/physics/state.ts";
import { aberrated } from "../../src/testbeds/box/solving/multi-angle/crowding.ts";
import { raysOf } from "../../src/testbeds/box/solving/multi-angle/rays.ts";
import { solveBoxMultiAngle } from "../../src/testbeds/box/solving/multi-angle/solve.ts";
import { FLUX_PARTS } from "../../src/testbeds/box/solving/solution.ts";
import { gap, grid, until } from "./cases.ts";
import { along, BY_SYMMETRY, lobe } from "./sphere-runs.ts";

/** The count of rays is no multiple of four, with or without a mirror. */
const settings = { ...grid(40, 1e-4), angles: 9, azimuths: 6, meansOnly: true };
const MEANS = ["numberRatioNu", "numberRatioNubar", "fluxNu", "fluxNubar", ...FLUX_PARTS];
const widestGap = (a, b) => Math.max(...MEANS.map((name) => gap(a.series[name], b.series[name])));

test.each([
  ["none", undefined],
  ["mirror", 3],
])("single precision follows double through the first swap, with the symmetry %s", (kind, flavours) => {
  const problem = { ...BY_SYMMETRY[kind], flavours };
  const [double, single] = [false, true].map((own) =>
    solveBoxMultiAngle(problem, { ...settings, single: own }),
  );
  expect(Math.min(...double.series.numberRatioNu)).toBeLessThan(0.9);
  // Rounding of 1e-7 in each of some hundred steps. It must show, or the other kernel has not run.
  expect(widestGap(double, single)).toBeGreaterThan(1e-9);
  expect(widestGap(double, single)).toBeLessThan(1e-4);
  const { leptonNumber } = single.series;
  expect(Math.max(...leptonNumber) - Math.min(...leptonNumber)).toBeLessThan(1e-5);
});

test("a tolerance or a seed that single precision cannot hold gets double", () => {
  const faint = { ...BY_SYMMETRY.none, seed: { ...BY_SYMMETRY.none.seed, amplitude: 1e-30 } };
  for (const [problem, own] of [
    [BY_SYMMETRY.none, { ...settings, tolerance: 1e-6 }],
    [faint, settings],
  ])
    expect(solveBoxMultiAngle(problem, { ...own, single: true })).toEqual(solveBoxMultiAngle(problem, own));
});

test("a solve in single precision resumes to the same bits", () => {
  const own = { ...settings, single: true, crowded: true };
  const saved = [];
  const whole = solveBoxMultiAngle(BY_SYMMETRY.none, own, {
    onLeg: (state) => saved.push(serialize(state())),
  });
  expect(solveBoxMultiAngle(BY_SYMMETRY.none, own, { resume: deserialize(saved[20]) })).toEqual(whole);
});

test("aberration keeps unit vectors, the sphere's area and the mean of v v", () => {
  const moved = sphereDirectionsOf(24, 24, [0, 0, 1]).map((own) => aberrated(own, [0.4, -0.2, 0.3]));
  const meanOf = (of) => moved.reduce((sum, { velocity, weight }) => sum + weight * of(velocity), 0);
  for (const { velocity } of moved) expect(dot3(velocity, velocity)).toBeCloseTo(1, 13);
  for (const [of, exact] of [
    [() => 1, 1],
    [([x]) => x, 0],
    [([, y]) => y * y, 1 / 3],
    [([x, , z]) => x * z, 0],
  ])
    expect(meanOf(of)).toBeCloseTo(exact, 7);
});

test("few crowded rays hold a narrow crossing that as many plain ones miss, and every species' flux", () => {
  const species = { nue: lobe(1, [0.88, 0, 0.2]), nuebar: lobe(0.8, [0.9, 0, 0.1]) };
  const model = buildBoxModel(along([0, 0, 1], species));
  const raysWith = (crowded) => [10, 12, 14].map((angles) => raysOf(model, { angles, azimuths: 8, crowded }));
  const missed = ({ leptonPerCm }) =>
    Math.abs(leptonPerCm.reduce((sum, g) => sum + Math.max(0, -g), 0) / sidesOf(model).lesserPerCm - 1);
  expect(Math.max(...raysWith(false).map(missed))).toBeGreaterThan(0.1);
  expect(Math.max(...raysWith(true).map(missed))).toBeLessThan(0.1);
  const { directions, content } = raysWith(true)[0].sphere;
  for (const [p, { sphere }] of Object.values(species).entries())
    for (const [i, part] of sphere.flux_factor.entries())
      expect(directions.reduce((sum, { velocity }, d) => sum + velocity[i] * content[p].z[d], 0)).toBeCloseTo(
        part,
        12,
      );
});

test.each(Object.keys(BY_SYMMETRY))(
  "crowded rays give the run of many plain ones, with the symmetry %s",
  (kind) => {
    const problem = { ...BY_SYMMETRY[kind], times: until(24, 13) };
    const plain = solveBoxMultiAngle(problem, { ...settings, angles: 24, azimuths: 16 });
    const crowded = solveBoxMultiAngle(problem, { ...settings, angles: 20, azimuths: 12, crowded: true });
    expect(Math.min(...plain.series.numberRatioNu)).toBeLessThan(0.95);
    expect(widestGap(plain, crowded)).toBeLessThan(1e-3);
    expect([...crowded.survival.v]).toEqual([...crowded.survival.v].sort((a, b) => a - b));
  },
);

test.each([undefined, 3])(
  "the mean flux vector has the kernel's own flux along the box, for flavours %s",
  (flavours) => {
    const problem = { ...BY_SYMMETRY.none, flavours };
    const { series } = solveBoxMultiAngle(problem, settings);
    for (const helicity of ["Nu", "Nubar"]) {
      const projected = series.fluxNu.map((_, i) =>
        dot3(
          unit3(problem.box.direction),
          ["X", "Y", "Z"].map((axis) => series[`flux${axis}${helicity}`][i]),
        ),
      );
      expect(gap(projected, series[`flux${helicity}`])).toBeLessThan(1e-12);
    }
  },
);
