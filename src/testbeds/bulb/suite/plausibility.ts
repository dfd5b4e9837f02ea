// Values that are allowed, but so far from any supernova's that a unit has probably been mistaken.

import { formatNumber } from "../../../format.ts";
import { SPECIES_NAMES } from "../../../physics/species.ts";
import type { Problem } from "../physics/problem.ts";

const LUMINOSITY_ERG_S = [1e40, 1e56];
const MEAN_ENERGY_MEV = [0.1, 1000];
const DENSEST_G_CM3 = 1e16;
const WIDEST_BULB_KM = 1e4;
/** A thousand solar masses. */
const HEAVIEST_G = 2e36;
/** One heavy species is at most about as bright as the electron ones. A sum of four is near 3 times as bright. */
const BRIGHTEST_HEAVY = 2.5;

function speciesWarnings({ species }: Problem): string[] {
  const electron = Math.max(species.nue.luminosity_erg_s, species.nuebar.luminosity_erg_s);
  return SPECIES_NAMES.flatMap((name) => {
    const { luminosity_erg_s: luminosity, mean_energy_MeV: mean } = species[name];
    const warnings: string[] = [];
    if (luminosity > 0 && (luminosity < LUMINOSITY_ERG_S[0] || luminosity > LUMINOSITY_ERG_S[1]))
      warnings.push(
        `the luminosity is ${formatNumber(luminosity)} erg/s, where a supernova's is 1e50 to 1e53. Check its unit: 1 foe/s is 1e51 erg/s.`,
      );
    else if (
      name.startsWith("nux") &&
      electron > LUMINOSITY_ERG_S[0] &&
      luminosity > BRIGHTEST_HEAVY * electron
    )
      warnings.push(
        `the luminosity is ${formatNumber(luminosity / electron, 2)} times that of either electron species. It should be one flavour's, not a sum over mu, tau and their antineutrinos.`,
      );
    if (mean < MEAN_ENERGY_MEV[0] || mean > MEAN_ENERGY_MEV[1])
      warnings.push(
        `the mean energy is ${formatNumber(mean)} MeV, where a supernova's is 5 to 30. Check its unit.`,
      );
    return warnings.map((warning) => `${name}: ${warning}`);
  });
}

function matterWarnings({ matter }: Problem): string[] {
  if (matter.kind !== "table") return [];
  const { radius_km: radius, values } = matter.density_g_cm3;
  const densest = values.reduce((most, value) => Math.max(most, value), 0);
  if (densest > DENSEST_G_CM3)
    return [
      `matter: the density reaches ${formatNumber(densest)} g/cm3, beyond any neutron star's. Check its unit.`,
    ];
  // The thinner end of each interval gives a lower bound on its mass.
  const massG = radius.reduce(
    (sum, r, i) =>
      sum +
      (i && (4 / 3) * Math.PI * 1e15 * (r ** 3 - radius[i - 1] ** 3) * Math.min(values[i], values[i - 1])),
    0,
  );
  return massG > HEAVIEST_G
    ? [
        `matter: the table holds over ${formatNumber(massG / 2e33, 2)} solar masses. Check the units of its radius and density.`,
      ]
    : [];
}

export function implausibleInputs(problem: Problem): string[] {
  const { bulb_radius_km: bulb } = problem;
  const wide = `bulb_radius_km is ${formatNumber(bulb)}, where a neutrinosphere's is 10 to 100. Check its unit.`;
  return [...speciesWarnings(problem), ...matterWarnings(problem), ...(bulb > WIDEST_BULB_KM ? [wide] : [])];
}
