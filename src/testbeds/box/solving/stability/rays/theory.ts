// The reference's linear theory on the sphere: over all wavevectors, along one line, or on a plane.

import { LIGHT_SPEED_CM_S } from "../../../../../physics/constants.ts";
import { dot3, length3, scale3, type Triple, unit3 } from "../../../../../physics/space.ts";
import type { BoxModel } from "../../../physics/model.ts";
import {
  leptonFluxOf,
  type OwnFrame,
  ownFrameOf,
  type Part,
  partsOf,
} from "../../../physics/sphere-lepton.ts";
import { sidesOf } from "../../../physics/sphere-sides.ts";
import { type Symmetry, symmetryAbout } from "../../../physics/symmetry.ts";
import { NOISE } from "../angle-modes.ts";
import type { Certainty } from "../certainty.ts";
import { type Dispersion, fastestOf, type GrowthAt, scanDispersion } from "../dispersion.ts";
import type { Top } from "./climb.ts";
import { type Cut, cutAlong, growthOnGrid } from "./cuts.ts";
import { checkByRays } from "./matrix.ts";
import { directionsToScan, peaksOf } from "./peaks.ts";
import { Relation } from "./relation.ts";
import { type DirectionScan, scanOf } from "./scan.ts";
import { seriesOf, sizeBeyond, termCount, truncated } from "./series.ts";

/** The least term of G's series, over the lepton number of the lesser sign: for the search, and for the answer. */
const [ROUGH, EXACT] = [1e-3, 1e-8];
/** A table's series never gets that small, so its search has terms by the count of its rows. No search has over 300. */
const roughTerms = (rows: number): number => Math.min(300, rows ? 64 + 6 * rows : Infinity);
/** The angle between a line's scans, when it is the answer and when it only shows the waves beside a known peak. */
const [CLOSE_SCANS, FEW_SCANS] = [0.07, 0.8];
/** The roots and the tops are found to well within this share. */
const PRECISION = 1e-6;

interface Rays {
  parts: Part[];
  rough: Relation;
  exact: Relation;
  /** With fewer of the terms of `exact`. They give its error. */
  shorter: Relation[];
  scan: DirectionScan;
  /** The size of the detail in G that the search does not see, and so about the most growth that it could hide. */
  unseen: number;
}

function raysOf(model: BoxModel, symmetry?: Symmetry): Rays {
  const parts = partsOf(model);
  const [series, { lesserPerCm }] = [seriesOf(parts), sidesOf(model)];
  const upTo = (share: number, most?: number): Relation =>
    new Relation(
      truncated(series, Math.max(share * lesserPerCm, 1e-13 * model.totalPotentialPerCm), most),
      model.leptonPotentialPerCm,
      symmetry,
    );
  const rows = Math.max(...parts.map(({ corners }) => corners.length));
  const rough = upTo(ROUGH, roughTerms(rows));
  const shorter = [0.6, 0.7, 0.8].map((share) => upTo(EXACT, Math.ceil(share * termCount(series))));
  return {
    parts,
    rough,
    exact: upTo(EXACT),
    shorter,
    scan: scanOf(rough),
    unseen: sizeBeyond(series, roughTerms(rows)),
  };
}

function peaksOfRays({ parts, rough, exact, scan }: Rays, frame: OwnFrame, deepest: Triple): Top[] {
  return peaksOf([rough, exact], scan, frame, directionsToScan(parts, frame, deepest));
}

/** The curve on a line. With no cut, nothing grows. */
function curveOf(model: BoxModel, centre: number, cut?: Cut): Dispersion {
  const scale = model.leptonPotentialPerCm || model.totalPotentialPerCm;
  const also = cut?.inBands ?? [];
  const reach = Math.max(12 * scale, ...also.map((k) => 1.5 * Math.abs(k - centre)));
  return scanDispersion(cut?.growthAt ?? (() => 0), { centre, scale, reach, points: cut ? 81 : 3, also });
}

