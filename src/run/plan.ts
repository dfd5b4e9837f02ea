import type { Case, Testbeds } from "../suite/case.ts";
import type { Job, Work } from "./job.ts";
import { longestFirst, makeJob } from "./job.ts";
import { type Exporter, OutsidePlan, type OutsideResults } from "./outside/plan.ts";
import type { CaseBatch, Outcomes, Planning, Reader, SolveRequest } from "./requests.ts";
import { Requests } from "./requests.ts";
/** What solving a suite needs of a testbed. `R` is what it hands on to the comparison. */
export interface Planner<C extends Case = Case, W extends Work = Work, O = unknown, R = unknown>
  extends Reader<C, W, O>,
    Exporter<C> {
  /** Asks for a case's solves, round by round. */
  plan(requests: Requests<C, W, O>): Planning<R>;
  /** Whether the closures' solves depend on how the reference's turn out. */
  isSerial(item: C): boolean;
  /** For a case that can share its jobs with up to `size` others of the same key. */
  batchOf?(item: C): { key: string; size: number } | undefined;
  /** The solves to expect after the first round, where that is only a small part of the work. */
  foresee?(item: C): W[];
  /** The largest solve's working memory, and all the results that are held for the comparison. */
  memoryOf(item: C): number;
  /** Why a case takes long, and what would help. */
  whySlow(item: C): string;
  /** The seconds on one core from which a case is called slow, if that is not the usual half hour. */
  slowFromS?(item: C): number | undefined;
}

/** The solves of one case. Which ones are needed may depend on those already done. */
export class CasePlan<R = unknown> {
  private readonly requests: Requests;
  private readonly outside: OutsidePlan;
  private outsideRead?: Map<string, OutsideResults>;
  private readonly planning: Planning<R>;
  private state: IteratorResult<SolveRequest[], R>;

  constructor(
    readonly item: Case,
    private readonly outcomes: Outcomes,
    readonly planner: Planner<Case, Work, unknown, R>,
    readonly batch?: CaseBatch,
    isDrawn = false,
  ) {
    this.requests = new Requests(item, outcomes, planner, batch, isDrawn);
    this.outside = new OutsidePlan(item, planner);
    this.planning = planner.plan(this.requests);
    this.state = this.planning.next();
  }

  /** The reference's jobs, as far as the outcomes so far show them to be needed. */
  referenceJobs(): Job[] {
    this.advance();
    return [...this.requests.ofReference.values()];
  }

  otherJobs(): Job[] {
    this.advance();
    return [...this.requests.ofOthers.values(), ...this.outside.jobs].filter((job) => this.needs(job));
  }

  jobs(): Job[] {
    return [...this.referenceJobs(), ...this.otherJobs()];
  }

  /** Whether a job that this case has asked for is still of use to it. */
  needs(job: Job): boolean {
    return this.requests.isNeeded(job);
  }

  /** The solve that a job checks, if it is only a check. */
  subjectOf({ key }: Job): Job | undefined {
    return this.requests.checked.get(key);
  }

  /** The jobs that a forecast counts, before any has an outcome. */
  expectedJobs(): Job[] {
    const later = this.planner.foresee?.(this.item) ?? [];
    return [...this.jobs(), ...later.map((work) => makeJob(this.item.id, work, this.planner))];
  }

  /** What has been found since the last call. */
  takeNews(): string[] {
    this.advance();
    return this.requests.news.splice(0);
  }

  /** Call once every job has an outcome. */
  results(): R {
    this.advance();
    if (!this.state.done) throw new Error(`${this.item.id} has solves still to do.`);
    return this.state.value;
  }

  /** Likewise. A file is read at the first call. */
  outsideResults(): Map<string, OutsideResults> {
    this.outsideRead ??= this.outside.results(this.outcomes);
    return this.outsideRead;
  }

  private advance(): void {
    while (!this.state.done && this.state.value.every((request) => this.requests.isDone(request)))
      this.state = this.planning.next();
  }
}

/** The jobs that a forecast of some cases counts, each once. */
export const expectedJobsOf = (plans: CasePlan[]): Job[] =>
  longestFirst(plans.flatMap((plan) => plan.expectedJobs()));

export function planCases<R>(
  cases: Case[],
  outcomes: Outcomes,
  planners: Testbeds<Planner<Case, Work, unknown, R>>,
  isDrawn?: (item: Case) => boolean,
): CasePlan<R>[] {
  const filling = new Map<string, CaseBatch>();
  const batches = cases.map((item) => {
    const { key, size = 0 } = planners(item).batchOf?.(item) ?? {};
    if (key === undefined) return undefined;
    const open = filling.get(key);
    const batch: CaseBatch = open && open.items.length < size ? open : { items: [], jobs: new Map() };
    filling.set(key, batch);
    batch.items.push(item);
    return batch;
  });
  return cases.map((item, i) => new CasePlan(item, outcomes, planners(item), batches[i], isDrawn?.(item)));
}
