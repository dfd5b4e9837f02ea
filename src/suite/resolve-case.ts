import { METRICS } from "../compare/metrics.ts";
import { publishedIds } from "../compare/published.ts";
import { formatBytes } from "../format.ts";
import { buildModel } from "../physics/model.ts";
import { analyticApplies } from "../solvers/analytic/solve.ts";
import { solutionBytes } from "../solvers/estimate.ts";
import { multiAngleBytes } from "../solvers/multi-angle/solve.ts";
import { multipoleBytes } from "../solvers/multipole/estimate.ts";
import type { Case } from "./case.ts";
import type { Context } from "./context.ts";
import type { Path } from "./document.ts";
import { LIMITS } from "./limits.ts";
import { nameProblem } from "./names.ts";
import { MAX_MOMENTS } from "./reference-settings.ts";
import { type FoundClosure, findClosure, nameClosures, PAPER_CLOSURES } from "./resolve-closures.ts";
import { refinesEnergies } from "./resolve-energies.ts";
import { resolveExpectations } from "./resolve-expectations.ts";
import { resolveProblem } from "./resolve-problem.ts";
import { AUTO_BUDGET, resolveReference } from "./resolve-reference.ts";
import type { CaseInput } from "./schema.ts";
import { checkSchema } from "./schema-problems.ts";
import { suggest } from "./suggest.ts";
import type { SweepPoint } from "./sweep.ts";

const QUATERNION_BYTES = 32;

/** The largest solve's working memory, and all the results that are held for the comparison. */
export function caseBytes({ problem, reference, closures }: Case): number {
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
function oversizeRemark({ energies, reference }: CaseInput, path: Path, message: string): string {
  if (
    !/^(energies\.points|reference\.(max_)?angles)$/.test(path.join(".")) ||
    !message.includes("The limit is")
  )
    return "";
  const angles = Number(reference?.angles) || Number(reference?.max_angles) || AUTO_BUDGET;
  const bytes = 2 * QUATERNION_BYTES * angles * Number(energies?.points);
  return bytes > 0
    ? ` This grid would need about ${formatBytes(bytes)} of memory for its state alone: use a coarser one.`
    : "";
}

/** `chosen` replaces the case's own closures. Returns nothing if a complaint makes the case unusable. */
export async function resolveCase(
  point: SweepPoint,
  chosen: FoundClosure[] | undefined,
  context: Context,
): Promise<Omit<Case, "notes"> | undefined> {
  const input = point.input as CaseInput;
  const faulty = checkSchema("case", input, (path, message) =>
    context.complain(path, message + oversizeRemark(input, path, message)),
  );
  const badId = faulty.has("id") ? undefined : nameProblem(input.id);
  if (badId) context.complain(["id"], `${badId}.`);
  const problem = resolveProblem(input, faulty, context);
  const reference = faulty.has("reference")
    ? undefined
    : resolveReference(input, !faulty.has("energies") && refinesEnergies(input), context);
  if (faulty.has("closures")) return undefined;

  const entries = input.closures ?? PAPER_CLOSURES;
  const listed = (
    await Promise.all(entries.map((entry, i) => findClosure(entry, ["closures", i], context)))
  ).filter((found) => found !== undefined);
  if (listed.length < entries.length) return undefined;
  const own = nameClosures(listed, point.sweep?.values ?? {}, context);
  // A chosen closure that the case also lists keeps the case's parameters, unless it brings its own.
  const closures = chosen
    ? nameClosures(chosen, {}, context).map(
        (closure, i) =>
          (!chosen[i].input.params &&
            own.find(({ name, use }) => name === closure.name && use === closure.use)) ||
          closure,
      )
    : own;
  const names = (list: { name: string }[]): string[] => list.map(({ name }) => name);
  const analytic = !problem || analyticApplies(problem);
  const expect = faulty.has("expect")
    ? []
    : resolveExpectations(input.expect, names(own), names(closures), analytic, context.complain);
  if (!problem || !reference) return undefined;

  const { compare = {}, energies } = input;
  if (compare.published !== undefined && !publishedIds().includes(compare.published)) {
    context.complain(
      ["compare", "published"],
      `is "${compare.published}". ${suggest(compare.published, publishedIds())}`,
    );
  }
  for (const metric of Object.keys(input.tolerances ?? {}).filter((name) => !METRICS.has(name))) {
    context.complain(["tolerances", metric], `is not a metric. ${suggest(metric, [...METRICS.keys()])}`);
  }
  const resolved = {
    id: point.sweep?.id ?? input.id,
    description: input.description,
    problem,
    reference,
    moments: {
      integrator: "auto" as const,
      tolerance: 1e-7,
      step_rad: 0.02,
      max_steps: 1e8,
      stall_s: 10,
      ...input.moments,
    },
    closures,
    compare: {
      parting_threshold: compare.parting_threshold ?? 0.05,
      spectral_band_MeV: (compare.spectral_band_MeV ?? [energies.min_MeV, energies.max_MeV]) as [
        number,
        number,
      ],
      agreement: { onset_fraction: 0.02, luminosity: 0.05, probability: 0.05, ...compare.agreement },
      twin: compare.twin,
      published: compare.published,
    },
    expect,
    tolerances: input.tolerances ?? {},
    sweep: point.sweep && { of: point.sweep.of, values: point.sweep.values },
  };
  const bytes = caseBytes({ ...resolved, notes: [] });
  if (bytes > LIMITS.memoryBytes) {
    const key = reference.angles === "auto" ? "max_angles" : "angles";
    const size = `${reference.angles === "auto" ? reference.max_angles : reference.angles} angles by ${reference.max_energies ?? problem.energies.points} energies`;
    context.complain(
      ["reference", key],
      `gives ${size}, which needs about ${formatBytes(bytes)} of memory. The limit is ${formatBytes(LIMITS.memoryBytes)}: use fewer of either.`,
    );
  }
  return resolved;
}
