import type { Static } from "@sinclair/typebox";
import { LIMITS } from "../../../limits.ts";
import { SHARED_KEYS, solversKey } from "../../../suite/schema.ts";
import {
  between,
  certify,
  choice,
  count,
  countOrAll,
  countOrAuto,
  flag,
  maxSteps,
  object,
  optional,
  positive,
  settings,
  stallS,
  triple,
  wordOr,
} from "../../../suite/schema-parts.ts";
import { RESULT_KINDS } from "../../../tables/results.ts";
import { MIN_CELLS } from "../solving/operator.ts";
import { CONTENTS_KEYS } from "./contents-schema.ts";
import { statesKey } from "./states-schema.ts";

const tolerance = (usual: string) =>
  between(1e-12, 1e-3, `The error allowed in one time step. Defaults to ${usual}`);

export const CaseSchema = object({
  ...SHARED_KEYS,
  solvers: solversKey(RESULT_KINDS.box, {
    geometry: optional(
      choice(
        ["sphere", "axis"],
        "In the box, axis for a code that knows only z. On the sphere it then solves the state's projection, and its verdict says so. Defaults to the case's",
      ),
    ),
  }),
  states: optional(statesKey),
  keep: optional(
    choice(
      ["all", "summary"],
      "What a run keeps of each row of states. With summary, the states' records are in Arrow files alone, and the JSON has their survey, so that millions of states fit in memory. Defaults to all",
    ),
  ),
  evolve: optional(
    flag(
      "Whether to evolve the case in time. With false only linear theory is solved, which needs no box, times or seed. Defaults to true",
    ),
  ),
  geometry: optional(
    choice(
      ["sphere", "axis"],
      "The directions and waves that the case has: all of them, or those that are symmetric about one axis, on which flux vectors are then projected. Defaults to sphere if a flux is a vector, and otherwise to axis",
    ),
  ),
  flavours: optional(
    count(2, 3, "The number of flavours, 2 or 3. With 3, mu and tau each start as nux. Defaults to 2"),
  ),
  box: optional(
    wordOr(
      "uniform",
      object(
        {
          length_cm: between(1e-9, 1e12, "The length of the periodic box"),
          direction: optional(
            triple(
              "On the sphere, the vector [x, y, z] along which the box lies. Defaults to that of the reference's fastest wave",
            ),
          ),
          cells: countOrAuto(
            MIN_CELLS,
            LIMITS.cells,
            "The number of cells for every solver, or auto to add cells until the reference converges. Defaults to auto",
          ),
        },
        "The periodic box, or uniform for a single cell. If box, times or seed is left out, the case is run to its late state. Defaults to a box chosen from linear theory",
      ),
    ),
  ),
  times: optional(
    object(
      {
        end_ns: between(1e-12, 1e12, "The time at which the evolution ends"),
        samples: count(
          2,
          LIMITS.samples,
          "The number of output times, evenly spaced from 0 to end_ns with both ends included",
        ),
      },
      "The duration and the output times. If box, times or seed is left out, the case is run to its late state. Defaults to a duration chosen from linear theory",
    ),
  ),
  ...CONTENTS_KEYS,
  seed: optional(
    object(
      {
        kind: optional(
          choice(
            ["gaussian", "noise"],
            "The shape of the perturbation: a gaussian at the centre of the box, or noise with random phases. Needed unless the box is uniform, where only the amplitude counts",
          ),
        ),
        amplitude: between(
          0,
          1,
          "The size of the perturbation: the sine of the flavour vectors' largest tilt for a gaussian, or their rms tilt for noise",
        ),
        width_cm: optional(
          positive("The standard deviation of the perturbation in z. Needed for the kind gaussian"),
        ),
        shortest_wavelength_cm: optional(
          positive(
            "The shortest wavelength in the noise. Every longer wave of the box gets the same amplitude. Needed for the kind noise",
          ),
        ),
        random_seed: optional(
          count(0, 2 ** 31 - 1, "The seed of the random numbers that give noise its phases. Defaults to 1"),
        ),
        towards: optional(
          choice(
            ["mu"],
            "The only heavy flavour to perturb among three. mu leaves tau unperturbed, which reproduces the two-flavour run. Defaults to both mu and tau, which needs the kind noise",
          ),
        ),
      },
      "The flavour perturbation that starts the instability. If box, times or seed is left out, the case is run to its late state. Defaults to noise of amplitude 1e-3",
    ),
  ),
  reference: settings(
    "The settings of the reference, which the multi-angle solver computes. Defaults to each key's own default",
    {
      angles: countOrAuto(
        2,
        LIMITS.boxAngles,
        "The number of Gauss-Legendre angles, or auto to add angles until the reference converges. Defaults to auto, or to 48 with certify: false unless the case is run to its late state",
      ),
      max_angles: count(48, LIMITS.boxAngles, "The most angles that angles: auto may use. Defaults to 256"),
      azimuths: countOrAuto(
        4,
        LIMITS.azimuths,
        "On the sphere, the number of directions in each ring about the box, or auto to add to them until the reference converges. Defaults to auto, or to 16 with certify: false unless the case is run to its late state",
      ),
      max_azimuths: count(
        8,
        LIMITS.azimuths,
        "The most azimuths that azimuths: auto may use. Defaults to 64",
      ),
      max_cells: count(
        MIN_CELLS,
        LIMITS.cells,
        "The most cells that box.cells: auto may use. Defaults to 16384",
      ),
      tolerance: tolerance("1e-5, or to 1e-3 in a run to the late state"),
      certify,
      accuracy: positive(
        "How closely runs at different resolutions must agree for the reference to be converged. It bounds the difference in N/N0, and the relative difference in the onset time. Defaults to 0.01",
        0.1,
      ),
      max_steps: maxSteps("1e7"),
    },
  ),
  moments: settings(
    "The settings of the moment solver, which evolves each closure. Defaults to each key's own default",
    {
      tolerance: tolerance("1e-4"),
      max_steps: maxSteps("1e7"),
      stall_s: stallS,
    },
  ),
  moments_table: settings(
    "How finely E, F and P of the reference and of each closure are stored, for fitting or testing a closure. It needs two flavours, and a given box, times and seed. Defaults to 41 times by 64 cells",
    {
      times: countOrAll(
        2,
        LIMITS.samples,
        "The number of output times at which the moments of the reference and of each closure are stored, or all. Defaults to 41",
      ),
      cells: countOrAll(
        2,
        LIMITS.cells,
        "The number of cells at which the moments of the reference and of each closure are stored, or all. Defaults to 64",
      ),
    },
  ),
  compare: settings("How solvers are compared with the reference. Defaults to each key's own default", {
    onset_threshold: positive("The departure of N/N0 from 1 that marks the onset. Defaults to 0.01", 1),
    parting_threshold: positive(
      "The difference from the reference's N/N0 that marks parting_time_ns. Defaults to 0.05",
    ),
    agreement: settings(
      "The largest errors at which a closure still agrees with the reference. Defaults to each key's own default",
      {
        growth_fraction: positive(
          "The largest relative error in the fastest growth rate that counts as agreement. Defaults to 0.05",
        ),
        wavenumber_fraction: positive(
          "The largest relative error in the fastest-growing wavenumber that counts as agreement. Defaults to 0.2",
        ),
        onset_fraction: positive(
          "The largest relative error in the onset time that counts as agreement. Defaults to 0.05",
        ),
        number_ratio: positive(
          "The largest error in the late mean of N/N0 that counts as agreement. For a late state it also bounds the error in F/N0. Defaults to 0.03",
        ),
      },
    ),
  }),
});

export type CaseInput = Static<typeof CaseSchema>;
