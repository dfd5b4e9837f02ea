// States with groups for the moment equations, in the units of cases.ts.
import { builtInClosures } from "../../src/closures/built-in/index.ts";
import { CM_PER_KM, matterPotential, vacuumFrequency } from "../../src/physics/constants.ts";
import { grouped } from "../../src/testbeds/box/physics/groups.ts";
import { CM_PER_NS } from "../../src/testbeds/box/physics/model.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { entropic, mixed, species } from "./cases.ts";
import { problemWith } from "./group-cases.ts";

export const schemeOf = (closure) => {
  const defaults = Object.entries(closure.parameters ?? {}).map(([key, own]) => [key, own.default]);
  return closureScheme(closure, Object.fromEntries(defaults));
};
export const minerbo = schemeOf(builtInClosures.get("minerbo"));

export const unit = (share, angular, absorption_per_cm = 0) => ({
  ...species(share, angular),
  absorption_per_cm,
});
export const inUnits = (groups, endCm, more) => problemWith(groups, endCm / CM_PER_NS, more);
/** With this vacuum frequency at 10 MeV. */
export const mixingOf = (omegaPerCm, theta_rad) => ({
  delta_m2_eV2: (omegaPerCm * CM_PER_KM) / vacuumFrequency(1, 10),
  theta_rad,
});
export const matterOf = (perCm) => ({
  kind: "constant",
  density_g_cm3: (perCm * CM_PER_KM) / matterPotential(1, 0.5),
  ye: 0.5,
});

/** Groups that all differ, with a crossing and every term. */
export function everything({ count = 3, opacity = 0.1, absorbs = true, ...more } = {}) {
  const groups = Array.from({ length: count }, (_, g) => {
    const q = 0.5 + (1.5 * (g + 0.5)) / count;
    const kappa = absorbs ? opacity * q * q : 0;
    return {
      energy_MeV: 10 * q,
      scattering_per_cm: 0.2 * opacity * q,
      species: {
        nue: unit((1.6 - 0.5 * q) / count, entropic(0.4 - 0.1 * q), kappa),
        nuebar: unit((0.4 + 0.4 * q) / count, entropic(-0.5 + 0.15 * q), kappa / 3),
        nux: unit((0.2 * q) / count, entropic(0.1), kappa / 20),
        nuxbar: unit((0.2 * q) / count, entropic(0.1)),
      },
    };
  });
  return { ...mixed, ...grouped(groups), mixing: mixingOf(0.05, 0.2), matter: matterOf(0.4), ...more };
}

/** The same groups, with each species' flux turned from z towards x by an angle of its own. */
export function onSphere(problem, angles = { nue: 0, nuebar: 0.9, nux: 0.3, nuxbar: 0.3 }) {
  const turned = ([name, own]) => {
    const [f, angle] = [own.angular.flux_factor ?? 0, angles[name] ?? 0];
    const flux_factor = [f * Math.sin(angle), 0, f * Math.cos(angle)];
    const kind = own.angular.kind === "linear" ? "linear" : "max-entropy";
    return [name, { ...own, angular: { kind, flux_factor: flux_factor[2] }, sphere: { kind, flux_factor } }];
  };
  const groups = problem.groups.map((group) => ({
    ...group,
    species: Object.fromEntries(Object.entries(group.species).map(turned)),
  }));
  return { ...problem, ...grouped(groups), geometry: "sphere" };
}
