// What `verify` found, in the few sentences that an author needs first.

import { HERMITIAN, LOCAL, type PropertyResult, REAL_SPEEDS } from "../closures/property.ts";
import { describeFailure } from "../failure.ts";
import { formatNumber, listed, plural } from "../format.ts";
import type { CaseSummary, RunSummary, Verification } from "../store/summary.ts";
import { byTestbed } from "../suite/case.ts";
import { type CaseVerdict, solverIn, type WorstCase, weighCases } from "./case-verdicts.ts";
import { describeWarnings } from "./outcome.ts";
import type { Presenters } from "./presenter.ts";
import { divisionsOf, projectionMark } from "./standings.ts";
import { type Statement, stated, type Tone, worstTone } from "./statements.ts";
import { isSurveyed, surveysIn } from "./survey.ts";
import { describeCaseLimits, describeMissingCrossChecks, describeProperties, some } from "./wording.ts";

export interface VerdictSheet {
  tone: Tone;
  verdict: string;
  /** Its limits, and whatever else bears on the verdict. */
  caveats: string[];
  /** The verdict and the caveats, each with its tone. */
  statements: Statement[];
  rows: CaseVerdict[];
  /** What many states say of its linear theory. */
  survey?: string;
  /** The same, with an entry for each kind of state. */
  surveys: string[];
  /** One for each testbed. */
  scores: string[];
  /** The worst finding, which may be a defect that belongs to no case. */
  worst?: string;
  /** Absent if no case was solved. */
  worstCase?: WorstCase;
  next: string;
}

const REMEDIES: Record<string, string> = {
  [HERMITIAN]:
    "A product of two matrices is seldom Hermitian. Write (A @ B + B @ A) / 2, or look for a lost i.",
  [LOCAL]: "Look for a sum, a mean or an index over the first axis. Each entry must be treated alone.",
  [REAL_SPEEDS]: "Give that part of P real speeds, as chi(f) E has wherever chi >= f^2.",
  covariance: "Build the answer from whole matrices and their traces, not from single entries.",
  scaling: "Divide by the total number, or the trace of E, before any step that is not linear.",
  "mirror symmetry": "Treat z and -z alike: P must be even in F, and a late F odd.",
  rotations: "Build P_ij from delta_ij and products of the vectors, with no axis treated apart.",
  reflections: "Look for a cross product in space, or a term that is odd in F.",
  symmetry: "Add to each term A_i B_j its twin A_j B_i.",
  "P_ii = E": "Give the part with delta_ij a third of what the other terms leave of E.",
  "agreement on the axis": "Make the two functions agree, or remove the one for the axis.",
  "helicity symmetry": "Write one formula for both helicities, with no test of which is the antineutrino.",
  "lepton number": "Let e lose as many antineutrinos as neutrinos.",
  "stable states": "Return the start unchanged where the lepton number has one sign in all directions.",
  "rotation symmetry": "Build the late fluxes from the given vectors alone, with no axis treated apart.",
  "positive rate": "Return 0 in place of a negative rate.",
  "rate symmetry": "Build the rate from sizes that no exchange or turn can change, as sqrt(I+ I-) is.",
  "stable rate": "Return a rate of 0 where the lepton number has one sign in all directions.",
  "rate scaling": "Make the rate grow in proportion to the densities, as sqrt2 GF N does.",
  isotropy: "Check the formula at f = 0, where chi must be 1/3.",
  "free streaming": "Check the formula at f = 1, where chi must be 1.",
};
const LIMITS: Record<string, string> = {
  "unoscillated bulb": "it is not exact for the unoscillated bulb, as no standard M1 factor is",
  "empty flavours": "it cannot take an empty flavour",
  realizability: "some of its moments fit no distribution, as with most closures",
};
function tally(verdicts: string[]): string {
  const phrases = [
    ["failed", "failed to run in"],
    ["agrees", "agrees with the reference in"],
    ["differs", verdicts.includes("agrees") ? "differs in" : "differs from the reference in"],
    ["inconclusive", "is inconclusive in"],
    ["unchecked", "is unchecked in"],
    ["not applicable", "does not apply to"],
  ].flatMap(([verdict, words]) => {
    const count = verdicts.filter((own) => own === verdict).length;
    return count ? [`${words} ${count}`] : [];
  });
  if (!phrases.length) return "It was not solved.";
  return `Of ${plural(verdicts.length, "case")}, it ${listed(phrases)}.`;
}

