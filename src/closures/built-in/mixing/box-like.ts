import { type MixingModel, mixingModel } from "../../api.ts";
import { bySurvival } from "./rays.ts";

/** The rule of Zaizen and Nagakura. */
export const boxLike: MixingModel = mixingModel({
  name: "box-like",
  description: "Equipartition on the crossing's small side, and uniform conversion on the other",
  mix: (start) => bySurvival(start, ({ G, p, depth }) => G.map((g) => (g < 0 ? p : 1 - (1 - p) * depth))),
});
