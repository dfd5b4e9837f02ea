import type { CaseResults, SolverResults } from "../compare/results.ts";
import { energyCount, finerGrid } from "../physics/energy-grid.ts";
import type { Problem } from "../physics/problem.ts";
import { analyticApplies } from "../solvers/analytic/solve.ts";
import { ANALYTIC, type Case, type ClosureUse } from "../suite/case.ts";
import { chooseEnergies, planReference } from "./climb.ts";
import type { Job, Work } from "./job.ts";
import { STEP_CHECK } from "./reference-solves.ts";
import { type Outcomes, type Planning, type Request, Requests } from "./requests.ts";

export type { Outcomes };

type Role = keyof SolverResults;

/** One solve of a closure, or without one of the analytic solver. */
function workOf(
  { moments, reference }: Case,
  problem: Problem,
  closure: ClosureUse | undefined,
  role: Role,
): Work {
  const start_km = role === "later" ? reference.start_km : problem.radii.start_km;
  if (!closure) return { solver: "analytic", problem, startKm: start_km };
  const { stall_s: stallS, ...given } = moments;
  const tighter = {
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
      closure: { ...closure, form, moments: closure.moments as 1 | 2 },
      stallS,
    };
  const { tolerance, max_steps } = settings;
  const expansion = { moments: params.moments, gamma: params.gamma, order: params.order };
  return { solver: "multipole", problem, settings: { ...expansion, tolerance, max_steps, start_km } };
}

function askSolver(requests: Requests, problem: Problem, closure?: ClosureUse): [string, [Role, Request][]] {
  const { item } = requests;
  const { certify, start_km: laterKm } = item.reference;
  const name = closure?.name ?? ANALYTIC;
  const ask = (role: Role, remark: string, on = problem): [Role, Request] => [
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
  return [name, asked];
}

function* planCase(requests: Requests): Planning<CaseResults> {
  const solves = yield* chooseEnergies(requests);
  const { problem } = solves;
  const others = [...(analyticApplies(problem) ? [undefined] : []), ...requests.item.closures].map(
    (closure) => askSolver(requests, problem, closure),
  );
  const reference = yield* planReference(solves);
  yield others.flatMap(([, asked]) => asked.map(([, request]) => request));
  const resultsOf = (asked: [Role, Request][]): SolverResults => ({
    main: requests.solved(asked[0][1]),
    ...Object.fromEntries(asked.map(([role, request]) => [role, requests.solved(request)])),
  });
  return { ...reference, others: new Map(others.map(([name, asked]) => [name, resultsOf(asked)])) };
}

/** The solves of one case. Which ones are needed may depend on those already done. */
export class CasePlan {
  private readonly requests: Requests;
  private readonly planning: Planning<CaseResults>;
  private state: IteratorResult<Request[], CaseResults>;

  constructor(
    readonly item: Case,
    outcomes: Outcomes,
  ) {
    this.requests = new Requests(item, outcomes);
    this.planning = planCase(this.requests);
    this.state = this.planning.next();
  }

  /** The reference's jobs, as far as the outcomes so far show them to be needed. */
  referenceJobs(): Job[] {
    this.advance();
    return [...this.requests.ofReference.values()];
  }

  otherJobs(): Job[] {
    this.advance();
    return [...this.requests.ofOthers.values()];
  }

  jobs(): Job[] {
    return [...this.referenceJobs(), ...this.otherJobs()];
  }

  /** Call once every job has an outcome. */
  results(): CaseResults {
    this.advance();
    if (!this.state.done) throw new Error(`${this.item.id} has solves still to do.`);
    return this.state.value;
  }

  private advance(): void {
    while (!this.state.done && this.state.value.every((request) => this.requests.isDone(request)))
      this.state = this.planning.next();
  }
}
