// Ye from the mass fractions of isotopes, for MESA files that do not list it.

import { parseHeading } from "./heading.ts";
import type { Table } from "./rows.ts";

/** By atomic number, from 1. */
const ELEMENTS =
  "h he li be b c n o f ne na mg al si p s cl ar k ca sc ti v cr mn fe co ni cu zn ga ge as se br kr".split(
    " ",
  );
/** Mass fractions that miss 1 by more than this leave some isotopes out. */
const MOST_MISSING = 1e-4;

function chargePerNucleon(name: string): number | undefined {
  if (name === "neut" || name === "prot") return name === "prot" ? 1 : 0;
  const [, symbol, nucleons] = /^([a-z]{1,2})(\d{1,3})$/.exec(name) ?? [];
  const charge = ELEMENTS.indexOf(symbol) + 1;
  return charge && Number(nucleons) >= charge ? charge / Number(nucleons) : undefined;
}

/** The table with a last column of Ye, the sum of X Z / A, if it lists the whole composition. */
export function withComposedYe(table: Table): { table: Table; isotopes: number } | undefined {
  const { header = [], width } = table;
  const isotopes = header.flatMap(({ name }, column) => {
    const ratio = chargePerNucleon(name);
    return ratio === undefined ? [] : [{ column, ratio }];
  });
  let complete = isotopes.length > 0;
  const rows = table.rows.map((row) => {
    if (row.cells.length !== width) return { ...row, cells: row.cells.slice(0, width) };
    const total = isotopes.reduce((sum, { column }) => sum + row.values[column], 0);
    const ye = isotopes.reduce((sum, { column, ratio }) => sum + ratio * row.values[column], 0) / total;
    if (Math.abs(total - 1) > MOST_MISSING) complete = false;
    return { ...row, cells: [...row.cells, String(ye)], values: [...row.values, ye] };
  });
  if (!complete) return undefined;
  return {
    table: { ...table, width: width + 1, header: [...header, parseHeading("Ye")], rows },
    isotopes: isotopes.length,
  };
}
