# The paper is Myers et al., arXiv:2111.13722. The xflat case is from github.com/vahid83/XFLAT.
version: 1
name: nightly
description: A regression test of accuracy, over both testbeds, every solver and each form of closure

defaults:
  mixing: { delta_m2_eV2: -2.7e-3, theta_rad: 0.01 }
  bulb_radius_km: 10
  energies: { min_MeV: 1, max_MeV: 60, points: 60, spacing: log }
  species:
    nue: { mean_energy_MeV: 9.4, temperature_MeV: 2.1, eta: 3.9 }
    nuebar: { mean_energy_MeV: 13.0, temperature_MeV: 3.5, eta: 2.3 }
    nux: { mean_energy_MeV: 15.8, temperature_MeV: 4.4, eta: 2.1 }
    nuxbar: { mean_energy_MeV: 15.8, temperature_MeV: 4.4, eta: 2.1 }
  closures: [one-moment, two-moment, phase-mixing, locked-mixing, multipole, levermore]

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
    reference: { angles: 8000 }
    expect:
      analytic: { lum_rms_error: { max: 1e-4 } }

  - id: msw-beta-3
    description: 1 MeV neutrinos on the MSW resonance in constant matter, with emission peaked as cos^3
    mixing: { delta_m2_eV2: 6.9e-4, theta_rad: 0.28818 }
    radii: { start_km: 10, end_km: 40, samples: 1201 }
    energies: { min_MeV: 1, max_MeV: 1, points: 1 }
    self_interaction: false
    matter: { kind: constant, density_g_cm3: 8000, ye: 0.5 }
    species:
      nue: { luminosity_erg_s: 1e50, mean_energy_MeV: 1, beta: 3 }
      nuebar: { luminosity_erg_s: 1e49, mean_energy_MeV: 1, beta: 3 }
      nux: { luminosity_erg_s: 1e48, mean_energy_MeV: 1, beta: 3 }
      nuxbar: { luminosity_erg_s: 1e48, mean_energy_MeV: 1, beta: 3 }
    reference: { angles: 8000 }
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
    radii: { start_km: 20, end_km: 100, samples: 801 } # further out it is chaotic, and only averages could be checked
    species:
      nue: { luminosity_erg_s: 1.8e52, mean_energy_MeV: 12 }
      nuebar: { luminosity_erg_s: 2.2e52, mean_energy_MeV: 15 }
      nux: { luminosity_erg_s: 2.7e52, mean_energy_MeV: 18 }
      nuxbar: { luminosity_erg_s: 2.7e52, mean_energy_MeV: 18 }
    moments: { tolerance: 1e-8 } # at the default, step error alone decoheres phase-mixing by 60 km
    reference: { angles: 800, start_km: 30 }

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
    reference: { angles: 800 }

  - id: box-beams
    description: Counter-streaming beams in a short periodic box, through the first swap
    testbed: box
    box: { length_cm: 6, cells: 64 }
    times: { end_ns: 0.4, samples: 101 }
    species:
      nue: { number_density_cm3: 4.89e32, angular: { kind: linear, flux_factor: 0.333333 } }
      nuebar: { number_density_cm3: 4.89e32, angular: { kind: linear, flux_factor: -0.333333 } }
    seed: { kind: gaussian, amplitude: 1e-4, width_cm: 0.318393 }
    reference: { angles: 32 }
    closures: [minerbo, traced-entropy, max-entropy, multipole]

  - id: box-noise
    description: Four species with a shallow crossing, seeded by noise
    testbed: box
    box: { length_cm: 24, cells: 96 }
    times: { end_ns: 1.5, samples: 101 }
    species:
      nue: { number_density_cm3: 4.89e32, angular: { kind: max-entropy, flux_factor: 0.1 } }
      nuebar: { number_density_cm3: 4.4e32, angular: { kind: max-entropy, flux_factor: 0.3 } }
      nux: { number_density_cm3: 1e32, angular: { kind: gaussian, sigma: 1.5 } }
      nuxbar: { number_density_cm3: 1e32, angular: { kind: gaussian, sigma: 1.5 } }
    seed: { kind: noise, amplitude: 1e-3, shortest_wavelength_cm: 2 }
    reference: { angles: 32 }
    closures: [minerbo, multipole]

  - id: box-three
    description: Three flavours through their first swap, before the run turns chaotic
    testbed: box
    flavours: 3
    box: { length_cm: 6, cells: 64 }
    times: { end_ns: 0.25, samples: 101 }
    species: &beams
      nue: { number_density_cm3: 4.89e32, angular: { kind: linear, flux_factor: 0.333333 } }
      nuebar: { number_density_cm3: 3.26e32, angular: { kind: linear, flux_factor: -0.333333 } }
    seed: { kind: noise, amplitude: 0.01, shortest_wavelength_cm: 1 }
    reference: { angles: 32 }

  - id: box-sphere
    description: Four flux vectors with no mirror plane, through the first swap
    testbed: box
    box: { length_cm: 6, cells: 64 }
    times: { end_ns: 0.28, samples: 101 }
    species:
      nue: { number_density_cm3: 4.89e32, angular: { kind: max-entropy, flux_factor: [0.6, 0, 0.3] } }
      nuebar: { number_density_cm3: 5.5e32, angular: { kind: max-entropy, flux_factor: [0, 0.1, 0.6] } }
      nux: { number_density_cm3: 2e32, angular: { kind: max-entropy, flux_factor: [0.1, 0.7, 0.2] } }
      nuxbar: { number_density_cm3: 1e32, angular: { kind: max-entropy, flux_factor: [0.5, -0.3, 0] } }
    seed: { kind: gaussian, amplitude: 1e-4, width_cm: 0.32 }
    reference: { angles: 16, azimuths: 12 }
    closures: [minerbo, traced-entropy, shared-ellipsoid]

  - id: box-slow
    description: A slow mode with no crossing, in matter whose precession is followed
    testbed: box
    box: { length_cm: 8e5, cells: 32 }
    times: { end_ns: 10000, samples: 101 }
    energy_MeV: 10
    mixing: { delta_m2_eV2: -2e-3, theta_rad: 0.09 }
    matter: { kind: constant, density_g_cm3: 1e4, ye: 0.5 }
    species:
      nue: { number_density_cm3: 1.56e28, angular: { kind: gaussian, sigma: 0.6 } }
      nuebar: { number_density_cm3: 1.4e28, angular: { kind: gaussian, sigma: 0.6 } }
    seed: { kind: gaussian, amplitude: 0.01, width_cm: 5e4 }
    reference: { angles: 16 }
    closures: [multipole]

  - id: box-collisional
    description: A collisional instability among thermal spectra, seeded by the vacuum term in dense matter
    testbed: box
    box: uniform
    times: { end_ns: 12, samples: 101 }
    mixing: { delta_m2_eV2: -2.5e-3, theta_rad: 0.15 }
    matter: { kind: constant, density_g_cm3: 1e12, ye: 0.3 }
    spectra: { opacities_at_MeV: 20, opacity_power: 2 }
    species:
      nue: { number_density_cm3: 3e33, temperature_MeV: 4, eta: 2, absorption_per_cm: 0.24 }
      nuebar: { number_density_cm3: 2.5e33, temperature_MeV: 5, eta: 1, absorption_per_cm: 0.023 }
      nux: { number_density_cm3: 1e33, temperature_MeV: 6, eta: 0, absorption_per_cm: 0.004 }
      nuxbar: { number_density_cm3: 1e33, temperature_MeV: 6, eta: 0, absorption_per_cm: 0.004 }
    reference: { tolerance: 1e-8 } # at the default, the onset's error bar hides a small change in the seed
    moments: { tolerance: 1e-8 }
    closures: [minerbo]

  - id: box-groups
    description: A fast instability in two groups, with scattering, absorption and isotropic emission
    testbed: box
    box: { length_cm: 6, cells: 48 }
    times: { end_ns: 0.3, samples: 101 }
    equilibrium: isotropic
    groups:
      - energy_MeV: 10
        scattering_per_cm: 0.05
        species:
          nue:
            {
              number_density_cm3: 3e32,
              angular: { kind: max-entropy, flux_factor: 0.4 },
              absorption_per_cm: 0.04,
            }
          nuebar:
            {
              number_density_cm3: 2.6e32,
              angular: { kind: max-entropy, flux_factor: -0.5 },
              absorption_per_cm: 0.02,
            }
      - energy_MeV: 20
        scattering_per_cm: 0.2
        species:
          nue:
            {
              number_density_cm3: 2e32,
              angular: { kind: max-entropy, flux_factor: 0.2 },
              absorption_per_cm: 0.16,
            }
          nuebar:
            {
              number_density_cm3: 2.2e32,
              angular: { kind: max-entropy, flux_factor: -0.3 },
              absorption_per_cm: 0.08,
            }
    seed: { kind: gaussian, amplitude: 1e-3, width_cm: 0.4 }
    reference: { angles: 16 }
    closures: [traced-entropy, shared-beams]

  - id: late-two
    description: The late state of box-three's beams in two flavours, and each mixing model's prediction
    testbed: box
    species: *beams
    closures: &models [equipartition, box-like, power-half, spillover]

  - {
      id: late-three,
      description: The late state of the same beams in three flavours,
      testbed: box,
      flavours: 3,
      species: *beams,
      closures: *models,
    }

  - id: late-sphere
    description: The late state of two streams at 45 degrees among heavy flavours, in a short box
    testbed: box
    box: { length_cm: 40 }
    species:
      nue: { number_density_cm3: 4.89e32, angular: { kind: max-entropy, flux_factor: [0.3, 0, 0.3] } }
      nuebar: { number_density_cm3: 6.1e32, angular: { kind: max-entropy, flux_factor: [0, 0, 0.55] } }
      nux: &heavy { number_density_cm3: 1e32, angular: { kind: max-entropy, flux_factor: [0.1, 0.4, 0.3] } }
      nuxbar: *heavy
    closures: *models
