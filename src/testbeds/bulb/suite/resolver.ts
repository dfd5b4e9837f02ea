import { metricsFor } from "../../../compare/metric.ts";
import { canonicalJson } from "../../../hash.ts";
import type { CaseSettings } from "../../../suite/case.ts";
import type { Context } from "../../../suite/context.ts";
import type { Resolver } from "../../../suite/resolver.ts";
import { analyticApplies } from "../analytic/solve.ts";
import type { BulbCase } from "../case.ts";
import { METRICS } from "../metrics/metrics.ts";
import { implausibleInputs } from "./plausibility.ts";
import { refinesEnergies } from "./resolve-energies.ts";
import { resolveProblem } from "./resolve-problem.ts";
import { resolveReference } from "./resolve-reference.ts";
import type { CaseInput } from "./schema.ts";
import { checkSize, oversizeRemark } from "./size.ts";
import { snapshotValues, withTablesSpeltOut } from "./snapshot-times.ts";

function resolve(
  input: CaseInput,
  faulty: Set<string>,
  context: Context,
): Pick<BulbCase, keyof CaseSettings> | undefined {
  const problem = resolveProblem(input, faulty, context);
  const reference = faulty.has("reference")
    ? undefined
    : resolveReference(input, !faulty.has("energies") && refinesEnergies(input), context);
  if (!problem || !reference) return undefined;
  const { compare = {}, energies } = input;
  const [low, high] = compare.spectral_band_MeV ?? [energies.min_MeV, energies.max_MeV];
  return {
    problem,
    reference,
    moments: {
      integrator: "auto",
      tolerance: 1e-7,
      step_rad: 0.02,
      max_steps: 1e8,
      stall_s: 10,
      ...input.moments,
    },
    compare: {
      parting_threshold: compare.parting_threshold ?? 0.05,
      spectral_band_MeV: [low, high],
      agreement: { onset_fraction: 0.02, luminosity: 0.05, probability: 0.05, ...compare.agreement },
      twin: compare.twin,
      published: compare.published,
    },
  };
}

function twinProblem({ problem }: BulbCase, { problem: other }: BulbCase): string | undefined {
  const alike =
    canonicalJson(other.radii) === canonicalJson(problem.radii) &&
    Math.abs(other.probe_energy_MeV / problem.probe_energy_MeV - 1) <= 1e-9;
  return alike ? undefined : "has other radii or another probe energy. Make them the same";
}

export const resolver: Resolver<BulbCase> = {
  name: "bulb",
  defaultClosures: () => ["one-moment", "two-moment"],
  metricNames: (kind) => metricsFor(METRICS, kind).map(({ name }) => name),
  resolve,
  review(item, context) {
    checkSize(item, context);
    implausibleInputs(item.problem).forEach(context.reading);
  },
  hasAnalytic: analyticApplies,
  remarkOnExcess: oversizeRemark,
  twinProblem,
  fileSweeps: { keys: ["matter", "species"], values: snapshotValues, spellOut: withTablesSpeltOut },
};
