import { scale3 } from "../../../physics/space.ts";
import { type MixingModel, mixingModel } from "../../api.ts";
import { atCrossing, speciesOf } from "./rays.ts";

/**
 * Lepton numbers let e lose only as many antineutrinos as neutrinos. That count is chosen to leave the least
 * spread among all the species, with none below zero. Those that change flavour keep their flux factor.
 */
export const equipartition: MixingModel = mixingModel({
  name: "equipartition",
  description: "At a crossing, the flavours' numbers become as equal as their lepton numbers allow",
  mix3d: (start) =>
    atCrossing(start, () => {
      const species = speciesOf(start);
      const [e, x, ebar, xbar] = species.map(({ number }) => number);
      const others = start.N[0].length - 1;
      const even = ((others / (others + 1)) * (e - x + ebar - xbar)) / 2;
      const lost = Math.max(-others * Math.min(x, xbar), Math.min(even, e, ebar));
      const givers = [0, 2].map((k) => species[lost > 0 ? k : k + 1]);
      return { number: lost, flux: givers.map(({ number, flux }) => scale3(lost && lost / number, flux)) };
    }),
});
