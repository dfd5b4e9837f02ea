// Density and Ye against radius, from files.

import { basename, dirname, join } from "node:path";
import { unlessThrown } from "../../../errors.ts";
import { attempt, type Context, snapshotAt } from "../../../suite/context.ts";
import { axisAt, findAxis, givenUnit } from "../../../tables/axis.ts";
import { hasColumn, possibleColumns, type Reading } from "../../../tables/columns.ts";
import { withComposedYe } from "../../../tables/composition.ts";
import {
  type Curve,
  describeDropped,
  describeRange,
  describeTable,
  readCurve,
} from "../../../tables/curve.ts";
import { columnAnswers, columnsSeen, findColumn } from "../../../tables/find-column.ts";
import { datasetList } from "../../../tables/hdf5/listing.ts";
import { withDatasets } from "../../../tables/hdf5/table.ts";
import { parseHeading } from "../../../tables/heading.ts";
import { type Answer, advise, allOf, KeyNeeded } from "../../../tables/key-needed.ts";
import { DENSITY, PROFILE, type Quantity, RADIUS, YE, YE_RADIUS } from "../../../tables/quantities.ts";
import { isMesa, once, readColumns, type Table } from "../../../tables/rows.ts";
import { type Snapshot, snapshotsOf, type When, withClock } from "../../../tables/snapshots.ts";
import type { Matter, Profile } from "../physics/problem.ts";
import type { CaseInput } from "./schema.ts";
import type { MatterInput } from "./schema-sources.ts";

type Key = "density" | "ye";

const DEMANDS: Record<Key, (value: number) => string | undefined> = {
  density: (value) => (value > 0 ? undefined : "above 0"),
  ye: (value) => (value < 0 || value > 1 ? "from 0 to 1" : undefined),
};

/** GR1D and SNEC write one file for each quantity: rho.xg, ye.xg, radius.xg. */
const sibling = (file: string, quantity: string): string =>
  join(dirname(file), basename(file).replace(/^[a-z]*/i, quantity));

const byMass = (table: Table): boolean => table.layout === "xg-by-mass";

/** SNEC tabulates against enclosed mass, so each zone's radius comes from radius.xg at the same time. */
function withRadii(snapshot: Table, reading: Reading, when: When, context: Context): Table {
  const file = sibling(snapshot.shown, "radius");
  if (!context.table.exists(file))
    throw new KeyNeeded(
      ["file"],
      `names ${snapshot.shown}, whose first column is mass. Put SNEC's ${basename(file)} beside it.`,
    );
  const { table } = withClock({ ...reading, table: context.table(file) });
  const [masses, radii] = readColumns(snapshotAt(context, table, 0, when).table, [0, 1]);
  const [own] = readColumns(snapshot, [0]);
  if (own.length !== masses.length || own.some((mass, i) => mass !== masses[i]))
    throw new KeyNeeded(
      ["file"],
      `names ${snapshot.shown}, whose zones are not those of ${file}. Take both from one run.`,
    );
  return {
    ...snapshot,
    width: 3,
    header: [
      ...(snapshot.header ?? []),
      { ...parseHeading(`radius of ${file}`), of: "radius", usualUnit: "cm" },
    ],
    rows: snapshot.rows.map((row, i) => ({
      ...row,
      cells: [...row.cells, String(radii[i])],
      values: [...row.values, radii[i]],
    })),
  };
}

const CONSTANT_YE: Answer = [{ ye: 0.5 }, "or another constant"];

/** One of the matter's files, with the keys that bear on it. */
interface Source {
  reading: Reading;
  radius: Quantity;
}

function firstSource(table: Table, matter: MatterInput, hasYe: boolean): Source {
  const { radius, density, time, ye } = matter.columns ?? {};
  const columns = { radius, density, time, ye: hasYe ? ye : undefined };
  return { reading: withDatasets({ table, kind: PROFILE, keys: { ...matter, columns } }), radius: RADIUS };
}

/** The file of Ye follows the first where it does not speak for itself. Two columns leave no room for times. */
function secondSource(table: Table, matter: MatterInput): Source {
  const { radius, ye_radius, time, ye } = matter.columns ?? {};
  const columns = { ye_radius, ye, time: table.width > 2 || table.hdf5 ? time : undefined };
  const own = once(table, ["second"], () => ({ ...table, linesKey: "ye_lines" }));
  const reading = { table: own, kind: PROFILE, keys: { ...matter, columns } };
  if (!hasColumn(reading, YE_RADIUS)) columns.ye_radius = radius;
  try {
    return { reading: withDatasets(reading), radius: YE_RADIUS };
  } catch {
    // The times may be the first file's alone. Any other fault comes again.
    columns.time = undefined;
    return { reading: withDatasets(reading), radius: YE_RADIUS };
  }
}

/** The column along which a file's snapshots each start again. */
const runningColumn = ({ reading, radius }: Source): number =>
  byMass(reading.table) ? 0 : findColumn(reading, radius);

const snapshotsIn = (source: Source): Snapshot[] =>
  snapshotsOf(withClock(source.reading).table, runningColumn(source));

/** The matter's choice of snapshot is not for a file that has one, if its other file has several. */
function whenFor(own: Source, other: Source | undefined, matter: MatterInput): When {
  if (!other || other === own || (matter.time_s ?? matter.snapshot) === undefined) return matter;
  // A fault in a file is reported later, when that file is read.
  const several = (source: Source): boolean => unlessThrown(() => snapshotsIn(source).length > 1, true);
  return !several(own) && several(other) ? {} : matter;
}

