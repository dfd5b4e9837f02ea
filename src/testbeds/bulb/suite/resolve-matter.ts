import type { Context } from "../../../suite/context.ts";
import type { Matter } from "../physics/problem.ts";
import { resolveProfile } from "./resolve-profile.ts";
import type { CaseInput } from "./schema.ts";
import type { MatterInput } from "./schema-sources.ts";

const KEYS: Record<MatterInput["kind"], { needs: (keyof MatterInput)[]; allows?: (keyof MatterInput)[] }> = {
  none: { needs: [] },
  constant: { needs: ["density_g_cm3", "ye"] },
  "power-law": { needs: ["density_g_cm3", "at_km", "index", "ye"] },
  table: {
    needs: ["file"],
    allows: ["ye", "ye_file", "columns", "units", "scales", "lines", "time_s", "snapshot"],
  },
};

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
  return matter.kind === "table" ? resolveProfile(matter, radii, context) : (matter as Matter);
}
