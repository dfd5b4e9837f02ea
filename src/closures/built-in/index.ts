import type { Closure, MixingModel } from "../api.ts";
import type { AnyClosure, PressureClosure } from "../closure.ts";
import { flavourMinerbo } from "./flavour-minerbo.ts";
import { janka1 } from "./janka-1.ts";
import { janka2 } from "./janka-2.ts";
import { kershaw } from "./kershaw.ts";
import { levermore } from "./levermore.ts";
import { lockedMixing } from "./locked-mixing.ts";
import { maxEntropy, tracedEntropy } from "./max-entropy.ts";
import { maxPacking } from "./max-packing.ts";
import { minerbo } from "./minerbo.ts";
import { boxLike } from "./mixing/box-like.ts";
import { equipartition } from "./mixing/equipartition.ts";
import { powerHalf } from "./mixing/power-half.ts";
import { spillover } from "./mixing/spillover.ts";
import { oneMoment } from "./one-moment.ts";
import { phaseMixing } from "./phase-mixing.ts";
import { sharedBeams } from "./shared-beams.ts";
import { twoMoment } from "./two-moment.ts";
import { wilson } from "./wilson.ts";

export const builtInClosures: ReadonlyMap<string, Closure> = new Map(
  [
    oneMoment,
    twoMoment,
    phaseMixing,
    lockedMixing,
    kershaw,
    wilson,
    levermore,
    minerbo,
    janka1,
    janka2,
    maxPacking,
  ].map((closure) => [closure.name, closure]),
);

/** Those that give P from E and F. */
export const builtInPressureClosures: ReadonlyMap<string, PressureClosure> = new Map(
  [flavourMinerbo, tracedEntropy, maxEntropy, sharedBeams].map((closure) => [closure.name, closure]),
);

export const builtInMixingModels: ReadonlyMap<string, MixingModel> = new Map(
  [equipartition, boxLike, powerHalf, spillover].map((model) => [model.name, model]),
);

export const builtInRules: ReadonlyMap<string, AnyClosure> = new Map<string, AnyClosure>([
  ...builtInClosures,
  ...builtInPressureClosures,
  ...builtInMixingModels,
]);
