// What the maps of a case on the sphere share.

import { AXIS_NAMES, length3, type Triple, tripleOf } from "../../../../physics/space.ts";
import type { MapPanel } from "../../../../report/figure.ts";
import { roundedCell, roundedCoordinate } from "../../../../report/figures/digits.ts";
import { type DataTable, numbers } from "../../../../store/arrow.ts";
import type { BoxData } from "./evolution.ts";

export const DEGREES: number = 180 / Math.PI;

/** A table whose three columns are x, y and a value, with y changing faster. `unit` multiplies the values. */
export function cellsOf(
  table: DataTable,
  unit = 1,
): Pick<MapPanel, "kind" | "xs" | "ys" | "values" | "stored"> {
  const [x, y, values] = Object.keys(table.columns).map((name) => numbers(table, name));
  const rows = x.findIndex((own) => own !== x[0]);
  return {
    kind: "map",
    xs: [...x.filter((_, i) => i % rows === 0)].map(roundedCoordinate),
    ys: [...y.subarray(0, rows)].map(roundedCoordinate),
    values: Array.from(values, (value) => roundedCell(unit * value)),
    stored: values.length,
  };
}

export interface Peak {
  k: Triple;
  size: number;
  ratePerS: number;
}

/** A solver's peaks of growth, the fastest first. */
export function peaksOf(data: BoxData, solver: string): Peak[] {
  const table = data.table(solver, "peaks");
  if (!table) return [];
  return Array.from(numbers(table, "growth_rate_per_s"), (ratePerS, row) => {
    const k = tripleOf((i) => numbers(table, `wavevector_${AXIS_NAMES[i]}_per_cm`)[row]);
    return { k, size: length3(k), ratePerS };
  });
}
