import { type MixingModel, mixingModel } from "../../api.ts";
import { bySurvival, conserving } from "./rays.ts";

/** After an idea of Xiong et al. (arXiv:2307.11129). */
export const powerHalf: MixingModel = mixingModel({
  name: "power-half",
  description: "As box-like, but the large side converts less with distance from the crossing",
  mix: (start) =>
    bySurvival(start, (crossing) => {
      const { G, p, distance } = crossing;
      return conserving(crossing, (a) =>
        G.map((g, i) => (g < 0 ? p : 1 - (1 - p) / Math.sqrt(1 + (distance[i] / a) ** 2))),
      );
    }),
});
