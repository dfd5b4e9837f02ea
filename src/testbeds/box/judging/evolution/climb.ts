// Which solves the box's reference needs. docs/method/box.md gives the reasons.

import { GRADUAL, isChaotic, isEnoughRungs, judgeRungs, overall } from "../../../../compare/convergence.ts";
import type { Planning } from "../../../../run/requests.ts";
import { REFERENCE } from "../../../../suite/case.ts";
import type { BoxCase } from "../../case.ts";
import { buildBoxModel } from "../../physics/model.ts";
import { whyUnsteady } from "../../physics/steady.ts";
import { turnsAlike } from "../../physics/terms/index.ts";
import type { GrowthCheck } from "../../solving/stability/findings.ts";
import { meetsTheory } from "../../solving/stability/findings.ts";
import { DISTANCES } from "../distances.ts";
import type { BoxObservables } from "../metrics/observables.ts";
import { lateGap } from "../metrics/observables.ts";
import type { BoxReferenceResults, BoxRequest, BoxRequests, BoxSolved } from "../results.ts";
import { AZIMUTHS, axesAt, CELLS, type Resolution, STEPS, withMoreAzimuths } from "./axes.ts";
import { askedSampling } from "./moments-table.ts";
import { angleRungs, firstRungs, isAffordable } from "./resolution.ts";
import { askMultiAngle, multiAngleWork } from "./solves.ts";

/** A seed this small leaves the fastest wave time to outgrow the others while all is still linear. */
export const SMALL_SEED: { amplitude: number; eFolds: number } = { amplitude: 1e-7, eFolds: 17 };
/** That solve lasts no more than this many times the case. */
const LONGEST_SMALL_SEED = 5;

/** The growth of the top rung, if it is measured precisely and agrees with theory. Otherwise it is measured again from a far smaller seed. */
function* measureGrowth(
  requests: BoxRequests,
  top: BoxObservables,
  rung: Resolution,
  ratePerS: number,
): Planning<GrowthCheck | undefined> {
  const { item } = requests;
  const { growth } = top;
  // The theory of a start that moves says nothing of the run.
  if (whyUnsteady(top.model, ratePerS)) return undefined;
  const sharp =
    growth?.verdict === "agrees" && growth.allowancePerS <= 2 * item.reference.accuracy * growth.theoryPerS;
  if (sharp || !(ratePerS > 0)) return growth;
  const { seed, times, mixing } = item.problem;
  const end_ns = Math.min((1e9 * SMALL_SEED.eFolds) / ratePerS, LONGEST_SMALL_SEED * times.end_ns);
  const problem = {
    ...item.problem,
    seed: { ...seed, amplitude: SMALL_SEED.amplitude },
    // The mixing angle is a seed too. It is taken out, and what linear theory knows of the vacuum term is kept.
    ...(mixing && {
      mixing: { delta_m2_eV2: mixing.delta_m2_eV2 * Math.cos(2 * mixing.theta_rad), theta_rad: 0 },
    }),
    // Two digits are kept, so that a change in the rate's last bits does not send this solve past the cache.
    times: { end_ns: Number(end_ns.toPrecision(2)), samples: 2 },
  };
  const work = { ...multiAngleWork(item, rung), problem };
  const [solved] = yield* requests.await([
    requests.ask(
      requests.ofReference,
      `${REFERENCE}, ${rung.angles} angles, small seed`,
      "a small seed",
      work,
    ),
  ]);
  const small = solved.observables?.growth;
  return small && small.verdict !== "undecided" ? small : growth;
}

/**
 * Whether the ladder may stop. Verdicts rest on the onset and the late mean. So the rungs need not agree at every
 * point, if they keep the mean's error bar within the accuracy or if the case is chaotic.
 */
function* hasEnoughAngles(
  requests: BoxRequests,
  rungs: BoxObservables[],
  looser: () => BoxRequest,
): Planning<boolean> {
  const { accuracy } = requests.item.reference;
  if (!isEnoughRungs(DISTANCES, GRADUAL, rungs, accuracy)) return false;
  if (overall(judgeRungs(DISTANCES, GRADUAL, rungs, accuracy)) === "converged") return true;
  if ([0, 1].every((i) => lateGap(rungs[i], rungs[i + 1]) <= accuracy)) return true;
  const [other] = (yield* requests.observed([looser()])) ?? [];
  return !other || isChaotic(DISTANCES, rungs[1], other, accuracy);
}

function askChecks(requests: BoxRequests, middle: Resolution): BoxRequest[] {
  return axesAt(middle).map((axis) => askMultiAngle(requests, middle, axis));
}

