import { metricsFor } from "../../../compare/metric.ts";
import type { CaseSettings } from "../../../suite/case.ts";
import type { Context } from "../../../suite/context.ts";
import type { Resolver } from "../../../suite/resolver.ts";
import type { BoxCase, BoxReferenceSettings } from "../case.ts";
import { ALL_METRICS } from "../judging/metrics/metrics.ts";
import { slowTermsOf } from "../physics/groups.ts";
import { problemOf, questionOf } from "../physics/question.ts";
import { checkGeometry, withAzimuths } from "./geometry.ts";
import { checkKeys, homes, replacedDefaults } from "./key-conflicts.ts";
import { notesOn, packing } from "./packing.ts";
import { resolveContents } from "./resolve-contents.ts";
import { lacksRun, resolveQuestion } from "./resolve-question.ts";
import { statesOf } from "./resolve-states.ts";
import { review } from "./review.ts";
import type { CaseInput } from "./schema.ts";

const CONTENTS = ["species", "groups", "spectra", "energy_MeV", "scattering_per_cm", "mixing", "matter"];
const UNCERTIFIED_ANGLES = 48;
/** The ladder's lowest rung has half of them. */
const FEWEST_CERTIFIED_ANGLES = 8;

function resolveReference(
  { reference = {}, box }: CaseInput,
  late: boolean,
  { complain }: Context,
): BoxReferenceSettings {
  const settings: BoxReferenceSettings = {
    cells: box === "uniform" ? 1 : (box?.cells ?? "auto"),
    max_cells: 16_384,
    angles: reference.certify === false && !late ? UNCERTIFIED_ANGLES : "auto",
    max_angles: 256,
    // A hundred times tighter moves a late mean by under 0.001.
    tolerance: late ? 1e-3 : 1e-5,
    certify: true,
    accuracy: 0.01,
    max_steps: 1e7,
    ...reference,
  };
  const { angles, certify } = settings;
  if (angles === "auto" && !certify && !late)
    complain(
      ["reference", "certify"],
      "is false, but angles: auto needs the convergence checks. Give a number of angles.",
    );
  if (angles !== "auto" && certify && angles < FEWEST_CERTIFIED_ANGLES)
    complain(
      ["reference", "angles"],
      `is ${angles}, too few for a convergence study. Use ${FEWEST_CERTIFIED_ANGLES} or more, or certify: false.`,
    );
  return settings;
}

function resolve(
  input: CaseInput,
  faulty: Set<string>,
  context: Context,
): Pick<BoxCase, keyof CaseSettings> | undefined {
  const sound = (...keys: string[]): boolean => !keys.some((key) => faulty.has(key));
  checkKeys(input, faulty, context);
  const contents = sound(...CONTENTS) ? resolveContents(input, context) : undefined;
  const slowTerms = contents && slowTermsOf(contents);
  const question = sound("seed", "box") && resolveQuestion(input, slowTerms, context);
  const late = question ? question.kind === "late" : lacksRun(input);
  const reference = sound("reference", "box") && resolveReference(input, late, context);
  if (faulty.size || !contents || !question || !reference) return undefined;
  const { onset_threshold = 0.01, parting_threshold = 0.05, agreement } = input.compare ?? {};
  const flavours = input.flavours === 3 ? 3 : undefined;
  const problem = { ...problemOf({ ...contents, onset_threshold, flavours }, question), ...contents };
  if (!input.states && !checkGeometry(input, problem.geometry ?? "axis", problem, context)) return undefined;
  notesOn(problem).forEach(context.reading);
  return {
    problem,
    reference: withAzimuths(reference, problem),
    ...(input.moments_table && { moments_table: input.moments_table }),
    moments: { tolerance: 1e-4, max_steps: 1e7, stall_s: 10, ...input.moments },
    compare: {
      parting_threshold,
      agreement: {
        growth_fraction: 0.05,
        wavenumber_fraction: 0.2,
        onset_fraction: 0.05,
        number_ratio: 0.03,
        ...agreement,
      },
    },
  };
}

export const resolver: Resolver<BoxCase> = {
  name: "box",
  defaultClosures: (input, problem) =>
    (problem ? questionOf(problem).kind === "late" : lacksRun(input))
      ? ["box-like", "spillover"]
      : input.flavours === 3
        ? []
        : ["minerbo", "traced-entropy"],
  metricNames: (kind) => metricsFor(ALL_METRICS, kind).map(({ name }) => name),
  replacedDefaults,
  homes,
  resolve,
  review,
  packing,
  async statesOf(item, input: CaseInput, context) {
    const cases = input.states && (await statesOf(item, { ...input, states: input.states }, context));
    // A state that is evolved must fit the case's box and budgets.
    for (const own of questionOf(item.problem).kind === "evolution" ? (cases ?? []) : []) {
      const complain: Context["complain"] = (path, message) =>
        context.complain(path, `(for ${own.id}) ${message}`);
      const note = (text: string): void => void own.notes.push(text);
      review(own, { ...context, complain, note, reading: note });
    }
    return cases;
  },
};
