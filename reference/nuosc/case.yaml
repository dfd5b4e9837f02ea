# The density makes mu = sqrt2 GF n(nue) 1/cm. README.md says how nuosc solved this problem.
version: 1
name: nuosc
description: Counter-streaming beams in three flavours, beside nuosc's result
testbed: box

cases:
  - id: nuosc
    flavours: 3
    box: { length_cm: 14, cells: 112 }
    times: { end_ns: 0.800553828, samples: 25 }
    species:
      nue: { number_density_cm3: 1.556942170e32, angular: { kind: linear, flux_factor: 0.333333333 } }
      nuebar: { number_density_cm3: 1.556942170e32, angular: { kind: linear, flux_factor: -0.333333333 } }
    seed: { kind: noise, amplitude: 0.05, shortest_wavelength_cm: 3 }
    reference: { angles: 32, tolerance: 1e-7 }
