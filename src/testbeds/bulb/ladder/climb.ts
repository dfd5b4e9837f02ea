// Which solves a reference needs. docs/method/certification.md gives the reasons.

import { isChaotic, isEnoughRungs, judgePair, judgeRungs, overall } from "../../../compare/convergence.ts";
import { worst } from "../../../compare/metric.ts";
import type { ReferenceResults } from "../../../compare/results.ts";
import type { Planning, Solved, SolveRequest } from "../../../run/requests.ts";
import { MAX_MOMENTS } from "../case.ts";
import type { Observables } from "../metrics/observables.ts";
import { finerGrid } from "../physics/energy-grid.ts";
import type { BulbWork } from "../work.ts";
import type { Method } from "./agreement.ts";
import { approachOf, DISTANCES } from "./agreement.ts";
import { isEnoughEnergies } from "./energies.ts";
import type { BulbRequests } from "./reference-solves.ts";
import { ReferenceSolves } from "./reference-solves.ts";

const FIRST_ANGLES = 100;
const MOMENT_RUNGS = [16, 24, 32, 48, 64, 96, 128, 192, 256];
/** The count of moments of the first cross-check, and of the solves that choose an energy grid. */
const FIRST_OPINION = 24;
const UNCERTIFIED_MOMENTS = 32;

/** The observables of the three finest of some counts of angles or moments, or nothing if a solve failed. */
function topRungs(
  solves: ReferenceSolves,
  method: Method,
  counts: number[],
): Planning<Observables[] | undefined> {
  const requests = counts.slice(-3).map((count) => solves.ask(method, count));
  return solves.requests.observed(requests);
}

/** Whether the three finest rungs agree at every point, and not only on average. */
const agreePointwise = (method: Method, rungs: Observables[], accuracy: number): boolean =>
  overall(judgeRungs(DISTANCES, approachOf(method), rungs, accuracy)) === "converged";

function momentRungs({ requests }: ReferenceSolves): number[] {
  return MOMENT_RUNGS.filter((count) => count <= (requests.item.reference.max_moments ?? MAX_MOMENTS));
}

/** Asks for the solves with looser steps and finer energies. They are made at the middle rung, which is cheaper than the top. */
function askChecks(solves: ReferenceSolves, method: Method, counts: number[]): SolveRequest<BulbWork>[] {
  const middle = counts[counts.length - 2];
  const steps = solves.ask(method, middle, "steps");
  return solves.problem.energies.points > 1 ? [steps, solves.ask(method, middle, "energies")] : [steps];
}

function* gather(
  solves: ReferenceSolves,
  method: Method,
  counts: number[],
  opinions: SolveRequest<BulbWork>[],
): Planning<ReferenceResults<Observables>> {
  const rungs = counts.map((count) => solves.ask(method, count));
  const checks = askChecks(solves, method, counts);
  yield [...rungs, ...checks, ...opinions];
  const solved = (requests: SolveRequest<BulbWork>[]): Solved<Observables>[] =>
    requests.map((request) => solves.requests.solved(request));
  const [looserSteps, finer] = solved(checks);
  const angles = counts[counts.length - 1];
  return { method, angles, rungs: solved(rungs), looserSteps, finerGrid: finer, opinions: solved(opinions) };
}

/** Whether the case is chaotic. The multipole solver is asked, because false instabilities of angle bins amplify noise too. */
function* amplifiesNoise(solves: ReferenceSolves, moments: number): Planning<boolean> {
  const pair = yield* solves.requests.observed([
    solves.ask("multipole", moments),
    solves.ask("multipole", moments, "steps"),
  ]);
  return !pair || isChaotic(DISTANCES, pair[0], pair[1], solves.requests.item.reference.accuracy);
}

/** Adds moments until they confirm the multi-angle result, or converge on a different one. */
function* secondOpinion(
  solves: ReferenceSolves,
  rungs: Observables[],
): Planning<{ opinions: SolveRequest<BulbWork>[]; confirmed: boolean }> {
  const { accuracy } = solves.requests.item.reference;
  const claimed = judgeRungs(DISTANCES, approachOf("multi-angle"), rungs, accuracy);
  const opinions: SolveRequest<BulbWork>[] = [];
  for (const moments of momentRungs(solves).filter((count) => count >= FIRST_OPINION)) {
    opinions.push(solves.ask("multipole", moments));
    const [last, before] = (yield* solves.requests.observed(opinions))?.reverse() ?? [];
    if (!last) break;
    const found = judgePair(DISTANCES, rungs[2], last, accuracy);
    const holds = (["onset", "final"] as const).every(
      (key) => worst(found[key], claimed[key]) === claimed[key],
    );
    if (holds) return { opinions, confirmed: true };
    if (before && overall(judgePair(DISTANCES, last, before, accuracy / 4)) === "converged") break;
  }
  return { opinions, confirmed: false };
}

const binLadder = (angles: number): number[] => [1 / 4, 1 / 2, 1].map((share) => Math.round(share * angles));

function* givenAngles(solves: ReferenceSolves, angles: number): Planning<ReferenceResults<Observables>> {
  const counts = binLadder(angles);
  const first = [solves.ask("multipole", FIRST_OPINION)];
  askChecks(solves, "multi-angle", counts);
  const rungs = yield* topRungs(solves, "multi-angle", counts);
  const opinions = rungs ? (yield* secondOpinion(solves, rungs)).opinions : first;
  return yield* gather(solves, "multi-angle", counts, opinions);
}

