import {
  type Static,
  type TObject,
  type TOptional,
  type TProperties,
  type TSchema,
  type TUnsafe,
  Type,
} from "@sinclair/typebox";
import { LIMITS } from "./limits.ts";

const optional = <T extends TSchema>(schema: T): TOptional<T> => Type.Optional(schema) as TOptional<T>;
const object = <P extends TProperties>(properties: P, description?: string): TObject<P> =>
  Type.Object(properties, { additionalProperties: false, description });
const choice = <const T extends string[]>(values: T, description: string): TUnsafe<T[number]> =>
  Type.Unsafe<T[number]>({ type: "string", enum: values, description });
const mapOf = <T extends TSchema>(value: T, description: string): TUnsafe<Record<string, Static<T>>> =>
  Type.Unsafe({ type: "object", additionalProperties: value, description });
const positive = (description: string, maximum?: number): TUnsafe<number> =>
  Type.Unsafe({ type: "number", exclusiveMinimum: 0, maximum, description });
const between = (minimum: number, maximum: number | undefined, description: string): TUnsafe<number> =>
  Type.Unsafe({ type: "number", minimum, maximum, description });
const count = (minimum: number, maximum: number, description: string): TUnsafe<number> =>
  Type.Unsafe({ type: "integer", minimum, maximum, description });
const text = (description: string, maxLength = 4096): TUnsafe<string> =>
  Type.Unsafe({ type: "string", minLength: 1, maxLength, description });
/** A text that is short for one key of a mapping, or the mapping. */
const textOr = <T extends TObject>(mapping: T): TUnsafe<string | Static<T>> =>
  Type.Unsafe({ ...mapping, type: ["string", "object"], minLength: 1 });
const column = optional(
  Type.Unsafe<string | number>({
    type: ["string", "integer"],
    minimum: 1,
    description: "A name in the header, or a position counted from 1",
  }),
);
const lengthUnit = optional(choice(["cm", "m", "km"], "The unit of the radius column"));
const maxSteps = optional(count(1, 1e12, "The step budget of one solve"));

const matter = object({
  kind: choice(["none", "constant", "power-law", "table"], "How density depends on radius"),
  density_g_cm3: optional(between(0, 1e16, "The density, or for a power law the density at at_km")),
  ye: optional(between(0, 1, "The electron fraction")),
  at_km: optional(positive("Density goes as (at_km / r)^index")),
  index: optional(between(-20, 20, "Density goes as (at_km / r)^index")),
  file: optional(text("A table of radius, density and perhaps Ye, relative to the suite file")),
  ye_file: optional(text("A second table, of radius and Ye")),
  columns: optional(
    object(
      { radius: column, density: column, ye: column, ye_radius: column },
      "Needed where the header is not clear",
    ),
  ),
  units: optional(
    object(
      {
        radius: lengthUnit,
        ye_radius: lengthUnit,
        density: optional(choice(["g/cm3", "kg/m3"], "The unit of the density column")),
      },
      "Needed where the header gives none",
    ),
  ),
});

const spectrumTable = object(
  {
    file: text("A table of energy and dN/dE or dL/dE, relative to the suite file"),
    columns: optional(object({ energy: column, number: column, luminosity: column })),
    units: optional(
      object({ energy: optional(choice(["eV", "keV", "MeV", "GeV"], "The unit of the energy column")) }),
    ),
  },
  "A tabulated spectrum, in any normalisation",
);

const species = object({
  luminosity_erg_s: between(0, 1e60, "The luminosity"),
  mean_energy_MeV: optional(
    between(1e-6, 1e6, "Sets the number flux, L / <q>. Defaults to the spectrum's own mean"),
  ),
  temperature_MeV: optional(
    between(1e-6, 1e6, "Of a Fermi-Dirac spectrum. Defaults to what gives the mean energy"),
  ),
  eta: optional(between(-50, 100, "The degeneracy of a Fermi-Dirac spectrum")),
  alpha: optional(between(0, 100, "The pinching of an alpha spectrum")),
  spectrum: optional(textOr(spectrumTable)),
  beta: optional(between(-0.5, 100, "Emission goes as cos^beta. Defaults to 0")),
});

