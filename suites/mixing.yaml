# The first three states are those of the fast suite, and the others those of merger. Each is run in two flavours
# and, with -3 after its name, in three.
version: 1
name: mixing
description: Mixing models against the late state, in two flavours and in three
testbed: box

defaults:
  closures: [equipartition, box-like, power-half, spillover]

cases:
  - id: fiducial
    species: &fiducial
      nue: { number_density_cm3: 4.89e32, angular: { kind: linear, flux_factor: 0.333333 } }
      nuebar: { number_density_cm3: 4.89e32, angular: { kind: linear, flux_factor: -0.333333 } }
  - { id: fiducial-3, flavours: 3, species: *fiducial }

  - id: two-thirds
    species: &two-thirds
      nue: { number_density_cm3: 4.89e32 }
      nuebar: { number_density_cm3: 3.26e32, angular: { kind: linear, flux_factor: -0.333333 } }
  - { id: two-thirds-3, flavours: 3, species: *two-thirds }

  - id: cosenu
    species: &cosenu
      nue: { number_density_cm3: 4.89e32, angular: { kind: gaussian, sigma: 0.6 } }
      nuebar: { number_density_cm3: 4.401e32, angular: { kind: gaussian, sigma: 0.5 } }
  - { id: cosenu-3, flavours: 3, species: *cosenu }

  - id: nsm1
    species: &nsm1
      nue: { number_density_cm3: 1.42195e33, angular: { kind: max-entropy, flux_factor: -0.13433 } }
      nuebar: { number_density_cm3: 1.91462e33, angular: { kind: max-entropy, flux_factor: -0.34469 } }
      nux: { number_density_cm3: 0.49114e33, angular: { kind: max-entropy, flux_factor: -0.53546 } }
      nuxbar: { number_density_cm3: 0.49114e33, angular: { kind: max-entropy, flux_factor: -0.53546 } }
  - { id: nsm1-3, flavours: 3, species: *nsm1 }

  - id: nsm2
    species: &nsm2
      nue: { number_density_cm3: 2.32936e33, angular: { kind: max-entropy, flux_factor: -0.16354 } }
      nuebar: { number_density_cm3: 2.85279e33, angular: { kind: max-entropy, flux_factor: -0.23385 } }
      nux: { number_density_cm3: 1.50268e33, angular: { kind: max-entropy, flux_factor: -0.26795 } }
      nuxbar: { number_density_cm3: 1.50268e33, angular: { kind: max-entropy, flux_factor: -0.26795 } }
  - { id: nsm2-3, flavours: 3, species: *nsm2 }

  - id: nsm3
    species: &nsm3
      nue: { number_density_cm3: 2.88006e33, angular: { kind: max-entropy, flux_factor: 0.00438 } }
      nuebar: { number_density_cm3: 3.74217e33, angular: { kind: max-entropy, flux_factor: -0.13057 } }
      nux: { number_density_cm3: 0.48316e33, angular: { kind: max-entropy, flux_factor: -0.12919 } }
      nuxbar: { number_density_cm3: 0.48316e33, angular: { kind: max-entropy, flux_factor: -0.12919 } }
  - { id: nsm3-3, flavours: 3, species: *nsm3 }
