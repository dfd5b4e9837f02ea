// The reference's linear theory with the vacuum term or collisions, or in a uniform box: over all wavevectors, along
// one line, at k = 0, or on a plane.

import { LIGHT_SPEED_CM_S } from "../../../../../physics/constants.ts";
import {
  ALONG_Z,
  add3,
  dot3,
  frameAlong,
  length3,
  scale3,
  type Triple,
  unit3,
} from "../../../../../physics/space.ts";
import type { BoxModel } from "../../../physics/model.ts";
import { isOnSphere } from "../../../physics/sphere.ts";
import { ownFrameOf } from "../../../physics/sphere-lepton.ts";
import { sidesOf } from "../../../physics/sphere-sides.ts";
import { isIsotropic, type Symmetry, symmetryAbout } from "../../../physics/symmetry.ts";
import { turnsAlike } from "../../../physics/terms/index.ts";
import type { Certainty } from "../certainty.ts";
import { type Dispersion, FLAT, fastestOf, type GrowthAt, scanDispersion, type Wave } from "../dispersion.ts";
import type { Top } from "../rays/climb.ts";
import { spreadOver } from "../rays/cuts.ts";
import { Census } from "./census.ts";
import { forSearch, type Searched, uncertaintyOf } from "./certainty.ts";
import { DampedCensus } from "./damped.ts";
import { familiesOf, onSphere } from "./families.ts";
import { type Line, type LineTop, qOn, topAbove, topAt, topsOn, WORTH } from "./line.ts";
import { checkByPopulations } from "./matrix.ts";
import { linesToSearch, peaksAbove, through, topsAlong } from "./peaks.ts";

/** Whether a model needs this theory. Otherwise G alone gives its waves, over all k. */
export const isUnlike = (model: BoxModel): boolean =>
  !turnsAlike(model) || Boolean(model.problem.box?.uniform);

const ORIGIN: Triple = [0, 0, 0];
/** Curves and maps show growth down to this share of the fastest. */
const SHOWN = 0.01;
/** A top that is this near to the growth at k = 0 is put there. */
const TIE = 3e-6;

/** On the axis, and along a box, only the waves that keep the state's symmetry are counted. */
function searchOf(model: BoxModel, along?: Triple): Searched {
  const state = onSphere(model);
  const families = familiesOf(state);
  const symmetry: Symmetry | undefined = isOnSphere(model.problem)
    ? along && symmetryAbout(model, along)
    : { kind: "axis", frame: frameAlong(ALONG_Z) };
  return {
    model,
    state,
    families,
    census: new Census(forSearch(families), symmetry),
  };
}

/** The line of k = t along, less its middle. */
function lineOf({ centre, scales }: Census, along: Triple): Line & { middle: number } {
  const middle = dot3(centre, along);
  const origin = add3(scale3(middle, along), centre, -1);
  return { origin: length3(origin) > 1e-13 * scales.potential ? origin : ORIGIN, along, middle };
}

const fastestIn = (tops: Pick<Top, "omega">[]): number => tops[0]?.omega.im ?? 0;

/** The wave with k = 0, as a list of one or none. */
function uniformWave(census: Census): Top[] {
  const omega = census.families.length ? census.fastestOfAll(scale3(-1, census.centre)) : undefined;
  return omega ? [{ k: ORIGIN, omega, shortfall: 0, flatPerCm: [ORIGIN, ORIGIN, ORIGIN] }] : [];
}

/** A plateau about k = 0 has no place of its own, and a wavelength taken from it would be noise. */
function withPlateau(census: Census, tops: Top[]): Top[] {
  const [top] = tops;
  const omega = top && census.fastestAt(scale3(-1, census.centre), top.omega.im / 2);
  if (!omega || omega.im < (1 - TIE) * top.omega.im) return tops;
  return [
    { ...top, k: ORIGIN, omega, shortfall: top.shortfall + Math.abs(top.omega.im - omega.im) },
    ...tops.slice(1),
  ];
}

/** The growth along a line through k = 0. It is drawn closely about some tops, whose bands may be thin. */
function curveOf(census: Census, along: Triple, tops: LineTop[], fastest: number): Dispersion {
  const [line, { slightest, reach }] = [lineOf(census, along), census.scales];
  if (!fastest)
    return scanDispersion(() => 0, { centre: line.middle, scale: reach || 1, reach: reach || 1, points: 3 });
  const scale = Math.max(slightest, fastest);
  const also = tops.flatMap(({ t, flat }) =>
    [0, 1, 4, 10, 20, 35, 60, 100, 200, 400].flatMap((widths) =>
      [-1, 1].map((side) => line.middle + t + side * widths * flat),
    ),
  );
  return scanDispersion((k) => census.fastestAt(qOn(line, k - line.middle), SHOWN * fastest)?.im ?? 0, {
    centre: line.middle,
    scale,
    reach,
    points: 41 + 10 * Math.ceil(Math.asinh(reach / scale)),
    also: [0, ...also.filter((k) => Math.abs(k - line.middle) < reach)],
  });
}

interface Found {
  tops: Top[];
  line: Triple;
  curve: Dispersion;
}

const fastestFirst = <Own extends LineTop>(tops: Own[]): Own[] =>
  tops.sort((a, b) => b.omega.im - a.omega.im);

/** The tops that a search finds. If they are slow it is made among the damped waves too, and `regrown` tries its tops. */
function topsBy<Own extends LineTop>(
  census: Census,
  search: (among: Census, level: number) => Own[],
  regrown: (top: Own) => Own[],
): Own[] {
  const tops = census.descending((level) => search(census, level), fastestIn);
  const damped = new DampedCensus(census.families, census.symmetry);
  if (!damped.matters(fastestIn(tops))) return tops;
  const faster = search(damped, WORTH * damped.lift).filter(
    ({ omega }) => omega.im - damped.lift > 1.01 * fastestIn(tops),
  );
  return fastestFirst([...tops, ...faster.flatMap(regrown)]);
}

