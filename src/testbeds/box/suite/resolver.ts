import { metricsFor } from "../../../compare/metric.ts";
import { formatNumber } from "../../../format.ts";
import { LIMITS } from "../../../limits.ts";
import { SPECIES_NAMES } from "../../../physics/species.ts";
import type { CaseSettings } from "../../../suite/case.ts";
import type { Context } from "../../../suite/context.ts";
import type { KindKeys } from "../../../suite/kinds.ts";
import { fitsKind } from "../../../suite/kinds.ts";
import type { Resolver } from "../../../suite/resolver.ts";
import type { BoxCase, BoxReferenceSettings } from "../case.ts";
import { METRICS } from "../metrics/metrics.ts";
import type { BoxProblem, Seed } from "../problem.ts";
import { resolveAngular } from "./resolve-angular.ts";
import { review } from "./review.ts";
import type { CaseInput } from "./schema.ts";

const SEED_KEYS: Record<Seed["kind"], KindKeys> = {
  gaussian: { needs: ["amplitude", "width_cm"] },
  noise: { needs: ["amplitude", "shortest_wavelength_cm"], allows: ["random_seed"] },
};
const UNCERTIFIED_ANGLES = 48;
/** The ladder's lowest rung has half of them. */
const FEWEST_CERTIFIED_ANGLES = 8;

function resolveSeed({ seed, box }: CaseInput, { complain }: Context): Seed | undefined {
  if (!fitsKind(seed, SEED_KEYS[seed.kind], "A seed", ["seed"], complain)) return undefined;
  const resolved = (seed.kind === "noise" ? { random_seed: 1, ...seed } : seed) as Seed;
  if (resolved.kind !== "noise") return resolved;
  const shortest = resolved.shortest_wavelength_cm;
  if (shortest <= box.length_cm && box.length_cm / shortest <= LIMITS.seedWaves) return resolved;
  complain(
    ["seed", "shortest_wavelength_cm"],
    `is ${shortest}. Give one from ${formatNumber(box.length_cm / LIMITS.seedWaves)} to the box's length, ${box.length_cm}.`,
  );
  return undefined;
}

function resolveSpecies({ species }: CaseInput, context: Context): BoxProblem["species"] | undefined {
  const entries = SPECIES_NAMES.flatMap((name) => {
    const own = species[name];
    return own ? [[name, { ...own, angular: resolveAngular(name, own.angular, context) }] as const] : [];
  });
  const empty = species.nue.number_density_cm3 < 1;
  if (empty)
    context.complain(
      ["species", "nue", "number_density_cm3"],
      `is ${species.nue.number_density_cm3}, so there are no electron neutrinos to follow. Raise it.`,
    );
  return empty || entries.some(([, { angular }]) => !angular)
    ? undefined
    : (Object.fromEntries(entries) as BoxProblem["species"]);
}

function resolveReference({ reference = {}, box }: CaseInput, { complain }: Context): BoxReferenceSettings {
  const settings: BoxReferenceSettings = {
    cells: box.cells ?? "auto",
    max_cells: 16_384,
    angles: reference.certify === false ? UNCERTIFIED_ANGLES : "auto",
    max_angles: 256,
    tolerance: 1e-5,
    certify: true,
    accuracy: 0.01,
    max_steps: 1e7,
    ...reference,
  };
  const { angles, certify } = settings;
  if (angles === "auto" && !certify)
    complain(
      ["reference", "certify"],
      "is false, but angles: auto needs the ladder. Give a count of angles.",
    );
  if (angles !== "auto" && certify && angles < FEWEST_CERTIFIED_ANGLES)
    complain(
      ["reference", "angles"],
      `is ${angles}, too few for a ladder. Use ${FEWEST_CERTIFIED_ANGLES} or more, or certify: false.`,
    );
  return settings;
}

function resolve(
  input: CaseInput,
  faulty: Set<string>,
  context: Context,
): Pick<BoxCase, keyof CaseSettings> | undefined {
  const sound = (...keys: string[]): boolean => !keys.some((key) => faulty.has(key));
  const species = sound("species") && resolveSpecies(input, context);
  const seed = sound("seed", "box") && resolveSeed(input, context);
  const reference = sound("reference", "box") && resolveReference(input, context);
  if (faulty.size || !species || !seed || !reference) return undefined;
  const { onset_threshold = 0.01, parting_threshold = 0.05, agreement } = input.compare ?? {};
  return {
    problem: { box: { length_cm: input.box.length_cm }, times: input.times, species, seed, onset_threshold },
    reference,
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
  defaultClosures: ["minerbo", "traced-entropy"],
  metricNames: (kind) => metricsFor(METRICS, kind).map(({ name }) => name),
  resolve,
  review,
};
