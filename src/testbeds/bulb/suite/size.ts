import { formatBytes } from "../../../format.ts";
import { LIMITS } from "../../../limits.ts";
import type { Context } from "../../../suite/context.ts";
import type { Path } from "../../../suite/document.ts";
import type { BulbCase } from "../case.ts";
import { MAX_MOMENTS } from "../case.ts";
import { solutionBytes } from "../estimate.ts";
import { multiAngleBytes } from "../multi-angle/solve.ts";
import { multipoleBytes } from "../multipole/estimate.ts";
import { buildModel } from "../physics/model.ts";
import { AUTO_BUDGET } from "./resolve-reference.ts";
import type { CaseInput } from "./schema.ts";

const QUATERNION_BYTES = 32;

/** The largest solve's working memory, and all the results that are held for the comparison. */
export function caseBytes({ problem, reference, closures }: BulbCase): number {
  const points = Math.max(problem.energies.points, reference.max_energies ?? 0);
  const model = buildModel({ ...problem, energies: { ...problem.energies, points } });
  const { method, moments, max_moments = MAX_MOMENTS } = reference;
  const angles = reference.angles === "auto" ? reference.max_angles : reference.angles;
  const bins = method === "multipole" ? 0 : multiAngleBytes(model, { ...reference, method, angles });
  const mostMoments = Math.max(
    reference.certify || method === "multipole" ? (typeof moments === "number" ? moments : max_moments) : 0,
    ...closures.map((closure) => closure.moments),
  );
  const solutions = reference.certify ? 9 + 4 * closures.length : 2 + closures.length;
  return Math.max(bins, multipoleBytes(model, mostMoments)) + solutions * solutionBytes(model);
}

/** A grid beyond the schema's limits is never built, so its memory is reckoned from its modes alone. */
export function oversizeRemark({ energies, reference }: CaseInput, path: Path): string {
  if (!/^(energies\.points|reference\.(max_)?angles)$/.test(path.join("."))) return "";
  const angles = Number(reference?.angles) || Number(reference?.max_angles) || AUTO_BUDGET;
  const bytes = 2 * QUATERNION_BYTES * angles * Number(energies?.points);
  return bytes > 0
    ? ` This grid would need about ${formatBytes(bytes)} of memory for its state alone: use a coarser one.`
    : "";
}

export function checkSize(item: BulbCase, context: Context): void {
  const bytes = caseBytes(item);
  if (bytes <= LIMITS.memoryBytes) return;
  const { reference, problem } = item;
  const key = reference.angles === "auto" ? "max_angles" : "angles";
  const size = `${reference[key]} angles by ${reference.max_energies ?? problem.energies.points} energies`;
  context.complain(
    ["reference", key],
    `gives ${size}, which needs about ${formatBytes(bytes)} of memory. The limit is ${formatBytes(LIMITS.memoryBytes)}: use fewer of either.`,
  );
}
