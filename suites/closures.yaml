# The paper is Myers et al., arXiv:2111.13722. The xflat case is from github.com/vahid83/XFLAT.
version: 1
name: closures
description: Every built-in closure on a varied set of bulb cases

defaults:
  mixing: { delta_m2_eV2: -2.7e-3, theta_rad: 0.01 }
  bulb_radius_km: 10
  energies: { min_MeV: 1, max_MeV: 60, points: 60, spacing: log }
  species:
    nue: { mean_energy_MeV: 9.4, temperature_MeV: 2.1, eta: 3.9 }
    nuebar: { mean_energy_MeV: 13.0, temperature_MeV: 3.5, eta: 2.3 }
    nux: { mean_energy_MeV: 15.8, temperature_MeV: 4.4, eta: 2.1 }
    nuxbar: { mean_energy_MeV: 15.8, temperature_MeV: 4.4, eta: 2.1 }
  closures:
    - one-moment
    - two-moment
    - { use: phase-mixing, tuned_on: [far, near, splits, xflat] }
    - { use: locked-mixing, tuned_on: [msw, far, near, splits, xflat, falling-matter] }
    - multipole
    - kershaw
    - wilson
    - levermore
    - minerbo
    - janka-1
    - janka-2
    - max-packing
  compare: { spectral_band_MeV: [4, 40] }

cases:
  - id: msw
    description: 1 MeV neutrinos on the MSW resonance in constant matter
    mixing: { delta_m2_eV2: 6.9e-4, theta_rad: 0.28818 }
    radii: { start_km: 10, end_km: 40, samples: 1201 }
    energies: { min_MeV: 1, max_MeV: 1, points: 1 }
    self_interaction: false
    matter: { kind: constant, density_g_cm3: 8000, ye: 0.5 }
    species:
      nue: { luminosity_erg_s: 1e50, mean_energy_MeV: 1 }
      nuebar: { luminosity_erg_s: 1e49, mean_energy_MeV: 1 }
      nux: { luminosity_erg_s: 1e48, mean_energy_MeV: 1 }
      nuxbar: { luminosity_erg_s: 1e48, mean_energy_MeV: 1 }
    compare: { spectral_band_MeV: [1, 1] }
    reference: { angles: 4000 }

  - id: far
    description: Table I of arXiv:2111.13722, with an instability far from the neutrinosphere
    radii: { start_km: 100, end_km: 400, samples: 3001 }
    species:
      nue: { luminosity_erg_s: 4.1e52 }
      nuebar: { luminosity_erg_s: 4.3e52 }
      nux: { luminosity_erg_s: 3.95e51 }
      nuxbar: { luminosity_erg_s: 3.95e51 }
    reference: { angles: 800 }

  - id: near
    description: Table II of arXiv:2111.13722, with an instability close to the neutrinosphere
    radii: { start_km: 11, end_km: 50, samples: 1951 }
    species:
      nue: { luminosity_erg_s: 2.050e49 }
      nuebar: { luminosity_erg_s: 2.550e49 }
      nux: { luminosity_erg_s: 1.698e49 }
      nuxbar: { luminosity_erg_s: 1.698e49 }
    reference: { angles: 400 }

  - id: splits
    description: Table III of arXiv:2111.13722, with several spectral splits and rays that decohere
    radii: { start_km: 30, end_km: 250, samples: 2201 }
    species:
      nue: { luminosity_erg_s: 1.8e52, mean_energy_MeV: 12 }
      nuebar: { luminosity_erg_s: 2.2e52, mean_energy_MeV: 15 }
      nux: { luminosity_erg_s: 2.7e52, mean_energy_MeV: 18 }
      nuxbar: { luminosity_erg_s: 2.7e52, mean_energy_MeV: 18 }
    moments: { tolerance: 1e-8 } # at the default, step error alone decoheres phase-mixing by 60 km
    reference: { angles: 800 }

  - id: xflat
    description: XFLAT's sample problem, in falling matter
    mixing: { delta_m2_eV2: -3.0e-3, theta_rad: 0.1 }
    bulb_radius_km: 11
    radii: { start_km: 50, end_km: 250, samples: 1001 }
    energies: { min_MeV: 1, max_MeV: 79, points: 40, spacing: log }
    matter: { kind: power-law, density_g_cm3: 9.985e6, at_km: 10, index: 3, ye: 0.4 }
    species:
      nue: { luminosity_erg_s: 9.986164e50, mean_energy_MeV: 11.01903, temperature_MeV: 2.76, eta: 3 }
      nuebar: { luminosity_erg_s: 9.986164e50, mean_energy_MeV: 16.00939, temperature_MeV: 4.01, eta: 3 }
      nux: { luminosity_erg_s: 9.986164e50, mean_energy_MeV: 24.9427, temperature_MeV: 6.26, eta: 3 }
      nuxbar: { luminosity_erg_s: 9.986164e50, mean_energy_MeV: 24.9427, temperature_MeV: 6.26, eta: 3 }
    reference: { angles: 400 }

  - id: normal-ordering
    description: The normal ordering, with x flavours brighter than electron flavours, which makes it unstable
    mixing: { delta_m2_eV2: 2.5e-3, theta_rad: 0.05 }
    radii: { start_km: 40, end_km: 250, samples: 1051 }
    moments: { tolerance: 1e-9 } # phase-mixing's onset grows from a seed that it has damped very far
    species:
      nue: { luminosity_erg_s: 1.0e51, mean_energy_MeV: 10 }
      nuebar: { luminosity_erg_s: 1.0e51, mean_energy_MeV: 15 }
      nux: { luminosity_erg_s: 2.0e51, mean_energy_MeV: 20 }
      nuxbar: { luminosity_erg_s: 2.0e51, mean_energy_MeV: 20 }
    reference: { angles: auto }

  - id: falling-matter
    description: The far case's spectra, ten times fainter, in matter that falls as 1/r^3
    mixing: { theta_rad: 0.15 }
    radii: { start_km: 50, end_km: 250, samples: 1001 }
    matter: { kind: power-law, density_g_cm3: 2e7, at_km: 10, index: 3, ye: 0.45 }
    species:
      nue: { luminosity_erg_s: 4.1e51 }
      nuebar: { luminosity_erg_s: 4.3e51 }
      nux: { luminosity_erg_s: 3.95e50 }
      nuxbar: { luminosity_erg_s: 3.95e50 }
    reference: { angles: 1600 }

  - id: peaked
    description: The near case, ten times brighter, with emission peaked as cos^3
    radii: { start_km: 15, end_km: 80, samples: 1301 }
    species:
      nue: { luminosity_erg_s: 2.050e50, beta: 3 }
      nuebar: { luminosity_erg_s: 2.550e50, beta: 3 }
      nux: { luminosity_erg_s: 1.698e50, beta: 3 }
      nuxbar: { luminosity_erg_s: 1.698e50, beta: 3 }
    reference: { angles: 400 }

  - id: high-asymmetry
    description: The far case's spectra with 67% more neutrinos than antineutrinos, where it has 32%
    radii: { start_km: 50, end_km: 250, samples: 1001 }
    species:
      nue: { luminosity_erg_s: 5.2e51 }
      nuebar: { luminosity_erg_s: 4.3e51 }
      nux: { luminosity_erg_s: 3.95e50 }
      nuxbar: { luminosity_erg_s: 3.95e50 }
    reference: { angles: 400 }
