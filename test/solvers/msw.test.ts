import { describe, expect, test } from "vitest";
import { matterPotential, vacuumFrequency } from "../../src/physics/constants.ts";
import { solveAnalytic } from "../../src/testbeds/bulb/analytic/solve.ts";
import { apart, digested, moments, msw, multiAngle, vary } from "../cases.ts";

const exact = (problem) => digested(problem, solveAnalytic(problem));
/** P(nu) and P(nubar) at 20 km, then at 40 km. */
const probabilities = ({ probeProbability }) => [400, 1200].flatMap((i) => probeProbability.map((p) => p[i]));

// The expected values are from an independent Bloch-vector code, to five decimals.
test.each([
  ["exact, beta = 0", () => exact(msw), [0.52681, 0.04586, 0.47259, 0.04721]],
  ["exact, beta = 3", () => exact(vary(msw, { beta: 3 })), [0.7264, 0.04398, 0.54661, 0.04893]],
  ["one-moment", () => moments(msw, "one-moment"), [0.25656, 0.00208, 0.00515, 0.08845]],
  ["two-moment", () => moments(msw, "two-moment"), [0.33382, 0.00283, 0.03968, 0.07508]],
])("the MSW case has its known probabilities: %s", (_, solve, expected) => {
  expect(apart(probabilities(solve()), expected)).toBeLessThan(1e-5);
});

test("phase-mixing follows the decoherence of the MSW case", () => {
  const [at20, , at40] = probabilities(moments(msw, "phase-mixing"));
  expect(apart([at20, at40], [0.467, 0.49])).toBeLessThan(1e-3);
});

describe.each([
  ["normal", 1],
  ["inverted", -1],
])("in the %s ordering", (_, sign) => {
  const mixing = { ...msw.mixing, delta_m2_eV2: sign * msw.mixing.delta_m2_eV2 };

  test.each([[0], [3], [[2, 1, 0, 0.5]]])(
    "multi-angle meets the exact MSW result to 1e-5 at every radius, beta = %j",
    (beta) => {
      const problem = vary(msw, { mixing, beta });
      const [ours, theirs] = [multiAngle(problem, 8000), exact(problem)];
      for (const h of [0, 1])
        expect(apart(ours.probeProbability[h], theirs.probeProbability[h])).toBeLessThan(1e-5);
      for (const channel of ["Fx", "Fy", "Px", "Py", "Pz"])
        expect(apart(ours.solution.track[channel], theirs.solution.track[channel])).toBeLessThan(2e-5);
    },
  );

  test("so it does through windows, on many energies and from a later start", () => {
    const problem = vary(msw, {
      mixing,
      radii: { start_km: 15 },
      energies: { min_MeV: 0.5, max_MeV: 10, points: 20 },
      probe_energy_MeV: 1,
    });
    const [ours, theirs] = [multiAngle(problem, 1001), exact(problem)];
    for (const h of [0, 1]) {
      expect(apart(ours.probability[h], theirs.probability[h])).toBeLessThan(1e-5);
      expect(apart(ours.luminosity[h], theirs.luminosity[h])).toBeLessThan(1e-5);
      expect(apart(ours.probeProbability[h], theirs.probeProbability[h])).toBeLessThan(1e-5);
    }
  });
});

test("across a jump in density, a radial beam follows the product of two exact turns", () => {
  const [jump, densities] = [21.37, [8000, 2000]];
  const matter = {
    kind: "table",
    ye: 0.5,
    density_g_cm3: { radius_km: [5, jump, jump, 50], values: densities.flatMap((value) => [value, value]) },
  };
  const problem = vary(msw, { matter, bulb_radius_km: 1e-4 });
  const omega = vacuumFrequency(msw.mixing.delta_m2_eV2, 1);
  let n = [0, 0, 1];
  for (const [k, length] of [jump - 10, 40 - jump].entries()) {
    const h = [
      omega * Math.sin(2 * msw.mixing.theta_rad),
      matterPotential(densities[k], 0.5) - omega * Math.cos(2 * msw.mixing.theta_rad),
    ];
    const [a, c] = h.map((part) => part / Math.hypot(...h));
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f(Math.hypot(...h) * length));
    const along = (a * n[0] + c * n[2]) * (1 - cos);
    n = [
      n[0] * cos - c * n[1] * sin + a * along,
      n[1] * cos + (c * n[0] - a * n[2]) * sin,
      n[2] * cos + a * n[1] * sin + c * along,
    ];
  }
  const tight = { tolerance: 1e-10 };
  const solved = [
    multiAngle(problem, 2, tight),
    multiAngle(problem, 2, { ...tight, parameterization: "angles" }),
    moments(problem, "one-moment", tight),
    moments(problem, "two-moment", { ...tight, integrator: "imex" }),
  ];
  for (const { probability } of solved) expect(probability[0][0]).toBeCloseTo((1 - n[2]) / 2, 7);
});
