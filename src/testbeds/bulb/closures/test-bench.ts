import type { Closure, Values } from "../../../closures/closure.ts";
import { type MatrixField, matrixField } from "../../../physics/flavour.ts";
import { buildModel, type Model } from "../physics/model.ts";
import type { Species } from "../physics/problem.ts";
import { AppliedClosure, type ClosureState } from "./applied.ts";

export const BENCH_BULB_KM: number = 10;

function species(luminosity: number, temperature: number): Species {
  const spectrum = { kind: "fermi-dirac", temperature_MeV: temperature, eta: 2 } as const;
  return { luminosity_erg_s: luminosity, mean_energy_MeV: 3.6 * temperature, beta: 0, spectrum };
}

/** A closure on a small half-isotropic bulb, to be asked about test states without solving. */
export class TestBench {
  readonly model: Model = buildModel({
    mixing: { delta_m2_eV2: -2.5e-3, theta_rad: 0.15 },
    bulb_radius_km: BENCH_BULB_KM,
    radii: { start_km: BENCH_BULB_KM, end_km: 1000, samples: 2 },
    energies: { min_MeV: 5, max_MeV: 35, points: 4 },
    self_interaction: true,
    matter: { kind: "none" },
    frame: "lab",
    species: {
      nue: species(4e51, 3),
      nuebar: species(3e51, 4),
      nux: species(1e51, 5),
      nuxbar: species(1e51, 5),
    },
    probe_energy_MeV: 15,
    onset_threshold: 0.01,
  });
  readonly applied: AppliedClosure;

  constructor(closure: Closure, params: Values, watch?: Float64Array) {
    this.applied = new AppliedClosure(closure, params, this.model, watch);
  }

  blank(): MatrixField {
    return matrixField(new Float64Array(4 * this.model.modes), this.model.modes);
  }

  /** The unoscillated bulb and its true E, with each mode's flavour axis tilted. */
  bulb(radiusKm: number, tilt = 0): ClosureState & { E: MatrixField } {
    const { bulb } = this.applied;
    const [E, F, P] = [this.blank(), this.blank(), this.blank()];
    const tilts = this.model.omega.map((_, m) => tilt * (m + 1));
    bulb.moveTo(radiusKm);
    bulb.fill(E, "energy", tilts);
    bulb.fill(F, "flux", tilts);
    bulb.fill(P, "pressure", tilts);
    return { radiusKm, E, F, P, vacuumDirection: this.model.vacuumDirection, matter: { x: 0, y: 0, z: 2 } };
  }

  /** A state in which F and P point different ways. */
  skewed(radiusKm: number): ClosureState {
    const state = this.bulb(radiusKm, 0.4);
    for (let m = 0; m < this.model.modes; m++) {
      state.F.y[m] = 0.3 * state.F.x[m];
      state.P.y[m] = (0.3 + 0.1 * (BENCH_BULB_KM / radiusKm) ** 2) * state.P.x[m];
    }
    return state;
  }

  energyDensity(state: ClosureState): MatrixField {
    const E = this.blank();
    this.applied.energyDensity(state, E);
    return E;
  }
}
