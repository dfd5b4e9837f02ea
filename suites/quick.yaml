# The paper is Myers et al., arXiv:2111.13722.
version: 1
name: quick
description: The four cases of arXiv:2111.13722, at 60 energies

defaults:
  mixing: { delta_m2_eV2: -2.7e-3, theta_rad: 0.01 }
  bulb_radius_km: 10
  energies: { min_MeV: 1, max_MeV: 60, points: 60, spacing: log }
  species:
    nue: { mean_energy_MeV: 9.4, temperature_MeV: 2.1, eta: 3.9 }
    nuebar: { mean_energy_MeV: 13.0, temperature_MeV: 3.5, eta: 2.3 }
    nux: { mean_energy_MeV: 15.8, temperature_MeV: 4.4, eta: 2.1 }
    nuxbar: { mean_energy_MeV: 15.8, temperature_MeV: 4.4, eta: 2.1 }
  closures: [one-moment, two-moment, phase-mixing]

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
    reference: { angles: 4000 }
    expect:
      analytic: { lum_rms_error: { max: 1e-4 } }

  - id: far
    description: Table I of arXiv:2111.13722, with an instability far from the neutrinosphere
    radii: { start_km: 100, end_km: 400, samples: 3001 }
    species:
      nue: { luminosity_erg_s: 4.1e52 }
      nuebar: { luminosity_erg_s: 4.3e52 }
      nux: { luminosity_erg_s: 3.95e51 }
      nuxbar: { luminosity_erg_s: 3.95e51 }
    reference: { angles: 800 }
    compare: { published: far }

  - id: near
    description: Table II of arXiv:2111.13722, with an instability close to the neutrinosphere
    radii: { start_km: 10, end_km: 50, samples: 2001 }
    species:
      nue: { luminosity_erg_s: 2.050e49 }
      nuebar: { luminosity_erg_s: 2.550e49 }
      nux: { luminosity_erg_s: 1.698e49 }
      nuxbar: { luminosity_erg_s: 1.698e49 }
    reference: { angles: 400, start_km: 11 }
    compare: { published: near }

  - id: splits
    description: Table III of arXiv:2111.13722, with several spectral splits and rays that decohere
    radii: { start_km: 20, end_km: 400, samples: 1901 }
    species:
      nue: { luminosity_erg_s: 1.8e52, mean_energy_MeV: 12 }
      nuebar: { luminosity_erg_s: 2.2e52, mean_energy_MeV: 15 }
      nux: { luminosity_erg_s: 2.7e52, mean_energy_MeV: 18 }
      nuxbar: { luminosity_erg_s: 2.7e52, mean_energy_MeV: 18 }
    moments: { tolerance: 1e-8 } # at the default, step error alone decoheres phase-mixing by 60 km
    reference: { angles: 800, start_km: 30 }
    compare: { published: splits }