/** Adds to `rungs` until the last three converge and any linear phase matches theory, or the budget is spent. */
function* climbAngles(
  requests: BoxRequests,
  rungs: Resolution[],
  ratePerS: number,
): Planning<GrowthCheck | undefined> {
  const { reference, problem } = requests.item;
  const { angles, accuracy } = reference;
  for (;;) {
    const [, middle, top] = rungs.slice(-3);
    const solved = yield* requests.observed(rungs.slice(-3).map((rung) => askMultiAngle(requests, rung)));
    if (!solved) return undefined;
    const next =
      angles === "auto" &&
      angleRungs(reference).find(
        (count) => count > top.angles && isAffordable(problem, { ...top, angles: count }),
      );
    if (!next || (yield* hasEnoughAngles(requests, solved, () => askMultiAngle(requests, middle, STEPS)))) {
      // The checks are asked for now, so that they run beside any solve from a small seed.
      askChecks(requests, middle);
      const growth = yield* measureGrowth(requests, solved[2], top, ratePerS);
      if (meetsTheory(growth, accuracy) !== false) return growth;
      // A wrong rate may be the fault of the rings or of their azimuths, so both are raised.
      const wider = withMoreAzimuths({ ...top, angles: next || top.angles }, reference);
      if (wider && isAffordable(problem, wider)) {
        rungs.splice(0, rungs.length, ...refined(next ? [...rungs, wider] : rungs, wider));
        continue;
      }
      if (!next) return growth;
    }
    rungs.push({ ...top, angles: next });
  }
}

/** The middle rung, refined along the first axis whose check asks for that. */
function refinement(
  { reference, problem }: BoxCase,
  ladder: Resolution[],
  [own, ...checks]: BoxSolved[],
  axes = axesAt(ladder[0]),
): Resolution | undefined {
  const [top, middle] = ladder.toReversed();
  const looser = checks[axes.indexOf(STEPS)].observables;
  return axes
    .map((axis, i) => {
      const varied = checks[i].observables;
      return (
        own.observables &&
        looser &&
        varied &&
        axis.refine?.(middle, reference, { own: own.observables, looser, varied })
      );
    })
    .find((finer) => finer && isAffordable(problem, { ...finer, angles: top.angles }));
}

const refined = (ladder: Resolution[], finer: Resolution): Resolution[] =>
  ladder.slice(-3).map(({ angles }) => ({ ...finer, angles }));

/** No count of rings makes up for too few azimuths, so those are settled before the ladder climbs. */
function* withEnoughAzimuths(requests: BoxRequests, ladder: Resolution[]): Planning<Resolution[]> {
  if (requests.item.reference.azimuths !== "auto") return ladder;
  const axes = [STEPS, AZIMUTHS];
  const solved = yield* requests.await(
    [undefined, ...axes].map((axis) => askMultiAngle(requests, ladder[1], axis)),
  );
  const finer = refinement(requests.item, ladder, solved, axes);
  return finer ? yield* withEnoughAzimuths(requests, refined(ladder, finer)) : ladder;
}

/**
 * The top rung with the table of moments that the suite asks for. Which solve is the reference is known only when the
 * ladder ends. So that one is done again, to the same bits, and no other rung has to hold a large table.
 */
function* withAskedTable(requests: BoxRequests, top: BoxSolved, resolution: Resolution): Planning<BoxSolved> {
  const { item } = requests;
  if (!item.moments_table || top.failure) return top;
  const rung = multiAngleWork(item, resolution);
  const work = { ...rung, settings: { ...rung.settings, table: askedSampling(item) } };
  const title = `${REFERENCE}, ${top.label}, for the table of moments`;
  return (yield* requests.await([requests.ask(requests.ofReference, title, top.label, work)]))[0];
}

/** The rungs that a case starts from, on some cells. */
export function firstLadder({ problem, reference }: BoxCase, cells: number): Resolution[] {
  const [{ tolerance }, model] = [reference, buildBoxModel(problem)];
  const groups = problem.spectra && !turnsAlike(model) && { groups: problem.groups?.length };
  return firstRungs(model, reference).map((counts) => ({ ...counts, cells, tolerance, ...groups }));
}

/** `ratePerS` is the fastest growth that linear theory finds. */
export function* climbReference(
  requests: BoxRequests,
  firstCells: number,
  ratePerS: number,
): Planning<BoxReferenceResults> {
  const { item } = requests;
  const { certify } = item.reference;
  for (let ladder = yield* withEnoughAzimuths(requests, firstLadder(item, firstCells)); ; ) {
    const growth = certify ? yield* climbAngles(requests, ladder, ratePerS) : undefined;
    const [top, middle] = ladder.toReversed();
    const asked = certify ? askChecks(requests, middle) : [];
    const solved = yield* requests.await([...ladder.map((rung) => askMultiAngle(requests, rung)), ...asked]);
    const [rungs, checks] = [solved.slice(0, ladder.length), solved.slice(ladder.length)];
    const finer = certify && refinement(item, ladder, [rungs[rungs.length - 2], ...checks]);
    if (finer) {
      ladder = refined(ladder, finer);
      continue;
    }
    const [looserSteps, ...variations] = checks;
    const finerGrid = axesAt(top).includes(CELLS) ? variations.shift() : undefined;
    return {
      method: REFERENCE,
      angles: top.angles,
      ...(top.azimuths && { azimuths: top.azimuths }),
      ...(top.groups && { groups: top.groups }),
      cells: top.cells,
      growth,
      rungs: rungs.with(-1, yield* withAskedTable(requests, rungs[rungs.length - 1], top)),
      looserSteps,
      finerGrid,
      variations,
      opinions: [],
    };
  }
}
