// Files that hold several times: in blocks, one after another, or with a column of times.
import { groupsOf } from "../group-by.ts";
import { LIMITS } from "../limits.ts";
import { axisAt, converter, givenUnit } from "./axis.ts";
import type { Reading } from "./columns.ts";
import { findColumn } from "./find-column.ts";
import { findHeader } from "./header.ts";
import { type Answer, abridged, advise, KeyNeeded, pasted } from "./key-needed.ts";
import { type Stamp, stampIn } from "./lines.ts";
import { squash } from "./names.ts";
import { TIME } from "./quantities.ts";
import { statedUnit } from "./remarks.ts";
import { damageIn, lineWord, once, type Row, rowFaultsError, type Table } from "./rows.ts";
import { knownUnit, perUnit } from "./units.ts";

export interface Snapshot {
  table: Table;
  stamp?: Stamp;
}

/** The suite's word on which snapshot to read. */
export interface When {
  time_s?: number;
  snapshot?: number;
  /** The case's time, for files that have several and no word of their own. */
  caseTimeS?: number;
}

/** A time may miss its snapshot by this much of the gap to the next, as 0.25 misses 0.2500013. */
const SLACK = 0.05;
/** The unit of the times is looked for in this many remarks. */
const MOST_REMARKS = 100;

/** How to make a case of each of so many times, or of as many as a suite may have. */
export function sweepAdvice(times: number): string {
  const every = Math.ceil(times / LIMITS.cases);
  const sweep = pasted({ sweep: { time_s: every > 1 ? { every } : "all" } });
  return `For a case of ${every > 1 ? `one in ${every}` : "each"}, give the case ${sweep}.`;
}

/** 1 if most steps go up, and -1 if most go down. */
export function directionOf(xs: number[]): number {
  return Math.sign(xs.reduce((sum, x, i) => sum + (i && Math.sign(x - xs[i - 1])), 0)) || 1;
}

function stampBetween({ remarks }: Table, after: number, before: number): Stamp | undefined {
  let low = 0;
  for (let high = remarks.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (remarks[middle].line < before) low = middle + 1;
    else high = middle;
  }
  for (let i = low - 1; i >= 0 && remarks[i].line > after; i--) {
    const stamp = stampIn(remarks[i].text);
    if (stamp) return stamp;
  }
  return undefined;
}

/** The reading, with its table told which column holds the times and in what unit. */
export function withClock(reading: Reading): Reading {
  const { table, keys } = reading;
  const [given, scale] = [givenUnit(reading, TIME), keys.scales?.time];
  const timed = once(table, ["clock", keys.columns?.time, given, scale], (): Table => {
    // A capital T is a temperature.
    const named = (table.header ?? []).findIndex(
      ({ name, of, unit }) =>
        TIME.names[0].includes(squash(name || of)) &&
        ((unit && knownUnit(unit, TIME)) || (name !== "T" && (given || !unit))),
    );
    const column = keys.columns?.time === undefined ? named : findColumn(reading, TIME);
    const headed = knownUnit(table.header?.[column]?.unit ?? "", TIME);
    // This asks about the column's unit if it is not known.
    if (table.header?.[column]?.unit && (table.hdf5 || !headed)) axisAt(reading, column, TIME);
    const unit = given ?? headed ?? statedUnit(table.remarks.slice(0, MOST_REMARKS), TIME)?.unit;
    const seconds = converter(scale, perUnit(unit ?? "s", TIME));
    const overrules = given !== undefined;
    return { ...table, clock: { column: column < 0 ? undefined : column, unit, overrules, seconds } };
  });
  return { ...reading, table: timed };
}

/** A time as the table's clock reads it. A unit that is written beside the time yields only to the suite. */
function clocked({ clock }: Table, stamp: Stamp): Stamp {
  if (!clock || !(stamp.assumed || clock.overrules)) return stamp;
  return { ...stamp, timeS: clock.seconds(stamp.written), assumed: !clock.unit };
}

const bareStamp = (written: number): Stamp => ({ timeS: written, written, assumed: true });

function asSnapshots(table: Table, groups: Row[][]): Snapshot[] {
  const column = table.clock?.column;
  return groups.map((rows) => ({
    table: { ...table, rows },
    stamp: column === undefined ? undefined : clocked(table, bareStamp(rows[0].values[column])),
  }));
}

