# yaml-language-server: $schema=./suite.schema.json
version: 1
name: tensor-starter
description: Linear theory at every wavevector, for two fluxes at right angles
testbed: box

cases:
  - id: ninety
    evolve: false
    species:
      nue: { number_density_cm3: 4.89e32, angular: { kind: linear, flux_factor: [0, 0, 0.33333] } }
      nuebar: { number_density_cm3: 4.89e32, angular: { kind: linear, flux_factor: [0, 0.33333, 0] } }
    closures: [minerbo, ./my-tensor.ts]
