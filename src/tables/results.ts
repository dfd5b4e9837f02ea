// The curves that another code has written for a case.
import { InputError } from "../errors.ts";
import { findAxis } from "./axis.ts";
import { hasColumn, type Reading, type TableKeys } from "./columns.ts";
import { describeTable, requireClear } from "./curve.ts";
import type { Extent } from "./extent.ts";
import { withDatasets } from "./hdf5/table.ts";
import { allOf } from "./key-needed.ts";
import { squash } from "./names.ts";
import { type Quantity, RADIUS, RESULT_TIME } from "./quantities.ts";
import { lineWord, readColumns, rowFaultsError } from "./rows.ts";

const curve = (key: string): Quantity => ({ key, label: key, names: [[squash(key)]] });

/** The axis comes first, and then the two curves that every result must have. */
export const RESULT_KINDS = {
  box: [
    RESULT_TIME,
    ...["number_ratio_nu", "number_ratio_nubar", "flux_nu", "flux_nubar", "coherence"].map(curve),
  ],
  bulb: [
    { ...RADIUS, key: "r_km", names: [["rkm"], ...RADIUS.names] },
    ...["lum_ratio_nu", "lum_ratio_nubar"].map(curve),
  ],
} satisfies Record<string, Quantity[]>;

const REQUIRED = 3;

/** Curves against an ascending axis, by the names of our own columns. */
export interface Samples {
  x: Float64Array;
  y: Record<string, Float64Array>;
}

/** What a suite says of an outside solver's table, and what its case does. */
export interface ResultKeys extends TableKeys {
  extent: Extent;
}

export interface ResultTable extends Samples {
  /** How it was read. */
  described: string;
}

export function readResults(opened: Reading): ResultTable {
  const reading = withDatasets(opened);
  const { table, kind, keys } = reading;
  const present = kind.filter((quantity, k) => k < REQUIRED || hasColumn(reading, quantity));
  // A column that is named t_ns or r_km, or given under that key, is in that unit unless its header says otherwise.
  const isNamed = (key: string): boolean =>
    Boolean(table.header?.some(({ written }) => squash(written) === squash(key)));
  const unitOf = ({ key, units }: Quantity): string | undefined =>
    units && (keys.columns?.[key] !== undefined || isNamed(key)) ? key.split("_")[1] : undefined;
  const axes = allOf(...present.map((quantity) => () => findAxis(reading, quantity, unitOf(quantity))));
  requireClear(table, axes);
  const [x, ...y] = readColumns(
    table,
    axes.map(({ column }) => column),
  ).map((values, k) => Float64Array.from(values, axes[k].convert));
  if (x.length < 2) throw new InputError(`${table.shown} has fewer than two rows.`);
  const back = x.findIndex((value, i) => i > 0 && !(value > x[i - 1]));
  if (back > 0)
    throw rowFaultsError(table.shown, [
      {
        line: table.rows[back].line,
        what: `the ${axes[0].label} is no greater than on the ${lineWord(table)} before`,
        remedy: "Give one run, with each point once.",
      },
    ]);
  // A column under our own name needs no word.
  const told = axes.filter(({ column }, k) => table.header?.[column]?.written !== present[k].key);
  return {
    x,
    y: Object.fromEntries(y.map((values, k) => [present[k + 1].key, values])),
    described: told.length
      ? describeTable(
          table,
          told.map(({ described }) => described),
        )
      : "",
  };
}
