import type { BoxAngles } from "../../src/testbeds/box/physics/model.ts";
import { spectrumOf } from "../../src/testbeds/box/solving/stability/spectrum.ts";

/** The readable twin of the multi-angle linear theory: the largest imaginary part among the whole matrix's eigenvalues. */
export function plainGrowth({ v, leptonPerCm: g }: BoxAngles, k: number): number {
  const number = g.reduce((sum, lepton) => sum + lepton, 0);
  const flux = g.reduce((sum, lepton, j) => sum + lepton * v[j], 0);
  const { im } = spectrumOf(
    v.length,
    (i, j) => (i === j ? (k - flux) * v[i] + number : 0) - (1 - v[i] * v[j]) * g[j],
  );
  return Math.max(...im);
}
