import { type MixingModel, mixingModel } from "../../api.ts";
import { converted, heavyOf, maxEntropyRays } from "./rays.ts";

/**
 * Lepton numbers let e lose only as many antineutrinos as neutrinos. That count is chosen to leave the least
 * spread among all the species, with none below zero. Those that change flavour keep their flux factor.
 */
export const equipartition: MixingModel = mixingModel({
  name: "equipartition",
  description: "At a crossing, the flavours' numbers become as equal as their lepton numbers allow",
  mix(start) {
    if (!maxEntropyRays(start).crossings.length) return start;
    const { N, F } = start;
    const others = N[0].length - 1;
    const [e, x] = [N.map((row) => row[0]), N.map(heavyOf)];
    const even = ((others / (others + 1)) * (e[0] - x[0] + e[1] - x[1])) / 2;
    const lost = Math.max(-others * Math.min(...x), Math.min(even, ...e));
    const flux = F.map((row, h) => lost && lost * (lost > 0 ? row[0] / e[h] : heavyOf(row) / x[h]));
    return converted(start, [lost, lost], flux);
  },
});
