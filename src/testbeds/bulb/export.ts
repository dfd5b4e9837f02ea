// A case of the bulb, as another code needs it.

import { gaussLegendre } from "../../numerics/quadrature.ts";
import { CM_PER_KM, LIGHT_SPEED_CM_S, numberPotentialPerCm } from "../../physics/constants.ts";
import { SPECIES_NAMES } from "../../physics/species.ts";
import type { Extent } from "../../tables/extent.ts";
import type { BulbCase } from "./case.ts";
import { bulbRatios, rayCosine } from "./physics/bulb.ts";
import { buildModel } from "./physics/model.ts";
import { evenlySpaced } from "./physics/problem.ts";
import { binFluxesPerS } from "./physics/spectrum.ts";
import { trackPoints } from "./solution.ts";

const ANGLES = 64;

/** What the reader of an outside solver's table needs to know of a case of the bulb. */
export function extentOf({ problem: { radii, species } }: BulbCase): Extent {
  return {
    from: radii.start_km,
    to: radii.end_km,
    starts: { lum_nu: species.nue.luminosity_erg_s, lum_nubar: species.nuebar.luminosity_erg_s },
  };
}

export function exportProblem({ problem }: BulbCase): object {
  const { mixing, bulb_radius_km: bulbKm, radii, self_interaction, matter } = problem;
  const model = buildModel(problem);
  const { nodes, weights } = gaussLegendre(ANGLES);
  const radiiKm = [...evenlySpaced(radii.start_km, radii.end_km, trackPoints(problem))];
  const perCm3 = 1 / (4 * Math.PI * (CM_PER_KM * radii.start_km) ** 2 * LIGHT_SPEED_CM_S);
  const species = SPECIES_NAMES.map((name) => {
    const own = problem.species[name];
    const fluxes = [...binFluxesPerS(own, problem.energies)];
    const { energy, pressure } = bulbRatios(own.beta)(rayCosine(1, bulbKm, radii.start_km));
    const [E_cm3, F_cm3, P_cm3] = [energy, 1, pressure].map((ratio) =>
      fluxes.map((flux) => ratio * flux * perCm3),
    );
    const dflux_dcos = Array.from(nodes, (cosine) => (own.beta + 2) * cosine ** (own.beta + 1));
    return [name, { ...own, number_flux_per_s: fluxes, E_cm3, F_cm3, P_cm3, dflux_dcos }];
  });
  const ofNeutrinos = (values: Float64Array): number[] => [...values.subarray(0, model.energies)];
  return {
    flavours: 2,
    constants: { c_cm_per_ns: 1e-9 * LIGHT_SPEED_CM_S, sqrt2_GF_cm2: numberPotentialPerCm(1) },
    ...mixing,
    bulb_radius_km: bulbKm,
    ...radii,
    self_interaction,
    energies: {
      energy_MeV: ofNeutrinos(model.energyMeV),
      width_MeV: [...model.widthMeV],
      omega_per_km: ofNeutrinos(model.omega),
    },
    angles: { cos_emission: [...nodes], weight: [...weights] },
    matter: {
      ...matter,
      table: { r_km: radiiKm, lambda_per_km: radiiKm.map((r) => model.matter.beyond(r)(r)) },
    },
    species: Object.fromEntries(species),
  };
}
