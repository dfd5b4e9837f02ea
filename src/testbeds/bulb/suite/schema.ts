import { type Static, Type } from "@sinclair/typebox";
import { MOST_MOMENTS } from "../../../closures/built-in/multipole.ts";
import { LIMITS } from "../../../limits.ts";
import { SHARED_KEYS } from "../../../suite/schema.ts";
import {
  between,
  choice,
  count,
  countOrAuto,
  maxSteps,
  object,
  optional,
  positive,
  text,
} from "../../../suite/schema-parts.ts";
import { caseTime, matter, species } from "./schema-sources.ts";

export const CaseSchema = object({
  ...SHARED_KEYS,
  mixing: object({
    delta_m2_eV2: between(-1e3, 1e3, "m2^2 - m1^2. Negative for the inverted ordering"),
    theta_rad: between(-Math.PI / 2, Math.PI / 2, "The vacuum mixing angle"),
  }),
  bulb_radius_km: positive("The radius of the neutrinosphere"),
  radii: object({
    start_km: positive("Where the solvers start, in pure flavour states"),
    end_km: positive("Where they end", 1e12),
    samples: count(2, LIMITS.samples, "Evenly spaced output radii, ends included"),
  }),
  energies: object({
    min_MeV: between(1e-6, 1e6, "The lowest energy"),
    max_MeV: between(1e-6, 1e6, "The highest energy"),
    points: countOrAuto(1, LIMITS.energies, "A count of energies, ends included, or auto (the default)"),
    spacing: optional(choice(["even", "log"], "Even in q, the default with a count of points, or in ln q")),
  }),
  self_interaction: optional(Type.Boolean({ description: "Defaults to true" })),
  time_s: caseTime,
  matter: optional(matter),
  frame: optional(
    choice(["auto", "lab"], "auto averages over the precession in dense matter where that is valid"),
  ),
  species: object(
    { nue: species, nuebar: species, nux: species, nuxbar: species },
    "nux and nuxbar are each one heavy flavour, not a sum over mu and tau",
  ),
  reference: optional(
    object(
      {
        angles: countOrAuto(1, LIMITS.angles, "A count of angle bins, or auto (the default)"),
        max_angles: optional(count(4, LIMITS.angles, "Where angles: auto gives up")),
        moments: countOrAuto(
          2,
          MOST_MOMENTS,
          "For method: multipole, a count of moments, or auto (the default)",
        ),
        max_moments: optional(count(32, MOST_MOMENTS, "Where a ladder of multipole solves gives up")),
        max_energies: optional(count(2, LIMITS.energies, "Where energies.points: auto gives up")),
        start_km: optional(positive("To start later than the moment solvers")),
        tolerance: optional(between(1e-13, 1e-2, "The error allowed in one step")),
        parameterization: optional(choice(["quaternion", "angles"], "How the S matrices are held")),
        method: optional(
          choice(
            ["windowed", "every-angle", "direct", "multipole"],
            "Angle bins, stepped at nodes in angle and omega, in omega alone, or one by one; or polynomials in angle",
          ),
        ),
        certify: optional(Type.Boolean({ description: "false skips the convergence checks" })),
        accuracy: optional(
          positive("How closely luminosity ratios and probabilities must agree to be converged", 0.1),
        ),
        max_steps: maxSteps,
      },
      "The multi-angle solve",
    ),
  ),
  moments: optional(
    object(
      {
        integrator: optional(
          choice(
            ["auto", "cash-karp", "midpoint", "imex"],
            "auto is Cash-Karp, or IMEX where the system is stiff",
          ),
        ),
        tolerance: optional(between(1e-13, 1e-2, "The error allowed in one step")),
        step_rad: optional(positive("The midpoint method's step, as a phase", 1)),
        max_steps: maxSteps,
        stall_s: optional(positive("How long a closure may go without finishing a step")),
      },
      "The moment solves",
    ),
  ),
  compare: optional(
    object({
      onset_threshold: optional(positive("Onset is where a luminosity ratio gets this far from 1", 1)),
      probe_energy_MeV: optional(positive("The energy whose moments are followed")),
      parting_threshold: optional(positive("Solvers part where their luminosity ratios differ by this")),
      spectral_band_MeV: optional(
        Type.Array(Type.Number(), {
          minItems: 2,
          maxItems: 2,
          description: "The energies that spectral metrics cover",
        }),
      ),
      agreement: optional(
        object(
          {
            onset_fraction: optional(positive("Of the onset radius")),
            luminosity: optional(positive("RMS")),
            probability: optional(positive("Mean |dP|")),
          },
          "The errors within which a closure is said to agree",
        ),
      ),
      twin: optional(
        text("The id of a case on the same radii to compare each solver with, as in a resolution check"),
      ),
      published: optional(text("An entry of reference/published.json to show beside the results")),
    }),
  ),
});

export type CaseInput = Static<typeof CaseSchema>;
