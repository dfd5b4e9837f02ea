// Short-cuts that the tests of bless and check share.
import { closureSource, smallCase } from "./sandbox.ts";

export const changes = ({ regression }) =>
  Object.fromEntries(regression.solvers.map((row) => [`${row.case} ${row.solver}`, row.change]));
export const moved = ({ regression }, solver) =>
  regression.solvers.find((row) => row.solver === solver).moved.map(({ metric }) => metric);
export const bless = (box, ...more) => box.run("bless", "suite.yaml", "--reason", "because", ...more);
export const check = (box, ...more) => box.json("check", "suite.yaml", "--out", "out", ...more);

/** A radial beam in vacuum, where the true flux factor is 1 and an error in it scales the oscillation length. */
export const beamCase = (more = {}) =>
  smallCase({
    bulb_radius_km: 0.01,
    self_interaction: false,
    mixing: { delta_m2_eV2: 1e-4, theta_rad: 0.6 },
    energies: { min_MeV: 1, max_MeV: 1, points: 1 },
    reference: { angles: 8 },
    closures: ["mine.ts"],
    ...more,
  });
export const closureOffBy = (error) => closureSource(`fluxFactor: (at) => at.bulbFluxFactor * ${1 - error}`);
