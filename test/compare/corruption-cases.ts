// One small case of each kind, with each kind of contestant that it takes, and what of each can be spoiled.
import { BOX, boxCase, fiducial, linear, species, twoThirds, until } from "../box/cases.ts";
import { beamCase } from "../checking.ts";

const curvesOf = (...solvers) => solvers.map((solver) => [solver, "curves"]);
const numbersOf = (...solvers) => solvers.map((solver) => [solver, "numbers"]);
const withOutside = true;
const states = Array.from({ length: 21 }, (_, i) => `1e33,${0.2 + i / 100},9e32,-0.3`);
const emitter = (luminosity_erg_s, mean_energy_MeV, temperature_MeV, eta) => ({
  luminosity_erg_s,
  mean_energy_MeV,
  temperature_MeV,
  eta,
});

export const QUICK = {
  bulb: {
    item: beamCase({ mixing: { delta_m2_eV2: 1e-4, theta_rad: 0.3 }, closures: ["two-moment", "multipole"] }),
    withOutside,
    contestants: curvesOf("multi-angle", "analytic", "two-moment", "multipole", "outside"),
  },
  "box evolution": {
    item: boxCase({
      ...BOX,
      box: { length_cm: 14, cells: 48 },
      times: until(24, 61),
      reference: { angles: 24 },
      closures: ["minerbo", "multipole"],
    }),
    withOutside,
    contestants: curvesOf("multi-angle", "minerbo", "multipole", "outside"),
  },
  "linear theory alone": {
    item: {
      ...BOX,
      id: "theory",
      species: fiducial.species,
      evolve: false,
      closures: ["minerbo", "multipole"],
    },
    contestants: numbersOf("multi-angle", "minerbo", "multipole"),
  },
  survey: {
    item: { ...BOX, id: "cell", states: { file: "states.csv" }, evolve: false, closures: ["minerbo"] },
    files: { "states.csv": `n_nue,f_nue,n_nuebar,f_nuebar\n${states.join("\n")}\n` },
    contestants: numbersOf("multi-angle", "minerbo"),
  },
  "late state": {
    item: {
      ...BOX,
      id: "late",
      species: twoThirds.species,
      box: { length_cm: 130 },
      reference: { certify: false },
      closures: ["box-like"],
    },
    withOutside,
    contestants: [...curvesOf("multi-angle", "outside"), ...numbersOf("box-like")],
  },
};

export const CHAOTIC = {
  "chaotic bulb": {
    // Table III of arXiv:2111.13722, whose luminosity ratios are physically above 1.
    item: {
      id: "splits",
      mixing: { delta_m2_eV2: -2.7e-3, theta_rad: 0.01 },
      bulb_radius_km: 10,
      radii: { start_km: 30, end_km: 150, samples: 301 },
      energies: { min_MeV: 1, max_MeV: 60, points: 40, spacing: "log" },
      species: {
        nue: emitter(1.8e52, 12, 2.1, 3.9),
        nuebar: emitter(2.2e52, 15, 3.5, 2.3),
        nux: emitter(2.7e52, 18, 4.4, 2.1),
        nuxbar: emitter(2.7e52, 18, 4.4, 2.1),
      },
      reference: { angles: 640 },
      closures: ["two-moment"],
    },
    withOutside,
    isChaotic: true,
    contestants: curvesOf("multi-angle", "two-moment", "outside"),
  },
  "chaotic box": {
    // A change of step moves this closure's curves by nearly half their range, which must not excuse a corruption.
    item: boxCase({
      ...BOX,
      box: { length_cm: 25, cells: 64 },
      times: until(375, 201),
      species: { ...fiducial.species, nuebar: species(2 / 3, linear(-1 / 3)) },
      seed: { kind: "noise", amplitude: 1e-3, shortest_wavelength_cm: 3.1 },
      reference: { angles: 32 },
    }),
    isChaotic: true,
    contestants: curvesOf("minerbo"),
  },
  "certified late state": {
    // The grid and the end are given, or a spoiled reference would ask for more solves.
    item: {
      ...BOX,
      id: "late",
      species: fiducial.species,
      box: { length_cm: 100, cells: 400 },
      times: until(160, 2),
      reference: { angles: 24 },
      closures: ["multipole"],
    },
    withOutside,
    contestants: curvesOf("multi-angle", "multipole", "outside"),
  },
};
