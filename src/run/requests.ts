import type { Failure } from "../failure.ts";
import type { Case } from "../suite/case.ts";
import type { Costing, Job, Outcome, Result, Work } from "./job.ts";
import { makeJob } from "./job.ts";
export type Outcomes = Map<string, Outcome>;

/** A solve that a case has asked for, and what its output calls it. */
export interface SolveRequest<W extends Work = Work> {
  job: Job<W>;
  label: string;
}

/** One solve as a testbed reads it: its observables, or why there are none. */
export interface Solved<O = unknown> {
  label: string;
  observables?: O;
  failure?: Failure;
  /** The observables of a solve that failed on the way. They are shown, and never measured. */
  partial?: unknown;
  cached: boolean;
}

/** Some planning. It yields the solves that it cannot go on without, and is resumed once they have outcomes. */
export type Planning<Result> = Generator<SolveRequest[], Result, void>;

/** What asking for solves needs of a testbed. */
export interface Reader<C extends Case, W extends Work, O> extends Costing<W> {
  /** What the ladder and the metrics read from a solution. */
  observe(item: C, work: W, result: Result): O;
}

/** Cases that are too quick to be worth a job each, and the jobs that they share, by solver. */
export interface CaseBatch<C extends Case = Case> {
  items: C[];
  jobs: Map<string, Job>;
}

/** The solves that one case has asked for so far. */
export class Requests<C extends Case = Case, W extends Work = Work, O = unknown> {
  /** The reference's are apart from the rest, as they may depend on one another. */
  readonly ofReference = new Map<string, Job>();
  readonly ofOthers = new Map<string, Job>();
  /** What is worth telling before the case is done. Whoever tells it takes it out. */
  readonly news: string[] = [];
  /** By the key of a check, the solve that it checks. */
  readonly checked = new Map<string, Job>();
  private readonly known = new Map<string, Omit<Solved<O>, "label">>();

  constructor(
    readonly item: C,
    private readonly outcomes: Outcomes,
    private readonly reader: Reader<C, W, O>,
    readonly batch: CaseBatch<C> = { items: [item], jobs: new Map() },
    /** Whether a report will draw this case, so that solves for its figures alone are worth asking for. */
    readonly isDrawn: boolean = false,
  ) {}

  /** `title` is for progress, and follows the case's id. */
  ask(among: Map<string, Job>, title: string, label: string, work: W): SolveRequest<W> {
    const job = makeJob(`${this.item.id}: ${title}`, work, this.reader);
    if (!among.has(job.key)) among.set(job.key, job);
    return { job, label };
  }

  /** The one job in which a solver does the whole batch. */
  askForBatch(among: Map<string, Job>, solver: string, work: () => W): SolveRequest<W> {
    const { items, jobs } = this.batch;
    const cases = items[0].id + (items.length > 1 ? ` and ${items.length - 1} more` : "");
    const job = (jobs.get(solver) ?? makeJob(`${cases}: ${solver}`, work(), this.reader)) as Job<W>;
    jobs.set(solver, job);
    among.set(job.key, job);
    return { job, label: solver };
  }

  /** Says that the first solve is a result, and that the rest only check it. */
  markChecks([main, ...checks]: SolveRequest[]): void {
    for (const { job } of checks) if (job.key !== main.job.key) this.checked.set(job.key, main.job);
  }

  /** The checks of a solve that has failed would not be read, and may crawl on for hours. */
  isNeeded({ key }: Job): boolean {
    const main = this.checked.get(key);
    return !(main && "failure" in (this.outcomes.get(main.key) ?? {}));
  }

  isDone({ job }: SolveRequest): boolean {
    return this.outcomes.has(job.key) || !this.isNeeded(job);
  }

  /** A check that is not needed has the failure of its solve. */
  solved({ job: asked, label }: SolveRequest<W>): Solved<O> {
    const job = this.isNeeded(asked) ? asked : (this.checked.get(asked.key) as Job<W>);
    const outcome = this.outcomes.get(job.key) as Outcome;
    const known = this.known.get(job.key) ?? this.read(job, outcome);
    this.known.set(job.key, known);
    return { label, ...known };
  }

  *await(requests: SolveRequest<W>[]): Planning<Solved<O>[]> {
    yield requests;
    return requests.map((request) => this.solved(request));
  }

  /** Waits for some solves and returns their observables, or nothing if one of them failed. */
  *observed(requests: SolveRequest<W>[]): Planning<O[] | undefined> {
    const found = (yield* this.await(requests)).map(({ observables }) => observables);
    return found.includes(undefined) ? undefined : (found as O[]);
  }

  private read(job: Job<W>, outcome: Outcome): Omit<Solved<O>, "label"> {
    const { cached } = outcome;
    if (!("failure" in outcome)) return { observables: this.reader.observe(this.item, job, outcome), cached };
    const { failure, partial: solution } = outcome;
    if (!solution) return { failure, cached };
    const partial = this.reader.observe(this.item, job, { solution, seconds: Number.NaN });
    return { failure: { ...failure, last_state: true }, partial, cached };
  }
}
