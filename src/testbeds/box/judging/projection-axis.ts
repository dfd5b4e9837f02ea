import { ALONG_Z, add3, length3, scale3, type Triple, unit3 } from "../../../physics/space.ts";
import type { BoxProblem } from "../physics/problem.ts";
import { distributionOf, legendreMoments } from "../physics/shapes.ts";
import { fluxOf } from "../physics/sphere.ts";

/** The axis on which the species are projected for linear theory and for mixing models: the lepton-number flux, or if they cancel the largest. */
export function projectionAxis({ nue, nuebar, nux, nuxbar }: BoxProblem["species"]): Triple {
  const fluxes = [nue, nuxbar, nuebar, nux].map((own) => ({
    whole: fluxOf(own),
    projected: own ? own.number_density_cm3 * legendreMoments(distributionOf(own.angular), 2)[1] : 0,
  }));
  const lepton = fluxes.reduce((sum, { whole, projected }, i) => ({
    whole: add3(sum.whole, whole, i < 2 ? 1 : -1),
    projected: sum.projected + (i < 2 ? projected : -projected),
  }));
  const [largest] = fluxes.sort((a, b) => length3(b.whole) - length3(a.whole));
  const { whole, projected } = length3(lepton.whole) > 1e-9 * length3(largest.whole) ? lepton : largest;
  return projected ? unit3(scale3(Math.sign(projected), whole)) : ALONG_Z;
}
