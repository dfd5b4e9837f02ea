import { deserialize, serialize } from "node:v8";
import fc from "fast-check";
import { expect, test } from "vitest";
import { chebyshevNodes, lagrangeWeights } from "../../src/numerics/chebyshev.ts";
import { largest } from "../../src/numerics/series.ts";
import { march } from "../../src/testbeds/bulb/march.ts";
import { nextAngleWindow, spanOf } from "../../src/testbeds/bulb/multi-angle/angle-windows.ts";
import { ANGLE_NODES } from "../../src/testbeds/bulb/multi-angle/layout.ts";
import { QuaternionEvolution } from "../../src/testbeds/bulb/multi-angle/quaternion.ts";
import { kernelShape, solveMultiAngle } from "../../src/testbeds/bulb/multi-angle/solve.ts";
import { buildModel } from "../../src/testbeds/bulb/physics/model.ts";
import { apart, raySettings, small, vary } from "../cases.ts";

const tolerance = 1e-9;

/** A default solve, with the share of its steps taken on nodes in angle, and how often a window cut a leg short. */
function watched(problem, angles) {
  let [onNodes, pauses] = [0, 0];
  class Watched extends QuaternionEvolution {
    mustPause(r, h) {
      const paused = super.mustPause(r, h);
      pauses += Number(paused);
      onNodes += Number(!paused && this.memory.ints[ANGLE_NODES / 4] > 0);
      return paused;
    }
  }
  const model = buildModel(problem);
  const { start_km } = problem.radii;
  const shape = kernelShape(model, raySettings(problem, angles), 1);
  const solution = march(model, new Watched(model, shape, tolerance, start_km), start_km, 1e7, {});
  return { solution, share: onNodes / solution.steps, pauses };
}

const short = vary(small, { radii: { end_km: 15 } });
const large = { delta_m2_eV2: -2.7e-3, theta_rad: 0.3 };
const table = (radius_km, values) => ({ kind: "table", density_g_cm3: { radius_km, values }, ye: 0.5 });
const wall = vary(short, { mixing: large, matter: table([10, 12.01, 12.05, 12.1, 20], [1, 1, 1e7, 1, 1]) });

test.each([
  ["an odd count of bins", short, 61],
  ["a middle pair that is its own image", short, 62],
  ["both", short, 65],
  ["several tiles, and a last group of two modes", vary(short, { energies: { points: 13 } }), 140],
  ["unequal betas", vary(short, { beta: [1, 0, 0.5, 2] }), 64],
  ["a start on the bulb", vary(short, { radii: { start_km: 10 }, mixing: large }), 128],
  [
    "a jump in matter",
    vary(short, { mixing: large, matter: table([10, 13, 13, 20], [1e3, 1e3, 4e5, 1e5]) }),
    64,
  ],
  ["a wall of matter that no window foresaw", wall, 128],
  ["no self-interaction", vary(short, { mixing: large, self_interaction: false }), 64],
  ["a seed of 1e-9", vary(small, { mixing: { ...large, theta_rad: 1e-9 }, radii: { end_km: 22 } }), 128],
])("nodes in angle give what stepping every bin gives: %s", (_, problem, angles) => {
  const { solution, share } = watched(problem, angles);
  const bins = solveMultiAngle(problem, raySettings(problem, angles, { method: "every-angle", tolerance }));
  expect(share).toBeGreaterThan(0.5);
  expect(solution.onsetKm).toBeCloseTo(bins.onsetKm, 5);
  const allowed = bins.steps * tolerance;
  expect(apart(solution.snapshots, bins.snapshots)).toBeLessThan(allowed);
  for (const [name, values] of Object.entries(bins.track))
    expect(apart(values, solution.track[name]), name).toBeLessThan(
      allowed * Math.max(1, largest(values.map(Math.abs))),
    );
});

test("a window ends early when the field outgrows it", () => {
  expect(watched(wall, 128).pauses).toBeGreaterThan(0);
});

test("a window's room keeps the interpolation of a known turn within the tolerance, without much waste", () => {
  const model = buildModel(vary(small, { radii: { end_km: 1e9 } }));
  const R = small.bulb_radius_km;
  const errors = [];
  const draws = [
    fc.integer({ min: 200, max: 20_000 }),
    fc.integer({ min: 105, max: 2000 }),
    fc.integer({ min: 4, max: 10 }),
  ];
  const property = fc.property(...draws, (angles, percent, digits) => {
    const [radiusKm, field, allowed] = [(R * percent) / 100, 1e6, 10 ** -digits];
    const outlook = { radiusKm, stepKm: 1e-9, field, angleCost: ((field * 1e4) / percent ** 2) * 1e3 };
    const { nodes, room, spreadKm2 } = nextAngleWindow(model, angles, allowed, outlook);
    // The field is so strong that the window is thin, and a ray turns through phase / v.
    const phase = (room * radiusKm ** 2) / spreadKm2;
    const { middle, half } = spanOf(angles);
    const overV = (x) => (1 - (middle + half * x) * (R / radiusKm) ** 2) ** -0.5;
    const turned = (x) => overV(x) * Math.cos(phase * (overV(x) - overV(0)) + 1);
    const at = chebyshevNodes(nodes);
    const misses = Array.from({ length: 201 }, (_, i) => i / 100 - 1).map((x) =>
      Math.abs(
        lagrangeWeights(at, x).reduce((sum, weight, j) => sum + weight * turned(at[j]), 0) - turned(x),
      ),
    );
    errors.push(largest(misses) / allowed);
    expect(nodes).toBeGreaterThan(0);
    expect(errors.at(-1)).toBeLessThan(1);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
  expect(largest(errors)).toBeGreaterThan(0.01);
});

test("going on from a checkpoint inside a window in angle gives the same bits", () => {
  const settings = raySettings(short, 101);
  const saved = [];
  const whole = solveMultiAngle(short, settings, {
    onLeg: (checkpoint) => saved.push(serialize(checkpoint())),
  });
  for (const bytes of saved.filter((_, i) => i % 50 === 0 || i === saved.length - 1))
    expect(solveMultiAngle(short, settings, { resume: deserialize(bytes) })).toEqual(whole);
});
