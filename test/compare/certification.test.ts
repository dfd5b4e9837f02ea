import { expect, test } from "vitest";
import { certify } from "../../src/compare/certify.ts";
import { DOUBLING } from "../../src/compare/convergence.ts";
import { errorBar } from "../../src/compare/error-bar.ts";
import { compareSolved, describeCertificate, loadSuite, solverTable, solveSuite } from "../../src/index.ts";
import { bulb } from "../../src/testbeds/bulb/index.ts";
import { multipole, small } from "../cases.ts";
import { metricOf, Sandbox, smallCase } from "../sandbox.ts";

const box = new Sandbox();
const range = { min_MeV: 2, max_MeV: 50 };

async function certified(change) {
  const suite = await loadSuite(
    box.suite(smallCase({ closures: [], energies: { ...range, points: 25, spacing: "log" }, ...change })),
  );
  const run = await compareSolved(await solveSuite(suite, { cache: box.path("cache") }));
  const row = (metric, solver = "multi-angle") => metricOf(run.summary, solver, metric);
  return { run, row, ...run.summary.cases[0] };
}

test("rungs that agree among themselves certify nothing against the second opinion, or a check along another axis", () => {
  const right = multipole(small, 8);
  const wrong = {
    ...right,
    luminosity: right.luminosity.map((curve) => curve.map((value, i) => value + (0.4 * i) / curve.length)),
  };
  const solved = (observables) => ({ label: "8 moments", observables, cached: false });
  const against = (opinion, ...variations) =>
    certify(
      bulb,
      { accuracy: 0.02 },
      {
        method: "multi-angle",
        angles: 400,
        rungs: [wrong, wrong, wrong].map(solved),
        looserSteps: solved(wrong),
        variations: variations.map(solved),
        opinions: [solved(opinion)],
      },
    ).certificate;
  expect(against(wrong, wrong).status).toBe("converged");
  expect(against(wrong, wrong, right).status).toBe("unconverged");
  expect(against(right)).toMatchObject({
    status: "unconverged",
    advice: [expect.stringMatching(/resolutions agree, but a cross-check/)],
  });
});

test.each([false, true])("an error bar covers every change behind it, scattered or not: %s", (scattered) => {
  const none = { firstRung: 0, lastRung: 0, opinion: 0, steps: 0, variations: [], ownSteps: 0, grid: 0 };
  for (const key of ["lastRung", "opinion", "steps", "ownSteps", "grid"]) {
    const { numerical, uncertainty } = errorBar({ ...none, [key]: 1 }, { approach: DOUBLING }, scattered);
    expect([uncertainty >= 1, numerical >= 1], key).toEqual([true, key !== "grid" && key !== "opinion"]);
  }
  expect(
    errorBar({ ...none, variations: [0, 1] }, { approach: DOUBLING }, scattered).numerical,
  ).toBeGreaterThanOrEqual(1);
});

test("angles: auto keeps the bins where they meet the second opinion, and otherwise says that it has not", async () => {
  const [bins, expansion] = [
    await certified({ reference: {} }),
    await certified({ reference: { max_angles: 8 } }),
  ];
  expect(bins.certificate).toMatchObject({
    status: "converged",
    method: "multi-angle",
    second_opinion: { agrees: true },
  });
  expect(expansion.certificate).toMatchObject({ status: "converged", method: "multipole" });
  expect(describeCertificate(expansion.certificate)).toMatch(
    /^multipole solver, \d+ moments.*not cross-checked/,
  );
  expect([bins, expansion].map(({ certificate }) => certificate.cross_check)).toEqual(["agrees", "none"]);
  expect(solverTable(expansion.run, "small", "multi-angle", "radial").metadata.method).toBe("multipole");
  for (const metric of ["onset_radius_km", "final_lum_ratio_nubar", "mean_p_nu"]) {
    const [a, b] = [bins.row(metric), expansion.row(metric)];
    expect(Math.abs(a.value - b.value), metric).toBeLessThan(a.numerical + b.numerical);
  }
});

test("the plotted band ends on the error bar of the final ratio", async () => {
  const { run, row } = await certified({ reference: {} });
  const { columns } = solverTable(run, "small", "multi-angle", "radial");
  expect(row("final_lum_ratio_nubar").uncertainty / columns.lum_ratio_nubar_uncertainty.at(-1)).toBeCloseTo(
    1,
    6,
  );
});

test("points: auto refines until the accuracy is met, for the closures too, or names its budget", async () => {
  // Vacuum oscillations dephase over energy, and a coarse grid brings them back into step.
  const vacuum = {
    mixing: { delta_m2_eV2: 2.5e-3, theta_rad: 0.4 },
    matter: { kind: "power-law", density_g_cm3: 1, at_km: 10, index: 3, ye: 0.5 },
    radii: { start_km: 100, end_km: 200, samples: 101 },
    self_interaction: false,
    energies: range,
  };
  const reference = { method: "multipole", moments: 8 };
  const { certificate, inputs, run } = await certified({
    ...vacuum,
    reference,
    closures: ["one-moment"],
  });
  expect(certificate.status).toBe("converged");
  expect(certificate.energies).toBeGreaterThan(inputs.problem.energies.points);
  expect(solverTable(run, "small", "one-moment", "spectra").columns.energy_MeV.length).toBe(
    certificate.energies,
  );
  const spent = await certified({ ...vacuum, reference: { ...reference, max_energies: 40 } });
  expect(spent.certificate.advice).toEqual([expect.stringContaining("max_energies")]);
});

test("too coarse an energy grid, or too loose a step, is named as the cause", async () => {
  const coarse = await certified({ energies: { ...range, points: 5 }, reference: { angles: 400 } });
  expect(coarse.certificate).toMatchObject({
    status: "unconverged",
    advice: [expect.stringContaining("energies.points")],
  });
  const loose = await certified({
    radii: { start_km: 11, end_km: 200, samples: 101 },
    energies: { min_MeV: 5, max_MeV: 5, points: 1 },
    reference: { angles: 400, tolerance: 1e-2 },
  });
  expect(loose.certificate.advice).toEqual([expect.stringContaining("reference.tolerance")]);
});

test("the exact solution is not blamed for a reference that starts later", async () => {
  const { solvers, row } = await certified({
    mixing: { delta_m2_eV2: 2.5e-3, theta_rad: 0.4 },
    energies: { min_MeV: 10, max_MeV: 10, points: 1 },
    self_interaction: false,
    reference: { angles: 200, start_km: 12 },
  });
  const { value, uncertainty } = row("lum_rms_error", "analytic");
  expect(value).toBeGreaterThan(0.05);
  expect(value - uncertainty).toBeLessThan(1e-4);
  expect(solvers[1].verdict).toBe("inconclusive");
  expect(solvers[1].findings.join()).toMatch(/starting it at 12 km, as the reference does, moves it/);
});

test("multipole is a closure of any count of moments, whose error falls with the count", async () => {
  const closures = [2, 4, 16].map((moments) => ({ use: "multipole", params: { moments } }));
  const { solvers, row, run } = await certified({ reference: {}, closures });
  expect(solvers.slice(1).map(({ moments }) => moments)).toEqual([2, 4, 16]);
  const errors = solvers.slice(1).map(({ name }) => row("mean_abs_dp", name).value);
  expect(errors).toEqual(errors.toSorted((a, b) => b - a));
  expect(solvers[3].verdict).toBe("agrees");
  expect(run.summary.leaderboard[0]).toMatchObject({ closure: "multipole(moments=16)", moments: 16 });
});
