import type { Context } from "../../../suite/context.ts";
import type { ReferenceSettings } from "./reference-settings.ts";
import type { CaseInput } from "./schema.ts";

/** The ladder's lowest rung has a quarter of the angles. */
const FEWEST_CERTIFIED_ANGLES = 4;
export const AUTO_BUDGET = 3200;
const FEWEST_CERTIFIED_MOMENTS = 8;
const UNCERTIFIED_ANGLES = 400;
const AUTO_ENERGIES = 250;

export function resolveReference(input: CaseInput, refines: boolean, context: Context): ReferenceSettings {
  const { reference = {}, radii } = input;
  const settings: ReferenceSettings = {
    angles: reference.certify === false ? UNCERTIFIED_ANGLES : "auto",
    max_angles: AUTO_BUDGET,
    start_km: radii?.start_km,
    tolerance: 1e-6,
    parameterization: "quaternion",
    method: "windowed",
    certify: true,
    accuracy: 0.02,
    max_steps: 1e8,
    ...(refines && { max_energies: AUTO_ENERGIES }),
    ...reference,
  };
  if (settings.angles === "auto" && !settings.certify) {
    context.complain(
      ["reference", "certify"],
      "is false, but angles: auto needs the convergence checks. Give a number of angles.",
    );
  }
  if (settings.angles !== "auto" && settings.certify && settings.angles < FEWEST_CERTIFIED_ANGLES) {
    context.complain(
      ["reference", "angles"],
      `is ${settings.angles}, too few for a convergence study. Use ${FEWEST_CERTIFIED_ANGLES} or more, or certify: false.`,
    );
  }
  const misplaced = (key: keyof ReferenceSettings, message: string): void => {
    if (key in reference) context.complain(["reference", key], message);
  };
  if (settings.method !== "multipole")
    misplaced("moments", "needs method: multipole. Add that, or give angles.");
  if (!refines) delete settings.max_energies;
  if (typeof settings.moments === "number" && settings.certify && settings.moments < FEWEST_CERTIFIED_MOMENTS)
    misplaced(
      "moments",
      `is ${settings.moments}, too few for a convergence study. Use ${FEWEST_CERTIFIED_MOMENTS} or more, or certify: false.`,
    );
  if (refines && !settings.certify)
    misplaced(
      "certify",
      "is false, but energies.points: auto needs the convergence checks. Give a number of points.",
    );
  return settings;
}
