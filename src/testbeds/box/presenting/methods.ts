// The box's part of a methods paragraph.

import { plural } from "../../../format.ts";
import { dot3, unit3 } from "../../../physics/space.ts";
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
import { slowTermsOf } from "../physics/groups.ts";
import type { AngularShape, BoxProblem } from "../physics/problem.ts";
import type { Question } from "../physics/question.ts";
import { questionOf } from "../physics/question.ts";
import { aboutAxis, fluxOf, isOnSphere } from "../physics/sphere.ts";
import { limitSentences, steppingSentences, termSentences } from "./methods-terms.ts";

const CODE_COMPARISON: Credit = {
  short: "the code comparison arXiv:2205.06282",
  full: "The code comparison of arXiv:2205.06282",
};
const EMU: Credit = { short: "the Emu code", full: "Emu, https://github.com/AMReX-Astro/Emu" };
const MERGER: Credit = {
  short: "Richers's published inputs",
  full: "S. Richers, https://github.com/srichers/Emu_scripts and https://github.com/srichers/neutrino_linear_stability",
};

const STABILITY_CODE: Credit = {
  short: "Richers's stability code",
  full: "S. Richers, https://github.com/srichers/neutrino_linear_stability",
};

const isBeam = (own: AngularShape | undefined, sigma: number): boolean =>
  own?.kind === "gaussian" && isNear(own.sigma, sigma);

const hasBeams = ({ species: { nue, nuebar } }: BoxProblem, sigma: number): boolean =>
  isNear(nuebar.number_density_cm3 / nue.number_density_cm3, 0.9) &&
  isBeam(nue.angular, 0.6) &&
  isBeam(nuebar.angular, sigma);

const isLinear = (own: AngularShape | undefined, fluxFactor: number): boolean =>
  own?.kind === "linear" && isNear(own.flux_factor, fluxFactor);

/** Emu's tests Fiducial and TwoThirds, and on the sphere 90Degree too. There they may point in any direction. */
function isEmuTest({ species: { nue, nuebar } }: BoxProblem): boolean {
  const ratio = nuebar.number_density_cm3 / nue.number_density_cm3;
  const [own, bar] = [nue, nuebar].map(({ sphere, angular }) => (sphere ? aboutAxis(sphere).shape : angular));
  if (!isLinear(bar, nuebar.sphere ? 1 / 3 : -1 / 3)) return false;
  if (own.kind === "isotropic" || isLinear(own, 0)) return isNear(ratio, 2 / 3);
  const cosine = nue.sphere ? dot3(unit3(fluxOf(nue)), unit3(fluxOf(nuebar))) : -1;
  return isNear(ratio, 1) && isLinear(own, 1 / 3) && (isNear(cosine, -1) || Math.abs(cosine) < 1e-4);
}

/** The densities of nue and nuebar at the three points, in 1/cm3. */
const MERGER_POINTS = [
  [1.42195e33, 1.91462e33],
  [2.32936e33, 2.85279e33],
  [2.88006e33, 3.74217e33],
];

/** The same, to the digits of the stability code. */
const WITH_VECTORS = [
  [1.421954e33, 1.914624e33],
  [2.329361e33, 2.852792e33],
  [2.880057e33, 3.742165e33],
];

/** A large survey has states near any point by chance, so these must match exactly. */
const isAmong =
  (points: number[][]) =>
  ({ species: { nue, nuebar } }: BoxProblem): boolean =>
    points.some(([n, nbar]) => nue.number_density_cm3 === n && nuebar.number_density_cm3 === nbar);

/** The densities of nue and nuebar in Emu's collisional and bipolar tests, and the opacity of nue. */
const UNIFORM_TESTS = [
  [3e33, 2.5e33, 0.2398082],
  [5.830854e25, 5.830854e25, 0],
];

function isUniformEmuTest({ box, groups = [], mixing }: BoxProblem): boolean {
  if (!box.uniform || !mixing || groups.length !== 1) return false;
  const { nue, nuebar } = groups[0].species;
  const own = [nue.number_density_cm3, nuebar.number_density_cm3, nue.absorption_per_cm ?? 0];
  return UNIFORM_TESTS.some((test) => test.every((value, i) => isNear(own[i], value)));
}

