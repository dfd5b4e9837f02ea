# The four cases of arXiv:2111.13722, each started where the bulb's flux factor is above the minimum of chi(f)/f for
# every standard M1 factor. That is beyond 1.12 bulb radii.
version: 1
name: outer
description: Bulb cases in which every standard chi(f) applies

defaults:
  mixing: { delta_m2_eV2: -2.7e-3, theta_rad: 0.01 }
  bulb_radius_km: 10
  energies: { min_MeV: 1, max_MeV: 60, points: 30, spacing: log }
  moments: { tolerance: 1e-6 }
  species:
    nue: { mean_energy_MeV: 9.4, temperature_MeV: 2.1, eta: 3.9 }
    nuebar: { mean_energy_MeV: 13.0, temperature_MeV: 3.5, eta: 2.3 }
    nux: { mean_energy_MeV: 15.8, temperature_MeV: 4.4, eta: 2.1 }
    nuxbar: { mean_energy_MeV: 15.8, temperature_MeV: 4.4, eta: 2.1 }
  closures: [one-moment, two-moment, minerbo]

cases:
  - id: msw-outer
    description: 1 MeV neutrinos on the MSW resonance in constant matter, from 12 km
    mixing: { delta_m2_eV2: 6.9e-4, theta_rad: 0.28818 }
    radii: { start_km: 12, end_km: 40, samples: 561 }
    energies: { min_MeV: 1, max_MeV: 1, points: 1 }
    self_interaction: false
    matter: { kind: constant, density_g_cm3: 8000, ye: 0.5 }
    species:
      nue: { luminosity_erg_s: 1e50, mean_energy_MeV: 1 }
      nuebar: { luminosity_erg_s: 1e49, mean_energy_MeV: 1 }
      nux: { luminosity_erg_s: 1e48, mean_energy_MeV: 1 }
      nuxbar: { luminosity_erg_s: 1e48, mean_energy_MeV: 1 }
    reference: { angles: 400 }

  - id: far-swap
    description: Table I of arXiv:2111.13722 up to 250 km, with an instability far from the neutrinosphere
    radii: { start_km: 100, end_km: 250, samples: 751 }
    species:
      nue: { luminosity_erg_s: 4.1e52 }
      nuebar: { luminosity_erg_s: 4.3e52 }
      nux: { luminosity_erg_s: 3.95e51 }
      nuxbar: { luminosity_erg_s: 3.95e51 }
    reference: { angles: 800 }

  - id: near-outer
    description: Table II of arXiv:2111.13722 from 12 km, with an instability close to the neutrinosphere
    radii: { start_km: 12, end_km: 50, samples: 761 }
    species:
      nue: { luminosity_erg_s: 2.050e49 }
      nuebar: { luminosity_erg_s: 2.550e49 }
      nux: { luminosity_erg_s: 1.698e49 }
      nuxbar: { luminosity_erg_s: 1.698e49 }
    reference: { angles: 400 }

  - id: splits-onset
    description: Table III of arXiv:2111.13722 from 30 to 50 km, through its onset and short of its chaos
    radii: { start_km: 30, end_km: 50, samples: 401 }
    species:
      nue: { luminosity_erg_s: 1.8e52, mean_energy_MeV: 12 }
      nuebar: { luminosity_erg_s: 2.2e52, mean_energy_MeV: 15 }
      nux: { luminosity_erg_s: 2.7e52, mean_energy_MeV: 18 }
      nuxbar: { luminosity_erg_s: 2.7e52, mean_energy_MeV: 18 }
    reference: { angles: 800 }
