# The cases whose moments fit.py learns from.
#   bulbcheck run train.yaml --out train
#   python3 fit.py train
version: 1
name: train
description: Deep crossings, to fit a closure to
testbed: box

defaults:
  box: { length_cm: 8, cells: 96 }
  times: { end_ns: 0.8, samples: 101 }
  species:
    nue: { number_density_cm3: 4.89e32, angular: { kind: max-entropy } }
    nuebar: { angular: { kind: max-entropy } }
  seed: { kind: noise, amplitude: 1e-4, shortest_wavelength_cm: 1 }
  reference: { angles: 48, certify: false }
  moments_table: { times: all, cells: all }
  closures: []

cases:
  - id: weak
    species:
      nue: { angular: { flux_factor: 0.2 } }
      nuebar: { number_density_cm3: 4.89e32, angular: { flux_factor: -0.2 } }
  - id: strong
    species:
      nue: { angular: { flux_factor: 0.5 } }
      nuebar: { number_density_cm3: 4.89e32, angular: { flux_factor: -0.5 } }
  - id: fewer
    species:
      nue: { angular: { flux_factor: 0.15 } }
      nuebar: { number_density_cm3: 3.9e32, angular: { flux_factor: -0.4 } }
  - id: more
    species:
      nue: { angular: { flux_factor: 0.4 } }
      nuebar: { number_density_cm3: 5.9e32, angular: { flux_factor: -0.25 } }
  - id: uneven
    species:
      nue: { angular: { flux_factor: 0.6 } }
      nuebar: { number_density_cm3: 4.4e32, angular: { flux_factor: -0.1 } }
