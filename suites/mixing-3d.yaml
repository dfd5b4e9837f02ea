# nsm1-3d and nsm3-3d are the merger's states of the sphere suite. No flavour is empty, since some models cannot take
# that. Each state is run in two flavours and, with -3 after its name, in three. The last three are stable.
version: 1
name: mixing-3d
description: Mixing models against the late state with flux vectors, in two flavours and in three
testbed: box

defaults:
  closures: [equipartition, box-like, power-half, spillover]

cases:
  - id: right-angle
    description: Equal numbers that stream at a right angle
    species: &right-angle
      nue: { number_density_cm3: 1e33, angular: { kind: max-entropy, flux_factor: [0, 0, 0.333333] } }
      nuebar: { number_density_cm3: 1e33, angular: { kind: max-entropy, flux_factor: [0.333333, 0, 0] } }
      nux: { number_density_cm3: 0.25e33, angular: { kind: max-entropy, flux_factor: [0.2, 0.1, 0.2] } }
      nuxbar: { number_density_cm3: 0.25e33, angular: { kind: max-entropy, flux_factor: [0.2, 0.1, 0.2] } }
  - { id: right-angle-3, flavours: 3, species: *right-angle }

  - id: nsm1-3d
    description: A merger's state with a deep crossing
    species: &nsm1-3d
      nue:
        {
          number_density_cm3: 1.421954e33,
          angular: { kind: max-entropy, flux_factor: [0.0974572, 0.0421763, -0.1343326] },
        }
      nuebar:
        {
          number_density_cm3: 1.914624e33,
          angular: { kind: max-entropy, flux_factor: [0.0723796, 0.0313235, -0.3446878] },
        }
      nux:
        {
          number_density_cm3: 0.4911352e33,
          angular: { kind: max-entropy, flux_factor: [-0.0216583, 0.0743161, -0.5354595] },
        }
      nuxbar:
        {
          number_density_cm3: 0.4911352e33,
          angular: { kind: max-entropy, flux_factor: [-0.0216583, 0.0743161, -0.5354595] },
        }
  - { id: nsm1-3d-3, flavours: 3, species: *nsm1-3d }

  - id: nsm3-3d
    description: A merger's state whose neutrinos are almost isotropic
    species: &nsm3-3d
      nue:
        {
          number_density_cm3: 2.880057e33,
          angular: { kind: max-entropy, flux_factor: [0.0004458, -0.0032902, 0.0043812] },
        }
      nuebar:
        {
          number_density_cm3: 3.742165e33,
          angular: { kind: max-entropy, flux_factor: [0.0003431, -0.0025322, -0.1305663] },
        }
      nux:
        {
          number_density_cm3: 0.4831622e33,
          angular: { kind: max-entropy, flux_factor: [-0.0008288, -0.0051364, -0.1291853] },
        }
      nuxbar:
        {
          number_density_cm3: 0.4831622e33,
          angular: { kind: max-entropy, flux_factor: [-0.0008288, -0.0051364, -0.1291853] },
        }
  - { id: nsm3-3d-3, flavours: 3, species: *nsm3-3d }

  - id: tilted
    description: The heavy flavours carry lepton number too, and the state has no mirror plane
    species: &tilted
      nue: { number_density_cm3: 1e33, angular: { kind: max-entropy, flux_factor: [0.3, 0, 0.3] } }
      nuebar: { number_density_cm3: 1.25e33, angular: { kind: max-entropy, flux_factor: [0, 0, 0.55] } }
      nux: { number_density_cm3: 0.4e33, angular: { kind: max-entropy, flux_factor: [0.1, 0.1, 0.5] } }
      nuxbar: { number_density_cm3: 0.38e33, angular: { kind: max-entropy, flux_factor: [0.1, 0.16, 0.5] } }
  - { id: tilted-3, flavours: 3, species: *tilted }

  - id: slowed
    description: Its projection on the lepton flux grows far more slowly
    species: &slowed
      nue: { number_density_cm3: 1e33, angular: { kind: max-entropy, flux_factor: [-0.41, 0.13, -0.30] } }
      nuebar:
        { number_density_cm3: 0.81e33, angular: { kind: max-entropy, flux_factor: [-0.52, 0.23, -0.29] } }
      nux: { number_density_cm3: 0.2e33, angular: { kind: max-entropy, flux_factor: [-0.55, 0.1, -0.35] } }
      nuxbar: { number_density_cm3: 0.2e33, angular: { kind: max-entropy, flux_factor: [-0.55, 0.1, -0.35] } }
  - { id: slowed-3, flavours: 3, species: *slowed }

  - id: hidden
    description: Its projection on the lepton flux has no crossing
    species: &hidden
      nue: { number_density_cm3: 1e33, angular: { kind: max-entropy, flux_factor: [0.49, -0.05, -0.27] } }
      nuebar:
        { number_density_cm3: 0.76e33, angular: { kind: max-entropy, flux_factor: [0.59, -0.14, -0.32] } }
      nux: { number_density_cm3: 0.2e33, angular: { kind: max-entropy, flux_factor: [0.6, -0.05, -0.35] } }
      nuxbar: { number_density_cm3: 0.2e33, angular: { kind: max-entropy, flux_factor: [0.6, -0.05, -0.35] } }
  - { id: hidden-3, flavours: 3, species: *hidden }

  - id: near-miss
    description: Stable, but 4% more antineutrinos would make a crossing
    species: &near-miss
      nue: { number_density_cm3: 1e33, angular: { kind: max-entropy, flux_factor: [0.49, -0.05, -0.27] } }
      nuebar:
        { number_density_cm3: 0.64e33, angular: { kind: max-entropy, flux_factor: [0.59, -0.14, -0.32] } }
      nux: { number_density_cm3: 0.2e33, angular: { kind: max-entropy, flux_factor: [0.6, -0.05, -0.35] } }
      nuxbar: { number_density_cm3: 0.2e33, angular: { kind: max-entropy, flux_factor: [0.6, -0.05, -0.35] } }
  - { id: near-miss-3, flavours: 3, species: *near-miss }

  - id: filled
    description: Stable. The electron flavour has a crossing, which the heavy flavours' lepton number fills.
    species: &filled
      nue: { number_density_cm3: 1e33, angular: { kind: max-entropy, flux_factor: [0.1, 0, 0.2] } }
      nuebar: { number_density_cm3: 0.85e33, angular: { kind: max-entropy, flux_factor: [0, 0.05, 0.28] } }
      nux: { number_density_cm3: 0.4e33, angular: { kind: max-entropy, flux_factor: [0.1, 0.05, 0.35] } }
      nuxbar: { number_density_cm3: 0.6e33, angular: { kind: max-entropy, flux_factor: [0.05, 0.05, 0.38] } }
  - { id: filled-3, flavours: 3, species: *filled }

  - id: calm
    description: Stable, and far from a crossing
    species: &calm
      nue: { number_density_cm3: 2e33, angular: { kind: max-entropy, flux_factor: [0.05, 0.1, 0.3] } }
      nuebar: { number_density_cm3: 0.8e33, angular: { kind: max-entropy, flux_factor: [0.1, 0.1, 0.35] } }
      nux: { number_density_cm3: 0.6e33, angular: { kind: max-entropy, flux_factor: [0, 0.15, 0.45] } }
      nuxbar: { number_density_cm3: 0.6e33, angular: { kind: max-entropy, flux_factor: [0, 0.15, 0.45] } }
  - { id: calm-3, flavours: 3, species: *calm }
