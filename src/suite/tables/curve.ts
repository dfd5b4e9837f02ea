import { resolve } from "node:path";
import { InputError } from "../../errors.ts";
import { formatNumber } from "../../format.ts";
import { LIMITS } from "../limits.ts";
import { readTextFile } from "../text-file.ts";
import { KeyNeeded } from "./columns.ts";
import { parseTable, readColumns, type Table } from "./table.ts";

/** Opens tables relative to a suite file, each once. */
export type TableSource = (file: string) => Table;

export function tableSource(folder: string): TableSource {
  const tables = new Map<string, Table>();
  return (file) => {
    const table =
      tables.get(file) ?? parseTable(readTextFile(resolve(folder, file), file, LIMITS.tableBytes), file);
    tables.set(file, table);
    return table;
  };
}

export interface Axis {
  column: number;
  perUnit: number;
  label: string;
}

export interface CurveRules {
  /** Whether an x may come twice, to mark a jump. */
  jumps: boolean;
  /** What a y must be, if it is not. */
  demand(y: number): string | undefined;
  /** The range of x that is needed, and its unit. */
  cover: [number, number, string];
}

/** Two columns as y against ascending x, whichever way the file runs. */
export function readCurve(table: Table, x: Axis, y: Axis, rules: CurveRules): { xs: number[]; ys: number[] } {
  if (x.column === y.column)
    throw new KeyNeeded(
      ["columns"],
      `gives column ${x.column + 1} to both ${x.label} and ${y.label}. Pick one for each.`,
    );
  const [rawX, rawY] = readColumns(table, [x.column, y.column]);
  // To 15 digits, so that the same table in another unit is the same numbers.
  const convert = (values: number[], perUnit: number): number[] =>
    values.map((value) => Number((value / perUnit).toPrecision(15)));
  const [xs, ys] = [convert(rawX, x.perUnit), convert(rawY, y.perUnit)];
  const direction = Math.sign(xs.slice(1).reduce((sum, value, i) => sum + Math.sign(value - xs[i]), 0)) || 1;
  xs.forEach((value, i) => {
    const refuse = (what: string): never => {
      throw new InputError(`${table.shown}:${table.rows[i].line}  ${what}`);
    };
    const demand = rules.demand(ys[i]);
    if (value < 0) refuse(`the ${x.label} is ${rawX[i]}. It cannot be negative.`);
    if (demand) refuse(`the ${y.label} is ${rawY[i]}. It must be ${demand}.`);
    if (direction * (value - xs[i - 1]) < 0)
      refuse(
        `the ${x.label} ${rawX[i]} is out of order after ${rawX[i - 1]}. Sort the rows, or mend this one.`,
      );
    if (value === xs[i - (rules.jumps ? 2 : 1)])
      refuse(
        `the ${x.label} ${rawX[i]} comes ${rules.jumps ? "three times. Twice marks a jump" : "twice"}: remove a row.`,
      );
  });
  if (direction < 0) for (const values of [xs, ys]) values.reverse();
  const [from, to, unit] = rules.cover;
  const [low, high] = [xs[0], xs[xs.length - 1]];
  if (low > from || high < to) {
    const range = `${formatNumber(low, 7)} to ${formatNumber(high, 7)} ${unit}`;
    throw new KeyNeeded(
      [],
      `needs ${from} to ${to} ${unit}, but ${table.shown} covers ${range}. Check the unit, narrow the case, or extend the table.`,
    );
  }
  return { xs, ys };
}

export function describeCurve(table: Table, described: string[], xs: number[], unit: string): string {
  const jumps = xs.filter((x, i) => x === xs[i - 1]);
  const range = `${xs.length} rows from ${formatNumber(xs[0])} to ${formatNumber(xs[xs.length - 1])} ${unit}`;
  const jumping = jumps.length
    ? `, with jumps at ${jumps
        .slice(0, 8)
        .map((x) => formatNumber(x, 6))
        .join(", ")}${jumps.length > 8 ? ", ..." : ""} ${unit}`
    : "";
  return `${table.shown}: ${described.join(", ")}; ${range}${jumping}.`;
}
