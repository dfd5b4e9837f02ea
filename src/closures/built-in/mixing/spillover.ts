import { type MixingModel, mixingModel } from "../../api.ts";
import { bySurvival, conserving } from "./rays.ts";

/**
 * The small side converts a little beyond equipartition. The large side has box-like's even share, and a peak at
 * the crossing that carries the rest of the lepton number. The defaults are least-squares fits to 90 random states.
 */
export const spillover: MixingModel = mixingModel({
  name: "spillover",
  description: "As box-like, but conversion passes equipartition and spills across the crossing",
  parameters: {
    overshoot: {
      default: 0.85,
      min: 0,
      max: 1.5,
      description: "How far the crossing's small side converts beyond equipartition",
    },
    power: {
      default: 0.2,
      min: 0,
      max: 1,
      description: "The exponent with which the overshoot fades for a shallow crossing",
    },
    shortfall: {
      default: 0.03,
      min: 0,
      max: 0.2,
      description: "How far the deepest crossing falls short of equipartition",
    },
  },
  mix: (start, { overshoot, power, shortfall }) =>
    bySurvival(start, (crossing) => {
      const { G, p, depth: r, largeWidth, distance } = crossing;
      const small = 1 + overshoot * p * (1 - r) * (r * largeWidth) ** power;
      const converts = (1 - p) * (1 - shortfall * r);
      return conserving(crossing, (a) =>
        G.map((g, i) => 1 - converts * (g < 0 ? small : r + (1 - r) / (1 + (distance[i] / a) ** 2))),
      );
    }),
});
