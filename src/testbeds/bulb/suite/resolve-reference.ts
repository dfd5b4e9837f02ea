import type { Context } from "../../../suite/context.ts";
import type { ReferenceSettings } from "../case.ts";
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
  const refuse = (key: keyof ReferenceSettings, message: string): void =>
    context.complain(["reference", key], message);
  const { angles, moments, certify } = settings;
  const tooFew = (count: number, fewest: number): string =>
    `is ${count}, too few for a convergence study. Use ${fewest} or more, or certify: false.`;
  if (angles === "auto" && !certify)
    refuse("certify", "is false, but angles: auto needs the convergence checks. Give a number of angles.");
  if (angles !== "auto" && certify && angles < FEWEST_CERTIFIED_ANGLES)
    refuse("angles", tooFew(angles, FEWEST_CERTIFIED_ANGLES));
  if (settings.method !== "multipole" && "moments" in reference)
    refuse("moments", "needs method: multipole. Add that, or give angles.");
  if (typeof moments === "number" && certify && moments < FEWEST_CERTIFIED_MOMENTS)
    refuse("moments", tooFew(moments, FEWEST_CERTIFIED_MOMENTS));
  if (refines && !certify)
    refuse(
      "certify",
      "is false, but energies.points: auto needs the convergence checks. Give a number of points.",
    );
  if (!refines) delete settings.max_energies;
  return settings;
}
