import type { MatrixField } from "../../../physics/flavour.ts";
import { type BulbRatios, bulbRatios, rayCosine } from "./bulb.ts";
import type { Model } from "./model.ts";

/** The moments of a model's bulb if nothing oscillated, at one radius at a time. */
export class BulbMoments {
  cosThetaMax = 0;
  /** This many consecutive modes share their f and chi. */
  readonly run: number;
  private readonly model: Model;
  private readonly formulas: ((mu: number) => BulbRatios)[];
  /** Electron and x, for neutrinos and then antineutrinos. */
  private ratios: BulbRatios[] = [];
  private radiusKm = Number.NaN;

  constructor(model: Model) {
    const betas = model.species.flat().map((species) => species.beta);
    this.model = model;
    this.formulas = betas.map(bulbRatios);
    if (betas[0] !== betas[1] || betas[2] !== betas[3]) this.run = 1;
    else this.run = betas[0] === betas[2] ? model.modes : model.energies;
  }

  moveTo(radiusKm: number): void {
    if (radiusKm === this.radiusKm) return;
    const { model, run } = this;
    const mu = rayCosine(1, model.problem.bulb_radius_km, radiusKm);
    this.radiusKm = radiusKm;
    this.cosThetaMax = mu;
    if (run === model.modes) {
      const shared = this.formulas[0](mu);
      this.ratios = [shared, shared, shared, shared];
    } else this.ratios = this.formulas.map((formula) => formula(mu));
  }

  /** f = F/E of a mode's traces. */
  fluxFactor(mode: number): number {
    return 1 / this.mix(mode, "energy", 1);
  }

  /** chi = P/E of a mode's traces. */
  eddingtonFactor(mode: number): number {
    return this.mix(mode, "pressure", 1) / this.mix(mode, "energy", 1);
  }

  /** Writes one moment, with each mode's flavour axis turned about y by its tilt. */
  fill(out: MatrixField, moment: "energy" | "flux" | "pressure", tilts: Float64Array): void {
    const { electronShare, heavyShare, modes } = this.model;
    for (let m = 0; m < modes; m++) {
      const z = moment === "flux" ? electronShare[m] - heavyShare[m] : this.mix(m, moment, -1);
      out.trace[m] = moment === "flux" ? 1 : this.mix(m, moment, 1);
      out.x[m] = z * Math.sin(tilts[m]);
      out.y[m] = 0;
      out.z[m] = z * Math.cos(tilts[m]);
    }
  }

  /** ee + sign xx. */
  private mix(mode: number, moment: keyof BulbRatios, sign: number): number {
    const { electronShare, heavyShare, energies } = this.model;
    const first = mode < energies ? 0 : 2;
    const electron = this.ratios[first];
    const heavy = this.ratios[first + 1];
    // A property read by a name that varies is slow, and this runs in every stage.
    return moment === "energy"
      ? electronShare[mode] * electron.energy + sign * heavyShare[mode] * heavy.energy
      : electronShare[mode] * electron.pressure + sign * heavyShare[mode] * heavy.pressure;
  }
}
