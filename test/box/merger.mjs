// The merger's state NSM1 of suites/sphere.yaml, as a suite gives it.

/** A species of maximum entropy, with its density in 1e33/cm3. */
export const one = (density, flux_factor) => ({
  number_density_cm3: density * 1e33,
  angular: { kind: "max-entropy", flux_factor },
});

const heavy = one(0.4911352, [-0.0216583, 0.0743161, -0.5354595]);
export const merger = {
  nue: one(1.421954, [0.0974572, 0.0421763, -0.1343326]),
  nuebar: one(1.914624, [0.0723796, 0.0313235, -0.3446878]),
  nux: heavy,
  nuxbar: heavy,
};
