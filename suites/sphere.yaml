# The first three states are Emu's tests (github.com/AMReX-Astro/Emu). The other three are points of a neutron-star
# merger, from eigensystem_moments.py of Richers's github.com/srichers/neutrino_linear_stability, at 8c2cad8.
# Each box lies along the fastest wave and holds about eight of those. Each run lasts about 25 of its e-folds.
version: 1
name: sphere
description: Six standard states with flux vectors, on the whole sphere of directions
testbed: box

defaults:
  closures: [minerbo, traced-entropy, shared-ellipsoid]

cases:
  - id: fiducial-3d
    description: Equal numbers of neutrinos and antineutrinos, streaming against each other
    box: { length_cm: 17.6 }
    times: { end_ns: 0.39, samples: 201 }
    species:
      nue:
        number_density_cm3: 4.89e32
        angular: { kind: linear, flux_factor: [0, 0, 0.333333] }
      nuebar:
        number_density_cm3: 4.89e32
        angular: { kind: linear, flux_factor: [0, 0, -0.333333] }
    seed: { kind: gaussian, amplitude: 1e-4, width_cm: 0.37 }
    expect:
      multi-angle: { growth_rate_per_s: { min: 6.4869e10, max: 6.4999e10 } } # 64.934/ns, within 0.1%

  - id: 90-degree
    description: The same, streaming at a right angle
    box: { length_cm: 24.9 }
    times: { end_ns: 0.54, samples: 201 }
    species:
      nue:
        number_density_cm3: 4.89e32
        angular: { kind: linear, flux_factor: [0, 0, 0.333333] }
      nuebar:
        number_density_cm3: 4.89e32
        angular: { kind: linear, flux_factor: [0, 0.333333, 0] }
    seed: { kind: gaussian, amplitude: 1e-4, width_cm: 0.52 }
    expect:
      multi-angle: { growth_rate_per_s: { min: 4.5869e10, max: 4.5961e10 } } # 45.915/ns, within 0.1%

  - id: two-thirds-3d
    description: Isotropic neutrinos, and two thirds as many antineutrinos that stream
    box: { length_cm: 35.7 }
    times: { end_ns: 1.8, samples: 201 }
    species:
      nue:
        number_density_cm3: 4.89e32
        angular: { kind: linear, flux_factor: [0, 0, 0] }
      nuebar:
        number_density_cm3: 3.26e32
        angular: { kind: linear, flux_factor: [0, 0, -0.333333] }
    seed: { kind: gaussian, amplitude: 1e-4, width_cm: 0.74 }
    expect:
      multi-angle: { growth_rate_per_s: { min: 1.3508e10, max: 1.3536e10 } } # 13.522/ns, within 0.1%

  - id: nsm1-3d
    description: A merger's state with a deep crossing
    box: { length_cm: 11.2 }
    times: { end_ns: 0.4, samples: 201 }
    species:
      nue:
        number_density_cm3: 1.421954e33
        angular: { kind: max-entropy, flux_factor: [0.0974572, 0.0421763, -0.1343326] }
      nuebar:
        number_density_cm3: 1.914624e33
        angular: { kind: max-entropy, flux_factor: [0.0723796, 0.0313235, -0.3446878] }
      nux:
        number_density_cm3: 4.911352e32
        angular: { kind: max-entropy, flux_factor: [-0.0216583, 0.0743161, -0.5354595] }
      nuxbar:
        number_density_cm3: 4.911352e32
        angular: { kind: max-entropy, flux_factor: [-0.0216583, 0.0743161, -0.5354595] }
    seed: { kind: gaussian, amplitude: 1e-4, width_cm: 0.23 }
    expect:
      multi-angle: { growth_rate_per_s: { min: 6.2524e10, max: 6.2650e10 } } # 62.587/ns, within 0.1%

  - id: nsm2-3d
    description: A merger's state with a shallow crossing
    box: { length_cm: 12.5 }
    times: { end_ns: 2, samples: 201 }
    species:
      nue:
        number_density_cm3: 2.329361e33
        angular: { kind: max-entropy, flux_factor: [0.0086320, -0.0173681, -0.1635356] }
      nuebar:
        number_density_cm3: 2.852792e33
        angular: { kind: max-entropy, flux_factor: [0.0070482, -0.0141814, -0.2338453] }
      nux:
        number_density_cm3: 1.502679e33
        angular: { kind: max-entropy, flux_factor: [-0.0475909, -0.0231430, -0.2679470] }
      nuxbar:
        number_density_cm3: 1.502679e33
        angular: { kind: max-entropy, flux_factor: [-0.0475909, -0.0231430, -0.2679470] }
    seed: { kind: gaussian, amplitude: 1e-4, width_cm: 0.26 }
    expect:
      multi-angle: { growth_rate_per_s: { min: 1.2467e10, max: 1.2491e10 } } # 12.479/ns, within 0.1%

  - id: nsm3-3d
    description: A merger's state whose neutrinos are almost isotropic
    box: { length_cm: 7.23 }
    times: { end_ns: 0.55, samples: 201 }
    species:
      nue:
        number_density_cm3: 2.880057e33
        angular: { kind: max-entropy, flux_factor: [0.0004458, -0.0032902, 0.0043812] }
      nuebar:
        number_density_cm3: 3.742165e33
        angular: { kind: max-entropy, flux_factor: [0.0003431, -0.0025322, -0.1305663] }
      nux:
        number_density_cm3: 4.831622e32
        angular: { kind: max-entropy, flux_factor: [-0.0008288, -0.0051364, -0.1291853] }
      nuxbar:
        number_density_cm3: 4.831622e32
        angular: { kind: max-entropy, flux_factor: [-0.0008288, -0.0051364, -0.1291853] }
    seed: { kind: gaussian, amplitude: 1e-4, width_cm: 0.15 }
    expect:
      multi-angle: { growth_rate_per_s: { min: 4.5230e10, max: 4.5320e10 } } # 45.275/ns, within 0.1%
