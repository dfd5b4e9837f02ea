// The closure alone: its E, given the reference's own F and P.

import type { AnyClosureInfo } from "../../closures/built-in-info.ts";
import { describeFailure } from "../../failure.ts";
import { formatNumber } from "../../format.ts";
import type { TextTable } from "../../report/presenter.ts";
import type { AloneRow } from "../../store/summary.ts";
import type { AloneTest } from "../testbed.ts";
import type { ClosureMap, ClosureMapSummary } from "./closures/closure-map.ts";
import { summarizeMap } from "./closures/closure-map.ts";
import type { Observables } from "./metrics/observables.ts";
import { closureMapTable } from "./tables.ts";

/** The built-in closures of two moments and each form, the best first. Among the factors that is two-moment, a default. */
const BEST_OF_FORM: Partial<Record<AnyClosureInfo["form"], string[]>> = {
  quantum: ["locked-mixing", "phase-mixing"],
  field: ["locked-mixing", "phase-mixing"],
  pressure: ["traced-entropy"],
};

/** The best of a closure's own form takes the place of one-moment, so there are still two to solve. */
export function rivalsOf({ name, form, moments, partner }: AnyClosureInfo, defaults: string[]): string[] {
  const best = moments === 2 && !partner && BEST_OF_FORM[form]?.find((own) => own !== name);
  return defaults.map((own) => (own === "one-moment" && best) || own);
}

export const alone: AloneTest<Observables> = {
  beside: "two-moment",
  question: ({ model, solution }) => ({ problem: model.problem, reference: solution }),
  read: (reference, map: ClosureMap) => ({
    errors: summarizeMap(reference.model.problem, reference.solution.snapshotKm, map),
    tables: { "closure-map": () => closureMapTable(reference, map) },
  }),
};

type Row = AloneRow<ClosureMapSummary>;

function whereItBreaks({ errors }: Row): string {
  if (errors?.breaks_at_km) return `from ${formatNumber(errors.breaks_at_km)} km`;
  return errors?.drive_rms === null ? "" : "nowhere";
}

function whereItIsWorst({ errors }: Row): string {
  if (!errors?.worst) return "";
  const { radius_km, energy_MeV, antineutrino } = errors.worst;
  return `${formatNumber(radius_km)} km, ${formatNumber(energy_MeV)} MeV, ${antineutrino ? "ν̄" : "ν"}`;
}

export function aloneTable(rows: Row[], plain: boolean): TextTable {
  const cells = (row: Row): string[] => {
    const { errors, failure } = row;
    return [
      row.case,
      row.solver,
      ...[errors?.size_rms, errors?.phase_rms_rad, errors?.drive_rms].map((value) => formatNumber(value, 2)),
      ...(plain ? [] : [formatNumber(errors?.breaks_at_km)]),
      failure ? describeFailure(failure) : (plain ? whereItBreaks : whereItIsWorst)(row),
    ];
  };
  const header = plain
    ? ["case", "closure", "size", "phase, rad", "drive", "breaks"]
    : ["Case", "Closure", "Size", "Phase (rad)", "Drive", "Breaks at (km)", "Worst at"];
  return { header, rows: rows.map(cells), numeric: [...header.keys()].slice(2, -1) };
}
