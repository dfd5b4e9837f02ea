import { formatNumber } from "../../../format.ts";
import { SPECIES_NAMES } from "../../../physics/species.ts";
import type { Context } from "../../../suite/context.ts";
import { coRotationObstacle } from "../physics/frame.ts";
import { buildModel } from "../physics/model.ts";
import type { EnergyGrid, Problem } from "../physics/problem.ts";
import { resolveEnergies } from "./resolve-energies.ts";
import { resolveMatter } from "./resolve-matter.ts";
import { resolveSpecies } from "./resolve-species.ts";
import type { CaseInput } from "./schema.ts";

/** The physical checks, each run whenever the keys it reads are sound. `passed` if all did. */
function checkGrids(
  input: CaseInput,
  sound: (...keys: string[]) => boolean,
  context: Context,
): { passed: boolean; grid?: EnergyGrid } {
  const { radii, energies, bulb_radius_km: R } = input;
  let passed = true;
  const refuse = (key: string, message: string): undefined => {
    passed = false;
    context.complain(key.split("."), message);
  };
  if (sound("radii", "bulb_radius_km") && radii.start_km < R) {
    refuse(
      "radii.start_km",
      `is ${radii.start_km}, inside the bulb (bulb_radius_km is ${R}). Start at ${R} or beyond.`,
    );
  }
  if (sound("radii") && !(radii.end_km > radii.start_km * (1 + 1e-9))) {
    refuse("radii.end_km", `is ${radii.end_km}, not beyond start_km (${radii.start_km}). End further out.`);
  }
  const later = sound("radii", "reference") ? input.reference?.start_km : undefined;
  if (later !== undefined && (later < radii.start_km || later >= radii.end_km)) {
    refuse(
      "reference.start_km",
      `is ${later}, outside the radii. Start from ${radii.start_km} and before ${radii.end_km}.`,
    );
  }
  if (!sound("energies")) return { passed: false };
  const { min_MeV: low, max_MeV: high } = energies;
  const { probe_energy_MeV: probe, spectral_band_MeV: band } = (sound("compare") && input.compare) || {};
  if (probe !== undefined && (probe < low || probe > high))
    refuse("compare.probe_energy_MeV", `is ${probe}, off the grid. Pick one from ${low} to ${high}.`);
  const grid = resolveEnergies(input, band, refuse);
  return { passed, grid };
}

/** `faulty` holds the keys that broke the schema. The rest is still checked, so that all problems show at once. */
export function resolveProblem(input: CaseInput, faulty: Set<string>, context: Context): Problem | undefined {
  const sound = (...keys: string[]): boolean => !keys.some((key) => faulty.has(key));
  const { passed: gridsPass, grid } = checkGrids(input, sound, context);
  const matter = sound("matter", "radii") ? resolveMatter(input, context) : undefined;
  if (!sound("species") || !grid) return undefined;
  const species = SPECIES_NAMES.map((name) => resolveSpecies(name, input.species[name], grid, context));
  const [nue, nuebar, nux, nuxbar] = species;
  if (faulty.size || !gridsPass || !matter || !nue || !nuebar || !nux || !nuxbar) return undefined;
  if (!nue.luminosity_erg_s && !nuebar.luminosity_erg_s) {
    context.complain(
      ["species", "nue", "luminosity_erg_s"],
      "is 0, as is nuebar's, so there is no ee luminosity to follow. Raise one.",
    );
    return undefined;
  }

  const problem: Problem = {
    mixing: input.mixing,
    bulb_radius_km: input.bulb_radius_km,
    radii: input.radii,
    energies: grid,
    self_interaction: input.self_interaction ?? true,
    matter,
    frame: "lab",
    species: { nue, nuebar, nux, nuxbar },
    probe_energy_MeV: input.compare?.probe_energy_MeV ?? 15,
    onset_threshold: input.compare?.onset_threshold ?? 0.01,
  };
  const model = buildModel(problem);
  problem.probe_energy_MeV = model.energyMeV[model.probe];
  if (input.frame !== "lab" && !coRotationObstacle(model)) {
    problem.frame = "co-rotating";
    const lambda = model.matter.beyond(input.radii.end_km)(input.radii.end_km);
    context.note(
      `Matter dwarfs every other term (${formatNumber(lambda, 2)} rad/km at the end), so all solvers rotate with it and average over its precession. frame: lab resolves it instead.`,
    );
  }
  return problem;
}
