import { describeFailure } from "../numerics/failure.ts";
import type { Observed } from "./events.ts";
import type { Job, Outcome } from "./job.ts";

/** Turns the state of one round's jobs into events. Each job weighs what it is estimated to take. */
export class Progress {
  private readonly began = performance.now();
  private readonly totalS: number;
  private doneS = 0;
  private done = 0;

  constructor(
    private readonly jobs: Job[],
    private readonly observed: Observed,
  ) {
    this.totalS = jobs.reduce((sum, job) => sum + job.estimate.seconds, 0);
  }

  finish(job: Job, outcome: Outcome): void {
    this.done++;
    this.doneS += job.estimate.seconds;
    const failure = "failure" in outcome ? describeFailure(outcome.failure) : null;
    this.observed.onEvent?.({
      type: "job",
      label: job.label,
      seconds: "seconds" in outcome ? outcome.seconds : null,
      failure,
    });
  }

  /** `running` has the radius that each job has reached, NaN if unknown. */
  report(running: [Job, number][]): void {
    const partS = running.reduce((sum, [{ estimate }, radiusKm]) => {
      const passed = estimate.milestonesKm.filter((milestone) => milestone <= radiusKm).length;
      return sum + (estimate.seconds * passed) / estimate.milestonesKm.length;
    }, 0);
    const fraction = this.done === this.jobs.length ? 1 : Math.min(1, (this.doneS + partS) / this.totalS);
    const elapsedS = (performance.now() - this.began) / 1000;
    this.observed.onEvent?.({
      type: "progress",
      fraction,
      remainingS: fraction > 0 ? (elapsedS * (1 - fraction)) / fraction : null,
      done: this.done,
      total: this.jobs.length,
      running: running.map(([job]) => job.label),
    });
  }
}