const closureUse = object(
  {
    use: text("A built-in closure's name, or a file relative to the suite file"),
    params: optional(mapOf(Type.Number(), "Values for the closure's parameters")),
    name: optional(text("The name to report it under", LIMITS.nameLength)),
  },
  "A closure",
);

const bounds = object({ min: optional(Type.Number()), max: optional(Type.Number()) }, "Bounds on the metric");

export const CaseSchema = object({
  id: text("Names the case and its folder", LIMITS.nameLength),
  description: optional(text("Shown in the report")),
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
    points: count(1, LIMITS.energies, "Evenly spaced energies, ends included"),
  }),
  self_interaction: optional(Type.Boolean({ description: "Defaults to true" })),
  matter: optional(matter),
  frame: optional(
    choice(["auto", "lab"], "auto averages over the precession in dense matter where that is valid"),
  ),
  species: object({ nue: species, nuebar: species, nux: species, nuxbar: species }),
  reference: optional(
    object(
      {
        angles: optional(
          Type.Unsafe<number | "auto">({
            type: ["integer", "string"],
            minimum: 1,
            maximum: LIMITS.angles,
            pattern: "^auto$",
            description: "A count of angle bins, or auto (the default)",
          }),
        ),
        max_angles: optional(count(4, LIMITS.angles, "Where angles: auto gives up")),
        start_km: optional(positive("To start later than the moment solvers")),
        tolerance: optional(between(1e-13, 1e-2, "The error allowed in one step")),
        parameterization: optional(choice(["quaternion", "angles"], "How the S matrices are held")),
        method: optional(
          choice(["windowed", "direct"], "Whether nodes in omega or all energies are stepped"),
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
  closures: optional(
    Type.Array(textOr(closureUse), {
      maxItems: LIMITS.closures,
      description: "Defaults to one-moment and two-moment",
    }),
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
  expect: optional(mapOf(mapOf(bounds, "Metric names"), "Solver names, or closures for every closure")),
  tolerances: optional(
    mapOf(
      between(0, undefined, "In the metric's unit"),
      "How far check lets a metric move, in place of the default",
    ),
  ),
  sweep: optional(
    mapOf(
      Type.Array(Type.Number(), { minItems: 1, uniqueItems: true }),
      "Dotted keys and the values that each takes",
    ),
  ),
});

export type CaseInput = Static<typeof CaseSchema>;
export type MatterInput = Static<typeof matter>;
export type SpeciesInput = Static<typeof species>;
export type SpectrumTableInput = Static<typeof spectrumTable>;
export type ClosureInput = Static<typeof closureUse>;

/** The schema with nothing required: any key may come from `defaults` instead. */
export function partial(schema: TSchema): TSchema {
  const { required: _, properties, ...rest } = schema;
  if (!properties) return schema;
  const entries = Object.entries(properties as TProperties).map(([key, value]) => [key, partial(value)]);
  return { ...rest, properties: Object.fromEntries(entries) } as TSchema;
}

/** The top of a suite file, around some schema for its cases. */
export function suiteSchema(caseSchema: TSchema): TSchema {
  return object(
    {
      $schema: optional(Type.String()),
      version: Type.Unsafe({ enum: [1], description: "The version of the suite format" }),
      name: text("Names the suite, its report folder and its baseline", LIMITS.nameLength),
      description: optional(text("Shown in the report")),
      defaults: optional(caseSchema),
      cases: Type.Array(caseSchema, {
        minItems: 1,
        maxItems: LIMITS.cases,
        description: "The problems to solve",
      }),
    },
    "A bulbcheck suite",
  );
}
