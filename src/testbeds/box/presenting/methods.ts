// The box's part of a methods paragraph.

import { plural } from "../../../format.ts";
import { type Cite, COSENU, type Credit } from "../../../report/credits.ts";
import {
  counted,
  crossCheckOf,
  crossCheckSentence,
  inCases,
  isNear,
  range,
  type Standard,
  solvedOf,
  standardsSentence,
  statusSentence,
} from "../../../report/methods-wording.ts";
import type { BoxSummary } from "../judging/comparator.ts";
import type { AngularShape, BoxProblem } from "../physics/problem.ts";
import type { Question } from "../physics/question.ts";
import { questionOf } from "../physics/question.ts";

const CODE_COMPARISON: Credit = {
  short: "the code comparison arXiv:2205.06282",
  full: "The code comparison of arXiv:2205.06282",
};
const EMU: Credit = { short: "the Emu code", full: "Emu, https://github.com/AMReX-Astro/Emu" };
const MERGER: Credit = {
  short: "Richers's published inputs",
  full: "S. Richers, https://github.com/srichers/Emu_scripts and https://github.com/srichers/neutrino_linear_stability",
};

const isBeam = (own: AngularShape | undefined, sigma: number): boolean =>
  own?.kind === "gaussian" && isNear(own.sigma, sigma);

const hasBeams = ({ species: { nue, nuebar } }: BoxProblem, sigma: number): boolean =>
  isNear(nuebar.number_density_cm3 / nue.number_density_cm3, 0.9) &&
  isBeam(nue.angular, 0.6) &&
  isBeam(nuebar.angular, sigma);

const isLinear = (own: AngularShape | undefined, fluxFactor: number): boolean =>
  own?.kind === "linear" && isNear(own.flux_factor, fluxFactor);

/** Emu's tests Fiducial and TwoThirds. */
function isEmuTest({ species: { nue, nuebar } }: BoxProblem): boolean {
  const ratio = nuebar.number_density_cm3 / nue.number_density_cm3;
  const isIsotropic = nue.angular.kind === "isotropic" || isLinear(nue.angular, 0);
  return (
    isLinear(nuebar.angular, -1 / 3) &&
    ((isNear(ratio, 1) && isLinear(nue.angular, 1 / 3)) || (isNear(ratio, 2 / 3) && isIsotropic))
  );
}

/** The densities of nue and nuebar at the three points, in 1/cm3. */
const MERGER_POINTS = [
  [1.42195e33, 1.91462e33],
  [2.32936e33, 2.85279e33],
  [2.88006e33, 3.74217e33],
];

const STANDARDS: Standard<BoxProblem>[] = [
  { is: isEmuTest, source: (cite) => `the neutrinos of standard tests of ${cite(EMU)}` },
  {
    is: (problem) => hasBeams(problem, 0.5),
    source: (cite) => `the beams of the sample problem of ${cite(COSENU)}`,
  },
  { is: (problem) => hasBeams(problem, 0.53), source: (cite) => `the beams of ${cite(CODE_COMPARISON)}` },
  {
    // A large survey has states near any point by chance, so these must match exactly.
    is: ({ species: { nue, nuebar } }) =>
      MERGER_POINTS.some(([n, nbar]) => nue.number_density_cm3 === n && nuebar.number_density_cm3 === nbar),
    source: (cite) => `the moments at points of a neutron star merger, from ${cite(MERGER)}`,
  },
];

function flavoursOf(cases: BoxSummary[]): string {
  const three = cases.filter(({ inputs }) => inputs.problem.flavours).length;
  if (three && three < cases.length) return `${cases.length - three} in two flavours and ${three} in three`;
  return `in ${three ? "three" : "two"} flavours`;
}

function gridSentence(cases: BoxSummary[]): string[] {
  const grids = solvedOf(cases).flatMap(({ certificate }) => (certificate.cells ? certificate : []));
  if (!grids.length) return [];
  const [cells, angles] = [grids.map(({ cells }) => cells), grids.map(({ angles }) => angles)];
  return [`The reference used ${counted(cells, "cell")} and ${counted(angles, "angle")}.`];
}

const EARLY_GROWTH = "of the early growth with linear theory";

function evolution(cases: BoxSummary[]): string[] {
  const problems = cases.map(({ inputs }) => inputs.problem);
  const [lengths, ends] = [
    problems.map(({ box }) => box.length_cm),
    problems.map(({ times }) => times.end_ns),
  ];
  return [
    `In a one-dimensional periodic box of ${range(lengths, 4)} cm, we evolved ${plural(cases.length, "case")} for ${range(ends, 4)} ns, ${flavoursOf(cases)}.`,
    ...gridSentence(cases),
    statusSentence(cases),
    ...crossCheckSentence(cases, EARLY_GROWTH, crossCheckOf),
  ];
}

function late(cases: BoxSummary[]): string[] {
  const runs = solvedOf(cases).flatMap(({ certificate }) => certificate.late_state ?? []);
  const [lengths, ends] = [runs.map(({ length_cm }) => length_cm), runs.map(({ end_ns }) => end_ns)];
  const stable = solvedOf(cases).filter(({ certificate }) => certificate.late_state === null).length;
  return [
    `We sought the late state of the fast instability in ${plural(cases.length, "case")}, ${flavoursOf(cases)}.`,
    ...(runs.length
      ? [
          `It is the mean over a one-dimensional periodic box of ${range(lengths, 3)} cm, and over the second half of a run of ${range(ends, 3)} ns.`,
        ]
      : []),
    ...(stable
      ? [`No wave grows${inCases(stable, cases.length)}, so the late state there is the initial one.`]
      : []),
    ...gridSentence(cases),
    statusSentence(cases),
    ...crossCheckSentence(cases, EARLY_GROWTH, crossCheckOf),
  ];
}

function linear(cases: BoxSummary[]): string[] {
  const angles = solvedOf(cases).flatMap(({ certificate }) => certificate.angles || []);
  return [
    `We found the growth rates of fast flavour waves along one axis in ${plural(cases.length, "case")} from linear theory alone, with no evolution.`,
    ...(angles.length ? [`The reference used ${counted(angles, "angle")}.`] : []),
    statusSentence(cases),
    ...crossCheckSentence(cases, "with the eigenvalues of the multi-angle matrix", crossCheckOf),
  ];
}

const SENTENCES: Record<Question["kind"], typeof linear> = { evolution, late, linear };

export function describeMethods(cases: BoxSummary[], cite: Cite): string[] {
  return Object.entries(SENTENCES).flatMap(([kind, describe]) => {
    const own = cases.filter(({ inputs }) => questionOf(inputs.problem).kind === kind);
    if (!own.length) return [];
    const [opening, ...rest] = describe(own);
    const projected = own.filter(({ inputs }) => inputs.problem.dropped_flux_share).length;
    return [
      opening,
      ...standardsSentence(own, STANDARDS, cite),
      ...(projected
        ? [`The fluxes were projected on the lepton-number flux${inCases(projected, own.length)}.`]
        : []),
      ...rest,
    ];
  });
}

/** What these sentences take from a case besides its statuses. A number is one whose range they give. */
export function traitsOf({ inputs: { problem }, certificate }: BoxSummary): (boolean | number | undefined)[] {
  const { angles, cells, late_state: run } = certificate;
  return [
    ...STANDARDS.map(({ is }) => is(problem)),
    Boolean(problem.dropped_flux_share),
    run === null,
    ...[angles, cells, run?.length_cm, run?.end_ns].map((value) => value || undefined),
  ];
}
