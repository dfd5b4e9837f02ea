import { metricsFor } from "../../../compare/metric.ts";
import { formatNumber } from "../../../format.ts";
import { LIMITS } from "../../../limits.ts";
import { SPECIES_NAMES } from "../../../physics/species.ts";
import { closest } from "../../../suggest.ts";
import type { CaseSettings } from "../../../suite/case.ts";
import type { Context } from "../../../suite/context.ts";
import type { KindKeys } from "../../../suite/kinds.ts";
import { fitsKind } from "../../../suite/kinds.ts";
import type { Resolver } from "../../../suite/resolver.ts";
import type { BoxCase, BoxReferenceSettings } from "../case.ts";
import { ALL_METRICS } from "../judging/metrics/metrics.ts";
import type { BoxProblem, Seed } from "../physics/problem.ts";
import type { Question } from "../physics/question.ts";
import { problemOf, questionOf } from "../physics/question.ts";
import { checkGeometry, withAzimuths } from "./geometry.ts";
import { notesOn, packing } from "./packing.ts";
import { type GivenSpecies, placeIn, usualGeometry } from "./projection.ts";
import { resolveAngular } from "./resolve-angular.ts";
import { statesOf } from "./resolve-states.ts";
import { review } from "./review.ts";
import type { CaseInput } from "./schema.ts";

const SEED_KEYS: Record<Seed["kind"], KindKeys> = {
  gaussian: { needs: ["amplitude", "width_cm"], allows: ["towards"] },
  noise: { needs: ["amplitude", "shortest_wavelength_cm"], allows: ["random_seed", "towards"] },
};
const UNCERTIFIED_ANGLES = 48;
/** The ladder's lowest rung has half of them. */
const FEWEST_CERTIFIED_ANGLES = 8;

type Whole = CaseInput & Required<Pick<CaseInput, "species">>;

/** A case that leaves out any of these is run to its late state. */
const OF_A_RUN = ["box", "times", "seed"] as const;
const leftOut = (input: object): string[] =>
  Reflect.get(input, "evolve") === false ? [] : OF_A_RUN.filter((key) => !(key in input));
const isLate = (input: object): boolean => leftOut(input).length > 0;

/** Adds to `faulty` the keys that the case needs and lacks, or cannot have together. */
function checkKeys(input: CaseInput, faulty: Set<string>, { complain }: Context): void {
  const refuse = (key: string, message: string): void => {
    // A misspelt key has already been reported, with this one as its remedy.
    if (![...faulty].some((other) => other !== key && closest(other, [key]) === key))
      complain([key], message);
    faulty.add(key);
  };
  if (!input.states && !("species" in input))
    refuse("species", "is missing. Add it: the species nue and nuebar, or else a table of states.");
  if (input.states && input.species) refuse("species", "cannot go with states, whose rows give the species.");
  if (input.moments_table && (input.flavours === 3 || isLate(input)))
    refuse("moments_table", "is kept only in two flavours, and with a given box, times and seed.");
  if (input.solvers?.length && (input.evolve === false || input.states))
    refuse(
      "solvers",
      `cannot go with ${input.states ? "states. Write a case with species for each state that your code runs, and give" : "evolve: false, which leaves no curves to compare. Give"} this case solvers: [].`,
    );
  if (input.keep === "summary" && !input.states)
    refuse(
      "keep",
      "is summary, which is for a table of states, and this case has none. Give this case keep: all, or remove the key.",
    );
  else if (input.keep === "summary" && input.evolve !== false && !isLate(input))
    refuse(
      "keep",
      "is summary, which keeps no curves, but these states are evolved in a given box. Give evolve: false, leave out box, times and seed for their late states, or remove the key.",
    );
  if (input.states && input.sweep)
    refuse("sweep", "cannot go with states. List a closure once for each of its values.");
}

