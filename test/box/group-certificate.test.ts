// How the reference is certified with collisions, the vacuum term and spectra.

import { expect, test } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { BOX } from "./cases.ts";
import { box, certified } from "./certified.ts";

const thermal = (more) => ({
  box: "uniform",
  times: { end_ns: 8, samples: 21 },
  seed: { amplitude: 1e-6 },
  spectra: { opacities_at_MeV: 20, opacity_power: 2, ...more },
  species: {
    nue: { number_density_cm3: 3e33, temperature_MeV: 4, absorption_per_cm: 0.24 },
    nuebar: { number_density_cm3: 2.5e33, temperature_MeV: 5, absorption_per_cm: 0.023 },
  },
});

test("the count of groups from spectra is certified, for the reference and for a closure", async () => {
  const [few, many] = await Promise.all(
    [2, 16].map((groups) => certified({ ...thermal({ groups }), closures: ["minerbo"] })),
  );
  expect(many.certificate).toMatchObject({
    status: "converged",
    cross_check: "agrees",
    cells: 1,
    groups: 16,
  });
  expect(few.certificate.status).toBe("unconverged");
  expect(few.certificate.advice).toEqual([expect.stringContaining("Raise spectra.groups to 4")]);
  for (const solver of ["multi-angle", "minerbo"]) {
    const [rough, fine] = [few, many].map(({ row }) => row("onset_time_ns", solver));
    expect(Math.abs(rough.value - fine.value)).toBeGreaterThan(3 * fine.uncertainty);
    expect(Math.abs(rough.value - fine.value)).toBeLessThan(rough.uncertainty);
  }
});

test("a start that scattering changes is not held to its frozen theory", async () => {
  const { certificate } = await certified({ scattering_per_cm: 0.05 });
  expect(certificate).toMatchObject({ status: "converged", cross_check: "none", growth: null });
  expect(certificate.unsteady).toMatch(/more isotropic/);
});

test.each([
  [
    "times.end_ns",
    { times: { end_ns: 1e9, samples: 21 } },
    /days on one core, with .* steps in each solve\. The flavour turns at/,
  ],
  [
    "matter",
    {
      times: { end_ns: 1e9, samples: 21 },
      species: { nue: { number_density_cm3: 1e20 }, nuebar: { number_density_cm3: 1e20 } },
      spectra: undefined,
      energy_MeV: 10,
      mixing: { delta_m2_eV2: 10, theta_rad: 0.5 },
      matter: { kind: "constant", density_g_cm3: 1e9, ye: 0.5 },
    },
    /Matter turns the flavour at/,
  ],
])("rates that are too far apart are refused at %s, with the estimate", async (key, change, message) => {
  const loading = loadSuite(box.suite({ id: "long", ...thermal(), ...change }, BOX));
  await expect(loading).rejects.toThrow(key);
  await expect(loading).rejects.toThrow(message);
});
