// What a methods paragraph says of groups, collisions, the vacuum term and matter. A run with none of them gets nothing.

import { listed } from "../../../format.ts";
import type { Cite, Credit } from "../../../report/credits.ts";
import { counted, inCases, solvedOf } from "../../../report/methods-wording.ts";
import type { BoxSummary } from "../judging/comparator.ts";
import { leftOutOf } from "../judging/limits.ts";
import { hasSpectrum } from "../judging/metrics/spectra.ts";
import { groupsOf, slowTermsOf } from "../physics/groups.ts";
import { termsIn } from "./contents.ts";

const KENNEDY_CARPENTER: Credit = {
  short: "Kennedy and Carpenter 2003",
  full: "Kennedy and Carpenter, Appl. Numer. Math. 44, 139 (2003)",
};

/** A sentence on those of some cases of which a thing is true, if there are any. It is given the words that count them. */
function where(
  cases: BoxSummary[],
  is: (item: BoxSummary) => unknown,
  say: (count: string, own: BoxSummary[]) => string,
): string[] {
  const own = cases.filter(is);
  return own.length ? [say(inCases(own.length, cases.length), own)] : [];
}

export function termSentences(cases: BoxSummary[]): string[] {
  const terms = termsIn(cases.map(({ inputs }) => inputs.problem)).map(
    ({ text, count }) => text + inCases(count, cases.length),
  );
  return [
    ...where(
      cases,
      ({ inputs }) => hasSpectrum(inputs.problem),
      (count, own) =>
        `The neutrinos had ${counted(
          own.map(({ inputs }) => groupsOf(inputs.problem).length),
          "energy group",
        )}${count}.`,
    ),
    ...(terms.length ? [`Besides the self-interaction, the equations had ${listed(terms)}.`] : []),
    ...where(
      cases,
      ({ inputs }) => inputs.problem.equilibrium,
      (count) => `Emission was isotropic${count}.`,
    ),
  ];
}

export function limitSentences(cases: BoxSummary[]): string[] {
  return [
    ...where(
      cases,
      ({ inputs }) => leftOutOf(inputs.problem),
      (count) => `We averaged over the precession in dense matter${count}.`,
    ),
    ...where(
      cases,
      ({ certificate }) => certificate.unsteady,
      (count) => `The start was not steady${count}, so linear theory there is that of a frozen start.`,
    ),
    ...where(
      cases,
      ({ certificate }) => certificate.tests_no_closure,
      (count) =>
        `The gas was isotropic${count}, so that any closure is exact there, and no score rests on it.`,
    ),
  ];
}

export function steppingSentences(cases: BoxSummary[], cite: Cite): string[] {
  const collides = ({ inputs: { problem }, certificate }: BoxSummary): unknown =>
    certificate.cells && slowTermsOf(problem) === "collisions";
  return where(
    solvedOf(cases),
    collides,
    () =>
      `The reference stepped collisions implicitly, with the additive Runge-Kutta pair ARK4(3)6L of ${cite(KENNEDY_CARPENTER)}. They had no Pauli blocking.`,
  );
}
