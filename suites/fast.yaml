# At 4.89e32/cm3, mu = sqrt2 GF n(nue) is 3.1408/cm, and 1/mu is 0.010620 ns. The comments give sizes in 1/mu.
# The cosenu case is from github.com/COSEnu/COSEnu, and the beams of code-comparison from arXiv:2205.06282.
version: 1
name: fast
description: Fast flavour instabilities in a periodic box
testbed: box

defaults:
  species:
    nue: { number_density_cm3: 4.89e32 }
  closures: [minerbo, traced-entropy, multipole]

cases:
  - id: fiducial
    description: Equal numbers of neutrinos and antineutrinos, streaming against each other
    box: { length_cm: 31.8393 } # 100
    times: { end_ns: 2.12409, samples: 401 } # 200
    species:
      nue: { angular: { kind: linear, flux_factor: 0.333333 } }
      nuebar: { number_density_cm3: 4.89e32, angular: { kind: linear, flux_factor: -0.333333 } }
    seed: { kind: gaussian, amplitude: 1e-4, width_cm: 0.318393 } # 1
    expect:
      multi-angle: { growth_rate_per_s: { min: 6.43e10, max: 6.56e10 } } # 0.6896 mu, within 1%

  - id: two-thirds
    description: Isotropic neutrinos, and two thirds as many antineutrinos that stream
    box: { length_cm: 63.6786 } # 200
    times: { end_ns: 5.31022, samples: 501 } # 500
    species:
      nuebar: { number_density_cm3: 3.26e32, angular: { kind: linear, flux_factor: -0.333333 } }
    seed: { kind: gaussian, amplitude: 1e-4, width_cm: 0.318393 } # 1
    expect:
      multi-angle: { growth_rate_per_s: { min: 1.339e10, max: 1.366e10 } } # 0.1436 mu

  - id: cosenu
    description: COSEnu's sample problem, with a shallow crossing between two forward beams
    box: { length_cm: 191.036 } # 600
    times: { end_ns: 3.18613, samples: 301 } # 300
    species:
      nue: { angular: { kind: gaussian, sigma: 0.6 } }
      nuebar: { number_density_cm3: 4.401e32, angular: { kind: gaussian, sigma: 0.5 } }
    seed: { kind: gaussian, amplitude: 0.01, width_cm: 1.59197 } # 5
    expect:
      multi-angle: { growth_rate_per_s: { min: 4.07e9, max: 4.16e9 } } # 0.0437 mu

  - id: code-comparison
    description: The beams of arXiv:2205.06282, with a very shallow crossing. This is not that benchmark, which has a noise seed and a far longer box
    box: { length_cm: 191.036 } # 600
    times: { end_ns: 12.7445, samples: 301 } # 1200
    species:
      nue: { angular: { kind: gaussian, sigma: 0.6 } }
      nuebar: { number_density_cm3: 4.401e32, angular: { kind: gaussian, sigma: 0.53 } }
    seed: { kind: gaussian, amplitude: 0.01, width_cm: 1.59197 } # 5
    expect:
      multi-angle: { growth_rate_per_s: { min: 1.184e9, max: 1.208e9 } } # 0.0127 mu
