import type { Testbed } from "../testbed.ts";
import type { BoxCase } from "./case.ts";
import type { BoxSummary } from "./judging/comparator.ts";
import { comparator } from "./judging/comparator.ts";
import type { BoxObservables } from "./judging/metrics/observables.ts";
import { planner } from "./judging/planner.ts";
import type { BoxResults } from "./judging/results.ts";
import { describeMethods } from "./presenting/methods.ts";
import { presenter } from "./presenting/presenter.ts";
import { tabulator } from "./presenting/tables.ts";
import type { BoxWork } from "./solving/work.ts";
import { resolver } from "./suite/resolver.ts";
import { asWritten } from "./suite/written-changes.ts";
import { alone, furtherSuites, propertyQuestion, rivalsOf, suitesFor } from "./verification.ts";
/** Fast flavour instabilities in a periodic box, followed forward in time. */
export const box: Testbed<BoxCase, BoxWork, BoxObservables, BoxResults, BoxSummary> = {
  ...resolver,
  ...planner,
  ...comparator,
  ...tabulator,
  ...presenter,
  asWritten,
  describeMethods,
  obstacleQuestion: ({ problem }) => problem,
  propertyQuestion,
  rivalsOf,
  suitesFor,
  furtherSuites,
  alone,
};
