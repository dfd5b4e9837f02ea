version: 1
name: snapshots
description: One case for each time in a series

cases:
  - id: signal
    mixing: { delta_m2_eV2: -2.5e-3, theta_rad: 0.15 }
    bulb_radius_km: 10
    radii: { start_km: 50, end_km: 250, samples: 1001 }
    energies: { min_MeV: 2, max_MeV: 60, points: 59 }
    species: # each finds its own columns by their names
      nue: { series: signal.dat }
      nuebar: { series: signal.dat }
      nux: { series: signal.dat }
      nuxbar: { series: signal.dat }
    sweep: { time_s: all }
    closures: [two-moment]