function scoresOf(presenters: Presenters, summary: RunSummary, closure: string): string[] {
  return divisionsOf(presenters, summary).flatMap((division) => {
    const own = division.leaderboard.find((row) => row.closure === closure);
    if (own?.score == null || own.not_applicable === division.cases.length) return [];
    const others = division.leaderboard
      .filter((row) => row !== own)
      .map((row) => `${row.closure} ${row.score?.toFixed(2)}${projectionMark(row)}`);
    return [
      `Score in the ${division.name}, from -1 to 1: ${own.score.toFixed(2)}${projectionMark(own)}${others.length ? ` (${others.join(", ")})` : ""}.`,
    ];
  });
}

/** Complex speeds get a sentence of their own, whether they are a defect or a limit. */
function describeSpeeds({ kind, scope, counter_example: example }: PropertyResult): string {
  return kind === "defect"
    ? `It is ILL-POSED ${scope}, which is fatal in a real code: ${example}.`
    : `Its signal speeds are complex ${scope}, though at the start of no case here. That is fatal in a real code that meets such a state.`;
}

/** What the testbeds say that their cases leave untested, each once. */
function caveatsOfCases(presenters: Presenters, cases: CaseSummary[], closure: string): string[] {
  const solved = cases.filter((item) => solverIn(item, closure).state === "solved");
  return [...new Set(solved.flatMap(({ inputs }) => presenters(inputs).untested?.(inputs, closure) ?? []))];
}

function caveatsOf(
  presenters: Presenters,
  summary: RunSummary,
  { closure, properties, skipped = [], strict }: Verification,
): Statement[] {
  const { cases } = summary;
  const failed = cases.flatMap(({ id, solvers }) =>
    solvers.flatMap(({ name, state }) => (state === "failed" && name !== closure ? [`${id} / ${name}`] : [])),
  );
  const unmet = cases.flatMap(({ id, expectations }) =>
    expectations.flatMap(({ metric, outcome }) => (outcome === "held" ? [] : [`${id} / ${metric}`])),
  );
  const limits = properties
    .filter(({ kind, name }) => kind === "limit" && name !== REAL_SPEEDS)
    .map(({ name, scope }) =>
      scope ? `${name} holds ${scope}` : (LIMITS[name] ?? `it misses ${name} by under 1%, as a fit may`),
    );
  const named = (label: string, names: string[]): Statement[] =>
    names.length ? stated("bad", `${label}: ${some(names, 3)}.`) : [];
  const noise = properties.find((own) => own.noise)?.noise;
  const ofNoise = `Its answers are noisy at ${formatNumber(noise, 1)}, as in single precision, and the tests allow for that.`;
  const ofLimits = `${strict ? "Limits" : "A limit, not a defect"}: ${limits.join("; ")}.`;
  return [
    ...properties
      .filter(({ name, holds }) => name === REAL_SPEEDS && !holds)
      .flatMap((own) => stated(own.kind === "defect" ? "bad" : "warn", describeSpeeds(own))),
    ...(noise ? stated("plain", ofNoise) : []),
    ...(limits.length ? stated("warn", ofLimits) : []),
    ...skipped.flatMap(({ testbed, reason }) =>
      stated("plain", `It does not apply to the ${testbed}: ${reason}`),
    ),
    ...stated("plain", ...caveatsOfCases(presenters, cases, closure), ...describeCaseLimits(cases)),
    ...named("Other solvers FAILED", failed),
    ...named("Expectations NOT HELD", unmet),
    ...describeWarnings(summary),
    ...stated("plain", ...describeMissingCrossChecks(cases)),
  ];
}

/** Names only a suite of a testbed in which the closure has just been solved, and not the suite that was run. */
function otherCases(presenters: Presenters, { cases, suite }: RunSummary, closure: string): string {
  const solved = cases.filter((item) => solverIn(item, closure).state === "solved");
  if (!solved.length)
    return "Leave out --suite and --case, and verify takes the built-in cases that apply to it.";
  const isNew = (name: string): boolean =>
    name !== suite.name && !cases.some(({ id }) => id.startsWith(`${name}@`));
  const further = solved
    .flatMap(({ inputs }) => presenters(inputs).furtherSuites?.(inputs) ?? [])
    .find(isNew);
  return `Try it on more kinds of case, with ${further ? `--suite ${further} or ` : ""}a suite of your own.`;
}

