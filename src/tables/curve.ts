// Columns as functions of an ascending x. A fault is an error where the case needs the row, and a note elsewhere.
import { formatNumber, plural } from "../format.ts";
import type { Axis } from "./axis.ts";
import { abridged, advise, KeyNeeded, quoted } from "./key-needed.ts";
import { requireRoomToUse } from "./memory.ts";
import {
  columnName,
  damageIn,
  lineWord,
  mixedMarks,
  type RowFault,
  rowFaultsError,
  type Table,
} from "./rows.ts";
import { directionOf } from "./snapshots.ts";

export interface Ordinate extends Axis {
  /** What a value must be, if it is not. */
  demand?(value: number): string | undefined;
}

export interface CurveRules {
  /** Whether an x may come again, to mark a jump. */
  jumps: boolean;
  /** Whether x may be negative. */
  signed?: boolean;
  /** The range of x that is needed, and its unit. */
  cover: [number, number, string];
  /** For bins: which of the ys is the upper edge, and so reaches further than x. */
  reach?: number;
}

export interface Curve {
  xs: number[];
  /** For each ordinate. */
  ys: number[][];
  lines: number[];
  /** Rows that were left out, all beyond the range that is needed. */
  dropped: (RowFault & { x: number })[];
  /** How many rows lay between the two sides of a jump, and were left out. */
  withinJumps: number;
}

interface Point {
  line: number;
  /** As in the file. */
  written: number;
  x: number;
  ys: number[];
  fault?: RowFault;
}

/** Refuses a table in which it is not clear which lines or columns are meant. */
export function requireClear(table: Table, axes: Axis[]): void {
  const { shown, rows, question, possibleRows, linesKey = "lines" } = table;
  for (const [k, axis] of axes.entries()) {
    const twin = axes.slice(0, k).find(({ column }) => column === axis.column);
    if (twin)
      throw new KeyNeeded(
        ["columns"],
        `gives ${columnName(table, axis.column)} to both ${twin.label} and ${axis.label}. Pick one for each.`,
      );
  }
  requireRoomToUse(shown, rows.length);
  const unclear =
    question ??
    possibleRows.find(({ values }) => axes.every(({ column }) => Number.isFinite(values[column])));
  if (unclear) {
    const next = rows.find(({ line }) => line > unclear.line)?.line;
    throw new KeyNeeded(
      [linesKey],
      `is needed: line ${unclear.line} of ${shown}, ${quoted(unclear.cells.join(" "))}, may be a row or ${question ? "the names that pandas gives to columns" : "a title"}. ${advise([{ [linesKey]: { from: unclear.line } }, "to read it"], [{ [linesKey]: { from: next } }, "to skip it"])}`,
    );
  }
  const marks = mixedMarks(
    table,
    axes.map(({ column }) => column),
  );
  if (marks.length) throw rowFaultsError(shown, marks);
}

function pointsOf(table: Table, x: Axis, ordinates: Ordinate[], signed = false): Point[] {
  const damage = damageIn(
    table,
    [x, ...ordinates].map(({ column }) => column),
  );
  const points = table.rows.map((row): Point => {
    const { line, values, cells } = row;
    const written = values[x.column];
    const point = {
      line,
      written,
      x: x.convert(written),
      ys: ordinates.map((y) => y.convert(values[y.column])),
    };
    const damaged = damage(row);
    if (damaged) return { ...point, x: cells.length === table.width ? point.x : Number.NaN, fault: damaged };
    const faulty = ({ label, column }: Axis, remedy: string): Point => ({
      ...point,
      fault: { line, what: `the ${label} is ${values[column]}`, remedy },
    });
    const overflown = [x, ...ordinates].find((_, k) => !Number.isFinite(k ? point.ys[k - 1] : point.x));
    if (overflown)
      return faulty(overflown, "That is too large: check its unit, and whether it is a logarithm.");
    if (point.x < 0 && !signed) return faulty(x, "It cannot be negative.");
    for (const [k, y] of ordinates.entries()) {
      const demand = y.demand?.(point.ys[k]);
      if (demand) return faulty(y, `It must be ${demand}.`);
    }
    return point;
  });
  const placed = points.map((point) => point.x).filter(Number.isFinite);
  return directionOf(placed) < 0 ? points.reverse() : points;
}

/** Finds the faults of order, walking from `start` in steps of 1 or -1. A faulty row is passed over. */
function checkOrder(
  points: Point[],
  start: number,
  step: number,
  label: string,
  jumps: boolean,
  table: Table,
): void {
  const { linesKey = "lines" } = table;
  let last = points[start];
  for (let i = start + step; points[i]; i += step) {
    const point = points[i];
    if (point.fault) continue;
    const { line, written } = point;
    if (step * (point.x - last.x) < 0) {
      const what = `the ${label} ${written} is out of order ${line > last.line ? "after" : "before"} ${last.written}`;
      const remedy = `Mend this row or ${lineWord(table)} ${last.line}. If the file holds several tables, pick one with ${linesKey}: { from, to }.`;
      point.fault = { line, what, remedy };
    } else if (point.x === last.x && !jumps)
      point.fault = { line, what: `the ${label} ${written} comes twice`, remedy: "Remove a row." };
    else last = point;
  }
}

