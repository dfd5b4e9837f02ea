# Two slow modes, with COSEnu's results for them. README.md has its settings. The density makes mu = sqrt2 GF n(nue)
# equal to 1e-4/cm. Both helicities have one shape, so there is no crossing, and nothing grows without the vacuum term.
version: 1
name: cosenu-slow
testbed: box

defaults:
  box: { length_cm: 8e5 } # 80/mu
  times: { end_ns: 13342.5638, samples: 21 } # 40/mu
  energy_MeV: 10
  species:
    nue: { number_density_cm3: 1.55694217e28, angular: { kind: gaussian, sigma: 0.6 } }
    nuebar: { number_density_cm3: 1.40124795e28, angular: { kind: gaussian, sigma: 0.6 } }
  seed: { kind: gaussian, amplitude: 0.01, width_cm: 5e4 } # 5/mu
  closures: []

cases:
  - id: slow
    mixing: { delta_m2_eV2: -1.9732698e-3, theta_rad: 0.00174532925 } # omega = -0.05 mu, and 0.1 degrees
    solvers: [{ name: COSEnu, file: slow.csv }]

  - id: matter
    mixing: { delta_m2_eV2: -1.9732698e-3, theta_rad: 0.0872664626 } # 5 degrees
    matter: { kind: constant, density_g_cm3: 10341.4532, ye: 0.5 } # 0.2 mu
    solvers: [{ name: COSEnu, file: matter.csv }]
