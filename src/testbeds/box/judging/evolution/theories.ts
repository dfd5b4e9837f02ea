// The linear theories that come before an evolution. On the sphere they also give the box its direction.

import type { Triple } from "../../../../physics/space.ts";
import type { Planning } from "../../../../run/requests.ts";
import { type ClosureUse, REFERENCE } from "../../../../suite/case.ts";
import { buildBoxModel } from "../../physics/model.ts";
import type { BoxProblem } from "../../physics/problem.ts";
import { linearProblem } from "../../physics/question.ts";
import { directionOf, isOnSphere, onAxis } from "../../physics/sphere.ts";
import { theoryAngles } from "../../solving/stability/multi-angle.ts";
import { schemeOf } from "../../solving/work.ts";
import type { BoxRequest, BoxRequests, BoxSolved } from "../results.ts";
import { directed } from "./direction.ts";
import { knowsOnlyZ } from "./solves.ts";

/** Nothing stands for the reference. */
type Solver = ClosureUse | undefined;

function askTheory(requests: BoxRequests, solver: Solver, problem: BoxProblem, along?: Triple): BoxRequest {
  const { item } = requests;
  const name = solver?.name ?? REFERENCE;
  const title = `${name}, linear theory${along ? " along the box" : ""}`;
  const shared = { problem: linearProblem(problem), ...(along && { along }) };
  if (solver)
    return requests.ask(requests.ofOthers, title, name, {
      solver: "moment theory",
      ...shared,
      ...schemeOf(item, solver),
    });
  const angles = theoryAngles(buildBoxModel(item.problem), item.reference);
  return requests.ask(requests.ofReference, title, name, { solver: "multi-angle theory", ...shared, angles });
}

/** The problem that is to be solved, and the theories of the reference and then of each closure. */
export function* findTheories(
  requests: BoxRequests,
  closures: ClosureUse[],
): Planning<{ problem: BoxProblem; theories: BoxSolved[] }> {
  const [given, solvers] = [requests.item.problem, [undefined, ...closures]];
  // A closure that knows only z is judged on the case's own projection, and evolved on the box's.
  const askWhole = (solver: Solver): BoxRequest =>
    askTheory(requests, solver, knowsOnlyZ(solver) ? onAxis(given) : given);
  const wholes = yield* requests.await(solvers.map(askWhole));
  const problem = directed(given, () => wholes[0].observables?.theory);
  return { problem, theories: yield* withTheoriesAlongBox(requests, closures, problem, wholes) };
}

/** On the sphere, adds to each of those theories the one of the waves along the problem's box. */
export function* withTheoriesAlongBox(
  requests: BoxRequests,
  closures: ClosureUse[],
  problem: BoxProblem,
  wholes: BoxSolved[],
): Planning<BoxSolved[]> {
  if (!isOnSphere(problem)) return wholes;
  const lines = yield* requests.await(
    [undefined, ...closures].map((solver) =>
      knowsOnlyZ(solver)
        ? askTheory(requests, solver, onAxis(problem))
        : askTheory(requests, solver, problem, directionOf(problem)),
    ),
  );
  return wholes.map((whole, i): BoxSolved => {
    const line = lines[i];
    if (!whole.observables || !line.observables) return whole.failure ? whole : line;
    const alongBox = line.observables.theory;
    return {
      ...whole,
      observables: { ...whole.observables, problem, model: buildBoxModel(problem), alongBox },
      cached: whole.cached && line.cached,
    };
  });
}
