# Cases that the fit has not seen. After the fit:
#   bulbcheck verify ./fitted.py --data weights.npz --suite test.yaml
version: 1
name: test
description: Other crossings, to verify the fitted closure on
testbed: box

defaults:
  box: { length_cm: 8, cells: 96 }
  times: { end_ns: 0.5, samples: 101 }
  species:
    nue: { number_density_cm3: 4.89e32, angular: { kind: max-entropy } }
    nuebar: { angular: { kind: max-entropy } }
  seed: { kind: noise, amplitude: 1e-4, shortest_wavelength_cm: 1 }

cases:
  - id: opposed
    species:
      nue: { angular: { flux_factor: 0.35 } }
      nuebar: { number_density_cm3: 4.89e32, angular: { flux_factor: -0.35 } }
  - id: unequal
    species:
      nue: { angular: { flux_factor: 0.3 } }
      nuebar: { number_density_cm3: 4.2e32, angular: { flux_factor: -0.45 } }
  - id: heavy
    species:
      nue: { angular: { flux_factor: 0.4 } }
      nuebar: { number_density_cm3: 4.89e32, angular: { flux_factor: -0.4 } }
      nux: { number_density_cm3: 1e32 }
      nuxbar: { number_density_cm3: 1e32 }
