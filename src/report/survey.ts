// The summary of a run's many states, which the terminal and the report share.

import { surveyed } from "../compare/survey.ts";
import type { CaseSummary, RunSummary } from "../store/summary.ts";
import type { Figure } from "./figure.ts";
import type { Presenters, Survey } from "./presenter.ts";

export interface SurveyOfRun extends Survey {
  /** How many cases it stands for. */
  states: number;
  /** Those cases. Of a table with `keep: summary` it has only the examples. */
  cases: Set<CaseSummary>;
  /** For a run with `keep: summary`, whose figures cannot be drawn from those. */
  figures?: Figure[];
}

/** A survey as summary.json has it, with the ids of its cases. */
export type StoredSurvey = Omit<SurveyOfRun, "cases"> & { cases: string[] };

/** One for each kind of state. */
export function surveysIn(
  presenters: Presenters,
  { cases: all, summarised }: Pick<RunSummary, "cases" | "summarised">,
): SurveyOfRun[] {
  if (summarised) {
    const known = [...all, ...summarised.groups.map(({ example }) => example)];
    return (summarised.surveys as StoredSurvey[]).map((survey) => {
      const ids = new Set(survey.cases);
      // JSON has null in place of NaN.
      const closures = survey.closures.map((row) => ({
        ...row,
        numbers: Object.fromEntries(
          Object.entries(row.numbers).map(([key, value]) => [key, value ?? Number.NaN]),
        ),
      }));
      return { ...survey, closures, cases: new Set(known.filter(({ id }) => ids.has(id))) };
    });
  }
  const many = [...surveyed(presenters, all)];
  const views = many.map(({ inputs }) => presenters(inputs).surveyViewOf?.(inputs));
  return [...new Set(views)].flatMap((view) => {
    if (!view) return [];
    const [cases, tally] = [many.filter((_, i) => views[i] === view), view.tally()];
    for (const item of cases) tally.add(item);
    return [{ ...tally.result(), states: cases.length, cases: new Set(cases) }];
  });
}

export const isSurveyed = (surveys: SurveyOfRun[], item: CaseSummary): boolean =>
  surveys.some(({ cases }) => cases.has(item));
