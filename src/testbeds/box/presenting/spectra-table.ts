// A solver's starting and late number of each species, with a row for each group.

import type { Certification } from "../../../compare/certify.ts";
import { gaps } from "../../../numerics/series.ts";
import type { DataTable } from "../../../store/arrow.ts";
import { band, type Columns, forHelicities, tableOf } from "../../../store/tables.ts";
import { lateBar } from "../judging/metrics/late-spectra.ts";
import type { BoxObservables } from "../judging/metrics/observables.ts";
import { energiesOf, lateSpectrum, lateSpectrumIn, startingSpectrum } from "../judging/metrics/spectra.ts";

export function spectraTable(own: BoxObservables, certified?: Certification<BoxObservables>): DataTable {
  const { problem } = own;
  const columnsOf = (label: string, h: number): Columns => {
    const start = startingSpectrum(problem, "ee", h);
    const survivalOf = (solve: BoxObservables): Float64Array =>
      Float64Array.from(lateSpectrumIn(problem, solve, h), (late, g) =>
        start[g] ? late / start[g] : Number.NaN,
      );
    const bars =
      Number(own.late?.runs?.rungs.length) > 1
        ? Float64Array.from(start, (number, g) =>
            lateBar(own, h, (groups) => groups[g].map((late) => late / number)),
          )
        : band(certified, (a, b) => gaps(survivalOf(a), survivalOf(b)));
    const numbers = (["ee", "xx"] as const).flatMap((flavour) => [
      [`start_${label}_${flavour}_cm3`, Float64Array.from(startingSpectrum(problem, flavour, h))],
      [`late_${label}_${flavour}_cm3`, Float64Array.from(lateSpectrum(own, flavour, h))],
    ]);
    return {
      ...Object.fromEntries(numbers),
      [`survival_${label}`]: survivalOf(own),
      ...(bars && { [`survival_${label}_uncertainty`]: bars }),
    };
  };
  return tableOf({ energy_MeV: Float64Array.from(energiesOf(problem)), ...forHelicities(columnsOf) });
}
