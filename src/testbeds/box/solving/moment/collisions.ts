// For moments, absorption and scattering are diagonal. Each moment of ee and of xx tends to a value of its own at a rate
// of its own, and its off-diagonal decays at the mean of those two rates.

import { cellLengthCm } from "../../physics/layout.ts";
import { momentMedium } from "../../physics/medium.ts";
import type { BoxModel } from "../../physics/model.ts";
import type { Content, State } from "../../physics/state.ts";

/** Of trace + z, which is twice ee, or of trace - z, which is twice xx. */
interface Relaxation {
  ratePerCm: number;
  from: number;
  to: number;
}

/** By moment, then by flavour, and then by population. */
export function relaxationsOf(state: State, start: Content[]): Relaxation[][][] {
  const { equilibrium, isotropic } = momentMedium(state, start);
  return Array.from(start[0].z, (_, n) =>
    [1, -1].map((sign) =>
      state.populations.map(({ absorptionPerCm: { electron, heavy }, scatteringPerCm }, p) => {
        const absorption = sign > 0 ? electron : heavy;
        const ratePerCm = absorption + (isotropic[n] ? 0 : scatteringPerCm);
        const [from, emitted] = [start[p], equilibrium[p]].map(({ trace, z }) => trace[n] + sign * z[n]);
        return { ratePerCm, from, to: ratePerCm ? (absorption / ratePerCm) * emitted : from };
      }),
    ),
  );
}

/** The rates of ee, of xx and of the off-diagonal for E, and then for F. Any higher moment has those of F. */
export const ratesOf = (relaxations: Relaxation[][][]): Float64Array =>
  Float64Array.from(
    relaxations
      .slice(0, 2)
      .flatMap(([ee, xx]) => [
        ...[...ee, ...xx].map(({ ratePerCm }) => ratePerCm),
        ...ee.map(({ ratePerCm }, p) => (ratePerCm + xx[p].ratePerCm) / 2),
      ]),
  );

/** The cell that collisions tend to. */
export const restOf = (relaxations: Relaxation[][][]): number[] =>
  relaxations.flatMap(([ee, xx]) => {
    const [trace, z] = [1, -1].map((sign) => ee.map(({ to }, p) => (to + sign * xx[p].to) / 2));
    return [...trace, ...Array(2 * ee.length).fill(0), ...z];
  });

/** What collisions alone have added to the start by some time. */
export const gainedBy = (timeCm: number, { ratePerCm, from, to }: Relaxation): number =>
  (from - to) * Math.expm1(-ratePerCm * timeCm);

/** An explicit step is stable up to 3.7 over the opacity. Streaming and flavour keep it under one over their own rates. */
const STIFF = 3;

/** Whether collisions would set an explicit step. An exponential one costs about twice as much. */
export function isStiff({ populations, flavourRatePerCm, problem }: BoxModel, cells: number): boolean {
  const others = Math.max(flavourRatePerCm, 1 / cellLengthCm(problem.box, cells));
  return populations.some(
    ({ absorptionPerCm: { electron, heavy }, scatteringPerCm }) =>
      Math.max(electron, heavy) + scatteringPerCm > STIFF * others,
  );
}
