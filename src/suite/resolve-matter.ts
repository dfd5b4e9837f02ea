import type { Matter, Profile } from "../physics/problem.ts";
import { attempt, type Context } from "./context.ts";
import type { CaseInput } from "./schema.ts";
import type { MatterInput } from "./schema-sources.ts";
import { DENSITY, findColumn, findUnit, namedColumn, type Quantity, RADIUS, YE } from "./tables/columns.ts";
import { describeCurve, readCurve } from "./tables/curve.ts";
import type { Table } from "./tables/table.ts";

const KEYS: Record<MatterInput["kind"], { needs: (keyof MatterInput)[]; allows?: (keyof MatterInput)[] }> = {
  none: { needs: [] },
  constant: { needs: ["density_g_cm3", "ye"] },
  "power-law": { needs: ["density_g_cm3", "at_km", "index", "ye"] },
  table: { needs: ["file"], allows: ["ye", "ye_file", "columns", "units"] },
};

function readProfile(
  table: Table,
  quantity: Quantity,
  matter: MatterInput,
  radii: CaseInput["radii"],
  context: Context,
): Profile | undefined {
  const { columns = {}, units = {} } = matter;
  const key = quantity === YE ? "ye" : "density";
  const second = key === "ye" && matter.ye_file !== undefined;
  const radiusKey = second ? "ye_radius" : "radius";
  // A second file follows the first where it does not speak for itself.
  const radiusColumn =
    columns[radiusKey] ?? (second && namedColumn(table, RADIUS) === undefined ? columns.radius : undefined);
  const [x, y] = [
    attempt(context, ["matter"], () => findColumn(table, RADIUS, radiusKey, radiusColumn)),
    attempt(context, ["matter"], () => findColumn(table, quantity, key, columns[key])),
  ];
  const xUnit = attempt(context, ["matter"], () =>
    findUnit(table, x ?? -1, RADIUS, radiusKey, units[radiusKey], units.radius),
  );
  const yUnit = attempt(context, ["matter"], () =>
    findUnit(table, y ?? -1, quantity, key, key === "ye" ? undefined : units.density),
  );
  if (x === undefined || y === undefined || !xUnit || !yUnit) return undefined;
  const curve = attempt(context, ["matter"], () =>
    readCurve(
      table,
      { column: x, perUnit: xUnit.perUnit, label: RADIUS.label },
      { column: y, perUnit: yUnit.perUnit, label: quantity.label },
      {
        jumps: true,
        demand: (value) =>
          key === "ye"
            ? value < 0 || value > 1
              ? "from 0 to 1"
              : undefined
            : value > 0
              ? undefined
              : "above 0",
        cover: [radii.start_km, radii.end_km, "km"],
      },
    ),
  );
  if (!curve) return undefined;
  context.reading(describeCurve(table, [xUnit.described, yUnit.described], curve.xs, "km"));
  return { radius_km: curve.xs, values: curve.ys };
}

export function resolveMatter(
  { matter = { kind: "none" }, radii }: CaseInput,
  context: Context,
): Matter | undefined {
  const { needs, allows = [] } = KEYS[matter.kind];
  const missing = needs.filter((key) => matter[key] === undefined);
  const extra = Object.keys(matter).filter((key) => !["kind", ...needs, ...allows].includes(key));
  for (const key of missing)
    context.complain(["matter", key], `is missing. Matter of kind ${matter.kind} needs it.`);
  for (const key of extra)
    context.complain(["matter", key], `does not go with kind ${matter.kind}. Remove it, or change the kind.`);
  if (missing.length || extra.length) return undefined;
  if (matter.kind !== "table") return matter as Matter;

  if (matter.ye !== undefined && (matter.ye_file !== undefined || matter.columns?.ye !== undefined)) {
    context.complain(["matter", "ye"], "is given both as a constant and from a file. Keep one.");
    return undefined;
  }
  const open = (key: "file" | "ye_file"): Table | undefined =>
    attempt(context, ["matter", key], () => context.table(matter[key] ?? ""));
  const table = open("file");
  const yeTable = matter.ye_file === undefined ? table : open("ye_file");
  const density = table && readProfile(table, DENSITY, matter, radii, context);
  if (table?.width === 2 && matter.ye === undefined && matter.ye_file === undefined) {
    context.complain(
      ["matter", "ye"],
      `is missing, and ${table.shown} has no third column. Give a constant ye, or a ye_file.`,
    );
    return undefined;
  }
  const ye = matter.ye ?? (yeTable && readProfile(yeTable, YE, matter, radii, context));
  return density && ye !== undefined ? { kind: "table", density_g_cm3: density, ye } : undefined;
}
