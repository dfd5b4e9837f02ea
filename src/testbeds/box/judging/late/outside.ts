// What an outside solver's curves can be tested on in a late state.

import { faultsOf, type OutsideReading } from "../../../../compare/outside/reading.ts";
import { formatNumber } from "../../../../format.ts";
import { last } from "../../../../numerics/series.ts";
import { HELICITIES } from "../../../../physics/species.ts";
import type { Samples } from "../../../../tables/results.ts";
import type { BoxCase, BoxInputs } from "../../case.ts";
import { RATIO_COLUMNS, TRACK_COLUMNS } from "../evolution/outside.ts";
import type { BoxObservables } from "../metrics/observables.ts";
import { lateStateOf } from "./axes.ts";
import { LATE_FLUX, LATE_NUMBER } from "./criteria.ts";
import { hasFluxVectors, MEAN_METRICS } from "./metrics.ts";
import { ALONG_THE_BOX } from "./review.ts";
import type { Curves } from "./state.ts";

/** Its run must last this share of the reference's run, and have this many points in its second half. */
const [LASTS, LATE_POINTS] = [0.5, 8];

/** Its box and its end are its own, so only the means over its second half are compared. */
export function readLateState(
  _: BoxCase,
  tables: [Samples, Samples?],
  reference: BoxObservables,
): OutsideReading<BoxInputs> {
  const [own] = tables;
  const neededNs = LASTS * (reference.evolution?.timeNs.at(-1) ?? 0);
  const given = tables.filter((table) => table !== undefined);
  const faults = given
    .flatMap(({ x }) => [
      last(x) < neededNs &&
        `it ends at ${formatNumber(last(x), 3)} ns, and a late state takes ${formatNumber(neededNs, 3)} ns`,
      x.filter((t) => t >= last(x) / 2).length < LATE_POINTS && "it has too few points in its second half",
    ])
    .filter((fault) => typeof fault === "string");
  const runOf = ({ x, y }: Samples): Curves => ({
    timeNs: x,
    series: Object.fromEntries(
      Object.entries(TRACK_COLUMNS).map(([column, name]) => [name, y[column] ?? x.map(() => Number.NaN)]),
    ) as Curves["series"],
  });
  const late = lateStateOf({ rungs: given.map(runOf).reverse() });
  const hasFlux = HELICITIES.every((h) => `flux_${h}` in own.y);
  return {
    entries: MEAN_METRICS.map((metric) => ({
      metric,
      own: faults.length || (metric.name.includes("flux") && !hasFlux) ? undefined : { late },
    })),
    faults: [
      ...new Set([...faultsOf(own, { span: [0, last(own.x)], curves: RATIO_COLUMNS }, "ns"), ...faults]),
    ],
    blurs: hasFlux && hasFluxVectors(reference.late) ? [ALONG_THE_BOX] : [],
    criteria: () => (hasFlux ? [LATE_NUMBER, LATE_FLUX] : [LATE_NUMBER]),
  };
}
