import { type Static, Type } from "@sinclair/typebox";
import { LIMITS } from "../../../limits.ts";
import { SHARED_KEYS } from "../../../suite/schema.ts";
import {
  between,
  choice,
  column,
  count,
  countOrAuto,
  lines,
  maxSteps,
  object,
  optional,
  positive,
  text,
} from "../../../suite/schema-parts.ts";
import { MIN_CELLS } from "../operator.ts";

const angular = object(
  {
    kind: choice(
      ["isotropic", "linear", "max-entropy", "gaussian", "table"],
      "How the number depends on v, the cosine of the angle to z",
    ),
    flux_factor: optional(between(-1, 1, "The mean of v, for linear and max-entropy")),
    sigma: optional(positive("The width of a gaussian about v = 1")),
    file: optional(text("A table of v and dN/dv in any normalisation, relative to the suite file")),
    columns: optional(object({ v: column, number: column }, "Needed where the header is not clear")),
    lines,
  },
  "Defaults to isotropic",
);

const species = object(
  {
    number_density_cm3: between(0, 1e42, "The number of this one species in a cm^3"),
    angular: optional(angular),
  },
  "A species, with its number_density_cm3",
);

const tolerance = optional(between(1e-12, 1e-3, "The error allowed in one step"));

export const CaseSchema = object({
  ...SHARED_KEYS,
  box: object(
    {
      length_cm: between(1e-9, 1e12, "The length of the periodic box"),
      cells: countOrAuto(MIN_CELLS, LIMITS.cells, "A count of cells for every solver, or auto (the default)"),
    },
    "The box, with its length_cm",
  ),
  times: object(
    {
      end_ns: between(1e-12, 1e12, "When the solvers end"),
      samples: count(2, LIMITS.samples, "Evenly spaced output times from 0, ends included"),
    },
    "The times, with end_ns and samples",
  ),
  species: object(
    { nue: species, nuebar: species, nux: optional(species), nuxbar: optional(species) },
    "The species nue and nuebar. nux and nuxbar are each one heavy flavour, and default to none",
  ),
  seed: object(
    {
      kind: choice(["gaussian", "noise"], "How the flavour vectors are tilted at the start"),
      amplitude: between(0, 1, "The sine of a gaussian's largest tilt, or the rms tilt of noise"),
      width_cm: optional(positive("The standard deviation of a gaussian")),
      shortest_wavelength_cm: optional(positive("Noise holds each of the box's waves down to this")),
      random_seed: optional(count(0, 2 ** 31 - 1, "Picks the phases of noise. Defaults to 1")),
    },
    "The starting disturbance, with its kind and amplitude",
  ),
  reference: optional(
    object(
      {
        angles: countOrAuto(2, LIMITS.rays, "A count of Gauss-Legendre rays, or auto (the default)"),
        max_angles: optional(count(48, LIMITS.rays, "Where angles: auto gives up")),
        max_cells: optional(count(MIN_CELLS, LIMITS.cells, "Where box.cells: auto gives up")),
        tolerance,
        certify: optional(Type.Boolean({ description: "false skips the convergence checks" })),
        accuracy: optional(
          positive("How closely number ratios, and onsets as a share, must agree to be converged", 0.1),
        ),
        max_steps: maxSteps,
      },
      "The multi-angle solve",
    ),
  ),
  moments: optional(
    object(
      {
        tolerance,
        max_steps: maxSteps,
        stall_s: optional(positive("How long a closure may go without finishing a step")),
      },
      "The moment solves",
    ),
  ),
  compare: optional(
    object({
      onset_threshold: optional(positive("Onset is when a number ratio gets this far from 1", 1)),
      parting_threshold: optional(positive("Solvers part when their number ratios differ by this")),
      agreement: optional(
        object(
          {
            growth_fraction: optional(positive("Of the fastest growth rate")),
            wavenumber_fraction: optional(positive("Of the fastest wave's wavenumber")),
            onset_fraction: optional(positive("Of the onset time")),
            number_ratio: optional(positive("In the late mean")),
          },
          "The errors within which a closure is said to agree",
        ),
      ),
    }),
  ),
});

export type CaseInput = Static<typeof CaseSchema>;
export type AngularInput = Static<typeof angular>;
