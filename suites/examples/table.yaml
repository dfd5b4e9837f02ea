version: 1
name: table
description: Matter from a table, with pinched spectra

cases:
  - id: envelope
    mixing: { delta_m2_eV2: -2.5e-3, theta_rad: 0.15 }
    bulb_radius_km: 10
    radii: { start_km: 50, end_km: 250, samples: 1001 }
    energies: { min_MeV: 2, max_MeV: 60, points: 59 }
    matter: { kind: table, file: envelope.dat } # its header names the columns and their units
    species:
      nue: { luminosity_erg_s: 4e51, mean_energy_MeV: 10, alpha: 3 }
      nuebar: { luminosity_erg_s: 4e51, mean_energy_MeV: 14, alpha: 3 }
      nux: { luminosity_erg_s: 1e51, mean_energy_MeV: 16, alpha: 2 }
      nuxbar: { luminosity_erg_s: 1e51, mean_energy_MeV: 16, alpha: 2 }
    closures: [two-moment, phase-mixing]
