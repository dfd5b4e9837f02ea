import type { Closure, MixingModel } from "../api.ts";
import type { AnyClosure, PressureClosure } from "../closure.ts";
import { flavourMinerbo } from "./flavour-minerbo.ts";
import { lockedMixing } from "./locked-mixing.ts";
import { M1_CLOSURES } from "./m1.ts";
import { maxEntropy } from "./max-entropy.ts";
import { boxLike } from "./mixing/box-like.ts";
import { equipartition } from "./mixing/equipartition.ts";
import { powerHalf } from "./mixing/power-half.ts";
import { spillover } from "./mixing/spillover.ts";
import { oneMoment } from "./one-moment.ts";
import { phaseMixing } from "./phase-mixing.ts";
import { sharedBeams } from "./shared-beams.ts";
import { sharedEllipsoid } from "./shared-ellipsoid.ts";
import { tracedEntropy } from "./traced-entropy.ts";
import { twoMoment } from "./two-moment.ts";

export const builtInClosures: ReadonlyMap<string, Closure> = new Map(
  [oneMoment, twoMoment, phaseMixing, lockedMixing, ...M1_CLOSURES].map((closure) => [closure.name, closure]),
);

/** Those that give P from E and F. */
export const builtInPressureClosures: ReadonlyMap<string, PressureClosure> = new Map(
  [flavourMinerbo, tracedEntropy, maxEntropy, sharedBeams, sharedEllipsoid].map((closure) => [
    closure.name,
    closure,
  ]),
);

export const builtInMixingModels: ReadonlyMap<string, MixingModel> = new Map(
  [equipartition, boxLike, powerHalf, spillover].map((model) => [model.name, model]),
);

export const builtInRules: ReadonlyMap<string, AnyClosure> = new Map<string, AnyClosure>([
  ...builtInClosures,
  ...builtInPressureClosures,
  ...builtInMixingModels,
]);
