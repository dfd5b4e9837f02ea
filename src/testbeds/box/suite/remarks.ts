// What a run and `validate` say of a case's groups, collisions and matter.

import { formatNumber } from "../../../format.ts";
import type { Context } from "../../../suite/context.ts";
import { type BoxModel, CM_PER_NS } from "../physics/model.ts";
import type { Population } from "../physics/state.ts";
import { whyUnsteady } from "../physics/steady.ts";
import { dampingOf } from "../physics/terms/absorption.ts";

/** The rates stand side by side in one unit, so that a mistaken unit shows. */
function describeRates({ populations, totalPotentialPerCm }: BoxModel): string {
  const most = (rate: (own: Population) => number): number => Math.max(...populations.map(rate));
  const rates = Object.entries({
    "self-interaction": totalPotentialPerCm,
    absorption: most(({ absorptionPerCm: { electron, heavy } }) => Math.max(electron, heavy)),
    scattering: most((own) => own.scatteringPerCm),
    vacuum: most(({ vacuumPerCm: { x, z } }) => Math.hypot(x, z)),
    matter: most((own) => own.matterPerCm),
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
  if (equilibrium && !model.populations.some(dampingOf))
    reading("equilibrium: without absorption nothing is emitted, so it changes no result.");
}
