import type { Context } from "../../../suite/context.ts";
import type { KindKeys } from "../../../suite/kinds.ts";
import { fitsKind } from "../../../suite/kinds.ts";
import type { Matter } from "../physics/problem.ts";
import { resolveProfile } from "./resolve-profile.ts";
import type { CaseInput } from "./schema.ts";
import type { MatterInput } from "./schema-sources.ts";

const KEYS: Record<MatterInput["kind"], KindKeys> = {
  none: { needs: [] },
  constant: { needs: ["density_g_cm3", "ye"] },
  "power-law": { needs: ["density_g_cm3", "at_km", "index", "ye"] },
  table: {
    needs: ["file"],
    allows: ["ye", "ye_file", "columns", "units", "scales", "lines", "ye_lines", "time_s", "snapshot"],
  },
};

export function resolveMatter(
  { matter = { kind: "none" }, radii }: CaseInput,
  context: Context,
): Matter | undefined {
  if (!fitsKind(matter, KEYS[matter.kind], "Matter", ["matter"], context.complain)) return undefined;
  return matter.kind === "table" ? resolveProfile(matter, radii, context) : (matter as Matter);
}
