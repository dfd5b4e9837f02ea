import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { builtInInfos } from "../closures/built-in-info.ts";
import type { Parameters, Values } from "../closures/closure.ts";
import { Watcher } from "../closures/foreign/watcher.ts";
import { formOf } from "../closures/forms/index.ts";
import { inspectClosure } from "../closures/inspect.ts";
import { surveyed } from "../compare/survey.ts";
import { InputError } from "../errors.ts";
import { describeFailure } from "../failure.ts";
import { poolFor, type SolveOptions } from "../run/solve-suite.ts";
import type { ClosureUse, Suite } from "../suite/case.ts";
import { testbedOf } from "../testbeds/index.ts";
import { splitCases } from "../tuning/hold-out.ts";
import { search } from "../tuning/search.ts";
import { profileValues, sharpnessOf } from "../tuning/sharpness.ts";
import { type Axis, axesOf, pointOf, valuesAt } from "../tuning/space.ts";
import { type Gain, gainOf, SCORE_GRAIN, type Trial, type Tuning } from "../tuning/tuning.ts";
import { loadCases, type VerifySetup, withoutObstacles } from "./author-cases.ts";
import { solveSuite } from "./solve.ts";
import { standingOf, summaryOf, Trials, withVariants } from "./trials.ts";

export interface TuneOptions extends Omit<SolveOptions, "slurm">, VerifySetup {
  /** Use only these cases, to fit or to hold out. */
  cases?: string[];
  /** The cases to keep out of the fit. Defaults to every third. An empty list fits all. */
  holdOut?: string[];
  /** Parameters to hold at these values. */
  params?: Record<string, number>;
  /** Where to search, in place of a parameter's min and max. */
  ranges?: Record<string, [number, number]>;
  /** The most sets of values that the search may solve. Defaults to 50 for each parameter. */
  maxTrials?: number;
  onTrial?(trial: Trial, count: number): void;
}

const TRIALS_PER_PARAMETER = 50;
/** A profile may find a better point than the search did, and is then taken again around that. */
const PROFILE_ROUNDS = 3;

async function declaredParameters(closure: ClosureUse): Promise<Parameters> {
  const { use, sourceHash, sources, include, flags } = closure;
  const info = sourceHash
    ? await inspectClosure(use, { sources, include, flags })
    : builtInInfos().find(({ name }) => name === use);
  return info?.parameters ?? {};
}

/** Refuses a closure that applies to no fitted case, at its defaults or at either end of any range. */
async function requireApplicable(trials: Trials, axes: Axis[], start: Values, cases: number): Promise<void> {
  const reasonsOf = (trial: Trial): string[] => trials.obstacles.get(trial) ?? [];
  const [reasons] = (await trials.score([start])).map(reasonsOf);
  if (reasons.length < cases) return;
  const ends = axes.flatMap(({ name, min, max }) => [min, max].map((value) => ({ ...start, [name]: value })));
  if ((await trials.score(ends)).every((trial) => reasonsOf(trial).length === cases))
    throw new InputError(
      `The closure applies to none of the fitted cases, so there is nothing to tune. Choose others with --suite or --case.\nIn the first it is ${reasons[0]}`,
    );
}

/** The first of the highest scores within the ranges. So the defaults stand unless something beats them. */
function bestOf(trials: Trial[], axes: Axis[]): Trial {
  return trials
    .filter(({ params }) => axes.every(({ name, min, max }) => params[name] >= min && params[name] <= max))
    .reduce((best, trial) => (trial.score > best.score ? trial : best));
}

async function climb(trials: Trials, axes: Axis[], start: Values, maxTrials: number): Promise<boolean> {
  await trials.score([start, valuesAt(axes, pointOf(axes, start), start)]);
  return search(
    async (points) => {
      const sets = points.map((point) => valuesAt(axes, point, start));
      const [fresh, room] = [trials.fresh(sets), Math.max(0, maxTrials - trials.all.length)];
      if (fresh.length <= room) return (await trials.score(sets)).map(({ score }) => -score);
      await trials.score(fresh.slice(0, room));
      return undefined;
    },
    pointOf(axes, start),
  );
}

