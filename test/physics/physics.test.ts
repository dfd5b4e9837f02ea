import { describe, expect, test } from "vitest";
import { matterPotential, vacuumFrequency } from "../../src/physics/constants.ts";
import { fermiDiracTemperatureMeV } from "../../src/physics/fermi-dirac.ts";
import { bulbRatios } from "../../src/testbeds/bulb/physics/bulb.ts";
import { coRotationObstacle } from "../../src/testbeds/bulb/physics/frame.ts";
import { matterProfile } from "../../src/testbeds/bulb/physics/matter.ts";
import { buildModel } from "../../src/testbeds/bulb/physics/model.ts";
import { binFluxesPerS, numberFluxPerS, spectrumMeanMeV } from "../../src/testbeds/bulb/physics/spectrum.ts";
import { far, vary } from "../cases.ts";

test("the potentials are the textbook ones", () => {
  // A phase of 1.267 dm^2 L/E in eV^2 km/GeV, and 7.63e-14 eV for each mole of electrons in a cm^3.
  expect(vacuumFrequency(1, 1000) / 2).toBeCloseTo(1.267, 3);
  expect((matterPotential(1, 1) * 1.97327e-10) / 1e-14).toBeCloseTo(7.63, 2);
});

describe("the unoscillated bulb", () => {
  const hypergeometric = (b, c, z) => {
    let [sum, term] = [1, 1];
    for (let n = 0; n < 5000; n++) {
      term *= ((b + n) / (c + n)) * z;
      sum += term;
    }
    return sum;
  };

  test.each([0, -0.5, 0.5, 3, 100])("has the paper's hypergeometric moments at beta = %f", (beta) => {
    for (const mu of [0.1, 0.5, 0.99]) {
      const { energy, pressure } = bulbRatios(beta)(mu);
      expect(energy).toBeCloseTo(hypergeometric(0.5, 2 + beta / 2, 1 - mu * mu), 9);
      expect(pressure).toBeCloseTo(hypergeometric(-0.5, 2 + beta / 2, 1 - mu * mu), 9);
    }
    expect(bulbRatios(beta)(0).energy).toBeCloseTo((beta + 2) / (beta + 1), 9);
  });
});

describe("spectra", () => {
  test("a Fermi-Dirac spectrum with eta = 0 has a mean of 7 pi^4 / (180 zeta(3)) T", () => {
    const perT = (7 * Math.PI ** 4) / (180 * 1.2020569031595942);
    expect(spectrumMeanMeV({ kind: "fermi-dirac", temperature_MeV: 2, eta: 0 })).toBeCloseTo(2 * perT, 10);
    expect(fermiDiracTemperatureMeV(10, 0)).toBeCloseTo(10 / perT, 10);
  });

  test.each([0, 0.5, 2.3, 30, 100])("a pinched spectrum with alpha = %f has its stated mean", (alpha) => {
    expect(spectrumMeanMeV({ kind: "pinched", mean_energy_MeV: 12, alpha })).toBeCloseTo(12, 7);
  });

  test("a table of a pinched spectrum gives its fluxes, in any normalisation", () => {
    const energy_MeV = Array.from({ length: 601 }, (_, i) => i / 4);
    const table = {
      kind: "table",
      energy_MeV,
      number: energy_MeV.map((q) => 77 * q ** 3 * Math.exp(-q / 3)),
    };
    const [tabulated, exact] = [table, { kind: "pinched", mean_energy_MeV: 12, alpha: 3 }].map((spectrum) =>
      binFluxesPerS({ ...far.species.nue, spectrum }, far.energies),
    );
    for (const [i, flux] of exact.entries()) expect(tabulated[i] / flux).toBeCloseTo(1, 5);
  });

  test("a spectrum is normalised over all energies and not on the grid, and one point holds the whole flux", () => {
    const { nue } = far.species;
    const held = (grid) => binFluxesPerS(nue, grid).reduce((a, b) => a + b) / numberFluxPerS(nue);
    expect(held({ min_MeV: 0.05, max_MeV: 99.95, points: 1000 })).toBeCloseTo(1, 6);
    expect(held({ min_MeV: 10, max_MeV: 60, points: 51 })).toBeLessThan(0.5);
    expect(held({ min_MeV: 5, max_MeV: 5, points: 1 })).toBe(1);
  });
});

describe("matter tables", () => {
  const profile = (radius_km, values) =>
    matterProfile({ kind: "table", density_g_cm3: { radius_km, values }, ye: 0.5 });

  test("a power law is interpolated exactly, even with a row at r = 0", () => {
    const radii = [10, 30, 200, 900];
    const { beyond } = profile([0, ...radii], [1e14, ...radii.map((r) => 1e9 / r ** 3)]);
    for (const r of [10, 17, 100, 900])
      expect(beyond(r)(r) / matterPotential(1e9 / r ** 3, 0.5)).toBeCloseTo(1, 12);
  });

  test("a repeated radius is a jump, and each side keeps its own value on it", () => {
    const { beyond, jumpsKm } = profile([10, 20, 20, 30], [8, 8, 2, 2]);
    expect(jumpsKm).toEqual([20]);
    expect(beyond(15)(20) / beyond(20)(20)).toBeCloseTo(4, 12);
  });
});

test("the co-rotating frame is refused where matter does not dwarf the rest, or jumps", () => {
  const obstacle = (matter) => coRotationObstacle(buildModel(vary(far, { matter })))?.reason;
  const constant = (density_g_cm3) => ({ kind: "constant", density_g_cm3, ye: 0.5 });
  expect(obstacle(constant(1e9))).toBeUndefined();
  expect(obstacle(constant(1e7))).toMatch(/vacuum/);
  expect(obstacle(constant(5e7))).toMatch(/self-interaction/);
  expect(
    obstacle({
      kind: "table",
      ye: 0.5,
      density_g_cm3: { radius_km: [50, 200, 200, 500], values: [2e9, 2e9, 1e9, 1e9] },
    }),
  ).toMatch(/jumps/);
});
