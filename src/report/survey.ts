// The summary of a run's many states, which the terminal and the report share.

import { surveyed } from "../compare/survey.ts";
import type { CaseSummary } from "../store/summary.ts";
import type { Presenters, Survey } from "./presenter.ts";

export interface SurveyOfRun extends Survey {
  /** The cases that it stands for. */
  cases: Set<CaseSummary>;
}

/** One for each kind of state. */
export function surveysIn(presenters: Presenters, all: CaseSummary[]): SurveyOfRun[] {
  const many = [...surveyed(presenters, all)];
  const views = many.map(({ inputs }) => presenters(inputs).surveyViewOf?.(inputs));
  return [...new Set(views)].flatMap((view) => {
    if (!view) return [];
    const [cases, tally] = [many.filter((_, i) => views[i] === view), view.tally()];
    for (const item of cases) tally.add(item);
    return [{ ...tally.result(), cases: new Set(cases) }];
  });
}

export const isSurveyed = (surveys: SurveyOfRun[], item: CaseSummary): boolean =>
  surveys.some(({ cases }) => cases.has(item));
