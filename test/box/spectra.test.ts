import { expect, test } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { withGroupCount } from "../../src/testbeds/box/physics/spectra.ts";
import { Sandbox } from "../sandbox.ts";
import { BOX, linear } from "./cases.ts";

const box = new Sandbox();
const species = {
  nue: { number_density_cm3: 3e33, temperature_MeV: 3, absorption_per_cm: 0.2 },
  nuebar: { number_density_cm3: 2e33, mean_energy_MeV: 14, eta: 3, angular: linear([0.1, 0, 0]) },
  nux: { number_density_cm3: 1e33, temperature_MeV: 7, eta: -30 },
  nuxbar: { number_density_cm3: 0, absorption_per_cm: 0.01 },
};
const thermal = {
  id: "a",
  evolve: false,
  species,
  scattering_per_cm: 0.05,
  spectra: { opacities_at_MeV: 10 },
};
const load = async (more) => (await loadSuite(box.suite({ ...thermal, ...more }, BOX))).cases[0].problem;

const meanOf = ({ groups }, name, f) =>
  groups.reduce((sum, group) => sum + group.species[name].number_density_cm3 * f(group), 0) /
  species[name].number_density_cm3;

/** The integral of x^k / (1 + e^x) is k! (1 - 2^-k) zeta(k + 1). */
const [F1, F2, F4] = [Math.PI ** 2 / 12, 1.5 * 1.2020569032, 22.5 * 1.0369277551];

test.each([
  [12, 1e-3],
  [40, 1e-4],
  [450, 1e-4],
])("%d groups keep each number, and the means of q, q^2 and 1/q to %d", async (count, bound) => {
  const problem = withGroupCount(await load(), count);
  const errors = [
    meanOf(problem, "nue", (group) => group.species.nue.absorption_per_cm) / (0.2 * 0.3 ** 2 * (F4 / F2)),
    meanOf(problem, "nue", (group) => 1 / group.energy_MeV) / (F1 / F2 / 3),
    meanOf(problem, "nuebar", (group) => group.energy_MeV) / 14,
    // Far from degeneracy the spectrum is Boltzmann's, whose mean of q^2 is 12 T^2.
    meanOf(problem, "nux", (group) => group.scattering_per_cm) / (0.05 * 12 * 0.7 ** 2),
  ].map((ratio) => Math.abs(ratio - 1));
  expect(Math.max(...errors)).toBeLessThan(bound);
  for (const name of ["nue", "nuebar", "nux"]) expect(meanOf(problem, name, () => 1)).toBeCloseTo(1, 13);
  const energies = problem.groups.map((group) => group.energy_MeV);
  expect(energies.every((q, g) => q > (energies[g - 1] ?? 0.03) && q < 22 * 7)).toBe(true);
});

test("each group has its species' shape, and an empty species its opacity", async () => {
  const { groups, geometry } = await load({ spectra: { groups: 5, opacity_power: 0 } });
  expect([groups.length, geometry]).toEqual([5, "sphere"]);
  for (const { species } of groups)
    expect(species).toMatchObject({
      nuebar: { sphere: linear([0.1, 0, 0]) },
      nuxbar: { number_density_cm3: 0, absorption_per_cm: 0.01 },
    });
});

const withNux = (keys) => ({ species: { ...species, nux: { number_density_cm3: 1e33, ...keys } } });

test.each([
  [withNux({}), /species.nux.temperature_MeV is missing/],
  [withNux({ temperature_MeV: 5, mean_energy_MeV: 15 }), /mean_energy_MeV cannot go with temperature_MeV/],
  [withNux({ temperature_MeV: 5000 }), /mean energies over 10 times apart/],
  [{ spectra: undefined }, /spectra.opacities_at_MeV is missing/],
  [{ energy_MeV: 10 }, /energy_MeV cannot go with spectra/],
  [{ flavours: 3 }, /only in two flavours/],
])("bad spectra %# are refused", async (keys, message) => {
  await expect(load(keys)).rejects.toThrow(message);
});
