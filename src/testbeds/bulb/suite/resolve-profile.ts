// Density and Ye against radius, from files.
import { basename, dirname, join } from "node:path";
import { attempt, type Context, snapshotAt } from "../../../suite/context.ts";
import { axisAt, columnsSeen, findColumn, namedColumn } from "../../../tables/columns.ts";
import { withComposedYe } from "../../../tables/composition.ts";
import {
  type Curve,
  describeDropped,
  describeRange,
  describeTable,
  readCurve,
} from "../../../tables/curve.ts";
import { parseHeading } from "../../../tables/heading.ts";
import { KeyNeeded } from "../../../tables/key-needed.ts";
import { DENSITY, RADIUS, YE } from "../../../tables/quantities.ts";
import { readColumns, type Table } from "../../../tables/rows.ts";
import { type Snapshot, snapshotsOf } from "../../../tables/snapshots.ts";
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

const byMass = (table: Table): boolean => table.format === "SNEC output";

/** SNEC tabulates against enclosed mass, so each zone's radius comes from radius.xg at the same time. */
function withRadii(snapshot: Table, matter: MatterInput, context: Context): Table {
  const file = sibling(snapshot.shown, "radius");
  if (!context.table.exists(file))
    throw new KeyNeeded(
      ["file"],
      `names ${snapshot.shown}, whose first column is mass. Put SNEC's ${basename(file)} beside it.`,
    );
  const [masses, radii] = readColumns(snapshotAt(context, context.table(file), 0, matter).table, [0, 1]);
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

/** The column along which a file's snapshots each start again. */
function runningColumn(table: Table, { columns = {} }: MatterInput, second: boolean): number {
  if (byMass(table)) return 0;
  const key = second ? "ye_radius" : "radius";
  // A second file follows the first where it does not speak for itself.
  const given =
    columns[key] ?? (second && namedColumn(table, RADIUS) === undefined ? columns.radius : undefined);
  return findColumn(table, RADIUS, key, given);
}

export function matterSnapshots(matter: MatterInput, context: Context): Snapshot[][] {
  return [matter.file, matter.ye_file].flatMap((file, k) => {
    if (file === undefined) return [];
    const table = context.table(file, k ? undefined : matter.lines);
    return [snapshotsOf(table, runningColumn(table, matter, k > 0))];
  });
}

interface Read {
  profile: Profile;
  table: Table;
  /** For the line on how the table was read. */
  words: { when?: string; radius: string; value: string; curve: Curve };
}

function readProfile(
  whole: Table,
  key: Key,
  second: boolean,
  { matter, radii }: { matter: MatterInput; radii: CaseInput["radii"] },
  context: Context,
): Read | undefined {
  const { columns = {}, units = {}, scales = {} } = matter;
  const step = <T>(work: () => T): T | undefined => attempt(context, ["matter"], work);
  const [quantity, radiusKey] = [key === "ye" ? YE : DENSITY, second ? "ye_radius" : "radius"] as const;
  const running = step(() => runningColumn(whole, matter, second));
  const chosen: { table: Table; described?: string } | undefined =
    running === undefined ? { table: whole } : step(() => snapshotAt(context, whole, running, matter));
  const joined =
    chosen && (byMass(whole) ? step(() => withRadii(chosen.table, matter, context)) : chosen.table);
  if (!chosen || !joined) return undefined;

  const unnamed = key === "ye" && columns.ye === undefined && namedColumn(joined, YE) === undefined;
  const composed = unnamed && joined.format?.startsWith("MESA") ? withComposedYe(joined) : undefined;
  if (unnamed && !composed && !second && joined.header) {
    const hint = joined.header.some(({ name }) => /^y(_mass.*)?$/i.test(name))
      ? " Its Y is taken for helium. Before iron forms, Ye is near (1 + X) / 2."
      : "";
    context.complain(
      ["matter", "ye"],
      `is needed: ${columnsSeen(joined)} which column is Ye.${hint} Give a constant ye, a ye_file, or columns.ye.`,
    );
    return undefined;
  }
  const table = composed?.table ?? joined;
  const x =
    running === undefined
      ? undefined
      : step(() =>
          axisAt(table, byMass(whole) ? 2 : running, RADIUS, radiusKey, {
            unit: units[radiusKey],
            scale: scales[radiusKey],
            fallbackUnit: units.radius,
          }),
        );
  const y = step(() => {
    const given = {
      column: columns[key],
      unit: key === "ye" ? undefined : units.density,
      scale: scales[key],
    };
    return axisAt(table, findColumn(table, quantity, key, given.column), quantity, key, given);
  });
  // So that one attempt shows every key that is needed.
  if (running === undefined && !table.header)
    step(() =>
      axisAt(table, -1, RADIUS, radiusKey, {
        unit: units[radiusKey],
        scale: "linear",
        fallbackUnit: units.radius,
      }),
    );
  const curve =
    x &&
    y &&
    step(() =>
      readCurve(table, x, [{ ...y, demand: DEMANDS[key] }], {
        jumps: true,
        cover: [radii.start_km, radii.end_km, "km"],
      }),
    );
  if (!x || !y || !curve) return undefined;
  const value = composed ? `Ye is the sum of X Z/A over ${composed.isotopes} isotopes` : y.described;
  return {
    profile: { radius_km: curve.xs, values: curve.ys[0] },
    table,
    words: { when: chosen.described, radius: x.described, value, curve },
  };
}

function describe(reads: Read[]): string {
  const { table, words } = reads[0];
  return describeTable(table, [
    words.when,
    [words.radius, ...reads.map((read) => read.words.value)].join(", "),
    describeRange(words.curve.xs, "km"),
    ...reads.map((read) => describeDropped(read.words.curve.dropped)),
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
  const beside =
    matter.ye === undefined && table?.format?.endsWith("output") && context.table.exists(sibling(file, "ye"));
  const yeFile = matter.ye_file ?? (beside ? sibling(file, "ye") : undefined);
  const second = yeFile !== undefined;
  const yeTable = second ? attempt(context, ["matter", "ye_file"], () => context.table(yeFile)) : table;
  const density = table && readProfile(table, "density", false, { matter, radii }, context);
  if (table?.width === 2 && matter.ye === undefined && !second) {
    context.complain(
      ["matter", "ye"],
      `is missing, and ${table.shown} has no third column. Give a constant ye, or a ye_file.`,
    );
    return undefined;
  }
  const fraction =
    matter.ye === undefined && yeTable
      ? readProfile(yeTable, "ye", second, { matter, radii }, context)
      : undefined;
  const ye = matter.ye ?? fraction?.profile;
  if (!density || ye === undefined) return undefined;
  const reads = fraction ? [density, fraction] : [density];
  for (const ofOneFile of second ? reads.map((read) => [read]) : [reads])
    context.reading(describe(ofOneFile));
  return { kind: "table", density_g_cm3: density.profile, ye };
}
