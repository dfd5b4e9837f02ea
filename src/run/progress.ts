import { describeFailure } from "../failure.ts";
import type { Observed } from "./events.ts";
import type { Job, Outcome } from "./job.ts";
import { estimatedSeconds } from "./job.ts";
import { Pace, workBefore } from "./pace.ts";

/** A solve that does not say where it is gets twice its expected time and this, before its end counts as unknown. */
const GRACE_S = 2;
/** A solve estimated at less than this is mostly start-up, and says little of others unless it takes long. */
const TELLING_ESTIMATE_S = 0.1;
const TELLING_S = 5;

/** Solves of one kind miss their estimates by a like factor. Each closure is a kind of its own. */
function kindOf(job: Job): string {
  return job.closure ? `closure ${job.closure.name}` : job.solver;
}

/**
 * Turns the state of one round's jobs into events. The time left comes from the pace of the running solves.
 * Those that wait are taken to miss their estimates as others of their kind have.
 */
export class Progress {
  private readonly totalS: number;
  private readonly open: Set<string>;
  private readonly paces = new Map<string, Pace>();
  /** By kind, the measured and the estimated seconds of the solves that are done. */
  private readonly finished = new Map<string, [number, number]>();
  private doneS = 0;

  constructor(
    private readonly jobs: Job[],
    private readonly observed: Observed,
    private readonly nowS: () => number = () => performance.now() / 1000,
  ) {
    this.totalS = estimatedSeconds(jobs);
    this.open = new Set(jobs.map(({ key }) => key));
  }

  /** Takes a job out of the work that is left. */
  drop(job: Job): void {
    this.open.delete(job.key);
    this.paces.delete(job.key);
    this.doneS += job.estimate.seconds;
  }

  finish(job: Job, outcome: Outcome): void {
    this.drop(job);
    const seconds = "seconds" in outcome ? outcome.seconds : null;
    if (seconds !== null) tally(this.finished, job, seconds);
    const failure = "failure" in outcome ? describeFailure(outcome.failure) : null;
    this.observed.onEvent?.({ type: "job", label: job.label, seconds, failure });
  }

  /** `running` has the position that each job has reached, NaN if unknown. */
  report(running: [Job, number][]): void {
    const nowS = this.nowS();
    const paced = running.map(([job, position]): [Job, Pace] => {
      const pace = this.paces.get(job.key) ?? new Pace(nowS);
      this.paces.set(job.key, pace);
      pace.note(nowS, workBefore(job.estimate.milestones, position));
      return [job, pace];
    });
    const partS = paced.reduce((sum, [job, pace]) => sum + job.estimate.seconds * pace.done, 0);
    this.observed.onEvent?.({
      type: "progress",
      fraction: this.open.size ? Math.min(1, (this.doneS + partS) / this.totalS) : 1,
      ...(this.open.size ? this.remaining(paced, nowS) : { remainingS: 0 }),
      done: this.jobs.length - this.open.size,
      total: this.jobs.length,
      running: running.map(([job]) => job.label),
    });
  }

  private remaining(running: [Job, Pace][], nowS: number): { remainingS: number | null; atLeast?: boolean } {
    const measured = new Map(this.finished);
    for (const [job, { wholeS }] of running) if (wholeS !== undefined) tally(measured, job, wholeS);
    if (!measured.size || !running.length) return { remainingS: null };
    const expectedS = (job: Job): number => {
      const [seconds, estimated] = measured.get(kindOf(job)) ?? [1, 1];
      return (job.estimate.seconds * seconds) / estimated;
    };
    const runningS = running.map(([job, { wholeS, done, beganS }]) => {
      if (wholeS !== undefined) return done < 1 ? wholeS * (1 - done) : 0;
      const overdue = nowS - beganS > 2 * expectedS(job) + GRACE_S;
      return overdue ? Number.POSITIVE_INFINITY : Math.max(0, expectedS(job) - (nowS - beganS));
    });
    const open = this.jobs.filter(({ key }) => this.open.has(key));
    const waiting = open.filter(({ key }) => !running.some(([job]) => job.key === key));
    const eachS = [...runningS, ...waiting.map(expectedS)];
    const sharedS = eachS.reduce((sum, seconds) => sum + seconds, 0) / running.length;
    const remainingS = eachS.reduce((most, seconds) => Math.max(most, seconds), sharedS);
    return {
      remainingS: Number.isFinite(remainingS) ? remainingS : null,
      atLeast: open.some((job) => job.closure?.sourceHash && !measured.has(kindOf(job))),
    };
  }
}

function tally(byKind: Map<string, [number, number]>, job: Job, seconds: number): void {
  if (job.estimate.seconds < TELLING_ESTIMATE_S && seconds < TELLING_S) return;
  const [measured, estimated] = byKind.get(kindOf(job)) ?? [0, 0];
  byKind.set(kindOf(job), [measured + seconds, estimated + job.estimate.seconds]);
}
