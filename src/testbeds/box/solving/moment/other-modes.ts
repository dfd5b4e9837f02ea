// What a closure may see of the other populations in a mode's cell. A row of the state is one number of each
// population, with the two helicities of a group side by side.

import { NU, NUBAR, type State } from "../../physics/state.ts";

/**
 * The factor that puts the other helicity's moments on this one's scale. An absent helicity has no scale, and its P
 * moves nothing. With a partner that ignored it, it could have false speeds.
 */
const scaleOf = (own: number, other: number): number => (own ? Math.abs(other / own) : 0);

export class OtherModes {
  private readonly shares: Float64Array;
  private readonly partnerScales: Float64Array;
  private readonly totalScales: number[];

  constructor({ populations }: State) {
    const potentials = Float64Array.from(populations, (own) => own.potentialPerCm);
    const [nu, nubar] = [NU, NUBAR].map((h) =>
      potentials.reduce((sum, own, p) => sum + (p % 2 === h ? own : 0), 0),
    );
    this.shares = Float64Array.from(populations, (own) => own.share);
    this.partnerScales = potentials.map((own, p) => scaleOf(own, potentials[p ^ 1]));
    this.totalScales = [scaleOf(nu, nubar), scaleOf(nubar, nu)];
  }

  /** Gives each mode the other helicity of its group. */
  setPartners(state: Float64Array, partners: Float64Array): void {
    const scales = this.partnerScales;
    for (let row = 0; row < partners.length; row += scales.length)
      for (let p = 0; p < scales.length; p++) partners[row + p] = scales[p] * state[row + (p ^ 1)];
  }

  /** Gives each mode both helicities' sums over the groups. Their scale is its helicity's, so an empty group has them too. */
  setTotals(state: Float64Array, totals: Float64Array, partnerTotals: Float64Array): void {
    const shares = this.shares;
    const [forNu, forNubar] = this.totalScales;
    for (let row = 0; row < totals.length; row += shares.length) {
      let nu = shares[NU] * state[row + NU];
      let nubar = shares[NUBAR] * state[row + NUBAR];
      for (let p = 2; p < shares.length; p += 2) {
        nu += shares[p + NU] * state[row + p + NU];
        nubar += shares[p + NUBAR] * state[row + p + NUBAR];
      }
      for (let at = row; at < row + shares.length; at += 2) {
        totals[at + NU] = nu;
        totals[at + NUBAR] = nubar;
        partnerTotals[at + NU] = forNu * nubar;
        partnerTotals[at + NUBAR] = forNubar * nu;
      }
    }
  }
}
