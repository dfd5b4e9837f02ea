import { expect, test } from "vitest";
import { vacuumFrequency } from "../../src/physics/constants.ts";
import { solveAnalytic } from "../../src/testbeds/bulb/analytic/solve.ts";
import { grazingReach } from "../../src/testbeds/bulb/metrics/sensitivity.ts";
import { newOnsetSearch, onsetSeeker } from "../../src/testbeds/bulb/onset.ts";
import { buildModel } from "../../src/testbeds/bulb/physics/model.ts";
import { emptySolution } from "../../src/testbeds/bulb/solution.ts";
import { moments, msw, multiAngle, multipole, small, vary } from "../cases.ts";

const SOLVERS = {
  windowed: (problem, angles = 8) => multiAngle(problem, angles).solution,
  direct: (problem, angles = 8) => multiAngle(problem, angles, { method: "direct" }).solution,
  multipole: (problem) => multipole(problem, 24).solution,
  moments: (problem) => moments(problem, "one-moment").solution,
};

test("every solver finds the onset of a vacuum oscillation that the output samples would step over", () => {
  const dark = (species) => ({ ...species, luminosity_erg_s: 0 });
  const problem = vary(msw, {
    mixing: { delta_m2_eV2: 2.5e-3, theta_rad: 0.15 },
    matter: { kind: "none" },
    radii: { start_km: 1000, end_km: 2000, samples: 1001 },
  });
  problem.species = {
    ...problem.species,
    nux: dark(problem.species.nux),
    nuxbar: dark(problem.species.nuxbar),
  };
  // P = sin^2 2 theta sin^2(omega s / 2) on a radial ray. The others' paths are longer by under 5e-5.
  const path = (2 * Math.asin(0.1 / Math.sin(0.3))) / vacuumFrequency(2.5e-3, 1);
  for (const solve of [solveAnalytic, ...Object.values(SOLVERS)]) {
    const { onsetKm, onsets } = solve(problem);
    expect(Math.abs((onsetKm - 1000) / path - 1)).toBeLessThan(1e-4);
    expect(onsets.collective.radiusKm).toBeNaN();
  }
});

test.each(Object.keys(SOLVERS))("without mixing, rounding seeds no onset in the %s solver", (name) => {
  const unmixed = vary(small, {
    mixing: { delta_m2_eV2: 2.7e-3, theta_rad: Math.PI / 2 },
    radii: { end_km: 40 },
  });
  expect(SOLVERS[name](unmixed).onsets).toEqual({
    flavour: { radiusKm: Number.NaN },
    collective: { radiusKm: Number.NaN },
  });
});

test("at large mixing the collective onset waits for the instability, in each method alike", () => {
  const bright = vary(small, { radii: { start_km: 20, end_km: 28 } });
  for (const species of Object.values(bright.species)) species.luminosity_erg_s *= 20;
  const onsets = (solve, delta_m2_eV2) =>
    solve({ ...bright, mixing: { delta_m2_eV2, theta_rad: 0.15 } }, 200).onsets;
  const [bins, direct, expansion] = ["windowed", "direct", "multipole"].map((name) =>
    onsets(SOLVERS[name], -2.7e-3),
  );
  expect(bins.flavour.radiusKm).toBeLessThan(20.5);
  expect(bins.collective.radiusKm).toBeGreaterThan(21.5);
  expect(direct.collective.radiusKm).toBeCloseTo(bins.collective.radiusKm, 3);
  expect(expansion.collective.radiusKm).toBeCloseTo(bins.collective.radiusKm, 1);
});

test("precession in matter is no collective onset", () => {
  const faint = vary(msw, { self_interaction: true, radii: { start_km: 30, end_km: 60 } });
  for (const species of Object.values(faint.species)) species.luminosity_erg_s *= 1e-6;
  const { flavour, collective } = SOLVERS.multipole(faint).onsets;
  expect(flavour.radiusKm).toBeLessThan(31);
  expect(collective.radiusKm).toBeNaN();
});

test("the two onsets are one at small mixing", () => {
  const { flavour, collective } = SOLVERS.multipole(small).onsets;
  expect(Math.abs(collective.radiusKm / flavour.radiusKm - 1)).toBeLessThan(0.005);
});

test.each([
  ["just over", 0.0102, 12 + Math.asin(Math.sqrt(1 / 1.02)) / Math.PI],
  ["just under", 0.0098, 14 + 1 / 4],
])("a peak %s the threshold gives a bar that spans both crossings", (_, peak, crossing) => {
  // A bump from 12 to 13 km, and from 14 km a rise that passes 1% at 14.25 km.
  const departure = (r) =>
    r > 14 ? 0.04 * (r - 14) : r > 12 && r < 13 ? peak * Math.sin(Math.PI * (r - 12)) ** 2 : 0;
  const model = buildModel({ ...small, self_interaction: false });
  const solution = emptySolution(model, 11);
  const seek = onsetSeeker(model, solution, newOnsetSearch(model, 11));
  for (let k = 0; k < 700; k++)
    seek(11 + k / 100, 11 + (k + 1) / 100, (r) => ({ lumNu: 1 - departure(r), lumNubar: 1 }));
  expect(solution.onsetKm).toBeCloseTo(crossing, 6);
  const reach = grazingReach({ solution }, "flavour");
  expect(reach).toBeGreaterThan(14.25 - 12.5);
  expect(reach).toBeLessThan(14.3 - 12.4);
});
