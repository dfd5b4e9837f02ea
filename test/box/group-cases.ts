// States with groups, collisions and the vacuum term. The first two are Emu's tests (github.com/AMReX-Astro/Emu, 27a8242).
import { grouped } from "../../src/testbeds/box/physics/groups.ts";
import { UNIFORM_BOX } from "../../src/testbeds/box/physics/question.ts";
import { linear } from "./cases.ts";

const ISOTROPIC = { kind: "isotropic" };
export const absorbed = (number_density_cm3, absorption_per_cm = 0, angular = ISOTROPIC) => ({
  number_density_cm3,
  angular,
  absorption_per_cm,
});
export const seedOf = (amplitude, width_cm = 1) => ({ kind: "gaussian", amplitude, width_cm });

export const problemWith = (groups, end_ns, more = {}) => ({
  box: UNIFORM_BOX,
  times: { end_ns, samples: 41 },
  ...grouped(groups),
  seed: seedOf(0),
  onset_threshold: 0.01,
  ...more,
});

const disk = (energy_MeV, [nue, nuebar, nux], [kappa, kappaBar]) => ({
  energy_MeV,
  species: {
    nue: absorbed(1e33 * nue, kappa),
    nuebar: absorbed(1e33 * nuebar, kappaBar),
    nux: absorbed(1e33 * nux),
    nuxbar: absorbed(1e33 * nux),
  },
});

export const emuCollisional = problemWith([disk(20, [3, 2.5, 1], [0.2398082, 0.0229358])], 4, {
  mixing: { delta_m2_eV2: -2.3678e-3, theta_rad: (1e-6 * Math.PI) / 180 },
});

export const emuBipolar = problemWith(
  [{ energy_MeV: 50, species: { nue: absorbed(5.830854e25), nuebar: absorbed(5.830854e25) } }],
  0.5686e6,
  { mixing: { delta_m2_eV2: -7.39e-5, theta_rad: (33.82 * Math.PI) / 180 } },
);

export const threeGroups = problemWith(
  [
    [8, [1.2, 0.7, 0.3]],
    [16, [1.3, 1.2, 0.4]],
    [32, [0.5, 0.6, 0.3]],
  ].map(([q, numbers]) =>
    disk(
      q,
      numbers,
      [0.24, 0.023].map((kappa) => kappa * (q / 20) ** 2),
    ),
  ),
  8,
  { seed: seedOf(1e-6) },
);

const inBox = { box: { length_cm: 32 }, seed: seedOf(1e-3, 0.5) };

export const groupsAlone = problemWith(
  [1 / 3, 1 / 15].map((f, g) => ({
    energy_MeV: 10 * (g + 1),
    species: { nue: absorbed(4.89e32 / 2, 0, linear(f)), nuebar: absorbed(4.89e32 / 2, 0, linear(-f)) },
  })),
  0.5,
  inBox,
);

const twoThirds = (kappa, kappaBar, scattering_per_cm) =>
  problemWith(
    [
      {
        scattering_per_cm,
        species: { nue: absorbed(4.89e32, kappa), nuebar: absorbed(3.26e32, kappaBar, linear(-1 / 3)) },
      },
    ],
    1.5,
    { ...inBox, times: { end_ns: 1.5, samples: 31 } },
  );

export const twoThirdsAbsorbed = twoThirds(0.2, 0.1, 0);
export const twoThirdsScattered = twoThirds(0, 0, 0.05);
