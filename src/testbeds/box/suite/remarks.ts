// What a run and `validate` say of a case's groups, collisions and matter.

import { formatNumber } from "../../../format.ts";
import { type BoxModel, CM_PER_NS } from "../physics/model.ts";
import type { Population } from "../physics/state.ts";
import { whyUnsteady } from "../physics/steady.ts";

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

export function remarksOnContents(model: BoxModel): string[] {
  const { groups, mixing, matter, equilibrium } = model.problem;
  // Whether the vacuum term moves the start depends on the growth rate, which only a run knows.
  const unsteady = whyUnsteady(model, Number.POSITIVE_INFINITY);
  const absorbs = model.populations.some(({ absorptionPerCm: { electron, heavy } }) => electron || heavy);
  return [
    groups && describeRates(model),
    unsteady && `The start is not steady: ${unsteady}.`,
    matter &&
      !mixing &&
      "matter: without mixing it only turns all flavour vectors alike, and changes no result.",
    equilibrium && !absorbs && "equilibrium: without absorption nothing is emitted, so it changes no result.",
  ].filter((text) => typeof text === "string");
}
