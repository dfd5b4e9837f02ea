// Columns as functions of an ascending x. A fault is an error where the case needs the row, and a note elsewhere.
import { InputError } from "../errors.ts";
import { formatNumber, plural } from "../format.ts";
import { LIMITS } from "../limits.ts";
import type { Axis } from "./columns.ts";
import { abridged, KeyNeeded, quoted } from "./key-needed.ts";
import { damageIn, mixedMarks, type RowFault, rowFaultsError, type Table } from "./rows.ts";
import { directionOf } from "./snapshots.ts";

export interface Ordinate extends Axis {
  /** What a value must be, if it is not. */
  demand?(value: number): string | undefined;
}

export interface CurveRules {
  /** Whether an x may come twice, to mark a jump. */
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
function requireClear(table: Table, axes: Axis[]): void {
  const { shown, rows, question, doubtful } = table;
  for (const [k, axis] of axes.entries()) {
    const twin = axes.slice(0, k).find(({ column }) => column === axis.column);
    if (twin)
      throw new KeyNeeded(
        ["columns"],
        `gives column ${axis.column + 1} to both ${twin.label} and ${axis.label}. Pick one for each.`,
      );
  }
  if (rows.length > LIMITS.tableRows)
    throw new InputError(`${shown}  has ${rows.length} rows. The limit is ${LIMITS.tableRows}: thin it.`);
  const doubt =
    question ?? doubtful.find(({ values }) => axes.every(({ column }) => Number.isFinite(values[column])));
  if (doubt) {
    const next = rows.find(({ line }) => line > doubt.line)?.line;
    throw new KeyNeeded(
      ["lines"],
      `is needed: line ${doubt.line} of ${shown}, ${quoted(doubt.cells.join(" "))}, may be a row or ${question ? "the names that pandas gives to columns" : "a title"}. Give lines: { from: ${doubt.line} } to read it, or { from: ${next} } to skip it.`,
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
function checkOrder(points: Point[], start: number, step: number, label: string, jumps: boolean): void {
  const kept = points[start - step]?.x === points[start].x && step < 0 ? [points[start - step]] : [];
  kept.push(points[start]);
  for (let i = start + step; points[i]; i += step) {
    const point = points[i];
    if (point.fault) continue;
    const { line, written } = point;
    const last = kept[kept.length - 1];
    if (step * (point.x - last.x) < 0) {
      const what = `the ${label} ${written} is out of order ${line > last.line ? "after" : "before"} ${last.written}`;
      point.fault = {
        line,
        what,
        remedy: `Mend this row or line ${last.line}. If the file holds several tables, pick one with lines: { from, to }.`,
      };
    } else if (point.x === kept[kept.length - (jumps ? 2 : 1)]?.x) {
      const what = `the ${label} ${written} comes ${jumps ? "three times" : "twice"}`;
      point.fault = { line, what, remedy: jumps ? "Twice marks a jump: remove a row." : "Remove a row." };
    } else kept.push(point);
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
  if (start >= 0) for (const step of [1, -1]) checkOrder(points, start, step, x.label, rules.jumps);
  const high = points.findIndex((point, i) => i >= start && !point.fault && reach(point) >= to);
  const [least, most] = [points[low]?.x ?? from, points[high]?.x ?? to];
  const needed = (point: Point, i: number): boolean =>
    (i >= low && (high < 0 || i <= high)) ||
    (point.x >= least && point.x <= most && (point.x > 0 || from === 0 || !!rules.signed));
  const faults = points.flatMap((point, i) => (point.fault && needed(point, i) ? [point.fault] : []));
  const sound = points.filter(({ fault }) => !fault);

  const range =
    sound.length &&
    `${formatNumber(sound[0].x, 7)} to ${formatNumber(reach(sound[sound.length - 1]), 7)} ${unit}`;
  const short =
    range &&
    (low < 0 || high < 0) &&
    `needs ${from === to ? from : `${from} to ${to}`} ${unit}, but ${table.shown} covers ${range}`;
  if (faults.length)
    throw rowFaultsError(
      table.shown,
      faults,
      short ? [`${table.shown}  has too few sound rows: the case ${short}.`] : [],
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
  };
}

export function describeRange(xs: number[], unit: string): string {
  const jumps = xs.filter((x, i) => x === xs[i - 1]).map((x) => formatNumber(x, 6));
  const range = `${xs.length} rows from ${formatNumber(xs[0])} to ${formatNumber(xs[xs.length - 1])} ${unit}`;
  return jumps.length ? `${range}, with jumps at ${abridged(jumps)} ${unit}` : range;
}

export function describeDropped(dropped: RowFault[]): string | undefined {
  const [first] = dropped;
  if (!first) return undefined;
  const others = dropped.length > 1 ? `, the last at line ${dropped[dropped.length - 1].line}` : "";
  return `${plural(dropped.length, "flawed row")} outside the case's range left out (line ${first.line}: ${first.what}${others})`;
}

/** One line on how a table was read. */
export function describeTable({ shown, format, accounts }: Table, parts: (string | undefined)[]): string {
  return `${shown}${format ? ` (${format})` : ""}: ${[...new Set([...parts, ...accounts])].filter(Boolean).join("; ")}.`;
}