/** With a crossing and no wave, the uncertainty is the growth that the crossing might have. */
function certaintyOf(model: BoxModel, rays: Rays, checks: boolean, top?: Top): Certainty {
  const angles = rays.exact.count;
  if (!top) {
    const { greaterPerCm, lesserPerCm } = sidesOf(model);
    const possible = Math.max(Math.sqrt(greaterPerCm * lesserPerCm), NOISE * model.totalPotentialPerCm);
    return { uncertaintyPerS: LIGHT_SPEED_CM_S * possible, angles };
  }
  const rate = top.omega.im;
  const hidden = Math.max(0, rays.unseen - rate);
  const changes = rays.shorter.map((own) => Math.abs((own.modeNear(top.k, top.omega)?.im ?? 0) - rate));
  return {
    uncertaintyPerS: LIGHT_SPEED_CM_S * (Math.max(...changes) + top.shortfall + hidden + PRECISION * rate),
    angles,
    ...(checks && { matrix: checkByRays(rays.parts, top, rays.exact.centre) }),
  };
}

/** Over all wavevectors. The line is that of the fastest wave, or of the lepton flux if nothing grows. */
export function sphereStability(model: BoxModel, checks: boolean): Dispersion & Certainty {
  const [parts, { deepest }] = [partsOf(model), sidesOf(model)];
  const [frame, flux] = [ownFrameOf(parts), leptonFluxOf(parts)];
  const rays = deepest && raysOf(model);
  const tops = rays ? peaksOfRays(rays, frame, deepest) : [];
  const top = tops.at(0);
  const least = PRECISION * model.leptonPotentialPerCm;
  const line = unit3([top?.k, flux].find((own) => own && length3(own) > least) ?? frame.axes[2]);
  const peaks = tops.map(({ k, omega, flatPerCm }) => ({
    growthRatePerS: LIGHT_SPEED_CM_S * omega.im,
    wavevectorPerCm: k,
    flatPerCm,
  }));
  const cut = top && rays && cutAlong(rays.exact, rays.scan, line, FEW_SCANS, tops);
  return {
    ...curveOf(model, dot3(flux, line), cut),
    fastest: fastestOf({ k: top ? length3(top.k) : 0, rate: top?.omega.im ?? 0 }),
    ...(rays ? certaintyOf(model, rays, checks, top) : { uncertaintyPerS: 0, angles: 0 }),
    sphere: { line, peaks },
  };
}

function seededCut(model: BoxModel, line: Triple): { rays: Rays; cut: Cut } | undefined {
  const { deepest } = sidesOf(model);
  if (!deepest) return undefined;
  // A band may be so small that the line's own scans pass either side of it. The peaks then lead to it.
  const all = raysOf(model);
  const tops = peaksOfRays(all, ownFrameOf(all.parts), deepest);
  const rays = raysOf(model, symmetryAbout(model, line));
  return { rays, cut: cutAlong(rays.exact, rays.scan, line, CLOSE_SCANS, tops) };
}

/** The waves along a box. Its seed is the same in every direction, so those that break a symmetry of G are left out. */
export function stabilityAlong(model: BoxModel, along: Triple): Dispersion & Certainty {
  const line = unit3(along);
  const seeded = seededCut(model, line);
  const curve = curveOf(model, dot3(leptonFluxOf(partsOf(model)), line), seeded?.cut);
  if (!seeded) return { ...curve, uncertaintyPerS: 0, angles: 0 };
  const { kPerCm, growthRatePerS } = curve.fastest;
  const omega = growthRatePerS ? seeded.cut.waveAt(kPerCm) : undefined;
  const top = omega && { k: scale3(kPerCm, line), omega, shortfall: 0 };
  return { ...curve, ...certaintyOf(model, seeded.rays, false, top) };
}

/** The growth of those waves at any wavenumber. */
export function sphereGrowthAlong(model: BoxModel, along: Triple): GrowthAt {
  return seededCut(model, unit3(along))?.cut.growthAt ?? (() => 0);
}

/** The growth over c at any grid of wavevectors, row by row. */
export function rayGrowthOn(model: BoxModel): (grid: Triple[][]) => Float64Array {
  const { deepest } = sidesOf(model);
  if (!deepest) return (grid) => new Float64Array(grid.flat().length);
  const rays = raysOf(model);
  const tops = peaksOfRays(rays, ownFrameOf(rays.parts), deepest);
  return (grid) => growthOnGrid(rays.rough, rays.scan, grid, tops);
}
