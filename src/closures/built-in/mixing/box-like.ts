import { type MixingModel, mixingModel } from "../../api.ts";
import { atCrossing, lossBy } from "./rays.ts";

/** The rule of Zaizen and Nagakura. */
export const boxLike: MixingModel = mixingModel({
  name: "box-like",
  description: "Equipartition on the crossing's small side, and uniform conversion on the other",
  mix3d: (start) =>
    atCrossing(start, (crossing) => {
      const { G, p, depth } = crossing;
      return lossBy(
        crossing,
        G.map((g) => (1 - p) * (g < 0 ? 1 : depth)),
      );
    }),
});
