import { describe, expect, test } from "vitest";
import { fieldClosure, quantumClosure, scale } from "../../src/closures/api.ts";
import { cross, PARTS } from "../../src/physics/flavour.ts";
import { polarization } from "../../src/physics/quaternion.ts";
import { AppliedClosure } from "../../src/testbeds/bulb/closures/applied.ts";
import { MomentEquations } from "../../src/testbeds/bulb/moment/equations.ts";
import * as layout from "../../src/testbeds/bulb/multi-angle/layout.ts";
import { QuaternionEvolution } from "../../src/testbeds/bulb/multi-angle/quaternion.ts";
import { Rays } from "../../src/testbeds/bulb/multi-angle/rays.ts";
import { buildModel } from "../../src/testbeds/bulb/physics/model.ts";
import { momentsIn } from "../../src/testbeds/bulb/solution.ts";
import { apart, moments, msw, near, small, vary } from "../cases.ts";

test("given the multi-angle's own E, F and P, the moment equations are the derivative of those moments", () => {
  const problem = vary(small, {
    beta: [1, 0, 0.5, 2],
    mixing: { delta_m2_eV2: -2.7e-3, theta_rad: 0.3 },
    matter: { kind: "constant", density_g_cm3: 1e4, ye: 0.5 },
  });
  const model = buildModel(problem);
  const [{ modes }, angles, h] = [model, 12, 2 ** -8];
  const rays = new Rays(model, angles);
  const evolution = new QuaternionEvolution(model, { angles, modes, windowed: false, threads: 1 }, 1, 11);
  evolution.openLeg({ position: 11, step: h }, 18);
  for (let r = 11; r < 15; r += h) {
    evolution.attempt(r, h);
    evolution.accept();
  }
  const truth = momentsIn(new Float64Array(12 * modes), modes);
  evolution.snapshot(15, truth);

  // The kernel's own first slope, times h, differentiated through the sums that define F and P.
  evolution.attempt(15, h);
  const [state, slope] = [layout.SLOTS, layout.SLOTS + 4].map((address) => evolution.memory.array(address));
  const derivative = momentsIn(new Float64Array(12 * modes), modes);
  for (let a = 0; a < angles; a++) {
    const v = rays.cosine(a, 15);
    const dv = (1 - v * v) / (15 * v);
    for (let m = 0; m < modes; m++) {
      const [q, dq] = [state, slope].map((array) =>
        [0, 2, 4, 6].map((k) => array[8 * ((a >> 1) * modes + m) + k + (a & 1)]),
      );
      // The polarization is quadratic in q, so this central difference is exact.
      const [n, ahead, behind] = [0, 1, -1].map((sign) =>
        polarization(q.map((part, k) => part + (sign * dq[k]) / h)),
      );
      for (const part of ["x", "y", "z"]) {
        const dn = (ahead[part] - behind[part]) / 2;
        derivative.F[part][m] += rays.asymmetry(a, m) * dn;
        derivative.P[part][m] += rays.asymmetry(a, m) * (v * dn + dv * n[part]);
      }
      const first = m < model.energies ? 0 : 2;
      derivative.P.trace[m] +=
        dv *
        (model.electronShare[m] * rays.weights[first][a] + model.heavyShare[m] * rays.weights[first + 1][a]);
    }
  }

  const oracle = fieldClosure({
    name: "oracle",
    energyDensity(_, E) {
      for (const part of PARTS) E[part].set(truth.E[part]);
    },
  });
  const equations = new MomentEquations(model, new AppliedClosure(oracle, {}, model), 1);
  equations.lambda = model.matter.beyond(15);
  const [given, found] = [equations.space.create(), equations.space.create()];
  for (const name of ["F", "P"])
    for (const part of PARTS) equations.view(given)[name][part].set(truth[name][part]);
  equations.slope(15, given, found);
  expect(Math.max(...derivative.F.z.map(Math.abs))).toBeGreaterThan(0.1);
  for (const part of PARTS) {
    if (part !== "trace")
      expect(apart(equations.view(found).F[part], derivative.F[part])).toBeLessThan(1e-12);
    expect(apart(equations.view(found).P[part], derivative.P[part])).toBeLessThan(1e-12);
  }
});

