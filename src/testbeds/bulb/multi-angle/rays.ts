import { angleBins, angleWeights, rayCosine } from "../physics/bulb.ts";
import type { Model } from "../physics/model.ts";
import type { Moments } from "../solution.ts";

/** A model's angle bins. */
export class Rays {
  readonly u: Float64Array;
  /** Each bin's share of the flux of nue, nux, nuebar and nuxbar. */
  readonly weights: Float64Array[];

  constructor(
    private readonly model: Model,
    readonly count: number,
  ) {
    this.u = angleBins(count);
    this.weights = model.species.flat().map((species) => angleWeights(this.u, species.beta));
  }

  /** A ray's share of its mode's ee - xx at the start. */
  asymmetry(angle: number, mode: number): number {
    const { electronShare, heavyShare, energies } = this.model;
    const first = mode < energies ? 0 : 2;
    return (
      electronShare[mode] * this.weights[first][angle] - heavyShare[mode] * this.weights[first + 1][angle]
    );
  }

  cosine(angle: number, radiusKm: number): number {
    return rayCosine(this.u[angle], this.model.problem.bulb_radius_km, radiusKm);
  }

  /** Writes the traces, which flavour change leaves alone. */
  fillTraces(radiusKm: number, { E, F, P }: Moments): void {
    const { electronShare, heavyShare, energies, modes } = this.model;
    const v = this.u.map((_, angle) => this.cosine(angle, radiusKm));
    const energy = this.weights.map((weights) => weights.reduce((sum, weight, a) => sum + weight / v[a], 0));
    const pressure = this.weights.map((weights) =>
      weights.reduce((sum, weight, a) => sum + weight * v[a], 0),
    );
    for (let m = 0; m < modes; m++) {
      const first = m < energies ? 0 : 2;
      E.trace[m] = electronShare[m] * energy[first] + heavyShare[m] * energy[first + 1];
      F.trace[m] = 1;
      P.trace[m] = electronShare[m] * pressure[first] + heavyShare[m] * pressure[first + 1];
    }
  }
}