/** Doubles the angles until they converge and pass the cross-check. Returns nothing if that would cost too much. */
function* climbAngles(solves: ReferenceSolves): Planning<ReferenceResults<Observables> | undefined> {
  const { accuracy, max_angles: budget } = solves.requests.item.reference;
  const needed = solves.anglesNeeded();
  const first = FIRST_ANGLES * 2 ** Math.max(0, Math.round(Math.log2(needed / FIRST_ANGLES)));
  const counts = binLadder(Math.min(first, budget));
  // The middle rung must be free of false instabilities too.
  if (needed > budget || solves.isTooCostly(Math.ceil(2 * needed) + 1)) return undefined;
  solves.ask("multipole", FIRST_OPINION);
  for (let angles = counts[2]; angles <= budget && !solves.isTooCostly(angles); counts.push(angles)) {
    const rungs = yield* topRungs(solves, "multi-angle", counts);
    if (!rungs) return yield* gather(solves, "multi-angle", counts, [solves.ask("multipole", FIRST_OPINION)]);
    if (isEnoughRungs(DISTANCES, approachOf("multi-angle"), rungs, accuracy)) {
      const { opinions, confirmed } = yield* secondOpinion(solves, rungs);
      const pointwise = agreePointwise("multi-angle", rungs, accuracy);
      if (confirmed && (pointwise || (yield* amplifiesNoise(solves, FIRST_OPINION))))
        return yield* gather(solves, "multi-angle", counts, opinions);
    }
    angles *= 2;
  }
  return undefined;
}

/** A multi-angle solve to cross-check a multipole reference. It must be affordable, and agree on average with half as many bins. */
function* settledBins(solves: ReferenceSolves): Planning<SolveRequest<BulbWork> | undefined> {
  const { accuracy, max_angles: budget } = solves.requests.item.reference;
  const angles =
    FIRST_ANGLES * 2 ** Math.max(1, Math.ceil(Math.log2((4 * solves.anglesNeeded()) / FIRST_ANGLES)));
  if (angles > budget || solves.isTooCostly(angles)) return undefined;
  const bins = [angles, angles / 2].map((count) => solves.ask("multi-angle", count));
  const pair = yield* solves.requests.observed(bins);
  return pair && overall(judgePair(DISTANCES, pair[0], pair[1], accuracy)) !== "unconverged"
    ? bins[0]
    : undefined;
}

/**
 * The multipole solver as the reference. Every rung may damp the same fine structure or instability, which only bins can show.
 * Where bins cost too much, the check is a solve with stronger damping instead.
 */
function* climbMoments(solves: ReferenceSolves): Planning<ReferenceResults<Observables>> {
  const { accuracy, moments = "auto" } = solves.requests.item.reference;
  const all =
    moments === "auto" ? momentRungs(solves) : [1 / 2, 3 / 4, 1].map((share) => Math.round(share * moments));
  const counts = all.slice(0, 3);
  for (const next of all.slice(3)) {
    const rungs = yield* topRungs(solves, "multipole", counts);
    if (!rungs) break;
    const pointwise = agreePointwise("multipole", rungs, accuracy);
    const enough = isEnoughRungs(DISTANCES, approachOf("multipole"), rungs, accuracy);
    if (enough && (pointwise || (yield* amplifiesNoise(solves, counts[counts.length - 2])))) break;
    counts.push(next);
  }
  const bins = yield* settledBins(solves);
  const opinion = bins ?? solves.ask("multipole", counts[counts.length - 1], "layer");
  return { ...(yield* gather(solves, "multipole", counts, [opinion])), isOpinionOwnMethod: !bins };
}

/** The grid of `points: auto`: the first that a finer one does not change by more than the accuracy. */
export function* chooseEnergies(requests: BulbRequests): Planning<ReferenceSolves> {
  const { problem, reference } = requests.item;
  for (let solves = new ReferenceSolves(requests, problem); ; ) {
    const energies = finerGrid(solves.problem.energies);
    if (!(energies.points <= (reference.max_energies ?? 0))) return solves;
    const pair = yield* solves.requests.observed([
      solves.ask("multipole", FIRST_OPINION),
      solves.ask("multipole", FIRST_OPINION, "energies"),
    ]);
    const isEnough = (chaotic: boolean) =>
      !pair || isEnoughEnergies(pair[0], pair[1], reference.accuracy, chaotic);
    if (isEnough(false) || (isEnough(true) && (yield* amplifiesNoise(solves, FIRST_OPINION)))) return solves;
    solves = new ReferenceSolves(requests, { ...problem, energies });
  }
}

export function* planReference(solves: ReferenceSolves): Planning<ReferenceResults<Observables>> {
  const { certify, method, angles, moments } = solves.requests.item.reference;
  if (!certify) {
    const multipole = method === "multipole";
    const kind = multipole ? method : "multi-angle";
    const count = multipole ? Number(moments) || UNCERTIFIED_MOMENTS : Number(angles);
    return {
      method: kind,
      angles: count,
      rungs: yield* solves.requests.await([solves.ask(kind, count)]),
      opinions: [],
    };
  }
  if (method === "multipole") return yield* climbMoments(solves);
  if (angles !== "auto") return yield* givenAngles(solves, angles);
  return (yield* climbAngles(solves)) ?? (yield* climbMoments(solves));
}
