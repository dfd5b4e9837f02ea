// The axes along which the reference of an evolution is certified. The rungs of its ladder differ in their angles.
// Along each other axis the middle rung is solved once more, and the change enters the status and the error bars.

import { isChaotic, STEP_CHECK } from "../../../../compare/convergence.ts";
import type { BoxReferenceSettings } from "../../case.ts";
import { DISTANCES, SCATTER } from "../distances.ts";
import type { BoxObservables } from "../metrics/observables.ts";
import { AZIMUTH_RUNGS, finerCells, otherGroups } from "./resolution.ts";

/** How finely a solve is made. Each entry but `groups` is one of its solver's settings. */
export interface Resolution {
  angles: number;
  /** On the sphere alone. */
  azimuths?: number;
  /** A uniform box has 1. */
  cells: number;
  tolerance: number;
  /** Only if the groups are made from spectra, and the rays can tell them apart. */
  groups?: number;
}

/** The middle rung, the same with looser steps, and the same as it is varied along one axis. */
type Solves = Record<"own" | "looser" | "varied", BoxObservables>;

export interface Axis {
  /** The resolution of the check. */
  vary(own: Resolution): Resolution;
  label(varied: Resolution): string;
  /** Whether the check would only repeat this solve bit for bit. */
  repeats?(own: BoxObservables): boolean;
  /** The resolution at which to start again, if the check asks for that and the case leaves it open. */
  refine?(own: Resolution, settings: BoxReferenceSettings, solves: Solves): Resolution | undefined;
  /** What to tell the user if the check fails. */
  advice(own: Resolution, settings: BoxReferenceSettings): string;
}

export const STEPS: Axis = {
  vary: (own) => ({ ...own, tolerance: own.tolerance * STEP_CHECK }),
  label: () => "looser steps",
  repeats: ({ evolution }) => Boolean(evolution?.stepsWereFree),
  advice: () => "The result changes with the step size. Tighten reference.tolerance.",
};

/** In a chaotic case no grid would hold more than the onset and, roughly, the means. */
function isFineEnough({ own, looser, varied }: Solves, accuracy: number): boolean {
  const ofMeans = accuracy * (isChaotic(DISTANCES, own, looser, accuracy) ? SCATTER : 1 / 2);
  const { onset, average } = DISTANCES.distance(own, varied);
  return onset <= accuracy / 2 && average <= ofMeans;
}

/** Closures are solved on the reference's cells, so they are checked along this axis too. */
export const CELLS: Axis = {
  vary: (own) => ({ ...own, cells: finerCells(own.cells) }),
  label: ({ cells }) => `${cells} cells`,
  refine(resolution, { cells, max_cells, accuracy }, solves) {
    const finer = CELLS.vary(resolution);
    return cells !== "auto" || finer.cells > max_cells || isFineEnough(solves, accuracy) ? undefined : finer;
  },
  advice: ({ cells }, settings) =>
    `The result changes with the cells. ${
      settings.cells === "auto"
        ? `Raise reference.max_cells to ${2 * cells}.`
        : `Use more box.cells (${2 * cells}, or auto).`
    }`,
};

/** Nothing if the case does not leave them open, or its budget is spent. */
export function withMoreAzimuths(
  own: Resolution,
  { azimuths, max_azimuths = 0 }: BoxReferenceSettings,
): Resolution | undefined {
  const next = AZIMUTH_RUNGS.find((count) => count > Number(own.azimuths) && count <= max_azimuths);
  return azimuths === "auto" && next ? { ...own, azimuths: next } : undefined;
}

/** Like the steps' check, this one is coarser than the rung, which is cheap and overstates the error. */
export const AZIMUTHS: Axis = {
  vary: (own) => ({ ...own, azimuths: Math.round(0.75 * Number(own.azimuths)) }),
  label: ({ azimuths }) => `${azimuths} azimuths`,
  refine: (own, settings, solves) =>
    isFineEnough(solves, settings.accuracy) ? undefined : withMoreAzimuths(own, settings),
  advice: ({ azimuths = 0 }, settings) =>
    `The result changes with the azimuths. ${
      settings.azimuths === "auto"
        ? `Raise reference.max_azimuths to ${2 * azimuths}.`
        : `Use more reference.azimuths (${2 * azimuths}, or auto).`
    }`,
};

/** Every contestant is given the case's own, so they are never refined. */
export const GROUPS: Axis = {
  vary: ({ groups = 0, ...own }) => ({ ...own, groups: otherGroups(groups) }),
  label: ({ groups }) => `${groups} groups`,
  advice: ({ groups = 0 }) =>
    `The result changes with the energy groups. Raise spectra.groups to ${2 * groups}.`,
};

/** These two are the `looserSteps` and `finerGrid` of every testbed. Any others are its `variations`. */
export const AXES: Axis[] = [STEPS, CELLS];

export const axesAt = ({ azimuths, cells, groups }: Omit<Resolution, "angles" | "tolerance">): Axis[] => [
  ...AXES.filter((axis) => axis !== CELLS || cells > 1),
  ...(azimuths ? [AZIMUTHS] : []),
  ...(groups ? [GROUPS] : []),
];
