import { type Static, Type } from "@sinclair/typebox";
import { MOST_MOMENTS } from "../../../closures/built-in/multipole.ts";
import { LIMITS } from "../../../limits.ts";
import { SHARED_KEYS, solversKey } from "../../../suite/schema.ts";
import { mixingKey } from "../../../suite/schema-mixing.ts";
import {
  between,
  certify,
  choice,
  count,
  countOrAuto,
  flag,
  maxSteps,
  object,
  optional,
  positive,
  settings,
  stallS,
  text,
} from "../../../suite/schema-parts.ts";
import { RESULT_KINDS } from "../../../tables/results.ts";
import { caseTime, matter, species } from "./schema-sources.ts";

export const CaseSchema = object({
  ...SHARED_KEYS,
  solvers: solversKey(RESULT_KINDS.bulb),
  mixing: mixingKey(),
  bulb_radius_km: positive("The radius of the neutrinosphere"),
  radii: object(
    {
      start_km: positive("The radius at which the solvers start, in pure flavour states"),
      end_km: positive("The radius at which the solvers end", 1e12),
      samples: count(2, LIMITS.samples, "The number of output radii, evenly spaced with both ends included"),
    },
    "The radial range and its output points: start_km, end_km and samples",
  ),
  energies: object(
    {
      min_MeV: between(1e-6, 1e6, "The lowest energy of the grid"),
      max_MeV: between(1e-6, 1e6, "The highest energy of the grid"),
      points: countOrAuto(
        1,
        LIMITS.energies,
        "The number of energies with both ends included, or auto to refine the grid until reference.accuracy is met. Defaults to auto",
      ),
      spacing: optional(
        choice(
          ["even", "log"],
          "Whether the grid is even in the energy or in its logarithm. Defaults to even with a given number of points, and to log with auto",
        ),
      ),
    },
    "The energy grid, from min_MeV to max_MeV",
  ),
  self_interaction: optional(flag("Whether to include the neutrinos' self-interaction. Defaults to true")),
  time_s: caseTime,
  matter: optional(matter),
  frame: optional(
    choice(
      ["auto", "lab"],
      "The frame in which to solve. auto averages over the fast precession in dense matter where that is valid, and lab always resolves it. Defaults to auto",
    ),
  ),
  species: object(
    {
      nue: species("The electron neutrinos' luminosity and spectrum"),
      nuebar: species("The electron antineutrinos' luminosity and spectrum"),
      nux: species("The luminosity and spectrum of one heavy flavour's neutrinos, not a sum over mu and tau"),
      nuxbar: species(
        "The luminosity and spectrum of one heavy flavour's antineutrinos, not a sum over mu and tau",
      ),
    },
    "The emission of nue, nuebar, nux and nuxbar. The last two are each one heavy flavour, not a sum over mu and tau",
  ),
  reference: settings(
    "The settings of the reference, which the multi-angle or the multipole solver computes. Defaults to each key's own default",
    {
      angles: countOrAuto(
        1,
        LIMITS.angles,
        "The number of angle bins, or auto to double them until the reference converges. Where that fails or costs too much, auto uses the multipole solver. Defaults to auto, or to 400 with certify: false",
      ),
      max_angles: count(4, LIMITS.angles, "The most angle bins that angles: auto may use. Defaults to 3200"),
      moments: countOrAuto(
        2,
        MOST_MOMENTS,
        "The number of angular moments for method: multipole, or auto to add moments until the reference converges. Defaults to auto, or to 32 with certify: false",
      ),
      max_moments: count(
        32,
        MOST_MOMENTS,
        "The most moments that the multipole solver may choose, as the reference or as its cross-check. Defaults to 64",
      ),
      max_energies: count(
        2,
        LIMITS.energies,
        "The most energies that energies.points: auto may use. Defaults to 250",
      ),
      start_km: positive(
        "The radius at which the reference starts. A later start needs fewer angles, but must come before the onset. Defaults to radii.start_km",
      ),
      tolerance: between(1e-13, 1e-2, "The error allowed in one radial step. Defaults to 1e-6"),
      parameterization: choice(
        ["quaternion", "angles"],
        "How the multi-angle solver represents each ray's evolution matrix S. angles is far slower. Defaults to quaternion",
      ),
      method: choice(
        ["windowed", "every-angle", "direct", "multipole"],
        "How the reference is solved. direct evolves every angle bin at every energy. every-angle saves time by interpolating in energy, and windowed in angle too. multipole uses the multipole solver in place of angle bins. Defaults to windowed",
      ),
      certify,
      accuracy: positive(
        "How closely runs at different resolutions must agree for the reference to be converged. It bounds the differences in L/L0 and in the transition probability. Defaults to 0.02",
        0.1,
      ),
      max_steps: maxSteps("1e8"),
    },
  ),
  moments: settings(
    "The settings of the moment solver, which evolves each closure. Defaults to each key's own default",
    {
      integrator: choice(
        ["auto", "cash-karp", "midpoint", "imex"],
        "The integrator of the moment equations. auto is Cash-Karp, or IMEX where the equations are stiff. Defaults to auto",
      ),
      tolerance: between(1e-13, 1e-2, "The error allowed in one radial step. Defaults to 1e-7"),
      step_rad: positive("The step of integrator: midpoint, as an angle of precession. Defaults to 0.02", 1),
      max_steps: maxSteps("1e8"),
      stall_s: stallS,
    },
  ),
  compare: settings("How solvers are compared with the reference. Defaults to each key's own default", {
    onset_threshold: positive("The departure of L/L0 from 1 that marks the onset. Defaults to 0.01", 1),
    probe_energy_MeV: positive(
      "The energy whose moments and transition probability are recorded at every radius. The nearest grid energy is used. Defaults to 15",
    ),
    parting_threshold: positive(
      "The difference from the reference's L/L0 that marks parting_radius_km. Defaults to 0.05",
    ),
    spectral_band_MeV: Type.Array(Type.Number(), {
      minItems: 2,
      maxItems: 2,
      description:
        "The range of energy that the spectral metrics cover, as [low, high]. Defaults to the whole grid",
    }),
    agreement: settings(
      "The largest errors at which a closure still agrees with the reference. Defaults to each key's own default",
      {
        onset_fraction: positive(
          "The largest relative error in the onset radius that counts as agreement. Defaults to 0.02",
        ),
        luminosity: positive("The largest RMS error in L/L0 that counts as agreement. Defaults to 0.05"),
        probability: positive(
          "The largest mean error in the final transition probability that counts as agreement. Defaults to 0.05",
        ),
      },
    ),
    twin: text(
      "The id of another case on the same radii. Each solver is compared with its own result there, as a check of resolution. Defaults to none",
    ),
    published: text("The entry of reference/published.json to show beside the results. Defaults to none"),
  }),
});

export type CaseInput = Static<typeof CaseSchema>;
