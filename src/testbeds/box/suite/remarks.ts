// What a run and `validate` say of a case's groups, collisions and matter.

import { formatNumber } from "../../../format.ts";
import type { Context } from "../../../suite/context.ts";
import { absorbs } from "../physics/groups.ts";
import { type BoxModel, CM_PER_NS } from "../physics/model.ts";
import { largestRate, vacuumRatePerCm } from "../physics/rates.ts";
import { whyUnsteady } from "../physics/steady.ts";

/** The rates stand side by side in one unit, so that a mistaken unit shows. */
function describeRates(model: BoxModel): string {
  const rates = Object.entries({
    "self-interaction": model.totalPotentialPerCm,
    absorption: largestRate(model, ({ absorptionPerCm: { electron, heavy } }) => Math.max(electron, heavy)),
    scattering: largestRate(model, (own) => own.scatteringPerCm),
    vacuum: vacuumRatePerCm(model),
    matter: largestRate(model, (own) => own.matterPerCm),
  }).flatMap(([term, perCm]) => (perCm ? `${term} ${formatNumber(perCm * CM_PER_NS, 3)}` : []));
  return `The largest rates, in 1/ns: ${rates.join(", ")}.`;
}

/** A key that changes nothing is told before a run too. */
export function remarkOnContents(model: BoxModel, { note, reading }: Context): void {
  const { groups, mixing, matter, equilibrium } = model.problem;
  // Whether the vacuum term moves the start depends on the growth rate, which only a run knows.
  const unsteady = whyUnsteady(model, Number.POSITIVE_INFINITY);
  if (groups) note(describeRates(model));
  if (unsteady) note(`The start is not steady: ${unsteady}.`);
  if (matter && !mixing)
    reading("matter: without mixing it only turns all flavour vectors alike, and changes no result.");
  if (equilibrium && !absorbs(model.problem))
    reading("equilibrium: without absorption nothing is emitted, so it changes no result.");
}