export function matterSnapshots(matter: MatterInput, context: Context): Snapshot[][] {
  const { file, lines, ye_file: yeFile, ye_lines: yeLines } = matter;
  return [
    ...(file ? [firstSource(context.table(file, lines), matter, !yeFile)] : []),
    ...(yeFile ? [secondSource(context.table(yeFile, yeLines), matter)] : []),
  ].map(snapshotsIn);
}

interface Read {
  profile: Profile;
  table: Table;
  /** For the line on how the table was read. */
  words: { when?: string; radius: string; value: string; curve: Curve };
}

/** The reading with a column of Ye: its own, or for MESA the sum over its isotopes. */
function withYe(reading: Reading, second: boolean): { reading: Reading; described?: string } {
  const { table } = reading;
  if (hasColumn(reading, YE)) return { reading };
  const composed = isMesa(table) && withComposedYe(table);
  if (composed)
    return {
      reading: { ...reading, table: composed.table },
      described: `Ye is the sum of X Z/A over ${composed.isotopes} isotopes`,
    };
  if (second || !table.header) return { reading };
  const hint = table.header.some(({ name }) => /^y(_mass.*)?$/i.test(name))
    ? " Its Y is taken for helium. Before iron forms, Ye is near (1 + X) / 2."
    : "";
  const answers = columnAnswers(table, YE, possibleColumns(reading, YE));
  throw new KeyNeeded(
    ["ye"],
    `is needed: ${columnsSeen(table)} which column is Ye.${hint} ${advise(...answers, CONSTANT_YE)} A ye_file also serves.`,
    datasetList(table),
  );
}

function readProfile(
  source: Source,
  key: Key,
  when: When,
  radii: CaseInput["radii"],
  context: Context,
): Read {
  const { reading: whole, radius } = source;
  const quantity = key === "ye" ? YE : DENSITY;
  const unit = givenUnit(whole, RADIUS);
  const prepared = (reading: Reading): ReturnType<typeof withYe> =>
    key === "ye" ? withYe(reading, radius === YE_RADIUS) : { reading };
  // Without a radius there is no snapshot to read, but one attempt should still show every key that is needed.
  if (!byMass(whole.table) && !hasColumn(whole, radius))
    allOf(
      () => runningColumn(source),
      () => findAxis(prepared(whole).reading, quantity),
      () => whole.table.header ?? axisAt(whole, -1, radius, unit),
    );
  const running = runningColumn(source);
  const chosen = snapshotAt(context, withClock(whole).table, running, when);
  const joined = byMass(whole.table) ? withRadii(chosen.table, whole, when, context) : chosen.table;
  const { reading, described } = prepared({ ...whole, table: joined });
  const [x, y] = allOf(
    () => axisAt(reading, byMass(joined) ? 2 : running, radius, unit),
    () => findAxis(reading, quantity),
  );
  const curve = readCurve(reading.table, x, [{ ...y, demand: DEMANDS[key] }], {
    jumps: true,
    cover: [radii.start_km, radii.end_km, "km"],
  });
  return {
    profile: { radius_km: curve.xs, values: curve.ys[0] },
    table: reading.table,
    words: { when: chosen.described, radius: x.described, value: described ?? y.described, curve },
  };
}

function describe(reads: Read[]): string {
  const { table, words } = reads[0];
  return describeTable(table, [
    words.when,
    [words.radius, ...reads.map((read) => read.words.value)].join(", "),
    describeRange(words.curve, "km"),
    ...reads.map((read) => describeDropped(table, read.words.curve.dropped)),
  ]);
}

export function resolveProfile(
  matter: MatterInput,
  radii: CaseInput["radii"],
  context: Context,
): Matter | undefined {
  if (matter.ye !== undefined && (matter.ye_file !== undefined || matter.columns?.ye !== undefined)) {
    context.complain(["matter", "ye"], "is given both as a constant and from a file. Keep one.");
    return undefined;
  }
  const file = matter.file ?? "";
  const table = attempt(context, ["matter", "file"], () => context.table(file, matter.lines));
  const isXg = table?.layout === "xg-by-radius" || table?.layout === "xg-by-mass";
  const beside = matter.ye === undefined && isXg && context.table.exists(sibling(file, "ye"));
  const yeFile = matter.ye_file ?? (beside ? sibling(file, "ye") : undefined);
  const second = yeFile !== undefined;
  if (matter.ye_lines && !second)
    context.complain(["matter", "ye_lines"], "has no ye_file to act on. Remove it.");
  const yeTable = second
    ? attempt(context, ["matter", "ye_file"], () => context.table(yeFile, matter.ye_lines))
    : undefined;
  const first = table && attempt(context, ["matter"], () => firstSource(table, matter, !second));
  const last = second ? yeTable && attempt(context, ["matter"], () => secondSource(yeTable, matter)) : first;
  const read = (source: Source | undefined, key: Key, other: Source | undefined): Read | undefined =>
    source &&
    attempt(context, ["matter"], () =>
      readProfile(source, key, whenFor(source, other, matter), radii, context),
    );
  const density = read(first, "density", last);
  if (table?.width === 2 && matter.ye === undefined && !second) {
    context.complain(
      ["matter", "ye"],
      `is missing, and ${table.shown} has no third column. ${advise(CONSTANT_YE)} A ye_file also serves.`,
    );
    return undefined;
  }
  const fraction = matter.ye === undefined ? read(last, "ye", first) : undefined;
  const ye = matter.ye ?? fraction?.profile;
  if (!density || ye === undefined) return undefined;
  const reads = fraction ? [density, fraction] : [density];
  for (const ofOneFile of second ? reads.map((read) => [read]) : [reads])
    context.reading(describe(ofOneFile));
  return { kind: "table", density_g_cm3: density.profile, ye };
}
