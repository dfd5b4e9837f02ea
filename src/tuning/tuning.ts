import type { Values } from "../closures/closure.ts";
import type { Contest, Standing } from "../compare/ranking.ts";
import type { Sharpness } from "./sharpness.ts";
import type { Axis } from "./space.ts";

/** One set of parameters, with the leaderboard's score on the fitted cases. */
export interface Trial {
  params: Values;
  score: number;
  /** Null if a reference had no ladder. */
  uncertainty: number | null;
  /** Why a solve gave no result, by case. */
  failures: Record<string, string>;
}

export type Scored = Pick<Standing, "score" | "score_uncertainty" | "errors">;

/** The closure's defaults against its tuned values, on some cases. */
export interface Gain {
  cases: string[];
  before: Scored;
  after: Scored;
  /** Null if these cases can decide no test. */
  gain: number | null;
  /** Both scores' error bars together. */
  uncertainty: number | null;
  /** `inconclusive` is a change inside the error bars. `unchecked` is one without error bars. */
  outcome: Contest | "unchecked";
}

/** What `tune` found. */
export interface Tuning {
  format: "bulbcheck-tuning";
  format_version: 1;
  closure: string;
  suite: string;
  /** The closure's defaults, and any fixed values. */
  start: Values;
  best: Values;
  /** False if the search ran out of trials. */
  settled: boolean;
  parameters: (Axis & Sharpness & { value: number })[];
  fitted: Gain;
  held_out: Gain | null;
  cases: (Gain & { held_out: boolean })[];
  /** In the order of their solving. */
  trials: Trial[];
  /** The solves of the references and of the best values that failed. */
  failures: string[];
  exit_code: 0 | 3;
}

/** Scores are given to three decimals, so no smaller change counts. */
export const SCORE_GRAIN: number = 1e-3;

export function gainOf(cases: string[], standings: [Scored, Scored]): Gain {
  const [before, after] = standings.map(({ score, score_uncertainty = null, errors }) => ({
    score,
    score_uncertainty,
    errors,
  }));
  const gain = before.score === null || after.score === null ? null : after.score - before.score;
  const uncertainty =
    before.score_uncertainty === null || after.score_uncertainty === null
      ? null
      : before.score_uncertainty + after.score_uncertainty;
  const found = { cases, before, after, gain, uncertainty };
  if (gain === null) return { ...found, outcome: "inconclusive" };
  if (uncertainty === null) return { ...found, outcome: "unchecked" };
  if (Math.abs(gain) <= uncertainty + SCORE_GRAIN) return { ...found, outcome: "inconclusive" };
  return { ...found, outcome: gain > 0 ? "better" : "worse" };
}
