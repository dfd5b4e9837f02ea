// The maps of growth over planes of k, for a case on the sphere that a report will draw. No verdict rests on them.

import { largest } from "../../../numerics/series.ts";
import { add3, dot3, frameAlong, length3, scale3, type Triple, unit3 } from "../../../physics/space.ts";
import type { Planning } from "../../../run/requests.ts";
import { type ClosureUse, REFERENCE } from "../../../suite/case.ts";
import { groupsOf } from "../physics/groups.ts";
import { type BoxModel, wavenumberScale } from "../physics/model.ts";
import { linearProblem } from "../physics/question.ts";
import { fluxOf } from "../physics/sphere.ts";
import { LONG_WAVES } from "../solving/stability/bands.ts";
import { type Chart, type Plane, partsIn } from "../solving/stability/chart.ts";
import type { Dispersion, SphereWaves } from "../solving/stability/dispersion.ts";
import { FEW_GROUPS } from "../solving/stability/resonances.ts";
import { schemeOf } from "../solving/work.ts";
import type { BoxRequest, BoxRequests, BoxSolved } from "./results.ts";

/** Odd, so that a row lies on the line of the fastest wave. */
const NEAR_CELLS = 41;
const FAR_CELLS = { sizes: 34, angles: 72 };
/** The range of |k| far out, over the reference's. */
const FAR_RANGE = [0.5, 1000];
/** Growth under this share of the peak does not widen the near chart. */
const FAINT = 0.02;

/** The plane through a line and the first of some vectors that is off it. Its largest part across is positive. */
function planeThrough(along: Triple, vectors: Triple[]): Plane {
  const off = vectors
    .map((own) => add3(unit3(own), along, -dot3(unit3(own), along)))
    .find((part, i) => length3(vectors[i]) > 0 && length3(part) > 1e-3);
  const across = unit3(off ?? frameAlong(along)[0]);
  const most = across.reduce((a, b) => (Math.abs(b) > Math.abs(a) + 1e-6 ? b : a));
  return { along, across: scale3(Math.sign(most), across) };
}

/** It holds the larger flux across the line, of nue and nuebar. That is G's mirror plane if the line lies in one. */
function planeOfState({ problem: { species } }: BoxModel, along: Triple): Plane {
  const fluxes = [species.nue, species.nuebar].map(fluxOf);
  const across = (flux: Triple): number => length3(add3(flux, along, -dot3(flux, along)));
  return planeThrough(
    along,
    fluxes.sort((a, b) => across(b) - across(a)),
  );
}

/** A square about k = 0 and the reference's growing waves. It depends on no closure, so that all runs share it. */
function nearChart(plane: Plane, { kPerCm, growthRatePerS: rates }: Dispersion, scale: number): Chart {
  const floor = FAINT * largest(rates);
  const growing = kPerCm.filter((_, i) => rates[i] > floor);
  const margin = growing.length ? scale : LONG_WAVES * scale;
  const [first, last] = [Math.min(0, ...growing) - margin, Math.max(0, ...growing) + margin];
  const half = (last - first) / 2;
  return {
    ...plane,
    isPolar: false,
    x: { first, last, count: NEAR_CELLS },
    y: { first: -half, last: half, count: NEAR_CELLS },
  };
}

/** The angle starts at -135 degrees, so that no ridge along the line or across it falls on an edge. */
function farChart(plane: Plane, scale: number): Chart {
  const [{ sizes, angles }, [first, last]] = [FAR_CELLS, FAR_RANGE.map((times) => Math.log(times * scale))];
  return {
    ...plane,
    isPolar: true,
    x: { first, last, count: sizes },
    y: { first: -0.75 * Math.PI, last: (1.25 - 2 / angles) * Math.PI, count: angles },
  };
}

/** The state's plane, or if a closure's fastest short wave is not in that, the plane through the same line that it is in. */
function planeOfClosure(usual: Plane, { peaks }: SphereWaves, cut: number): Plane {
  const k = peaks.map((peak) => peak.wavevectorPerCm).find((own) => length3(own) > cut);
  return !k || partsIn(usual, k).isInside ? usual : planeThrough(usual.along, [k]);
}

/**
 * Asks for the maps of some linear theories: the reference's, and then each closure's. The planning that it returns
 * waits for them and adds them to the observables, so other solves can be asked for in between.
 */
export function askMaps(
  requests: BoxRequests,
  closures: ClosureUse[],
  theories: BoxSolved[],
): Planning<void> {
  const { item, isDrawn } = requests;
  const reference = theories[0].observables;
  const truth = reference?.theory;
  const grows = theories.some(({ observables }) => observables?.theory?.fastest.growthRatePerS);
  if (!isDrawn || !truth?.sphere || !grows || item.problem.box.uniform) return received(requests, []);
  const { model } = reference as NonNullable<typeof reference>;
  const scale = wavenumberScale(model, truth.fastest.kPerCm) || model.totalPotentialPerCm;
  const plane = planeOfState(model, truth.sphere.line);
  const near = nearChart(plane, truth, scale);
  const asked = theories.flatMap((solved, i): Asked[] => {
    const sphere = solved.observables?.theory?.sphere;
    // A closure's matrix is dense, so its maps of many groups would take minutes.
    if (!sphere || (i && groupsOf(item.problem).length > FEW_GROUPS)) return [];
    const far = farChart(i ? planeOfClosure(plane, sphere, LONG_WAVES * scale) : plane, scale);
    const shared = {
      problem: linearProblem(item.problem),
      charts: { near, far },
      peaks: sphere.peaks,
    };
    const [among, name] = i ? [requests.ofOthers, closures[i - 1].name] : [requests.ofReference, REFERENCE];
    const request = requests.ask(
      among,
      `${name}, maps of growth`,
      name,
      i
        ? { solver: "moment maps", ...shared, ...schemeOf(item, closures[i - 1]) }
        : { solver: "multi-angle maps", ...shared },
    );
    return [[solved, request]];
  });
  return received(requests, asked);
}

type Asked = [theory: BoxSolved, maps: BoxRequest];

function* received(requests: BoxRequests, asked: Asked[]): Planning<void> {
  const answers = yield* requests.await(asked.map(([, request]) => request));
  for (const [i, [{ observables }]] of asked.entries())
    if (observables) observables.maps = answers[i].observables?.maps;
}