function resolveSeed(
  seed: NonNullable<Whole["seed"]>,
  { box, flavours }: Whole,
  { complain }: Context,
): Seed | undefined {
  if (flavours === 3 && seed.kind === "gaussian" && !seed.towards) {
    complain(
      ["seed", "kind"],
      "is gaussian, which would leave one flavour out. Three flavours need noise, or towards: mu to reproduce the two-flavour run.",
    );
    return undefined;
  }
  if (!fitsKind(seed, SEED_KEYS[seed.kind], "A seed", ["seed"], complain)) return undefined;
  const resolved = (seed.kind === "noise" ? { random_seed: 1, ...seed } : seed) as Seed;
  if (resolved.kind !== "noise" || !box) return resolved;
  const shortest = resolved.shortest_wavelength_cm;
  if (shortest <= box.length_cm && box.length_cm / shortest <= LIMITS.seedWaves) return resolved;
  complain(
    ["seed", "shortest_wavelength_cm"],
    `is ${shortest}. Give one from ${formatNumber(box.length_cm / LIMITS.seedWaves)} to the box's length, ${box.length_cm}.`,
  );
  return undefined;
}

function resolveQuestion(input: Whole, context: Context): Question | undefined {
  if (input.evolve === false) return { kind: "linear" };
  const seed = input.seed && resolveSeed(input.seed, input, context);
  if (input.seed && !seed) return undefined;
  const [box, times] = [
    input.box && {
      length_cm: input.box.length_cm,
      ...(input.box.direction && { direction: input.box.direction }),
    },
    input.times,
  ];
  return box && times && seed ? { kind: "evolution", box, times, seed } : { kind: "late", box, times, seed };
}

function resolveSpecies({ species }: Whole, context: Context): GivenSpecies | undefined {
  const entries = SPECIES_NAMES.flatMap((name) => {
    const own = species[name];
    return own ? [[name, { ...own, angular: resolveAngular(name, own.angular, context) }] as const] : [];
  });
  const empty = species.nue.number_density_cm3 < 1;
  if (empty)
    context.complain(
      ["species", "nue", "number_density_cm3"],
      species.nue.number_density_cm3
        ? `is ${species.nue.number_density_cm3}, less than one neutrino in a cm3. Give the density in 1/cm3, not normalised: a merger has about 1e33.`
        : "is 0, so there are no electron neutrinos to follow. Raise it.",
    );
  return empty || entries.some(([, { angular }]) => !angular)
    ? undefined
    : (Object.fromEntries(entries) as GivenSpecies);
}

function resolveReference(input: CaseInput, { complain }: Context): BoxReferenceSettings {
  const [{ reference = {}, box }, late] = [input, isLate(input)];
  const settings: BoxReferenceSettings = {
    cells: box?.cells ?? "auto",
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
  input: Whole,
  faulty: Set<string>,
  context: Context,
): Pick<BoxCase, keyof CaseSettings> | undefined {
  const sound = (...keys: string[]): boolean => !keys.some((key) => faulty.has(key));
  checkKeys(input, faulty, context);
  // Each state brings its own species.
  const species = input.states ? {} : sound("species") && resolveSpecies(input, context);
  const question = sound("seed", "box") && resolveQuestion(input, context);
  const reference = sound("reference", "box") && resolveReference(input, context);
  if (faulty.size || !species || !question || !reference) return undefined;
  const { onset_threshold = 0.01, parting_threshold = 0.05, agreement } = input.compare ?? {};
  const absent = leftOut(input);
  if (absent.length % OF_A_RUN.length)
    context.reading(`${absent.join(" and ")}: left out, so the case is run to its late state.`);
  const bare = problemOf(
    { species: {} as BoxProblem["species"], onset_threshold, flavours: input.flavours === 3 ? 3 : undefined },
    question,
  );
  const geometry = input.geometry ?? usualGeometry(species);
  // A table's geometry may depend on its columns, so it is checked when that is read.
  if (!input.states && !checkGeometry(input, geometry, question, context)) return undefined;
  const problem = input.states ? bare : { ...bare, ...placeIn(geometry, species) };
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
  defaultClosures: (input) =>
    isLate(input) ? ["box-like", "spillover"] : input.flavours === 3 ? [] : ["minerbo", "traced-entropy"],
  metricNames: (kind) => metricsFor(ALL_METRICS, kind).map(({ name }) => name),
  resolve,
  review,
  packing,
  async statesOf(item, input: CaseInput, context) {
    const cases = input.states && (await statesOf(item, { ...input, states: input.states }, context));
    // A state that is evolved must fit the case's box and budgets.
    for (const own of questionOf(item.problem).kind === "evolution" ? (cases ?? []) : []) {
      const complain: Context["complain"] = (path, message) =>
        context.complain(path, `(for ${own.id}) ${message}`);
      review(own, { ...context, complain, reading: (text) => own.notes.push(text) });
    }
    return cases;
  },
};
