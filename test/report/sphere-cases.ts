// Linear theory on the sphere, with the values of Emu's 90Degree test.
import { BOX, entropic, linear } from "../box/cases.ts";

export const DENSITY = 4.89e32;
const of = (number_density_cm3, angular) => ({ number_density_cm3, angular });

export const ninety = {
  ...BOX,
  id: "ninety",
  evolve: false,
  species: { nue: of(DENSITY, linear([0, 0, 1 / 3])), nuebar: of(DENSITY, linear([0, 1 / 3, 0])) },
  closures: ["minerbo", "shared-beams"],
};

export const stable = {
  ...ninety,
  id: "stable",
  species: { nue: of(2e33, entropic([0.1, 0, 0.2])), nuebar: of(1e33, entropic([0, 0.1, 0.2])) },
};
