import { numberPotentialPerCm } from "../../../physics/constants.ts";
import type { Extent } from "../../../tables/extent.ts";
import type { BoxCase } from "../case.ts";
import { questionOf } from "../physics/question.ts";
import { distributionOf, legendreMoments } from "../physics/shapes.ts";

/** What the reader of an outside solver's table needs to know of a case of the box. */
export function extentOf({ problem }: BoxCase): Extent {
  const [{ species }, question] = [problem, questionOf(problem)];
  const [nu, nubar] = [species.nue, species.nuebar];
  const [flux_nu, flux_nubar] = [nu, nubar].map(
    ({ angular }) => legendreMoments(distributionOf(angular), 2)[1],
  );
  return {
    from: 0,
    ...(question.kind === "evolution" && { to: question.times.end_ns }),
    muPerCm: numberPotentialPerCm(nu.number_density_cm3),
    starts: { number_nu: nu.number_density_cm3, number_nubar: nubar.number_density_cm3, flux_nu, flux_nubar },
  };
}
