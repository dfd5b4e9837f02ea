# yaml-language-server: $schema=./suite.schema.json
version: 1
name: starter
description: One small case that solves in seconds

cases:
  - id: near
    mixing: { delta_m2_eV2: -2.7e-3, theta_rad: 0.01 }
    bulb_radius_km: 10
    radii: { start_km: 11, end_km: 50, samples: 781 }
    energies: { min_MeV: 1, max_MeV: 60, points: 60, spacing: log }
    species:
      nue: { luminosity_erg_s: 2.050e49, mean_energy_MeV: 9.4, eta: 3.9 }
      nuebar: { luminosity_erg_s: 2.550e49, mean_energy_MeV: 13.0, eta: 2.3 }
      nux: { luminosity_erg_s: 1.698e49, mean_energy_MeV: 15.8, eta: 2.1 }
      nuxbar: { luminosity_erg_s: 1.698e49, mean_energy_MeV: 15.8, eta: 2.1 }
    reference: { angles: auto }
    closures: [two-moment, ./my-closure.ts]
    expect:
      closures:
        onset_error_km: { min: -1, max: 1 }
