import { add3, dot3, unit3 } from "../../../physics/space.ts";
import { type MixingModel, mixingModel } from "../../api.ts";
import { atCrossing, conserving, fluxIntegral, lossBy } from "./rays.ts";

/**
 * After an idea of Xiong et al. (arXiv:2307.11129). A ray's distance from the crossing is a difference in the cosine to
 * the centre of the small side.
 */
export const powerHalf: MixingModel = mixingModel({
  name: "power-half",
  description: "As box-like, but the large side converts less with distance from the crossing",
  mix3d: (start) =>
    atCrossing(start, (crossing) => {
      const { rays, G, p } = crossing;
      const centre = unit3(fluxIntegral(rays, (_, i) => Number(G[i] < 0)));
      const distance = rays.map(({ v, crossings }) =>
        crossings.reduce((least, at) => Math.min(least, Math.abs(dot3(centre, add3(v, at, -1)))), 2),
      );
      return lossBy(
        crossing,
        conserving(crossing, (i, a) => (G[i] < 0 ? 1 - p : (1 - p) / Math.sqrt(1 + (distance[i] / a) ** 2))),
      );
    }),
});
