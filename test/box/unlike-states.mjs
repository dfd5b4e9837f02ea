// Seeded states with groups, collisions and the vacuum term, and the whole matrix of their rays.
import { grouped } from "../../src/testbeds/box/physics/groups.ts";
import { linearProblem } from "../../src/testbeds/box/physics/question.ts";
import { sphereDirectionsOf, startingRays } from "../../src/testbeds/box/physics/state.ts";
import { drawFrom } from "./random-states.mjs";

/** A flux factor that is a vector puts the species on the sphere. */
export const speciesOf = (share, flux, absorption_per_cm = 0, kind = "max-entropy") => ({
  number_density_cm3: share * 5e32,
  angular: { kind, flux_factor: flux[2] ?? flux },
  ...(Array.isArray(flux) && { sphere: { kind, flux_factor: flux } }),
  absorption_per_cm,
});

export const problemOf = (groups, more = {}) => linearProblem({ ...grouped(groups), ...more });

/** Each of the three terms is there or not, at 0.03 to 1 of the potential, which is about 6/cm. */
export function randomUnlike(seed, groups, isOnSphere, more = {}) {
  const draw = drawFrom(seed);
  const terms = 1 + Math.floor(7 * draw());
  const [vacuum, absorption, scattering] = [1, 2, 4].map((bit) => (terms & bit ? 6 * 0.03 ** draw() : 0));
  const flux = () => (isOnSphere ? [0, 1, 2].map(() => 0.5 * draw() - 0.25) : draw() - 0.5);
  const all = Array.from({ length: groups }, (_, g) => {
    const heavy = speciesOf((0.3 * draw()) / groups, flux());
    const nue = speciesOf(1 / groups, flux(), absorption * (g + 1));
    const nuebar = speciesOf((0.5 + draw()) / groups, flux(), absorption * draw());
    const species = { nue, nuebar, nux: heavy, nuxbar: heavy };
    return { energy_MeV: 15 * (g + 1), scattering_per_cm: scattering * (g + 1), species };
  });
  const mixing = { delta_m2_eV2: 600 * vacuum * Math.sign(draw() - 0.5), theta_rad: 1e-6 };
  return problemOf(all, { ...(vacuum && { mixing }), ...more });
}

/** Every ray of a state on the sphere. The rings lie about a line that no state of the tests singles out. */
export function sphereRaysOf(state, angles) {
  const directions = sphereDirectionsOf(angles, 2 * angles, [0.3, 0.5, 0.8]);
  return startingRays(state, directions).flatMap(({ z }, p) =>
    directions.map((direction, j) => ({ population: state.populations[p], ...direction, z: z[j] })),
  );
}
