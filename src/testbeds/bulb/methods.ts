// The bulb's part of a methods paragraph.

import { listed, plural } from "../../format.ts";
import { type Cite, DUAN_SHALGAR, MYERS, XFLAT } from "../../report/credits.ts";
import {
  counted,
  crossCheckSentence,
  inCases,
  isNear,
  type Standard,
  solvedOf,
  standardsSentence,
  statusSentence,
} from "../../report/methods-wording.ts";
import type { BulbSummary } from "./comparator.ts";
import type { BulbCertificate } from "./ladder/certificate.ts";
import { otherSolversCheck } from "./ladder/certificate.ts";
import type { Problem } from "./physics/problem.ts";

/** Whether nue, nuebar and nux have these luminosities, in erg/s. */
const shines = ({ species: { nue, nuebar, nux } }: Problem, ...published: number[]): boolean =>
  [nue, nuebar, nux].every((own, i) => isNear(own?.luminosity_erg_s, published[i]));

const STANDARDS: Standard<Problem>[] = [
  {
    is: (problem) =>
      shines(problem, 4.1e52, 4.3e52, 3.95e51) ||
      shines(problem, 2.05e49, 2.55e49, 1.698e49) ||
      shines(problem, 1.8e52, 2.2e52, 2.7e52),
    source: (cite) => `the luminosities of the examples of ${cite(MYERS)}`,
  },
  {
    is: (problem) => shines(problem, 9.986164e50, 9.986164e50, 9.986164e50),
    source: (cite) => `the source of the sample problem of ${cite(XFLAT)}`,
  },
];

const isMultipole = ({ method }: BulbCertificate): boolean => method === "multipole";

export function describeMethods(cases: BulbSummary[], cite: Cite): string[] {
  const energies = cases.map(
    ({ certificate, inputs }) => certificate.energies ?? inputs.problem.energies.points,
  );
  const solved = solvedOf(cases).map(({ certificate }) => certificate);
  const [expanded, binned] = [true, false].map((wanted) =>
    solved.filter((own) => isMultipole(own) === wanted).map(({ angles }) => angles),
  );
  const which = ({ length }: number[]): string =>
    length < cases.length ? inCases(length, cases.length) : "";
  const expansion = (): string => `a multipole expansion (after ${cite(DUAN_SHALGAR)})`;
  const rotating = cases.filter(({ inputs }) => inputs.problem.frame === "co-rotating").length;
  const opening = `In the two-flavour bulb model of ${cite(MYERS)}, we solved ${plural(cases.length, "case")} on ${counted(energies, "energy", "energies")}.`;
  const resolutions = [
    ...(binned.length ? [counted(binned, "angle bin") + which(binned)] : []),
    ...(expanded.length ? [`${expansion()} with ${counted(expanded, "moment")}${which(expanded)}`] : []),
  ];
  const isChecked = solved.some((own) => otherSolversCheck(own) !== "none");
  const other = (): string =>
    !expanded.length
      ? `with ${expansion()}`
      : binned.length
        ? "with the other of these methods"
        : "with angle bins";
  return [
    opening,
    ...standardsSentence(cases, STANDARDS, cite),
    ...(rotating
      ? [`The common precession in dense matter was averaged over${inCases(rotating, cases.length)}.`]
      : []),
    ...(cases.some(({ inputs }) => inputs.closures.some(({ form }) => form === "multipole"))
      ? [`The multipole closure follows ${cite(DUAN_SHALGAR)}.`]
      : []),
    ...(resolutions.length ? [`The reference used ${listed(resolutions)}.`] : []),
    statusSentence(cases),
    ...(isChecked ? crossCheckSentence(cases, other(), otherSolversCheck) : []),
  ];
}