function byTimeColumn(table: Table): Snapshot[] | undefined {
  const column = table.clock?.column;
  if (column === undefined) return undefined;
  const timed = table.rows.filter(({ values }) => Number.isFinite(values[column]));
  const groups = groupsOf(timed, ({ values }) => values[column]);
  if (groups.length < 2 || groups.length > table.rows.length / 2) return undefined;
  // A row without its time could belong to any snapshot.
  const damage = damageIn(table, [column]);
  const untimed = table.rows.filter(
    ({ values }) => !Number.isFinite(values[column]) && values.some(Number.isFinite),
  );
  if (untimed.length)
    throw rowFaultsError(
      table.shown,
      untimed.flatMap((row) => damage(row) ?? []),
    );
  return asSnapshots(table, groups);
}

const isLone = (row: Row | undefined): row is Row =>
  row !== undefined && row.cells.filter(Boolean).length === 1 && Number.isFinite(row.values[0]);

/** The indices of the rows at which x starts again: after a time, or by going back to near its first value. */
function restarts(table: Table, sound: number[], xs: number[]): number[] {
  const { rows } = table;
  const direction = directionOf(xs);
  const found: number[] = [];
  let start = 0;
  for (let k = 1; k < xs.length; k++) {
    if (direction * (xs[k] - xs[k - 1]) >= 0) continue;
    const early = xs[start + ((k - start) >> 2)];
    const stamped =
      isLone(rows[sound[k] - 1]) || stampBetween(table, rows[sound[k - 1]].line, rows[sound[k]].line);
    const again =
      k - start > 1 &&
      direction * (xs[k] - early) <= (direction * (xs[k - 1] - early)) / 10 &&
      direction * (xs[k + 1] - xs[k]) > 0 &&
      (k - start === 2 || direction * (xs[k + 1] - xs[k - 1]) <= 0);
    if (!stamped && !again) continue;
    found.push(k);
    start = k;
  }
  return found;
}

function byBlocks(table: Table, sound: number[], xs: number[]): Snapshot[] {
  const { rows, separator, width, numbered } = table;
  const cuts = restarts(table, sound, xs);
  // Where lines such as "Time = 0.25" give the times, a lone number is what is left of a row.
  const worded = cuts.some((k) => stampBetween(table, rows[sound[k - 1]].line, rows[sound[k]].line));
  const isLead = (row: Row | undefined): row is Row => !worded && isLone(row);
  // Damaged rows between two blocks go with the block that they touch.
  const starts = cuts.map((k) => {
    let at = sound[k];
    while (
      at - 1 > sound[k - 1] &&
      rows[at - 1].line === rows[at].line - 1 &&
      rows[at - 1].values.some(Number.isFinite) &&
      !isLead(rows[at - 1])
    )
      at--;
    return at;
  });
  let { header } = table;
  return [0, ...starts].map((from, b) => {
    const to = starts[b] ?? rows.length;
    const own = rows.slice(from, b < starts.length && isLead(rows[to - 1]) ? to - 1 : to);
    const after = b ? rows[sound[cuts[b - 1] - 1]].line : 0;
    const before = rows[from].line;
    if (b && !table.format) {
      const between = table.remarks.filter(({ line }) => line > after && line < before);
      const found = findHeader(between, { separator, width, numbered });
      if (found && found.known > 1) header = found.headings;
    }
    // A lone number over each block is its time, unless it counts the block's rows.
    const lead = b ? rows[from - 1] : table.lead;
    const timed = starts.length > 0 && isLead(lead) && lead.cells[0] !== String(own.length);
    const stamp = stampBetween(table, after, before) ?? (timed ? bareStamp(lead.values[0]) : undefined);
    return { table: { ...table, header, rows: own }, stamp: stamp && clocked(table, stamp) };
  });
}

/** A table's snapshots, in the file's order. There is one, unless column `x` starts again. */
export function snapshotsOf(table: Table, x: number): Snapshot[] {
  return once(table, ["snapshots", x], () => {
    const { rows, width, snapshotPerLine } = table;
    if (snapshotPerLine)
      return asSnapshots(
        table,
        groupsOf(rows, ({ line }) => line),
      );
    const sound = [...rows.keys()].filter(
      (i) => rows[i].cells.length >= width && Number.isFinite(rows[i].values[x]),
    );
    const xs = sound.map((i) => rows[i].values[x]);
    const repeats = new Set(xs).size < xs.length || restarts(table, sound, xs).length > 0;
    return (repeats ? byTimeColumn(table) : undefined) ?? byBlocks(table, sound, xs);
  });
}

