import { expect, test } from "vitest";
import { scalarClosure } from "../../src/closures/api.ts";
import { builtInClosures } from "../../src/closures/built-in/index.ts";
import { strategyFor } from "../../src/testbeds/bulb/moment/strategy.ts";
import { buildModel } from "../../src/testbeds/bulb/physics/model.ts";
import { apart, far, momentSettings, moments, small, vary } from "../cases.ts";

const many = vary(small, { energies: { points: 61 } });
const nodesOf = (problem, closure, settings = {}) =>
  strategyFor(buildModel(problem), builtInClosures.get(closure) ?? closure, momentSettings(settings)).nodes;
const evolved = ({ solution }) => solution.snapshots.filter((value) => !Number.isNaN(value));

const slow = scalarClosure({ name: "slow", fluxFactor: () => 0.1 });
const matter = {
  kind: "table",
  density_g_cm3: { radius_km: [10, 14, 14, 20], values: [2e4, 1e4, 3e3, 1e3] },
  ye: 0.5,
};

test.each([
  ["one-moment", "one-moment", many],
  ["two-moment", "two-moment", many],
  ["a closure that reads the flux factor", "minerbo", vary(many, { radii: { start_km: 12 } })],
  ["a jump in matter", "two-moment", vary(many, { matter, beta: 1.5 })],
  ["a seed of 1e-9", "one-moment", vary(many, { mixing: { delta_m2_eV2: -2.7e-3, theta_rad: 1e-9 } })],
  [
    "a path ten times the radial distance",
    slow,
    vary(many, { self_interaction: false, mixing: { delta_m2_eV2: 2e-2, theta_rad: 0.5 } }),
  ],
])("windows give what stepping every mode gives: %s", (_, closure, problem) => {
  const tolerance = 1e-9;
  expect(nodesOf(problem, closure, { tolerance })).toBeGreaterThan(0);
  const [windowed, direct] = ["windowed", "direct"].map((method) =>
    moments(problem, closure, { method, tolerance }),
  );
  expect(Math.max(...direct.luminosity[1].map((ratio) => Math.abs(ratio - 1)))).toBeGreaterThan(1e-3);
  // Errors add up over the steps, and an instability magnifies them.
  expect(apart(evolved(windowed), evolved(direct))).toBeLessThan(10 * direct.solution.steps * tolerance);
});

test("windows keep the stiff far case's steps within twice those of the modes", () => {
  const problem = vary(far, { radii: { start_km: 115, end_km: 130, samples: 2 }, energies: { points: 100 } });
  expect(nodesOf(problem, "two-moment")).toBeGreaterThan(0);
  const [windowed, direct] = ["windowed", "direct"].map((method) =>
    moments(problem, "two-moment", { method }),
  );
  expect(apart(windowed.luminosity[0], direct.luminosity[0])).toBeLessThan(1e-4);
  expect(windowed.solution.steps).toBeLessThan(2 * direct.solution.steps);
});

test("there are no windows where modes differ in more than omega, or the closure is not linear", () => {
  expect(nodesOf(vary(many, { beta: [1, 0, 0, 0] }), "two-moment")).toBe(0);
  expect(nodesOf(vary(many, { beta: [1, 1, 0, 0] }), "two-moment")).toBe(0);
  expect(nodesOf(many, "phase-mixing")).toBe(0);
  expect(nodesOf(vary(many, { mixing: { delta_m2_eV2: 0, theta_rad: 0.1 } }), "two-moment")).toBe(0);
});

test("a solve that starts late is that of a problem which starts there", () => {
  const late = moments(many, "two-moment", { start_km: 12 }).solution;
  const own = moments(vary(many, { radii: { start_km: 12 } }), "two-moment").solution;
  expect(late.track.lumNu[0]).toBeNaN();
  expect(late.onsetKm).toBeCloseTo(own.onsetKm, 4);
});
