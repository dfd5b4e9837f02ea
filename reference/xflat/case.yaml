# The problem whose results, from XFLAT, are in this folder. See ../README.md.
version: 1
name: xflat
cases:
  - id: xflat
    mixing: { delta_m2_eV2: -3.0e-3, theta_rad: 0.1 }
    bulb_radius_km: 11
    radii: { start_km: 50, end_km: 250, samples: 201 }
    energies: { min_MeV: 1, max_MeV: 79, points: 40 }
    matter: { kind: power-law, density_g_cm3: 9.985e+6, at_km: 10, index: 3, ye: 0.4 }
    species:
      nue: { luminosity_erg_s: 9.986164e+50, mean_energy_MeV: 11.01903, temperature_MeV: 2.76, eta: 3 }
      nuebar: { luminosity_erg_s: 9.986164e+50, mean_energy_MeV: 16.00939, temperature_MeV: 4.01, eta: 3 }
      nux: { luminosity_erg_s: 9.986164e+50, mean_energy_MeV: 24.94270, temperature_MeV: 6.26, eta: 3 }
      nuxbar: { luminosity_erg_s: 9.986164e+50, mean_energy_MeV: 24.94270, temperature_MeV: 6.26, eta: 3 }
    reference: { angles: 400, certify: false }
    closures: []
    solvers: [{ name: XFLAT, file: radial.csv }]