/** Some columns against ascending x, whichever way the file runs. */
export function readCurve(table: Table, x: Axis, ordinates: Ordinate[], rules: CurveRules): Curve {
  requireClear(table, [x, ...ordinates]);
  const points = pointsOf(table, x, ordinates, rules.signed);
  const [from, to, unit] = rules.cover;
  const reach = (point: Point): number => (rules.reach === undefined ? point.x : point.ys[rules.reach]);

  // The case needs the rows from the last sound one at or below its start to the first at or beyond its end.
  const beyond = points.findIndex((point) => !point.fault && point.x > from);
  const low = points.findLastIndex((point, i) => !point.fault && (beyond < 0 || i < beyond));
  const start = low < 0 ? beyond : low;
  if (start >= 0) for (const step of [1, -1]) checkOrder(points, start, step, x.label, rules.jumps, table);
  const high = points.findIndex((point, i) => i >= start && !point.fault && reach(point) >= to);
  const [least, most] = [points[low]?.x ?? from, points[high]?.x ?? to];
  const needed = (point: Point, i: number): boolean =>
    (i >= low && (high < 0 || i <= high)) ||
    (point.x >= least && point.x <= most && (point.x > 0 || from === 0 || !!rules.signed));
  const faults = points.flatMap((point, i) => (point.fault && needed(point, i) ? [point.fault] : []));
  // A shock that is thinner than the last digit of its radii jumps from its first row to its last.
  const whole = points.filter(({ fault }) => !fault);
  const sound = whole.filter(({ x }, i) => x !== whole[i - 1]?.x || x !== whole[i + 1]?.x);

  const range =
    sound.length &&
    `${formatNumber(sound[0].x, 7)} to ${formatNumber(reach(sound[sound.length - 1]), 7)} ${unit}`;
  const short =
    range &&
    (low < 0 || high < 0) &&
    `needs ${from === to ? from : `${from} to ${to}`} ${unit}, but ${table.shown} covers ${range} (${x.described})`;
  if (faults.length)
    throw rowFaultsError(
      table.shown,
      faults,
      short ? [`${table.shown}  has too few usable rows: the case ${short}.`] : [],
    );
  if (short || sound.length < 2)
    throw new KeyNeeded(
      [],
      `${short || `needs two rows, but ${table.shown} has one`}. Check the unit, narrow the case, or extend the table.`,
    );
  return {
    xs: sound.map((point) => point.x),
    ys: ordinates.map((_, k) => sound.map((point) => point.ys[k])),
    lines: sound.map(({ line }) => line),
    dropped: points
      .flatMap(({ fault, x }) => (fault ? [{ ...fault, x }] : []))
      .sort((a, b) => a.line - b.line),
    withinJumps: whole.length - sound.length,
  };
}

/** A negative value this far below the peak is rounding. */
const ROUNDING = 1e-6;

/** An ordinate that cannot be negative. It takes negative values that are mere rounding as zero, and says so. */
export function nonNegative(table: Table, axis: Axis): Ordinate & { note?: string } {
  const values = table.rows.map((row) => axis.convert(row.values[axis.column]));
  const peak = values.filter(Number.isFinite).reduce((most, value) => Math.max(most, value), 0);
  const isRounding = (value: number): boolean => value < 0 && value > -ROUNDING * peak;
  const lines = table.rows.filter((_, i) => isRounding(values[i])).map(({ line }) => line);
  return {
    ...axis,
    convert: (value) => (isRounding(axis.convert(value)) ? 0 : axis.convert(value)),
    demand: (value) => (value < 0 ? "0 or more" : undefined),
    note: lines.length
      ? `${plural(lines.length, "tiny negative value")} taken as 0 (${lineWord(table)} ${lines[0]})`
      : undefined,
  };
}

export function describeRange({ xs, withinJumps }: Curve, unit: string): string {
  const jumps = xs.filter((x, i) => x === xs[i - 1]).map((x) => formatNumber(x, 6));
  const range = `${xs.length} rows from ${formatNumber(xs[0])} to ${formatNumber(xs[xs.length - 1])} ${unit}`;
  const within = withinJumps ? ` (${plural(withinJumps, "row")} within them left out)` : "";
  return jumps.length ? `${range}, with jumps at ${abridged(jumps)} ${unit}${within}` : range;
}

export function describeDropped(table: Table, dropped: RowFault[]): string | undefined {
  const [first] = dropped;
  if (!first) return undefined;
  const others =
    dropped.length > 1 ? `, the last at ${lineWord(table)} ${dropped[dropped.length - 1].line}` : "";
  return `${plural(dropped.length, "flawed row")} outside the case's range left out (${lineWord(table)} ${first.line}: ${first.what}${others})`;
}

/** One line on how a table was read. */
export function describeTable({ shown, format, accounts }: Table, parts: (string | undefined)[]): string {
  return `${shown}${format ? ` (${format})` : ""}: ${[...new Set([...parts, ...accounts])].filter(Boolean).join("; ")}.`;
}