describe("the integrators agree", () => {
  test.each(["one-moment", "two-moment"])(
    "the midpoint method converges on Cash-Karp at second order: %s",
    (closure) => {
      const problem = vary(msw, { radii: { start_km: 12 } });
      const exact = moments(problem, closure, { tolerance: 1e-11 }).luminosity[0];
      const [coarse, fine] = [0.01, 0.005].map((step_rad) =>
        apart(moments(problem, closure, { integrator: "midpoint", step_rad }).luminosity[0], exact),
      );
      expect(Math.abs(Math.log2(coarse / fine) - 2)).toBeLessThan(0.1);
    },
  );

  test("the midpoint method finds the near case's onset from the bulb's surface", () => {
    const { solution } = moments(vary(near, { radii: { end_km: 16 } }), "two-moment", {
      integrator: "midpoint",
    });
    expect(Math.abs(solution.onsetKm - 14.49)).toBeLessThan(0.1);
  });
});

test("one moment conserves |F| of each mode, to the steps times the tolerance", () => {
  const { solution } = moments(small, "one-moment");
  expect(solution.unitarityDrift).toBeGreaterThan(0);
  expect(solution.unitarityDrift).toBeLessThan(solution.steps * 1e-7);
});

test("maximum packing is the bulb's own chi(f), so it reproduces two-moment from the surface outward", () => {
  const problem = vary(small, { radii: { start_km: 10 } });
  const [packed, paper] = ["max-packing", "two-moment"].map((closure) =>
    moments(problem, closure, { tolerance: 1e-9 }),
  );
  expect(apart(packed.luminosity[1], paper.luminosity[1])).toBeLessThan(1e-5);
});

test("a quantum closure that returns P / chi is the two-moment closure", () => {
  const same = quantumClosure({
    name: "same",
    energyDensity: ({ P, bulbEddingtonFactor }) => scale(1 / bulbEddingtonFactor, P),
  });
  const [general, scalar] = [same, "two-moment"].map((closure) =>
    moments(small, closure, { integrator: "cash-karp" }),
  );
  expect(apart(general.solution.snapshots, scalar.solution.snapshots)).toBeLessThan(1e-8);
});

test("a quantum closure is given the Hamiltonian that moves F", () => {
  let seen;
  const watching = quantumClosure({
    name: "watching",
    moments: 1,
    energyDensity(mode) {
      if (mode.antineutrino && mode.energyMeV === 2) seen = mode;
      return scale(1 / mode.bulbFluxFactor, mode.F);
    },
  });
  const problem = vary(small, { radii: { end_km: 15, samples: 100_001 }, probe_energy_MeV: 2 });
  const { track } = moments(problem, watching, { tolerance: 1e-10 }).solution;
  const { h0, hE, hF } = seen.hamiltonian;
  const turn = (cross(h0, seen.F).z + cross(hE, seen.F).z) / seen.bulbFluxFactor + cross(hF, seen.F).z;
  const [a, b, c] = track.nubarFz.slice(-3);
  expect((a - 4 * b + 3 * c) / 8e-5 / turn).toBeCloseTo(1, 4);
});

test("an M1 closure below the minimum of chi/f is not applicable, and says from where it is", () => {
  // Kershaw's chi/f is least at f = 1/sqrt2, which the bulb reaches where mu = sqrt2 - 1.
  const from = Math.ceil(1000 / Math.sqrt(1 - (Math.SQRT2 - 1) ** 2)) / 100;
  expect(() => moments(near, "kershaw")).toThrow(`applies from ${from} km`);
  expect(moments(vary(small, { radii: { start_km: from } }), "kershaw").solution.onsetKm).toBeGreaterThan(
    from,
  );
});
