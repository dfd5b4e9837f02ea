// Which solves the box's reference needs. docs/method/box.md gives the reasons.

import { GRADUAL, isChaotic, isEnoughRungs, judgeRungs, overall } from "../../../../compare/convergence.ts";
import type { Planning } from "../../../../run/requests.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import { buildBoxModel } from "../../physics/model.ts";
import type { GrowthCheck } from "../../solving/stability/findings.ts";
import { meetsTheory } from "../../solving/stability/findings.ts";
import { DISTANCES, SCATTER } from "../distances.ts";
import type { BoxObservables } from "../metrics/observables.ts";
import { lateGap } from "../metrics/observables.ts";
import type { BoxReferenceResults, BoxRequest, BoxRequests } from "../results.ts";
import { withAskedTable } from "./asked-table.ts";
import { ANGLE_RUNGS, finerCells, firstRungs } from "./resolution.ts";
import { askMultiAngle, multiAngleWork } from "./solves.ts";

/** A seed this small leaves the fastest wave time to outgrow the others while all is still linear. */
export const SMALL_SEED: { amplitude: number; eFolds: number } = { amplitude: 1e-7, eFolds: 17 };
/** That solve lasts no more than this many times the case. */
const LONGEST_SMALL_SEED = 5;

/** The observables of some solves, or nothing if one failed. */
function* observed(requests: BoxRequests, wanted: BoxRequest[]): Planning<BoxObservables[] | undefined> {
  const found = (yield* requests.await(wanted)).map(({ observables }) => observables);
  return found.includes(undefined) ? undefined : (found as BoxObservables[]);
}

/** The top rung's own growth if that is sharp and as theory says, and otherwise that of a far smaller seed. */
function* measureGrowth(
  requests: BoxRequests,
  top: BoxObservables,
  cells: number,
  angles: number,
  ratePerS: number,
): Planning<GrowthCheck | undefined> {
  const { item } = requests;
  const { growth } = top;
  const sharp =
    growth?.verdict === "agrees" && growth.allowancePerS <= 2 * item.reference.accuracy * growth.theoryPerS;
  if (sharp || !(ratePerS > 0)) return growth;
  const { seed, times } = item.problem;
  const end_ns = Math.min((1e9 * SMALL_SEED.eFolds) / ratePerS, LONGEST_SMALL_SEED * times.end_ns);
  const problem = {
    ...item.problem,
    seed: { ...seed, amplitude: SMALL_SEED.amplitude },
    // To two digits, so that rounding in the rate does not make another job of it.
    times: { end_ns: Number(end_ns.toPrecision(2)), samples: 2 },
  };
  const work = { ...multiAngleWork(item, cells, angles), problem };
  const [solved] = yield* requests.await([
    requests.ask(requests.ofReference, `${REFERENCE}, ${angles} angles, small seed`, "a small seed", work),
  ]);
  const small = solved.observables?.growth;
  return small && small.verdict !== "undecided" ? small : growth;
}

/** Verdicts rest on the onset and the late mean, so rungs need not agree at every point, if they keep its error bar within the accuracy. */
function* hasEnoughAngles(
  requests: BoxRequests,
  rungs: BoxObservables[],
  looser: () => BoxRequest,
): Planning<boolean> {
  const { accuracy } = requests.item.reference;
  if (!isEnoughRungs(DISTANCES, GRADUAL, rungs, accuracy)) return false;
  if (overall(judgeRungs(DISTANCES, GRADUAL, rungs, accuracy)) === "converged") return true;
  if ([0, 1].every((i) => lateGap(rungs[i], rungs[i + 1]) <= accuracy)) return true;
  const [other] = (yield* observed(requests, [looser()])) ?? [];
  return !other || isChaotic(DISTANCES, rungs[1], other, accuracy);
}

/** Adds to `counts` until the last three converge and any linear phase matches theory, or the budget is spent. */
function* climbAngles(
  requests: BoxRequests,
  cells: number,
  counts: number[],
  ratePerS: number,
): Planning<GrowthCheck | undefined> {
  const { angles, max_angles, accuracy } = requests.item.reference;
  for (;;) {
    const ladder = counts.slice(-3);
    const rungs = yield* observed(
      requests,
      ladder.map((count) => askMultiAngle(requests, cells, count)),
    );
    if (!rungs) return undefined;
    const next = angles === "auto" && ANGLE_RUNGS.find((count) => count > ladder[2] && count <= max_angles);
    if (!next || (yield* hasEnoughAngles(requests, rungs, () => askLooser(requests, cells, ladder[1])))) {
      askChecks(requests, cells, ladder[1]);
      const growth = yield* measureGrowth(requests, rungs[2], cells, ladder[2], ratePerS);
      if (!next || meetsTheory(growth, accuracy) !== false) return growth;
    }
    counts.push(next);
  }
}

/** Where the tolerance set none of a rung's steps, a looser one would repeat that solve bit for bit. */
function askLooser(requests: BoxRequests, cells: number, angles: number): BoxRequest {
  const own = askMultiAngle(requests, cells, angles);
  return requests.isDone(own) && requests.solved(own).observables?.evolution?.stepsWereFree
    ? { job: own.job, label: `${own.label}, looser steps` }
    : askMultiAngle(requests, cells, angles, "steps");
}

function askChecks(requests: BoxRequests, cells: number, angles: number): BoxRequest[] {
  return [askLooser(requests, cells, angles), askMultiAngle(requests, cells, angles, "cells")];
}

/** Whether `cells: auto` may stop. In a chaotic case no grid would hold more than the onset and, roughly, the means. */
function hasEnoughCells([own, looser, finer]: BoxObservables[], accuracy: number): boolean {
  const { onset, average } = DISTANCES.distance(own, finer);
  return (
    onset <= accuracy / 2 &&
    average <= accuracy * (isChaotic(DISTANCES, own, looser, accuracy) ? SCATTER : 1 / 2)
  );
}

/** `ratePerS` is the fastest growth that linear theory finds. */
export function* climbReference(
  requests: BoxRequests,
  firstCells: number,
  ratePerS: number,
): Planning<BoxReferenceResults> {
  const { problem, reference } = requests.item;
  let counts = firstRungs(buildBoxModel(problem), reference);
  for (let cells = firstCells; ; cells = finerCells(cells), counts = counts.slice(-3)) {
    const growth = reference.certify ? yield* climbAngles(requests, cells, counts, ratePerS) : undefined;
    const checks = reference.certify ? askChecks(requests, cells, counts[counts.length - 2]) : [];
    const solved = yield* requests.await([
      ...counts.map((count) => askMultiAngle(requests, cells, count)),
      ...checks,
    ]);
    const [rungs, [looserSteps, finerGrid]] = [solved.slice(0, counts.length), solved.slice(counts.length)];
    const trio = [rungs.at(-2), looserSteps, finerGrid].flatMap((solve) => solve?.observables ?? []);
    const mayRefine =
      reference.cells === "auto" && finerCells(cells) <= reference.max_cells && trio.length === 3;
    if (!mayRefine || hasEnoughCells(trio, reference.accuracy))
      return {
        method: REFERENCE,
        angles: counts[counts.length - 1],
        cells,
        growth,
        rungs: yield* withAskedTable(requests, rungs, cells, counts[counts.length - 1]),
        looserSteps,
        finerGrid,
        opinions: [],
      };
  }
}