/** The best trial with its profiles, and whether it is their peak. */
async function profile(
  trials: Trials,
  axes: Axis[],
): Promise<{ best: Trial; parameters: Tuning["parameters"]; isPeak: boolean }> {
  for (let round = 1; ; round++) {
    const best = bestOf(trials.all, axes);
    const margin = Math.max(SCORE_GRAIN, best.uncertainty ?? 0);
    const parameters: Tuning["parameters"] = [];
    for (const axis of axes) {
      const value = best.params[axis.name];
      const line = await trials.score(
        profileValues(axis, value).map((at) => ({ ...best.params, [axis.name]: at })),
      );
      const scores = line.map(({ params, score }) => ({ value: params[axis.name], score }));
      parameters.push({ ...axis, value, ...sharpnessOf(scores, value, margin) });
    }
    const isPeak = bestOf(trials.all, axes).score < best.score + SCORE_GRAIN;
    if (isPeak || round === PROFILE_ROUNDS) return { best, parameters, isPeak };
  }
}

/** The defaults against the best values, on the fitted cases, the others, and each alone. */
async function judge(
  suite: Suite,
  heldOut: string[],
  variants: { default: Values; tuned: Values },
  options: SolveOptions,
): Promise<Pick<Tuning, "fitted" | "held_out" | "cases" | "failures">> {
  const solved = await solveSuite(withVariants(suite, variants), options);
  const gainOn = async (ids: string[]): Promise<Gain> => {
    const summary = await summaryOf(solved, ids);
    return gainOf(ids, [standingOf(summary, "default"), standingOf(summary, "tuned")]);
  };
  const ids = suite.cases.map(({ id }) => id);
  const cases: Tuning["cases"] = [];
  const many = new Set([...surveyed(testbedOf, suite.cases)].map(({ id }) => id));
  const held = new Set(heldOut);
  // Many states are scored together: those that were fitted, and the rest.
  const groups = [
    ...ids.filter((id) => !many.has(id)).map((id) => [id]),
    ...[false, true].map((side) => [...many].filter((id) => held.has(id) === side)),
  ];
  for (const group of groups.filter(({ length }) => length))
    cases.push({ ...(await gainOn(group)), held_out: held.has(group[0]) });
  return {
    fitted: await gainOn(ids.filter((id) => !held.has(id))),
    held_out: heldOut.length ? await gainOn(heldOut) : null,
    cases,
    failures: (await summaryOf(solved, ids)).cases.flatMap(({ id, solvers }) =>
      solvers.flatMap(({ name, state, failure }) =>
        state === "failed" && failure && name !== "default"
          ? [`${id} / ${name}: ${describeFailure(failure)}`]
          : [],
      ),
    ),
  };
}

/** Searches a closure's parameters for the best score on some of a suite's cases, and tests it on the rest. */
export async function tuneClosure(closure: string, options: TuneOptions = {}): Promise<Tuning> {
  const { params = {}, ranges = {} } = options;
  const whole = await loadCases(closure, { ...options, params }, false);
  const [subject] = whole.cases[0].closures;
  const { name, params: start } = subject;
  const { countedBy } = formOf(subject);
  const fixed = countedBy ? { ...params, [countedBy]: start[countedBy] } : params;
  const axes = axesOf(name, await declaredParameters(subject), fixed, ranges);
  const { maxTrials = TRIALS_PER_PARAMETER * axes.length } = options;
  if (!Number.isInteger(maxTrials) || maxTrials < 1)
    throw new InputError(`maxTrials is ${maxTrials}. Give a whole number, 1 or more.`);

  const pool = poolFor(options);
  // Every trial needs the references, so even a run that keeps nothing has a cache while it lasts.
  const scratch = options.cache === false ? mkdtempSync(join(tmpdir(), "bulbcheck-tune-")) : undefined;
  const watcher = scratch ? new Watcher(scratch) : undefined;
  const solving = { ...options, pool, cache: scratch ?? options.cache, isDrawn: () => false };
  try {
    const { suite } = await withoutObstacles(pool, whole, options);
    const { fitted, heldOut } = splitCases(suite.cases, options.holdOut);
    const trials = new Trials({ ...suite, cases: fitted }, solving, options.onTrial);
    await requireApplicable(trials, axes, start, fitted.length);
    const settled = await climb(trials, axes, start, maxTrials);
    const { best, parameters, isPeak } = await profile(trials, axes);
    const held = heldOut.map(({ id }) => id);
    const judged = await judge(suite, held, { default: start, tuned: best.params }, solving);
    return {
      format: "bulbcheck-tuning",
      format_version: 1,
      closure: name,
      suite: suite.name,
      start,
      best: best.params,
      settled: settled && isPeak,
      parameters,
      ...judged,
      trials: trials.all,
      exit_code: judged.failures.length ? 3 : 0,
    };
  } finally {
    await pool.close();
    if (scratch) rmSync(scratch, { recursive: true, force: true });
    watcher?.dismiss();
  }
}
