# The first two cases are tests of Emu (github.com/AMReX-Astro/Emu, at 27a8242): st8_coll_inst_test.py, which follows
# Johns, arXiv:2104.11369, and st1_bipolar_test.py. Expected values are from separate programs.
# A growth rate or an energy is held to within 0.1% of the value beside it, and a number ratio to within 0.002.
version: 1
name: collisions
description: Energy groups, collisions and the vacuum term in the box
testbed: box

defaults:
  closures: [minerbo, traced-entropy, shared-beams, multipole]

cases:
  - id: emu-collisional
    description: Emu's collisional instability. It is uniform and isotropic, so it tests no closure
    box: uniform
    times: { end_ns: 4, samples: 201 }
    energy_MeV: 20
    mixing: { delta_m2_eV2: -2.3678e-3, theta_rad: 1.745329e-8 } # 1e-6 degrees
    species:
      nue: { number_density_cm3: 3e33, absorption_per_cm: 0.2398082 }
      nuebar: { number_density_cm3: 2.5e33, absorption_per_cm: 0.0229358 }
      nux: { number_density_cm3: 1e33 }
      nuxbar: { number_density_cm3: 1e33 }
    expect:
      multi-angle:
        growth_rate_per_s: { min: 9.1151e9, max: 9.1334e9 } # 9.12425/ns
        final_number_ratio_nu: { min: 0.9868, max: 0.9908 } # 0.9888
        final_number_ratio_nubar: { min: 0.6251, max: 0.6291 } # 0.6271

  - id: emu-bipolar
    description: Emu's bipolar oscillation, up to its deepest conversion. It is uniform and isotropic, so it tests no closure
    box: uniform
    times: { end_ns: 5.686e5, samples: 201 }
    energy_MeV: 50
    mixing: { delta_m2_eV2: -7.39e-5, theta_rad: 0.5902704 } # 33.82 degrees
    species:
      nue: { number_density_cm3: 5.830854e25 }
      nuebar: { number_density_cm3: 5.830854e25 }
    expect:
      multi-angle:
        final_number_ratio_nu: { min: 0.0165, max: 0.0205 } # 0.0185

  - id: three-groups
    description: A collisional instability that one group with the mean opacities makes 1.9 times too fast. It tests no closure
    box: uniform
    times: { end_ns: 8, samples: 201 }
    seed: { amplitude: 1e-6 }
    groups: # the opacities are 0.24 and 0.023/cm, times (energy / 20 MeV)^2
      - energy_MeV: 8
        species:
          nue: { number_density_cm3: 1.2e33, absorption_per_cm: 0.0384 }
          nuebar: { number_density_cm3: 0.7e33, absorption_per_cm: 0.00368 }
          nux: { number_density_cm3: 0.3e33 }
          nuxbar: { number_density_cm3: 0.3e33 }
      - energy_MeV: 16
        species:
          nue: { number_density_cm3: 1.3e33, absorption_per_cm: 0.1536 }
          nuebar: { number_density_cm3: 1.2e33, absorption_per_cm: 0.01472 }
          nux: { number_density_cm3: 0.4e33 }
          nuxbar: { number_density_cm3: 0.4e33 }
      - energy_MeV: 32
        species:
          nue: { number_density_cm3: 0.5e33, absorption_per_cm: 0.6144 }
          nuebar: { number_density_cm3: 0.6e33, absorption_per_cm: 0.05888 }
          nux: { number_density_cm3: 0.3e33 }
          nuxbar: { number_density_cm3: 0.3e33 }
    expect:
      multi-angle:
        growth_rate_per_s: { min: 3.6713e9, max: 3.6787e9 } # 3.675/ns
        final_number_ratio_nu: { min: 0.9886, max: 0.9926 } # 0.9906
        final_number_ratio_nubar: { min: 0.8048, max: 0.8088 } # 0.8068

  - id: thermal
    description: A collisional instability among thermal spectra, whose number of groups is certified too. It tests no closure
    box: uniform
    times: { end_ns: 8, samples: 201 }
    seed: { amplitude: 1e-6 }
    spectra: { opacities_at_MeV: 20, opacity_power: 2 }
    species:
      nue: { number_density_cm3: 3e33, temperature_MeV: 4, eta: 2, absorption_per_cm: 0.24 }
      nuebar: { number_density_cm3: 2.5e33, temperature_MeV: 5, eta: 1, absorption_per_cm: 0.023 }
      nux: { number_density_cm3: 1e33, temperature_MeV: 6, eta: 0 }
      nuxbar: { number_density_cm3: 1e33, temperature_MeV: 6, eta: 0 }
    expect:
      multi-angle:
        growth_rate_per_s: { min: 3.1589e9, max: 3.1653e9 } # 3.1621/ns
        final_number_ratio_nu: { min: 0.9535, max: 0.9575 } # 0.9555
        final_number_ratio_nubar: { min: 0.7239, max: 0.7279 } # 0.7259

  - id: two-groups
    description: Two groups with unlike flux factors. The rays see only their sum, but a closure sees each
    box: { length_cm: 22 }
    times: { end_ns: 0.5, samples: 201 }
    seed: { kind: gaussian, amplitude: 1e-3, width_cm: 0.5 }
    groups:
      - energy_MeV: 10
        species:
          nue: { number_density_cm3: 2.445e32, angular: { kind: linear, flux_factor: 0.333333 } }
          nuebar: { number_density_cm3: 2.445e32, angular: { kind: linear, flux_factor: -0.333333 } }
      - energy_MeV: 20
        species:
          nue: { number_density_cm3: 2.445e32, angular: { kind: linear, flux_factor: 0.066667 } }
          nuebar: { number_density_cm3: 2.445e32, angular: { kind: linear, flux_factor: -0.066667 } }
    expect:
      multi-angle:
        growth_rate_per_s: { min: 3.8921e10, max: 3.8999e10 } # 38.960/ns
        final_number_ratio_nu: { min: 0.6949, max: 0.6989 } # 0.6969

  - id: two-thirds-absorbed
    description: The fast suite's two-thirds with absorption, which hastens the instability and then undoes the conversion
    box: { length_cm: 32 }
    times: { end_ns: 1.5, samples: 151 }
    seed: { kind: gaussian, amplitude: 1e-3, width_cm: 0.5 }
    species:
      nue: { number_density_cm3: 4.89e32, absorption_per_cm: 0.2 }
      nuebar:
        {
          number_density_cm3: 3.26e32,
          angular: { kind: linear, flux_factor: -0.333333 },
          absorption_per_cm: 0.1,
        }
    expect:
      multi-angle:
        growth_rate_per_s: { min: 1.4178e10, max: 1.4206e10 } # 14.192/ns
        final_number_ratio_nu: { min: 0.9794, max: 0.9834 } # 0.9814
        final_number_ratio_nubar: { min: 0.8932, max: 0.8972 } # 0.8952

  - id: two-thirds-scattered
    description: Two-thirds with scattering, which removes the crossing before anything converts. A false wave can outrun it
    box: { length_cm: 8.85, cells: 112 } # short, so that the cells resolve traced-entropy's false waves
    times: { end_ns: 1.5, samples: 151 }
    seed: { kind: gaussian, amplitude: 1e-3, width_cm: 0.5 }
    scattering_per_cm: 0.05
    species:
      nue: { number_density_cm3: 4.89e32 }
      nuebar: { number_density_cm3: 3.26e32, angular: { kind: linear, flux_factor: -0.333333 } }
    expect:
      multi-angle:
        growth_rate_per_s: { min: 1.3047e10, max: 1.3073e10 } # 13.06/ns
        final_number_ratio_nu: { min: 0.9980, max: 1.0020 } # 1.0000

  - id: fiducial-scattered
    description: The fast suite's fiducial with scattering, which removes the crossing while flavour converts. Closures differ in how much converts first
    box: { length_cm: 17.6 }
    times: { end_ns: 0.6, samples: 201 }
    seed: { kind: gaussian, amplitude: 1e-3, width_cm: 0.37 }
    scattering_per_cm: 0.2
    species:
      nue: { number_density_cm3: 4.89e32, angular: { kind: linear, flux_factor: 0.333333 } }
      nuebar: { number_density_cm3: 4.89e32, angular: { kind: linear, flux_factor: -0.333333 } }
    expect:
      multi-angle:
        growth_rate_per_s: { min: 6.2290e10, max: 6.2414e10 } # 62.352/ns
        final_number_ratio_nu: { min: 0.8817, max: 0.8857 } # 0.8837

  - id: groups-absorbed
    description: A fast instability in three groups. Absorption restores the higher energies first, so the late spectra differ
    box: { length_cm: 24 }
    times: { end_ns: 0.6, samples: 201 }
    seed: { kind: gaussian, amplitude: 1e-3, width_cm: 0.5 }
    groups: # the opacities are 0.2 and 0.1/cm, times (energy / 16 MeV)^2
      - energy_MeV: 8
        species:
          nue:
            {
              number_density_cm3: 2e32,
              angular: { kind: max-entropy, flux_factor: 0.3 },
              absorption_per_cm: 0.05,
            }
          nuebar:
            {
              number_density_cm3: 1.2e32,
              angular: { kind: max-entropy, flux_factor: -0.5 },
              absorption_per_cm: 0.025,
            }
      - energy_MeV: 16
        species:
          nue:
            {
              number_density_cm3: 2e32,
              angular: { kind: max-entropy, flux_factor: 0.2 },
              absorption_per_cm: 0.2,
            }
          nuebar:
            {
              number_density_cm3: 2e32,
              angular: { kind: max-entropy, flux_factor: -0.3 },
              absorption_per_cm: 0.1,
            }
      - energy_MeV: 32
        species:
          nue:
            {
              number_density_cm3: 1e32,
              angular: { kind: max-entropy, flux_factor: 0.05 },
              absorption_per_cm: 0.8,
            }
          nuebar:
            {
              number_density_cm3: 1.2e32,
              angular: { kind: max-entropy, flux_factor: -0.1 },
              absorption_per_cm: 0.4,
            }
    expect:
      multi-angle:
        growth_rate_per_s: { min: 4.5152e10, max: 4.5242e10 } # 45.197/ns
        final_number_ratio_nu: { min: 0.8280, max: 0.8320 } # 0.8300
        final_number_ratio_nubar: { min: 0.7378, max: 0.7418 } # 0.7398
        mean_energy_nu_MeV: { min: 16.706, max: 16.740 } # 16.723
        mean_energy_nubar_MeV: { min: 19.354, max: 19.392 } # 19.373

  - id: slow
    description: A slow mode in dense matter, with no crossing. Two moments get its growth, but add false short waves
    box: { length_cm: 1.2e6 }
    times: { end_ns: 2e4, samples: 201 }
    seed: { kind: gaussian, amplitude: 1e-3, width_cm: 7e4 }
    energy_MeV: 10
    mixing: { delta_m2_eV2: -2.5e-3, theta_rad: 0.15 }
    matter: { kind: constant, density_g_cm3: 1e7, ye: 0.5 }
    species:
      nue: { number_density_cm3: 1e28, angular: { kind: max-entropy, flux_factor: 0.3 } }
      nuebar: { number_density_cm3: 0.8e28, angular: { kind: max-entropy, flux_factor: 0.3 } }
    expect:
      multi-angle:
        growth_rate_per_s: { min: 7.2059e5, max: 7.2203e5 } # 7.2131e5/s
