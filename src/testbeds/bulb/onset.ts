import { bisect } from "../../numerics/bisect.ts";
import { GRAZING } from "../../numerics/series.ts";
import { collectiveDeparture, type Departure, flavourDeparture } from "./departures.ts";
import type { Model } from "./physics/model.ts";
import type { Observation, OnsetKind, Solution } from "./solution.ts";

const LEVELS = [1 - GRAZING, 1, 1 + GRAZING];
/** While every departure is under a tenth of the threshold, up to this many steps pass between looks. */
const QUIET_STEPS = 8;

/** One kind of departure, until it has passed the last of the levels. */
interface Ascent {
  kind: OnsetKind;
  departure: number;
  crossingsKm: number[];
  grazes: boolean;
}

/** How far a search has come. Plain data, for a checkpoint. */
export interface OnsetSearch {
  /** Where the departures were last evaluated. */
  radiusKm: number;
  /** How many steps have been taken since then. */
  skipped: number;
  ascents: Ascent[];
}

export function newOnsetSearch({ problem }: Model, startKm: number): OnsetSearch {
  const kinds: OnsetKind[] = problem.self_interaction ? ["flavour", "collective"] : ["flavour"];
  const ascents = kinds.map((kind) => ({ kind, departure: 0, crossingsKm: [], grazes: false }));
  return { radiusKm: startKm, skipped: 0, ascents };
}

export type SeekOnsets = (fromKm: number, toKm: number, observe: (radiusKm: number) => Observation) => void;

/**
 * A function to call with each step, which writes the onsets into the solution. They are found inside the
 * solver's own steps, so the output sampling has no say in them.
 */
export function onsetSeeker(model: Model, solution: Solution, search: OnsetSearch): SeekOnsets {
  const { startKm } = solution;
  const threshold = model.problem.onset_threshold;
  const departures: Record<OnsetKind, Departure> = {
    flavour: flavourDeparture,
    collective: collectiveDeparture(model, startKm),
  };
  return (fromKm, toKm, observe) => {
    if (!search.ascents.length) return;
    const quiet = search.ascents.every(({ departure }) => departure < threshold / 10);
    if (quiet && toKm - search.radiusKm < 0.1 * (toKm - startKm) && ++search.skipped < QUIET_STEPS) return;
    const seen = observe(toKm);
    for (const ascent of search.ascents) {
      const { kind, crossingsKm, departure: before } = ascent;
      const at = (r: number): number => departures[kind](observe(r), r);
      ascent.departure = departures[kind](seen, toKm);
      ascent.grazes ||= crossingsKm.length > 0 && ascent.departure < before;
      while (ascent.departure >= threshold * LEVELS[crossingsKm.length]) {
        const level = threshold * LEVELS[crossingsKm.length];
        const entering = at(fromKm);
        const precision = (level === threshold ? 1e-7 : 0.1) * (toKm - fromKm);
        crossingsKm.push(
          entering < level
            ? bisect((r) => at(r) >= level, fromKm, toKm, precision)
            : search.radiusKm + ((level - before) / (entering - before)) * (fromKm - search.radiusKm),
        );
      }
      const [earliestKm, radiusKm = Number.NaN, latestKm = Number.POSITIVE_INFINITY] = crossingsKm;
      solution.onsets[kind] = ascent.grazes ? { radiusKm, grazingKm: [earliestKm, latestKm] } : { radiusKm };
    }
    solution.onsetKm = solution.onsets.flavour.radiusKm;
    search.ascents = search.ascents.filter(({ crossingsKm }) => crossingsKm.length < LEVELS.length);
    search.radiusKm = toKm;
    search.skipped = 0;
  };
}
