import type { MomentClosure } from "../../../closures/closure.ts";
import { modelsAndClosures } from "../../../closures/forms/index.ts";
import { STEP_CHECK } from "../../../compare/convergence.ts";
import type { SolverResults } from "../../../compare/results.ts";
import { notApplicable } from "../../../compare/results.ts";
import type { Planning, SolveRequest } from "../../../run/requests.ts";
import type { ClosureUse } from "../../../suite/case.ts";
import { ANALYTIC } from "../../../suite/case.ts";
import { analyticApplies } from "../analytic/solve.ts";
import type { BulbCase } from "../case.ts";
import type { Observables } from "../metrics/observables.ts";
import { energyCount, finerGrid } from "../physics/energy-grid.ts";
import { buildModel } from "../physics/model.ts";
import type { Problem } from "../physics/problem.ts";
import { accumulatedPhase, inwardRate, ratesAlong } from "../physics/rates.ts";
import type { BulbWork } from "../work.ts";
import { chooseEnergies, planReference } from "./climb.ts";
import type { BulbRequests } from "./reference-solves.ts";
import type { BulbResults } from "./released-names.ts";
import { withReleasedNames } from "./released-names.ts";

type Role = keyof SolverResults;

/** Cash-Karp takes two to four steps a radian, so this many take some seconds. */
const MOST_RADIANS = 2e4;

/**
 * Whether explicit steps can follow a two-moment closure's inward beam. Implicit steps damp its turn at every
 * tolerance in use, so a tighter one does not show whether it grows. Such growth has moved a final ratio by 4e-4.
 */
export function canFollowInwardBeam(problem: Problem): boolean {
  return accumulatedPhase(ratesAlong(buildModel(problem)), inwardRate) <= MOST_RADIANS;
}

/** One solve of a closure, or without one of the analytic solver. */
function workOf(
  { moments, reference }: BulbCase,
  problem: Problem,
  closure: ClosureUse | undefined,
  role: Role,
): BulbWork {
  const start_km = role === "later" ? reference.start_km : problem.radii.start_km;
  if (!closure) return { solver: "analytic", problem, startKm: start_km };
  const { stall_s: stallS, ...given } = moments;
  const mayBeImplicit = given.integrator === "auto" || given.integrator === "imex";
  const tighter = {
    ...(role === "check" &&
      mayBeImplicit &&
      canFollowInwardBeam(problem) && { integrator: "cash-karp" as const }),
    tolerance: given.tolerance / STEP_CHECK,
    step_rad: given.step_rad / 2,
    max_steps: 2 * given.max_steps,
  };
  const settings = { ...given, ...(role === "check" && tighter), start_km };
  const { form, params } = closure;
  if (form !== "multipole")
    return {
      solver: "moments",
      problem,
      settings,
      closure: { ...closure, form: form as MomentClosure["form"], moments: closure.moments as 1 | 2 },
      stallS,
    };
  const { tolerance, max_steps } = settings;
  const expansion = { moments: params.moments, gamma: params.gamma, order: params.order };
  return { solver: "multipole", problem, settings: { ...expansion, tolerance, max_steps, start_km } };
}

function askSolver(
  requests: BulbRequests,
  problem: Problem,
  closure?: ClosureUse,
): [string, [Role, SolveRequest<BulbWork>][]] {
  const { item } = requests;
  const { certify, start_km: laterKm } = item.reference;
  const name = closure?.name ?? ANALYTIC;
  const ask = (role: Role, remark: string, on = problem): [Role, SolveRequest<BulbWork>] => [
    role,
    requests.ask(requests.ofOthers, name + remark, name, workOf(item, on, closure, role)),
  ];
  const asked = [ask("main", "")];
  if (certify && closure) asked.push(ask("check", ", tighter steps"));
  if (certify && problem.energies.points > 1) {
    const energies = finerGrid(problem.energies);
    asked.push(ask("finer", `, ${energyCount(energies)} energies`, { ...problem, energies }));
  }
  if (certify && laterKm > problem.radii.start_km) asked.push(ask("later", `, from ${laterKm} km`));
  requests.markChecks(asked.map(([, request]) => request));
  return [name, asked];
}

export function* planCase(requests: BulbRequests): Planning<BulbResults> {
  const solves = yield* chooseEnergies(requests);
  const { problem } = solves;
  const [models, closures] = modelsAndClosures(requests.item.closures);
  const others = [...(analyticApplies(problem) ? [undefined] : []), ...closures].map((closure) =>
    askSolver(requests, problem, closure),
  );
  const reference = yield* planReference(solves);
  yield others.flatMap(([, asked]) => asked.map(([, request]) => request));
  const resultsOf = (asked: [Role, SolveRequest<BulbWork>][]): SolverResults<Observables> => ({
    main: requests.solved(asked[0][1]),
    ...Object.fromEntries(asked.map(([role, request]) => [role, requests.solved(request)])),
  });
  const byName = new Map(others.map(([name, asked]) => [name, resultsOf(asked)]));
  for (const { name } of models)
    byName.set(name, notApplicable(name, "it predicts the late state of a box."));
  return withReleasedNames({ ...reference, others: byName });
}
