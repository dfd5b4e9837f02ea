import { expect, test } from "vitest";
import * as api from "../../src/closures/api.ts";
import { builtInClosures } from "../../src/closures/built-in/index.ts";
import { AppliedClosure } from "../../src/testbeds/bulb/closures/applied.ts";
import { MomentEquations } from "../../src/testbeds/bulb/moment/equations.ts";
import { Probe } from "../../src/testbeds/bulb/moment/probe.ts";
import { buildModel } from "../../src/testbeds/bulb/physics/model.ts";
import { apart, far, moments, small, vary } from "../cases.ts";
import { correctedClosures } from "./corrected-closures.mjs";

const closures = correctedClosures(api);
const stiff = vary(far, {
  radii: { start_km: 115, end_km: 122, samples: 2 },
  energies: { points: 4, min_MeV: 5, max_MeV: 35 },
});

test("the probe finds the coefficients of a linear closure", () => {
  const linear = api.quantumClosure({
    name: "linear",
    energyDensity: ({ F, P }) =>
      api.add(api.add(api.scale(0.5, F), api.scale(1.5, P)), api.cross({ x: 0, y: 0, z: 0.1 }, P)),
  });
  const model = buildModel(vary(small, { mixing: { delta_m2_eV2: 1e-3, theta_rad: 0 } }));
  const equations = new MomentEquations(model, new AppliedClosure(linear, {}, model), 1e-7);
  const [state, slope] = [equations.space.create(), equations.space.create()];
  equations.lambda = () => 1000;
  equations.slope(20, state, slope);
  const found = new Probe(model, equations).measure(20, state);
  // g^2 = g/2 + 3/2 has the roots 3/2 and -1.
  for (const [name, value] of Object.entries({ a: 0.5, b: 1.5, kappa: 0.1 }))
    expect(
      apart(
        found[name],
        found[name].map(() => value),
      ),
    ).toBeLessThan(1e-7);
  const fastest = 1000 + model.omega[0];
  expect(found.turnRate / fastest).toBeCloseTo(1, 6);
  expect(found.growthRate / fastest).toBeCloseTo(0.1 / 2.5, 6);
  expect(found.unexplained).toBeLessThan(1e-6);
});

test("the paper's closure as a matrix has the scalar one's answer, in about one call a stage", () => {
  let calls = 0;
  const counted = {
    ...closures.paper,
    rule(mode) {
      calls++;
      return closures.paper.rule(mode);
    },
  };
  const [matrix, scalar] = [counted, "two-moment"].map((closure) => moments(stiff, closure));
  expect(matrix.solution.onsetKm).toBeLessThan(122);
  expect(apart(matrix.luminosity[0], scalar.luminosity[0])).toBeLessThan(1e-5);
  // Eight stages a step and a tenth more for probes. An observation takes two, and the onset needs up to one a step.
  const { steps, trackKm } = matrix.solution;
  expect(calls / matrix.model.modes).toBeLessThan(10.1 * steps + 2 * trackKm.length);
});

test.each(Object.keys(closures))("%s takes under three times the steps of two-moment", (name) => {
  const { steps } = moments(stiff, "two-moment").solution;
  expect(() => moments(stiff, closures[name], { max_steps: 3 * steps })).not.toThrow();
});

test.each(["damped", "aligned", "purity", "flavour-axis", "mean-field"])(
  "the implicit step leaves the answer of %s as it is",
  (name) => {
    const problem = vary(small, {
      beta: [1, 0, 0.5, 2],
      radii: { end_km: 15 },
      energies: { points: 3, min_MeV: 5, max_MeV: 25 },
    });
    const [implicit, explicit] = ["imex", "cash-karp"].map(
      (integrator) => moments(problem, closures[name], { integrator, tolerance: 1e-8 }).solution,
    );
    expect(implicit.evaluations / implicit.steps).toBeGreaterThan(7.5);
    expect(apart(implicit.snapshots, explicit.snapshots)).toBeLessThan(1e-4);
  },
);

test("an inward beam that grows is followed, where an implicit step would hide it", () => {
  const problem = vary(stiff, { radii: { end_km: 115.05 } });
  const [auto, explicit] = ["auto", "cash-karp"].map(
    (integrator) =>
      moments(problem, closures.damped, { integrator, max_steps: 1e5 }, { size: -0.05 }).solution,
  );
  const stable = moments(problem, closures.damped, {}, { size: 0.05 }).solution;
  const inward = ({ track }) =>
    Math.hypot(track.Fx.at(-1) - track.Px.at(-1), track.Fy.at(-1) - track.Py.at(-1));
  expect(inward(explicit)).toBeGreaterThan(10 * inward(stable));
  expect(apart(auto.snapshots, explicit.snapshots)).toBe(0);
});

test("a closure whose inward beam blows up fails, and says why", () => {
  expect(() => moments(stiff, closures.damped, { max_steps: 2e4 }, { size: -0.1 })).toThrow(
    "inward beam grow",
  );
});

test("a closure with no fast beam keeps Cash-Karp's answer", () => {
  const [auto, explicit] = ["auto", "cash-karp"].map(
    (integrator) => moments(stiff, builtInClosures.get("phase-mixing"), { integrator }).solution,
  );
  expect(apart(auto.snapshots, explicit.snapshots)).toBe(0);
});

test("a closure that refuses the probe's states is still solved", () => {
  const problem = vary(stiff, { mixing: { delta_m2_eV2: -2.7e-3, theta_rad: 0 }, radii: { end_km: 116 } });
  const diagonalOnly = api.quantumClosure({
    name: "diagonal-only",
    energyDensity(mode) {
      if (mode.P.x !== 0) throw new Error("not diagonal");
      return closures.paper.rule(mode);
    },
  });
  expect(moments(problem, diagonalOnly).luminosity[0].at(-1)).toBeCloseTo(1, 14);
});
