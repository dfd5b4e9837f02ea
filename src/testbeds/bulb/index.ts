import type { Testbed } from "../testbed.ts";
import type { BulbCase } from "./case.ts";
import { NO_PARTNER } from "./closures/no-partner.ts";
import type { BulbSummary } from "./comparator.ts";
import { comparator } from "./comparator.ts";
import type { BulbResults } from "./ladder/released-names.ts";
import { describeMethods } from "./methods.ts";
import type { Observables } from "./metrics/observables.ts";
import { planner } from "./planner.ts";
import { presenter } from "./presenter.ts";
import { resolver } from "./suite/resolver.ts";
import { tabulator } from "./tables.ts";
import { alone, rivalsOf } from "./verification.ts";
import type { BulbWork } from "./work.ts";
/** A steady state outside a sphere that emits neutrinos, followed outward in radius. */
export const bulb: Testbed<BulbCase, BulbWork, Observables, BulbResults, BulbSummary> = {
  ...resolver,
  ...planner,
  ...comparator,
  ...tabulator,
  ...presenter,
  describeMethods,
  suitesFor: () => [{ name: "outer" }],
  refusalOf: ({ partner }) => (partner ? NO_PARTNER : undefined),
  rivalsOf,
  furtherSuites: () => ["closures"],
  alone,
};
