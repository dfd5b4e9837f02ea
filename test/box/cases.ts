// Problems in units of mu = sqrt2 GF n(nue), which this density makes 1/cm. So lengths are in cm, and ct is too.
import { numberPotentialPerCm } from "../../src/physics/constants.ts";
import { METRICS } from "../../src/testbeds/box/judging/metrics/metrics.ts";
import { CM_PER_NS } from "../../src/testbeds/box/physics/model.ts";

export const C = CM_PER_NS * 1e9;
export const species = (share, angular = { kind: "isotropic" }) => ({
  number_density_cm3: share / numberPotentialPerCm(1),
  angular,
});
export const linear = (flux_factor) => ({ kind: "linear", flux_factor });
export const gaussian = (sigma) => ({ kind: "gaussian", sigma });
export const entropic = (flux_factor) => ({ kind: "max-entropy", flux_factor });
export const until = (end, samples) => ({ end_ns: end / CM_PER_NS, samples });
export const grid = (cells, tolerance = 1e-6) => ({ cells, tolerance, max_steps: 1e6 });

const problem = (nue, nuebar, length_cm, times, amplitude = 1e-4, width_cm = 1) => ({
  box: { length_cm },
  times,
  species: { nue, nuebar },
  seed: { kind: "gaussian", amplitude, width_cm },
  onset_threshold: 0.01,
});

export const fiducial = problem(species(1, linear(1 / 3)), species(1, linear(-1 / 3)), 100, until(200, 401));
export const twoThirds = problem(species(1), species(2 / 3, linear(-1 / 3)), 200, until(500, 501));
export const cosenu = problem(
  species(1, gaussian(0.6)),
  species(0.9, gaussian(0.5)),
  600,
  until(300, 16),
  0.01,
  5,
);
export const codeComparison = {
  ...cosenu,
  species: { ...cosenu.species, nuebar: species(0.9, gaussian(0.53)) },
};

/** All four species, each of another kind, in a box that solves in milliseconds. */
export const mixed = {
  box: { length_cm: 20 },
  times: until(30, 31),
  species: {
    nue: species(1, entropic(0.3)),
    nuebar: species(0.9, linear(-0.3)),
    nux: species(0.3, gaussian(1.5)),
    nuxbar: species(0.2),
  },
  seed: { kind: "noise", amplitude: 1e-3, shortest_wavelength_cm: 4, random_seed: 1 },
  onset_threshold: 0.01,
};

/** The largest difference between two lists. */
export const gap = (a, b) =>
  Array.from(a).reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

/** The metrics of one solution, by name. */
export const boxMetrics = (evolution) =>
  new Proxy({}, { get: (_, name) => METRICS.get(name).of({ own: { evolution, problem: mixed } }) });

/** A suite's case: the fiducial species in a short box, through the first swap. It certifies in about a second. */
export const boxCase = (more = {}) => ({
  id: "beams",
  box: { length_cm: 14 },
  times: until(24, 21),
  species: fiducial.species,
  seed: { kind: "gaussian", amplitude: 1e-4, width_cm: 1 },
  closures: ["minerbo"],
  ...more,
});
export const BOX = { testbed: "box" };

/** P = E/3 + lean f F. */
export const leaning = (lean) => `import { add, pressureClosure, scale } from "bulbcheck";
export default pressureClosure({
  name: "leaning",
  parameters: { lean: { default: ${lean}, min: 0, max: 0.6 } },
  pressure: ({ E, F }, { lean }) => add(scale(1 / 3, E), scale((lean * F.trace) / E.trace, F)),
});`;
