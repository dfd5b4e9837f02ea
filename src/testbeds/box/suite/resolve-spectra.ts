// Thermal spectra, from the temperatures or the mean energies of a case's species.

import { formatNumber } from "../../../format.ts";
import {
  type FermiDirac,
  fermiDirac,
  fermiDiracTemperatureMeV,
  meanEnergyMeV,
} from "../../../physics/fermi-dirac.ts";
import type { Context } from "../../../suite/context.ts";
import type { Spectra } from "../physics/problem.ts";
import type { ContentsInput } from "./contents-schema.ts";

/** In 85 random collisional states, growth was within 0.5% of the continuous spectra's with this many, and 8% with 8. */
export const USUAL_GROUPS = 12;
/** The species of a star are within a factor of 3. One set of groups cannot serve spectra that are much further apart. */
const FURTHEST_APART = 10;

type SpeciesInput = NonNullable<ContentsInput["species"]>["nue"];

export const isThermal = (own?: Partial<SpeciesInput>): boolean =>
  (own?.temperature_MeV ?? own?.mean_energy_MeV ?? own?.eta) !== undefined;

function spectrumOf({ temperature_MeV, mean_energy_MeV, eta = 0 }: SpeciesInput): FermiDirac | undefined {
  const temperature = temperature_MeV ?? (mean_energy_MeV && fermiDiracTemperatureMeV(mean_energy_MeV, eta));
  return temperature ? { temperature_MeV: temperature, eta } : undefined;
}

export function resolveSpectra(input: ContentsInput, { complain, reading }: Context): Spectra | undefined {
  const {
    species = {},
    scattering_per_cm,
    spectra: { opacities_at_MeV, opacity_power: power = 2 } = {},
  } = input;
  const all = Object.entries<SpeciesInput>(species).map(([name, own]) => ({
    name,
    ...own,
    spectrum: spectrumOf(own),
  }));
  const faults: [path: string[], message: string][] = [];
  for (const { name, spectrum, number_density_cm3, temperature_MeV, mean_energy_MeV } of all) {
    if (!spectrum && number_density_cm3)
      faults.push([
        ["species", name, "temperature_MeV"],
        "is missing. In a case with spectra, each species needs it or mean_energy_MeV.",
      ]);
    if (temperature_MeV && mean_energy_MeV)
      faults.push([
        ["species", name, "mean_energy_MeV"],
        "cannot go with temperature_MeV. Keep one; null drops an inherited key.",
      ]);
  }
  if (input.energy_MeV)
    faults.push([
      ["energy_MeV"],
      "cannot go with spectra, which give the energies. For the energy of the opacities, give spectra: { opacities_at_MeV }.",
    ]);
  const hasOpacities = scattering_per_cm || all.some((own) => own.absorption_per_cm);
  if (hasOpacities && power && !opacities_at_MeV)
    faults.push([
      ["spectra", "opacities_at_MeV"],
      `is missing. The opacities go as the energy to the power ${power}, so add the energy at which they have the given values.`,
    ]);
  const means = all.flatMap(({ name, spectrum }) =>
    spectrum ? [{ name, MeV: meanEnergyMeV(fermiDirac(spectrum)) }] : [],
  );
  const said = means.map(({ name, MeV }) => `${formatNumber(MeV, 3)} MeV for ${name}`).join(", ");
  if (means.some((hot) => means.some((cold) => hot.MeV > FURTHEST_APART * cold.MeV)))
    faults.push([
      ["species"],
      `has mean energies over ${FURTHEST_APART} times apart: ${said}. Check their units, or list the groups yourself.`,
    ]);
  for (const [path, message] of faults) complain(path, message);
  if (faults.length) return undefined;
  reading(
    `spectra: Fermi-Dirac, with mean energies of ${said}.${hasOpacities ? ` The opacities go as the energy to the power ${power}.` : ""}`,
  );
  return {
    ...(hasOpacities && { opacities: { at_MeV: opacities_at_MeV ?? 1, power } }),
    ...(scattering_per_cm && { scattering_per_cm }),
    species: Object.fromEntries(
      all.map(({ name, spectrum, absorption_per_cm }) => [
        name,
        { ...(spectrum && { spectrum }), ...(absorption_per_cm && { absorption_per_cm }) },
      ]),
    ),
  };
}
