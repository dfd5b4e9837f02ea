import type { SolverResults } from "../../../../compare/results.ts";
import type { Planning } from "../../../../run/requests.ts";
import type { ClosureUse } from "../../../../suite/case.ts";
import type { BoxCase } from "../../case.ts";
import { buildBoxModel } from "../../physics/model.ts";
import { isOnSphere } from "../../physics/sphere.ts";
import { symmetryAbout } from "../../physics/symmetry.ts";
import type { BoxWork } from "../../solving/work.ts";
import { askMaps } from "../maps.ts";
import { assignBands, type BoxObservables } from "../metrics/observables.ts";
import { acceptedClosures, withRefused } from "../refusals.ts";
import type { BoxRequest, BoxRequests, BoxResults, BoxSolved } from "../results.ts";
import { describeFastest, judgeShortWaves } from "../wave-wording.ts";
import { axesAt } from "./axes.ts";
import { climbReference, firstLadder } from "./climb.ts";
import { directed } from "./direction.ts";
import { startingCells } from "./resolution.ts";
import { askMultiAngle, momentWorks, multiAngleWork } from "./solves.ts";
import { findTheories } from "./theories.ts";

/** An evolution with its solver's linear theory. A closure that breaks down still has that to show. */
function joined(evolved: BoxSolved, linear: BoxSolved): BoxSolved {
  const own = evolved.observables ?? linear.observables;
  const { theory, alongBox, bands, maps } = linear.observables ?? {};
  return {
    ...evolved,
    observables: own && { ...own, theory, bands, ...(alongBox && { alongBox, maps }) },
    failure: evolved.failure ?? linear.failure,
    cached: evolved.cached && linear.cached,
  };
}

/** A closure whose waves the grid hides is evolved once, since no check could make that count. */
function askClosure(
  requests: BoxRequests,
  closure: ClosureUse,
  linear: BoxSolved,
  reference: BoxSolved,
  cells: number,
): BoxRequest[] {
  const own = linear.observables;
  if (!own || [own.theory, own.alongBox].some((theory) => theory?.fastest.wavelengthCm === 0)) return [];
  const checked =
    requests.item.reference.certify && !judgeShortWaves(own, reference.observables, cells)?.hidden;
  const asked = momentWorks(requests.item, closure, cells, checked).map(([label, work]) =>
    requests.ask(requests.ofOthers, `${closure.name}, ${label}`, closure.name, work),
  );
  requests.markChecks(asked);
  return asked;
}

/** A single solve on a given grid of the axis need not wait. */
const needsNoTheory = ({ problem, reference }: BoxCase): boolean =>
  !reference.certify && reference.cells !== "auto" && !isOnSphere(problem);

/** Linear theory comes first: it takes a second or two, sets the grid, and may condemn a closure. */
export function* planEvolution(given: BoxRequests): Planning<BoxResults> {
  const [{ reference: settings }, closures] = [given.item, acceptedClosures(given.item)];
  if (needsNoTheory(given.item)) askMultiAngle(given, firstLadder(given.item, Number(settings.cells))[0]);
  const { problem, theories } = yield* findTheories(given, closures);
  const [item, model] = [{ ...given.item, problem }, buildBoxModel(problem)];
  // These are the same requests, about the problem as it is solved.
  const requests: BoxRequests = Object.assign(Object.create(given), { item });
  const found = theories.flatMap(({ label, observables }) =>
    observables?.theory ? [`${label} ${describeFastest(observables.theory)}`] : [],
  );
  if (found.length) requests.news.push(`${item.id}: by linear theory, ${found.join("; ")}.`);

  assignBands(theories);
  const maps = askMaps(requests, closures, theories);
  const [ofReference, ...ofClosures] = theories;
  const { theory, alongBox = theory } = ofReference.observables ?? {};
  const { kPerCm = 0, growthRatePerS = 0 } = alongBox?.fastest ?? {};
  const first =
    settings.cells === "auto" ? Math.min(startingCells(model, kPerCm), settings.max_cells) : settings.cells;
  const reference = yield* climbReference(requests, first, growthRatePerS);
  const asked = closures.map((closure, i) =>
    askClosure(requests, closure, ofClosures[i], ofReference, reference.cells),
  );
  yield asked.flat();
  yield* maps;

  const others = asked.map((own, i): [string, SolverResults<BoxObservables>] => {
    const [main, check, finer] = own.map((request) => requests.solved(request));
    if (!main) return [closures[i].name, { main: ofClosures[i] }];
    return [closures[i].name, { main: joined(main, ofClosures[i]), ...(!main.failure && { check, finer }) }];
  });
  const withTheory = (solve: BoxSolved): BoxSolved => (solve.failure ? solve : joined(solve, ofReference));
  const { direction } = problem.box;
  return {
    ...reference,
    ...(direction && { direction, symmetry: symmetryAbout(model, direction).kind }),
    rungs: reference.rungs.map(withTheory),
    others: withRefused(item, others),
  };
}

/** A first ladder for a forecast, on the cells that a wave of the usual length would need, along the lepton flux. */
export function foreseeEvolution(given: BoxCase): BoxWork[] {
  const item = { ...given, problem: directed(given.problem, () => undefined) };
  const [{ reference }, closures] = [item, acceptedClosures(item)];
  const model = buildBoxModel(item.problem);
  const cells =
    reference.cells === "auto" ? startingCells(model, model.leptonPotentialPerCm) : reference.cells;
  const rungs = firstLadder(item, cells);
  return [
    ...(needsNoTheory(item) ? [] : rungs.map((rung) => multiAngleWork(item, rung))),
    ...(reference.certify ? axesAt(rungs[1]).map((axis) => multiAngleWork(item, rungs[1], axis)) : []),
    ...closures.flatMap((closure) =>
      momentWorks(item, closure, cells, reference.certify).map(([, work]) => work),
    ),
  ];
}
