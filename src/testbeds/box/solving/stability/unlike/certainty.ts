// How well the fastest rate is known, and whether a state in which no wave was found is stable.

import { LIGHT_SPEED_CM_S } from "../../../../../physics/constants.ts";
import { add3 } from "../../../../../physics/space.ts";
import type { BoxModel } from "../../../physics/model.ts";
import { slowRatePerCm } from "../../../physics/rates.ts";
import { sidesOf } from "../../../physics/sphere-sides.ts";
import type { State } from "../../../physics/state.ts";

import type { Top } from "../rays/climb.ts";
import { sizeBeyond, truncated } from "../rays/series.ts";
import { Census } from "./census.ts";
import { type Family, FLOOR, LEAST_TERM } from "./families.ts";
import { WORTH } from "./line.ts";

/** The roots are found to well within these shares. */
const [OF_RATE, OF_POTENTIAL] = [1e-6, 1e-13];
/** A table's series never ends, so the search stops at this many terms. */
const SEARCH_TERMS = 160;

/** A band that outgrows damping of this share of its crossing's own scale is too broad to be stepped over. */
const BROAD = 0.1;

export const forSearch = (families: Family[]): Family[] =>
  families.map((own) => ({ ...own, series: truncated(own.series, 0, SEARCH_TERMS) }));

/** A series that has run down loses its last terms, and one that has not loses a share. One of a few terms is exact. */
function shortened(family: Family): Family {
  const series = family.series.flatMap((own) => {
    const [cut] = truncated([own], 100 * LEAST_TERM * family.potential);
    const { length } = own.terms;
    return cut.terms.length < length ? [cut] : truncated([own], 0, Math.max(8, Math.ceil(0.7 * length)));
  });
  return { ...family, series };
}

/**
 * The growth of a band that a search over k could step over. A crossing of G has one, unless it is well damped.
 * Without collisions, lepton number of both signs at any energies and angles always makes some wave grow (Dasgupta,
 * Phys. Rev. Lett. 128, 081102).
 */
function hiddenBand(state: State, { families, scales }: Census): number {
  const { greaterPerCm, lesserPerCm } = sidesOf(state);
  const dampings = families.map(({ absorption, scattering }) => absorption + scattering);
  const possible = Math.sqrt(greaterPerCm * lesserPerCm);
  const fast = Math.min(...dampings) < BROAD * possible ? possible : 0;
  if (Math.max(...dampings) > 0) return fast;
  const signs = state.populations.flatMap((own) => {
    const sides = sidesOf({ ...state, populations: [own] });
    return sides.deepest
      ? [-1, 1]
      : sides.greaterPerCm
        ? [Math.sign(own.potentialPerCm * (2 * own.electronShare - 1))]
        : [];
  });
  return Math.max(
    fast,
    signs.includes(-1) && signs.includes(1) ? Math.min(slowRatePerCm(state), scales.potential) : 0,
  );
}

export interface Searched {
  model: BoxModel;
  /** The model's state, on the sphere. */
  state: State;
  /** With all the terms of their series. */
  families: Family[];
  census: Census;
}

/** In 1/s. With no wave it is the growth that the search could have missed, and so 0 only if the state is stable. */
export function uncertaintyOf({ model, state, families, census }: Searched, top?: Top): number {
  const { floor, slightest, potential } = census.scales;
  const unseen = sizeBeyond(
    families.flatMap(({ series }) => series),
    SEARCH_TERMS,
  );
  if (!top) {
    const leastDamping = Math.min(...families.map(({ absorption, scattering }) => absorption + scattering));
    const hidden = model.problem.box?.uniform ? 0 : hiddenBand(state, census);
    const rounded = floor > Math.sqrt(FLOOR) * slightest ? floor : 0;
    return LIGHT_SPEED_CM_S * Math.max(census.doubt, unseen - leastDamping, hidden, rounded);
  }
  const [rate, q] = [top.omega.im, add3(top.k, census.centre, -1)];
  const changes = [census.families.map(shortened), ...(unseen ? [families] : [])].map((others) =>
    Math.abs((new Census(others, census.symmetry).fastestAt(q, rate / 2)?.im ?? 0) - rate),
  );
  // A wave that was counted and not found may lie at the foot of a higher peak.
  const hidden = Math.max(0, census.doubt / WORTH - rate, unseen - rate);
  return (
    LIGHT_SPEED_CM_S *
    (2 * Math.max(...changes) + top.shortfall + hidden + OF_RATE * rate + OF_POTENTIAL * potential)
  );
}
