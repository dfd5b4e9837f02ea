// What a box holds besides one energy and its self-interaction, in words.

import { listed, plural } from "../../../format.ts";
import { range } from "../../../report/methods-wording.ts";
import { hasSpectrum } from "../judging/metrics/spectra.ts";
import { slowTermsOf } from "../physics/groups.ts";
import type { BoxProblem } from "../physics/problem.ts";

/** The terms that some problems have besides streaming and the self-interaction, with the range of their inputs. */
export function termsIn(problems: BoxProblem[]): { text: string; count: number }[] {
  const term = (
    of: (problem: BoxProblem) => (number | undefined)[],
    say: (values: string) => string,
    digits = 3,
  ) => {
    const found = problems.map((problem) => of(problem).filter((value): value is number => Boolean(value)));
    const count = found.filter(({ length }) => length).length;
    return count ? [{ text: say(range(found.flat(), digits)), count }] : [];
  };
  const angles = (): string =>
    range(
      problems.flatMap(({ mixing }) => mixing?.theta_rad ?? []),
      4,
    );
  return [
    ...term(
      ({ mixing }) => [mixing?.delta_m2_eV2],
      (mass) => `the vacuum term (dm2 = ${mass} eV2, theta = ${angles()} rad)`,
      5,
    ),
    ...term(
      ({ matter }) => [matter && matter.density_g_cm3 * matter.ye],
      (density) => `constant matter (Ye rho = ${density} g/cm3)`,
    ),
    ...term(
      ({ groups = [] }) =>
        groups.flatMap(({ species }) => Object.values(species).map((own) => own.absorption_per_cm)),
      (opacity) => `absorption and emission (${opacity}/cm)`,
    ),
    ...term(
      ({ groups = [] }) => groups.map((group) => group.scattering_per_cm),
      (opacity) => `elastic isotropic scattering (${opacity}/cm)`,
    ),
  ];
}

/** The lines of `validate` on these. A case that uses none has none. */
export function describeContents(problem: BoxProblem): string[] {
  const { groups = [], spectra, equilibrium } = problem;
  const energies = groups.flatMap(({ energy_MeV }) => energy_MeV ?? []);
  const terms = termsIn([problem]).map(({ text }) => text);
  return [
    ...(energies.length
      ? [
          `${plural(groups.length, "group")} at ${range(energies, 3)} MeV${spectra ? ", from thermal spectra" : ""}`,
        ]
      : []),
    ...(terms.length ? [`with ${listed(terms)}`] : []),
    ...(equilibrium ? ["emission is isotropic"] : []),
  ];
}

/** What the figures of the lepton number say of a start with no crossing. */
export const withNoCrossing = (problem: BoxProblem): string =>
  `There is no crossing, and so no fast instability.${slowTermsOf(problem) ? " Collisions and the vacuum term need none to drive one of their own." : ""}`;

export const UNIFORM_CROSSING = "A uniform box holds only k = 0, where a crossing need not bring growth.";

/** A clause for a caption. */
export const summedOver = (problem: BoxProblem): string =>
  hasSpectrum(problem) ? ", summed over the groups" : "";
