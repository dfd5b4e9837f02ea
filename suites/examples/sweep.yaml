version: 1
name: sweep
description: A closure's parameter and a case's value, swept

defaults:
  mixing: { delta_m2_eV2: -2.7e-3, theta_rad: 0.01 }
  bulb_radius_km: 10
  radii: { start_km: 11, end_km: 50, samples: 781 }
  energies: { min_MeV: 1, max_MeV: 60, points: 60 }
  species:
    nue: { luminosity_erg_s: 2.050e49, mean_energy_MeV: 9.4, eta: 3.9 }
    nuebar: { luminosity_erg_s: 2.550e49, mean_energy_MeV: 13.0, eta: 2.3 }
    nux: { luminosity_erg_s: 1.698e49, mean_energy_MeV: 15.8, eta: 2.1 }
    nuxbar: { luminosity_erg_s: 1.698e49, mean_energy_MeV: 15.8, eta: 2.1 }
  reference: { angles: 400 }
  closures: [two-moment, phase-mixing]

cases:
  - id: damping # all five points share one reference
    sweep:
      closures.phase-mixing.gamma: [0.1, 0.3, 0.7, 1.2, 2]
  - id: mixing
    sweep:
      mixing.theta_rad: [0.001, 0.01, 0.1]
