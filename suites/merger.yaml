# The densities and fluxes are from Sherwood Richers's Emu_scripts (github.com/srichers/Emu_scripts).
# z is along the lepton-number flux, and nuxbar is nux. Each growth rate is expected within 1%.
version: 1
name: merger
description: Linear theory at three points of a neutron star merger
testbed: box

defaults:
  evolve: false
  closures: [minerbo, traced-entropy, shared-beams]

cases:
  - id: nsm1
    species:
      nue: { number_density_cm3: 1.42195e33, angular: { kind: max-entropy, flux_factor: -0.13433 } }
      nuebar: { number_density_cm3: 1.91462e33, angular: { kind: max-entropy, flux_factor: -0.34469 } }
      nux: { number_density_cm3: 0.49114e33, angular: { kind: max-entropy, flux_factor: -0.53546 } }
      nuxbar: { number_density_cm3: 0.49114e33, angular: { kind: max-entropy, flux_factor: -0.53546 } }
    expect:
      multi-angle: { growth_rate_per_s: { min: 6.204e10, max: 6.330e10 } } # 62.67/ns

  - id: nsm2
    species:
      nue: { number_density_cm3: 2.32936e33, angular: { kind: max-entropy, flux_factor: -0.16354 } }
      nuebar: { number_density_cm3: 2.85279e33, angular: { kind: max-entropy, flux_factor: -0.23385 } }
      nux: { number_density_cm3: 1.50268e33, angular: { kind: max-entropy, flux_factor: -0.26795 } }
      nuxbar: { number_density_cm3: 1.50268e33, angular: { kind: max-entropy, flux_factor: -0.26795 } }
    expect:
      multi-angle: { growth_rate_per_s: { min: 1.235e10, max: 1.259e10 } } # 12.47/ns

  - id: nsm3
    species:
      nue: { number_density_cm3: 2.88006e33, angular: { kind: max-entropy, flux_factor: 0.00438 } }
      nuebar: { number_density_cm3: 3.74217e33, angular: { kind: max-entropy, flux_factor: -0.13057 } }
      nux: { number_density_cm3: 0.48316e33, angular: { kind: max-entropy, flux_factor: -0.12919 } }
      nuxbar: { number_density_cm3: 0.48316e33, angular: { kind: max-entropy, flux_factor: -0.12919 } }
    expect:
      multi-angle: { growth_rate_per_s: { min: 4.482e10, max: 4.572e10 } } # 45.27/ns
