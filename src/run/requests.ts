import { digest } from "../compare/digest.ts";
import type { Solved } from "../compare/results.ts";
import type { Case } from "../suite/case.ts";
import { type Job, makeJob, type Outcome, type Work } from "./job.ts";

export type Outcomes = Map<string, Outcome>;

/** A solve that a case has asked for, and what its output calls it. */
export interface Request {
  job: Job;
  label: string;
}

/** Some planning. It yields the solves that it cannot go on without, and is resumed once they have outcomes. */
export type Planning<Result> = Generator<Request[], Result, void>;

/** The solves that one case has asked for so far. */
export class Requests {
  /** The reference's are apart from the rest, as they may depend on one another. */
  readonly ofReference = new Map<string, Job>();
  readonly ofOthers = new Map<string, Job>();
  private readonly known = new Map<string, Omit<Solved, "label">>();

  constructor(
    readonly item: Case,
    private readonly outcomes: Outcomes,
  ) {}

  /** `title` is for progress, and follows the case's id. */
  ask(among: Map<string, Job>, title: string, label: string, work: Work): Request {
    const job = makeJob(`${this.item.id}: ${title}`, work);
    if (!among.has(job.key)) among.set(job.key, job);
    return { job, label };
  }

  isDone({ job }: Request): boolean {
    return this.outcomes.has(job.key);
  }

  solved({ job, label }: Request): Solved {
    const outcome = this.outcomes.get(job.key) as Outcome;
    const band = this.item.compare.spectral_band_MeV;
    const known =
      this.known.get(job.key) ??
      ("failure" in outcome
        ? outcome
        : { digest: digest(job.problem, outcome.solution, outcome.seconds, band), cached: outcome.cached });
    this.known.set(job.key, known);
    return { label, ...known };
  }

  *await(requests: Request[]): Planning<Solved[]> {
    yield requests;
    return requests.map((request) => this.solved(request));
  }
}