const STANDARDS: Standard<BoxProblem>[] = [
  {
    is: (problem) => isEmuTest(problem) || isUniformEmuTest(problem),
    source: (cite) => `the neutrinos of standard tests of ${cite(EMU)}`,
  },
  {
    is: (problem) => hasBeams(problem, 0.5),
    source: (cite) => `the beams of the sample problem of ${cite(COSENU)}`,
  },
  { is: (problem) => hasBeams(problem, 0.53), source: (cite) => `the beams of ${cite(CODE_COMPARISON)}` },
  {
    is: isAmong(MERGER_POINTS),
    source: (cite) => `the moments at points of a neutron star merger, from ${cite(MERGER)}`,
  },
  {
    is: isAmong(WITH_VECTORS),
    source: (cite) => `the moments at points of a neutron star merger, from ${cite(STABILITY_CODE)}`,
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
  const azimuths = grids.flatMap((grid) => grid.azimuths ?? []);
  const directions = azimuths.length
    ? `${counted(angles, "polar angle")} by ${counted(azimuths, "azimuth")}`
    : counted(angles, "angle");
  return [`The reference used ${grids[0].uniform ? "" : `${counted(cells, "cell")} and `}${directions}.`];
}

const EARLY_GROWTH = "of the early growth with linear theory";

/** Which way the boxes on the sphere lay, and which waves they could not hold. */
function boxSentences(cases: BoxSummary[]): string[] {
  if (!isOnSphere(cases[0].inputs.problem)) return [];
  if (cases[0].inputs.problem.box.uniform) return ["The neutrinos' directions covered the sphere."];
  const given = cases.filter(({ inputs }) => inputs.problem.box.direction).length;
  const kept = cases.filter(({ certificate: { symmetry = "none" } }) => symmetry !== "none").length;
  const lines = [
    ...(given < cases.length
      ? [`the fastest wave of linear theory${inCases(cases.length - given, cases.length)}`]
      : []),
    ...(given ? [`a given direction${inCases(given, cases.length)}`] : []),
  ];
  return [
    `The neutrinos' directions covered the sphere, and the box lay along ${lines.join(", and along ")}.`,
    ...(kept
      ? [`The seed kept the lepton number's symmetry about the box${inCases(kept, cases.length)}.`]
      : []),
  ];
}

function evolution(cases: BoxSummary[]): string[] {
  const problems = cases.map(({ inputs }) => inputs.problem);
  const [lengths, ends] = [
    problems.map(({ box }) => box.length_cm),
    problems.map(({ times }) => times.end_ns),
  ];
  return [
    `In a ${problems[0].box.uniform ? "homogeneous gas" : `one-dimensional periodic box of ${range(lengths, 4)} cm`}, we evolved ${plural(cases.length, "case")} for ${range(ends, 4)} ns, ${flavoursOf(cases)}.`,
    ...boxSentences(cases),
    ...gridSentence(cases),
    statusSentence(cases),
    ...crossCheckSentence(cases, EARLY_GROWTH, crossCheckOf),
  ];
}

const isRelaxed = ({ metrics }: BoxSummary): boolean =>
  metrics.some(({ metric }) => metric === "relaxed_flux_error");
const RELAXATION =
  "Each mixing model was applied once, and was also relaxed to its end, with its target found anew at each step.";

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
    ...(runs.length ? boxSentences(cases.filter(({ certificate }) => certificate.late_state)) : []),
    ...(stable
      ? [`No wave grows${inCases(stable, cases.length)}, so the late state there is the initial one.`]
      : []),
    ...gridSentence(cases),
    statusSentence(cases),
    ...crossCheckSentence(cases, EARLY_GROWTH, crossCheckOf),
    ...(cases.some(isRelaxed) ? [RELAXATION] : []),
  ];
}

function linear(cases: BoxSummary[]): string[] {
  const angles = solvedOf(cases).flatMap(({ certificate }) => certificate.angles || []);
  const onSphere = isOnSphere(cases[0].inputs.problem);
  const used = (): string =>
    onSphere ? `${counted(angles, "Legendre term")} of each species' distribution` : counted(angles, "angle");
  const waves = cases[0].inputs.problem.box.uniform
    ? "at k = 0"
    : onSphere
      ? "of every wavevector, on the sphere of directions,"
      : "along one axis";
  const fast = cases.some(({ inputs }) => slowTermsOf(inputs.problem)) ? "" : "fast ";
  return [
    `We found the growth rates of ${fast}flavour waves ${waves} in ${plural(cases.length, "case")} from linear theory alone, with no evolution.`,
    ...(angles.length ? [`The reference used ${used()}.`] : []),
    statusSentence(cases),
    ...crossCheckSentence(cases, "with the eigenvalues of the multi-angle matrix", crossCheckOf),
  ];
}

const SENTENCES: Record<Question["kind"], typeof linear> = { evolution, late, linear };

/** On the sphere nothing is dropped, but for a closure that knows only z. */
const isProjected = (problem: BoxProblem): boolean =>
  Boolean(problem.dropped_flux_share) && !isOnSphere(problem);

/** The axis and the sphere are told of apart, and so are the boxes that are uniform. */
const settingOf = (problem: BoxProblem): number =>
  Number(isOnSphere(problem)) + (problem.box.uniform ? 2 : 0);

export function describeMethods(cases: BoxSummary[], cite: Cite): string[] {
  const groups = Object.entries(SENTENCES).flatMap(([kind, describe]) =>
    [0, 1, 2, 3].map((setting) => ({
      describe,
      own: cases.filter(
        ({ inputs: { problem } }) => questionOf(problem).kind === kind && settingOf(problem) === setting,
      ),
    })),
  );
  return groups
    .flatMap(({ describe, own }) => {
      if (!own.length) return [];
      const [opening, ...rest] = describe(own);
      const projected = own.filter(({ inputs }) => isProjected(inputs.problem)).length;
      return [
        opening,
        ...standardsSentence(own, STANDARDS, cite),
        ...(projected
          ? [`The fluxes were projected on the lepton-number flux${inCases(projected, own.length)}.`]
          : []),
        ...rest,
        ...termSentences(own),
        ...limitSentences(own),
      ];
    })
    .concat(steppingSentences(cases, cite));
}

/** What these sentences take from a case besides its statuses. A number is one whose range they give. */
export function traitsOf({ inputs: { problem }, certificate }: BoxSummary): (boolean | number | undefined)[] {
  const { angles, cells, azimuths, symmetry, late_state: run } = certificate;
  return [
    ...STANDARDS.map(({ is }) => is(problem)),
    isProjected(problem),
    run === null,
    ...(isOnSphere(problem) ? [azimuths, symmetry && symmetry !== "none"] : []),
    ...[angles, cells, run?.length_cm, run?.end_ns].map((value) => value || undefined),
  ];
}
