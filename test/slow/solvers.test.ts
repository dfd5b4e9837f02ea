import { expect, test } from "vitest";
import { apart, far, moments, multiAngle, small, vary } from "../cases.ts";

test("IMEX agrees with Cash-Karp on a stiff stretch of the far case, in a hundredth of the steps", () => {
  const problem = vary(far, {
    radii: { start_km: 115, end_km: 135 },
    energies: { points: 12, min_MeV: 3 },
  });
  const [imex, explicit] = [{}, { integrator: "cash-karp", tolerance: 1e-12 }].map((settings) =>
    moments(problem, "two-moment", settings),
  );
  expect(explicit.solution.onsetKm).toBeLessThan(134);
  expect(apart(imex.luminosity[0], explicit.luminosity[0])).toBeLessThan(1e-4);
  expect(imex.solution.steps).toBeLessThan(explicit.solution.steps / 100);
});

test("IMEX agrees with Cash-Karp where each mode has its own chi", () => {
  const problem = vary(small, { beta: [1, 0, 0.5, 2] });
  const [imex, explicit] = ["imex", "cash-karp"].map((integrator) =>
    moments(problem, "two-moment", { integrator, tolerance: 1e-12 }),
  );
  expect(apart(imex.solution.snapshots, explicit.solution.snapshots)).toBeLessThan(1e-5);
});

test("the co-rotating frame gives the lab frame's onset and swap in dense matter", () => {
  const dense = vary(far, {
    bulb_radius_km: 1,
    radii: { start_km: 22, end_km: 29, samples: 101 },
    energies: { min_MeV: 10, max_MeV: 10, points: 1 },
    matter: { kind: "constant", density_g_cm3: 4e7, ye: 0.5 },
    mixing: { delta_m2_eV2: -2.7e-3, theta_rad: 0.15 },
  });
  for (const species of Object.values(dense.species)) species.luminosity_erg_s /= 7.5;
  for (const solve of [
    (problem) => multiAngle(problem, 8, { tolerance: 1e-8 }),
    (problem) => moments(problem, "two-moment", { tolerance: 1e-8 }),
  ]) {
    const [lab, turning] = ["lab", "co-rotating"].map((frame) => solve({ ...dense, frame }));
    expect(lab.solution.onsetKm).toBeLessThan(28);
    // This case is at the edge of what frame: auto admits. The differences fall as 1 / lambda.
    expect(Math.abs(turning.solution.onsetKm - lab.solution.onsetKm)).toBeLessThan(0.005);
    expect(apart(turning.luminosity[0], lab.luminosity[0])).toBeLessThan(0.002);
    expect(turning.solution.steps).toBeLessThan(lab.solution.steps / 100);
  }
});
