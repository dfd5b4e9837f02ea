// What a case asks, from its box, times and seed.

import { formatNumber } from "../../../format.ts";
import { LIMITS } from "../../../limits.ts";
import type { Context } from "../../../suite/context.ts";
import { fitsKind, type KindKeys } from "../../../suite/kinds.ts";
import type { Seed } from "../physics/problem.ts";
import { type Question, UNIFORM_BOX } from "../physics/question.ts";
import type { CaseInput } from "./schema.ts";

const SEED_KEYS: Record<Seed["kind"], KindKeys> = {
  gaussian: { needs: ["amplitude", "width_cm"], allows: ["towards"] },
  noise: { needs: ["amplitude", "shortest_wavelength_cm"], allows: ["random_seed", "towards"] },
};

/** A case that leaves out any of these is run to its late state, if it has one. */
const OF_A_RUN = ["box", "times", "seed"] as const;

/** In a uniform box the vacuum term is seed enough. */
const leftOut = (input: Partial<CaseInput>): (typeof OF_A_RUN)[number][] =>
  input.evolve === false
    ? []
    : OF_A_RUN.filter(
        (key) => !(key in input) && !(key === "seed" && input.box === "uniform" && input.mixing),
      );

export const lacksRun = (input: Partial<CaseInput>): boolean => leftOut(input).length > 0;

const EXAMPLES = {
  box: "box: { length_cm: 32 }, or box: uniform",
  times: "times: { end_ns: 5, samples: 51 }",
  seed: "seed: { kind: gaussian, amplitude: 1e-3, width_cm: 0.5 }",
};

const uniformSeed = (amplitude: number): Seed => ({ kind: "gaussian", amplitude, width_cm: 1 });

function resolveSeed(
  given: NonNullable<CaseInput["seed"]>,
  { box, flavours }: CaseInput,
  { complain, reading }: Context,
): Seed | undefined {
  if (box === "uniform") {
    if (given.kind === "noise") reading("seed: a uniform box holds no noise, so only the amplitude counts.");
    return uniformSeed(given.amplitude);
  }
  if (!given.kind) {
    complain(
      ["seed", "kind"],
      "is missing. Add it: gaussian, at the centre of the box, or noise with random phases.",
    );
    return undefined;
  }
  const seed = { ...given, kind: given.kind };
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

/** For a case that leaves out some of its run, but has no late state. `what` is why, as in "A uniform box". */
function withoutLateState(
  input: CaseInput,
  what: string,
  { complain, reading, suiteNote }: Context,
): Question | undefined {
  const absent = leftOut(input);
  if (absent.length < OF_A_RUN.length) {
    const examples = { ...EXAMPLES, ...(input.box === "uniform" && { seed: "seed: { amplitude: 1e-6 }" }) };
    for (const key of absent)
      complain(
        [key],
        `is missing. ${what} has no late state to run to. Add it, as in ${examples[key]}, or give evolve: false for linear theory alone.`,
      );
    return undefined;
  }
  if (input.solvers?.length)
    complain(
      ["solvers"],
      `needs curves to compare. ${what} has no late state to run to, so give box, times and seed.`,
    );
  const note = `${what} has no late state, so only linear theory is solved. To evolve it, give box, times and seed.`;
  if (input.states) suiteNote(`${input.id}: ${note}`);
  else reading(note);
  return { kind: "linear" };
}

/** `slowTerms` names the case's collisions or its mixing, if it has either. */
export function resolveQuestion(
  input: CaseInput,
  slowTerms: string | undefined,
  context: Context,
): Question | undefined {
  const { box: given, times } = input;
  if (input.evolve === false) return { kind: "linear", ...(given === "uniform" && { box: UNIFORM_BOX }) };
  const seed = input.seed
    ? resolveSeed(input.seed, input, context)
    : given === "uniform"
      ? uniformSeed(0)
      : undefined;
  const absent = leftOut(input);
  if (absent.length && (given === "uniform" || slowTerms))
    return withoutLateState(
      input,
      given === "uniform" ? "A uniform box" : `A case with ${slowTerms}`,
      context,
    );
  if (input.seed && !seed) return undefined;
  const box =
    given === "uniform"
      ? UNIFORM_BOX
      : given && { length_cm: given.length_cm, ...(given.direction && { direction: given.direction }) };
  if (absent.length % OF_A_RUN.length)
    context.reading(`${absent.join(" and ")}: left out, so the case is run to its late state.`);
  return box && times && seed ? { kind: "evolution", box, times, seed } : { kind: "late", box, times, seed };
}