export const timesOf = (snapshots: Snapshot[]): number[] =>
  snapshots.flatMap(({ stamp }) => stamp?.timeS ?? []);

function listing(snapshots: Snapshot[]): string {
  const times = timesOf(snapshots);
  const where =
    times.length === snapshots.length
      ? `at ${abridged(times)} s`
      : `from ${lineWord(snapshots[0].table)}s ${abridged(snapshots.map(({ table }) => table.rows[0].line))}`;
  return `${snapshots[0].table.shown} holds ${snapshots.length} snapshots, ${where}`;
}

const sameRows = (a: Row[], b: Row[]): boolean =>
  a.length === b.length && a.every(({ cells }, i) => cells.join() === b[i].cells.join());

function atTime(snapshots: Snapshot[], timeS: number, own: boolean): number {
  const refuse = (why: string): never => {
    throw own
      ? new KeyNeeded(["time_s"], `is ${timeS}, but ${why}`)
      : new KeyNeeded([], `is read at time_s ${timeS}, but ${why}`);
  };
  const instead = (indices: number[]): string =>
    `In place of time_s, count the snapshots from 1. ${advise(...indices.slice(0, 4).map((i): Answer => [{ snapshot: i + 1 }]))}`;
  const times = timesOf(snapshots);
  const { shown } = snapshots[0].table;
  if (times.length < snapshots.length)
    refuse(
      snapshots.length > 1
        ? `${listing(snapshots)}, and not all have a time. ${instead([0])}`
        : `${shown} holds one snapshot, and gives no time. Remove the key.`,
    );
  const [nearest, next] = [...new Set(times)].sort((a, b) => Math.abs(a - timeS) - Math.abs(b - timeS));
  const slack = next === undefined ? 1e-3 * Math.abs(nearest) : SLACK * Math.abs(next - nearest);
  if (Math.abs(nearest - timeS) > slack)
    refuse(
      snapshots.length > 1
        ? `${listing(snapshots)}. The nearest is ${pasted({ time_s: nearest })}.`
        : `${shown} holds only the time ${nearest} s.`,
    );
  const matches = [...times.keys()].filter((i) => times[i] === nearest);
  if (matches.some((i) => !sameRows(snapshots[i].table.rows, snapshots[matches[0]].table.rows)))
    refuse(
      `snapshots ${abridged(matches.map((i) => i + 1))} of ${shown} all have that time, and differ. ${instead(matches)}`,
    );
  return matches[0];
}

/** The snapshot that the suite asks for, and the words for it. */
export function chooseSnapshot(
  table: Table,
  x: number,
  when: When,
): { table: Table; timed: boolean; described?: string } {
  const snapshots = snapshotsOf(table, x);
  const several = snapshots.length > 1;
  const timeS = when.time_s ?? (several ? when.caseTimeS : undefined);
  if (when.snapshot !== undefined && when.time_s !== undefined)
    throw new KeyNeeded(["snapshot"], "is given as well as time_s. Keep one.");
  if ((when.snapshot ?? 0) > snapshots.length)
    throw new KeyNeeded(
      ["snapshot"],
      `is ${when.snapshot}, but ${several ? listing(snapshots) : `${table.shown} holds one`}.`,
    );
  if (several && when.snapshot === undefined && timeS === undefined) {
    const [times, first]: [number[], Answer] = [timesOf(snapshots), [{ snapshot: 1 }, "for the first"]];
    const needed = `is needed: ${listing(snapshots)}.`;
    if (times.length < snapshots.length) throw new KeyNeeded(["snapshot"], `${needed} ${advise(first)}`);
    throw new KeyNeeded(
      ["time_s"],
      `${needed} ${advise([{ time_s: times[0] }], first)} ${sweepAdvice(times.length)}`,
    );
  }
  const index = when.snapshot
    ? when.snapshot - 1
    : timeS === undefined
      ? 0
      : atTime(snapshots, timeS, when.time_s !== undefined);
  const { table: chosen, stamp } = snapshots[index];
  const at = stamp && `at ${stamp.timeS} s${stamp.assumed && !table.format ? " (unit assumed)" : ""}`;
  return {
    table: chosen,
    timed: several && when.snapshot === undefined && when.time_s === undefined,
    described: several
      ? [`snapshot ${index + 1} of ${snapshots.length}`, at].filter(Boolean).join(" ")
      : when.caseTimeS === undefined
        ? undefined
        : `its one snapshot${at ? `, ${at}` : ""}`,
  };
}