function foundAlong(census: Census, along: Triple): Found {
  const line = lineOf(census, along);
  const tops = topsBy(
    census,
    (among, level) => topsOn(among, line, level),
    ({ t }) => topAt(census, line, t),
  );
  const curve = curveOf(census, along, tops, fastestIn(tops));
  // The curve has more points than the search had.
  const { growthRatePerS, kPerCm } = curve.fastest;
  if (growthRatePerS > (1 + FLAT) * LIGHT_SPEED_CM_S * fastestIn(tops))
    tops.push(...topAt(census, line, kPerCm - line.middle));
  const placed = fastestFirst(tops).map((top) => ({ ...top, k: scale3(line.middle + top.t, along) }));
  return { tops: withPlateau(census, placed), line: along, curve };
}

/** The line of a theory on the sphere is that of its fastest wave, or else of the lepton flux. */
const lineThrough = ({ centre, scales }: Census, top?: Top): Triple =>
  unit3([top?.k, centre].find((own) => own && length3(own) > 1e-9 * scales.potential) ?? ALONG_Z);

function foundOnSphere({ state, families, census }: Searched): Found {
  const frame = ownFrameOf(families.flatMap(({ parts }) => parts));
  const { deepest } = sidesOf(state);
  const lines = isIsotropic(state) ? [ALONG_Z] : linesToSearch(census, frame, deepest ? [deepest] : []);
  const peaks = topsBy(
    census,
    (among, level) => peaksAbove(among, frame, topsAlong(among, lines, level)),
    ({ along, t }) =>
      peaksAbove(
        census,
        frame,
        topAt(census, through(along), t).map((top) => ({ ...top, along })),
      ),
  );
  const tops = withPlateau(census, peaks);
  const line = lineThrough(census, tops[0]);
  const cut = lineOf(census, line);
  const onCut = tops
    .slice(0, 1)
    .map(({ k, omega }) => topAbove(census, cut, { t: dot3(k, line) - cut.middle, omega }));
  const curve = curveOf(census, line, onCut, fastestIn(tops));
  return { tops, line, curve };
}

/** A uniform box has one wave, and so has a state in which nothing couples. */
function foundAtZero(census: Census): Found {
  const tops = uniformWave(census);
  const fastest = fastestOf({ k: 0, rate: fastestIn(tops) });
  const curve = {
    kPerCm: Float64Array.of(0),
    growthRatePerS: Float64Array.of(fastest.growthRatePerS),
    fastest,
  };
  return { tops, line: lineThrough(census), curve };
}

/** `along` is the direction of a box on the sphere. Without it, a theory on the sphere is over all wavevectors. */
export function unlikeStability(model: BoxModel, checks: boolean, along?: Triple): Dispersion & Certainty {
  const searched = searchOf(model, along);
  const { census, state, families } = searched;
  const { symmetry } = census;
  const { tops, line, curve } =
    model.problem.box?.uniform || !families.length
      ? foundAtZero(census)
      : symmetry
        ? foundAlong(census, symmetry.frame[2])
        : foundOnSphere(searched);
  const top = tops.at(0);
  const k = top ? (symmetry ? dot3(top.k, line) : length3(top.k)) : 0;
  const fastest = fastestOf({ k, rate: fastestIn(tops) });
  const overlooked = Math.max(0, curve.fastest.growthRatePerS - fastest.growthRatePerS);
  const peaks = tops.map((own) => ({
    growthRatePerS: LIGHT_SPEED_CM_S * own.omega.im,
    wavevectorPerCm: own.k,
    flatPerCm: own.flatPerCm,
  }));
  return {
    ...curve,
    fastest,
    uncertaintyPerS: families.length ? uncertaintyOf(searched, top) + overlooked : 0,
    angles: 0,
    ...(checks && top && { matrix: checkByPopulations(state, top, Boolean(symmetry)) }),
    ...(!symmetry && { sphere: { line, peaks } }),
  };
}

/** The growth of the waves that a run holds. At k = 0, an isotropic state stays so under a seed that is isotropic too. */
export function unlikeGrowth(model: BoxModel, along: Triple): GrowthAt {
  const { census, state } = searchOf(model, along);
  const { symmetry } = census;
  if (!census.families.length) return () => 0;
  const line = lineOf(census, symmetry?.frame[2] ?? along);
  const atZero = isIsotropic(state) ? new Census(census.families, symmetry, true) : census;
  return (k) => (k ? census : atZero).fastestOfAll(qOn(line, k - line.middle))?.im ?? 0;
}

/** The growth over c at any grid of wavevectors, row by row. The waves spread from a few counts, and from known peaks. */
export function unlikeGrowthOn(model: BoxModel, peaks: Wave[]): (grid: Triple[][]) => Float64Array {
  const [{ census }, fastest] = [searchOf(model), (peaks[0]?.growthRatePerS ?? 0) / LIGHT_SPEED_CM_S];
  if (!fastest) return (grid) => new Float64Array(grid.flat().length);
  const qAt = (k: Triple): Triple => add3(k, census.centre, -1);
  const countAt = (k: Triple): Top["omega"][] => [census.fastestAt(qAt(k), SHOWN * fastest) ?? []].flat();
  const known = peaks.flatMap(({ wavevectorPerCm: k }) => countAt(k).map((omega) => ({ k, omega })));
  return (grid) => spreadOver(grid, (k, guess) => census.modeNear(qAt(k), guess), countAt, known);
}
