// Matter turns all the off-diagonals alike, so a frame that turns with them removes it. Only the vacuum term's x then
// spins. In dense matter all that this does is to hold each ray at a small, fixed tilt. The start lacks that tilt, so
// it is that far from rest, and the difference is a seed. docs/method/collisions.md has the method and its limits.

import { add, type Matrix, scale, type Vector } from "../../../physics/flavour.ts";
import { type BoxModel, CM_PER_NS } from "./model.ts";
import type { Content } from "./state.ts";
import { dampingOf } from "./terms/absorption.ts";
import type { Medium } from "./terms/term.ts";

/** Matter is dense from this many times the flavour rate. */
const DENSE = 6;
/** The most that the average may leave out of a number ratio. */
const LEFT_OUT = 1e-3;
const [SETTLED, MOST_ROUNDS] = [1e-10, 200];

/**
 * The most that an average over matter's precession leaves out of a number ratio: a ripple as large as the mixing angle
 * in matter, and the conversion that absorption makes of it. It is 0 if the solvers take no such average.
 */
export function averagedAway({ populations, flavourRatePerCm, problem }: BoxModel): number {
  const [{ matterPerCm }] = populations;
  if (!(matterPerCm > DENSE * flavourRatePerCm)) return 0;
  const sizes = populations.map((own) => {
    const [drive, damping] = [Math.abs(own.vacuumPerCm.x), dampingOf(own)];
    const converted =
      (damping * drive ** 2 * problem.times.end_ns * CM_PER_NS) / (damping ** 2 + matterPerCm ** 2);
    return drive / matterPerCm + converted;
  });
  const size = Math.max(...sizes);
  return size <= LEFT_OUT ? size : 0;
}

/** The same state without matter, and without the vacuum term's x, which drives the off-diagonals whatever their size. */
export function withoutDrive(model: BoxModel): BoxModel {
  const populations = model.populations.map((own) => ({
    ...own,
    matterPerCm: 0,
    vacuumPerCm: { x: 0, z: own.vacuumPerCm.z },
  }));
  return { ...model, populations };
}

/** The state that the solvers evolve. It keeps its matter only if the precession has to be followed. */
export function inMatterFrame(model: BoxModel): BoxModel {
  const isFollowed = model.populations.some(({ vacuumPerCm: { x } }) => x) && !averagedAway(model);
  return isFollowed ? model : withoutDrive(model);
}

/** The rate of matter's precession if the steps have to follow it, and otherwise 0. */
export const followedMatterPerCm = (model: BoxModel): number =>
  inMatterFrame(model).populations[0].matterPerCm;

/** (x - iy) / (damping + i turning), as a matrix. */
function over({ x, y }: Vector, damping: number, turning: number): Matrix {
  const size = damping ** 2 + turning ** 2;
  return { trace: 0, x: (damping * x - turning * y) / size, y: (damping * y + turning * x) / size, z: 0 };
}

/**
 * What to add to every cell's start in matter's frame, by population and element: minus the tilt at which the
 * off-diagonals would rest. `sourcesOf` gives the sum of all the model's own terms in one cell.
 */
export function matterSeed(
  model: BoxModel,
  { populations, isotropic, integral }: Medium,
  start: Content[],
  sourcesOf: (rho: Matrix[][]) => Matrix[][],
): Vector[][] {
  let rho = start.map(({ trace, z }) => Array.from(z, (_, n) => ({ trace: trace[n], x: 0, y: 0, z: z[n] })));
  const sizeOf = (all: Matrix[][]): number =>
    all.flat().reduce((most, { x, y }) => Math.max(most, Math.hypot(x, y)), 0);
  // Each round inverts matter and collisions exactly, and so leaves a share of the error that is the rest over them.
  const rounds = averagedAway(model) ? MOST_ROUNDS : 0;
  for (let round = 0; round < rounds; round++) {
    const changes = sourcesOf(rho).map((slopes, p) => {
      const [own, whole] = [populations[p], integral(slopes)];
      return slopes.map((slope, n) => {
        const even = scale(isotropic[n], whole);
        const uneven = over(
          add(slope, scale(-1, even)),
          dampingOf(own) + own.scatteringPerCm,
          own.matterPerCm,
        );
        return add(uneven, over(even, dampingOf(own), own.matterPerCm));
      });
    });
    rho = rho.map((elements, p) => elements.map((own, n) => add(own, changes[p][n])));
    if (sizeOf(changes) <= SETTLED * sizeOf(rho)) break;
  }
  return rho.map((elements) => elements.map(({ x, y }) => ({ x: -x, y: -y, z: 0 })));
}