/** The worst thing that was found, and what to do about it. */
function adviceOn(
  presenters: Presenters,
  summary: RunSummary,
  worstCase: CaseSummary | undefined,
  hasFigures: boolean,
): Pick<VerdictSheet, "worst" | "next"> {
  const { closure, properties, alone } = summary.verification as Verification;
  const solver = worstCase && solverIn(worstCase, closure);
  const defect = properties.find(({ kind }: PropertyResult) => kind === "defect");
  const failedAlone = alone.find(({ failure }) => failure && failure.cause !== "not-applicable");
  if (worstCase && solver?.state === "failed") {
    const isIllPosed = "complex_speeds" in solver && solver.failure?.time_ns;
    const remedy = isIllPosed
      ? `The complex speeds are the likely cause. ${REMEDIES[REAL_SPEEDS]}`
      : "Mend that.";
    const figures = solver.failure?.last_state ? " The report draws where it went wrong." : "";
    return {
      worst: `${worstCase.id}: ${solver.findings[0]}`,
      next: `${remedy}${figures} Try it alone with --case ${worstCase.id}.`,
    };
  }
  // `describeSpeeds` has already said where the speeds are complex.
  if (defect?.name === REAL_SPEEDS) return { next: REMEDIES[REAL_SPEEDS] };
  if (defect)
    return {
      worst: `${defect.name}: ${defect.counter_example}`,
      next: REMEDIES[defect.name] ?? "Mend that error.",
    };
  if (failedAlone?.failure)
    return {
      worst: `${failedAlone.case}, on the reference's moments: ${describeFailure(failedAlone.failure)}`,
      next: "Mend that error.",
    };
  if (!worstCase || !solver || solver.verdict === "agrees")
    return { next: otherCases(presenters, summary, closure) };
  const worst = `${worstCase.id}: ${solver.findings.slice(0, 2).join("; ")}`;
  if (solver.verdict === "differs")
    return {
      worst,
      next: `${hasFigures ? "" : `Run it alone with --case ${worstCase.id}. `}${presenters(worstCase.inputs).nextStep(solver, worstCase)}`,
    };
  const advice = solver.state === "solved" && worstCase.certificate.advice[0];
  return { worst, next: advice || otherCases(presenters, summary, closure) };
}

export function verdictSheet(presenters: Presenters, summary: RunSummary): VerdictSheet {
  const verification = summary.verification as Verification;
  const { closure } = verification;
  const surveys = surveysIn(presenters, summary);
  const { judged, rows, worstCase } = weighCases(presenters, summary.cases, surveys, closure);
  const ofStates = surveys.flatMap(({ cases, closures, where }) =>
    closures
      .filter(({ name }) => name === closure)
      .map(
        ({ brief }) =>
          `In ${where ? `${cases.size} states ${where}` : `a survey of ${cases.size} states`}, it ${brief}.`,
      ),
  );
  const verdict = `${describeProperties(verification) ?? `${closure} is a solver of its own.`} ${tally((rows.length ? rows : judged).map((row) => row.verdict))}`;
  const caveats = caveatsOf(presenters, summary, verification);
  const agrees = judged.every((row) => row.verdict === "agrees");
  const statements = [...stated(summary.exit_code ? "bad" : agrees ? "good" : "warn", verdict), ...caveats];
  return {
    tone: worstTone(statements),
    verdict,
    statements,
    worstCase,
    survey: ofStates.join(" ") || undefined,
    surveys: ofStates,
    caveats: caveats.map(({ text }) => text),
    rows,
    scores: [
      ...byTestbed(summary.cases.filter((item) => !isSurveyed(surveys, item))).flatMap(
        (own) => presenters(own[0].inputs).sumUp?.(own, closure) ?? [],
      ),
      ...scoresOf(presenters, summary, closure),
    ],
    ...adviceOn(
      presenters,
      summary,
      summary.cases.find(({ id }) => id === worstCase?.id),
      rows.some((row) => row.case === worstCase?.id),
    ),
  };
}
