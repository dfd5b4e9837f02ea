# yaml-language-server: $schema=./suite.schema.json
version: 1
name: late-3d-starter
description: One state of a merger with its flux vectors, run to its late state in two flavours and in three
testbed: box

defaults:
  species:
    nue: { number_density_cm3: 1.42e33, angular: { kind: max-entropy, flux_factor: [0.1, 0.04, -0.13] } }
    nuebar: { number_density_cm3: 1.91e33, angular: { kind: max-entropy, flux_factor: [0.07, 0.03, -0.34] } }
    nux: { number_density_cm3: 0.49e33, angular: { kind: max-entropy, flux_factor: [-0.02, 0.07, -0.54] } }
    nuxbar: { number_density_cm3: 0.49e33, angular: { kind: max-entropy, flux_factor: [-0.02, 0.07, -0.54] } }
  closures: [box-like, ./my-model-3d.ts]

cases:
  - { id: two }
  - { id: three, flavours: 3 }
