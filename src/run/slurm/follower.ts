import { opendirSync } from "node:fs";
import { messageOf, unlessThrown } from "../../errors.ts";
import { plural } from "../../format.ts";
import type { Cache } from "../cache.ts";
import type { Observed } from "../events.ts";
import { isCommand, type Job, type Outcome } from "../job.ts";
import { changedSources } from "../outside/sources.ts";
import { Progress } from "../progress.ts";
import { codeHash } from "../versions.ts";
import { type ArrayTask, type Attempt, Batch } from "./batch.ts";
import { answeredOtherwise, crashed, LOSSES, stopOf, stopped, vanished } from "./endings.ts";
import type { Pace } from "./pace.ts";
import { accountedStates, cancel, isActive, Queue } from "./queue.ts";
import { ORDINARY_WAIT, remedyFor } from "./reasons.ts";
import type { Request } from "./request.ts";

const MAX_RESUBMISSIONS = 3;
/** Opening a folder makes an NFS client ask the server about it, and forget which files were missing. */
function refresh(folder: string): void {
  // If the folder cannot be opened, its files are missing too, and that is what gets reported.
  unlessThrown(() => opendirSync(folder).closeSync(), undefined);
}

/** Follows jobs from the time that they are with the cluster until each has an outcome. */
export class Follower {
  readonly outcomes = new Map<string, Outcome>();
  readonly pending = new Set<ArrayTask>();
  /** Not yet with the cluster, in the order that they will go. */
  readonly waiting: Attempt[] = [];
  private readonly ended: ArrayTask[] = [];
  private readonly progress: Progress;
  /** Arrays that an earlier call submitted. */
  private readonly inherited = new Set<Batch>();
  /** What accounting said during this look at the queue. */
  private readonly accounts = new Map<Batch, Map<number, string>>();

  constructor(
    jobs: Job[],
    readonly cache: Cache,
    readonly request: Request,
    readonly pace: Pace,
    readonly observed: Observed,
  ) {
    this.progress = new Progress(jobs, observed);
    this.adopt(jobs);
  }

  /** How many of the pending tasks Slurm is known to have taken. */
  confirmed(): number {
    const known = this.batches().filter((batch) => batch.has("submitted"));
    return [...this.pending].filter(({ batch }) => known.includes(batch)).length;
  }

  /** The outcomes go to the user now, so a later call submits the failed jobs again. */
  conclude(): void {
    this.markReported(this.ended);
  }

  async cancel(): Promise<void> {
    let count = 0;
    this.conclude();
    for (const batch of this.batches()) {
      try {
        await cancel(batch);
        count += this.drop(batch).length;
      } catch (error) {
        this.tell(
          "warning",
          `${messageOf(error)}\nThe tasks of ${batch.name} may go on. The same command follows them.`,
        );
      }
    }
    this.tell("note", `Cancelled ${plural(count, "Slurm task")}.`);
  }

  /** Follows the tasks that an earlier call submitted for these jobs, and whose ends nobody has been told of. */
  private adopt(jobs: Job[]): void {
    const wanted = new Map(jobs.map((job) => [job.key, job]));
    const outdated: Job[] = [];
    for (const batch of Batch.all(this.cache)) {
      const record = batch.record();
      for (const [index, sent] of record?.jobs.entries() ?? []) {
        const [{ key }, job] = [sent, wanted.get(sent.key)];
        if ((!job && !isCommand(sent)) || batch.has(`${index}.reported`)) continue;
        if (!job) {
          if (record?.code === codeHash()) outdated.push(sent);
          continue;
        }
        // One that finished well, and whose result has since gone from the cache, is simply due again.
        if (batch.has(`${index}.done`)) {
          refresh(this.cache.folder);
          if (!this.cache.has(key)) continue;
          this.cache.expect(key);
        }
        wanted.delete(key);
        this.inherited.add(batch);
        this.pending.add({ job, batch, index, losses: record?.losses?.[index] ?? 0 });
      }
    }
    if (this.pending.size)
      this.tell("note", `Following ${plural(this.pending.size, "task")} submitted earlier.`);
    for (const job of wanted.values()) this.explainRepeat(job, outdated);
    this.waiting.push(...[...wanted.values()].map((job) => ({ job, losses: 0 })));
  }

  /** A command that rewrites a file which it names has a new key after each run, and a detached run never collects it. */
  private explainRepeat(job: Job, outdated: Job[]): void {
    const sent = isCommand(job) && outdated.find(({ label }) => label === job.label);
    const changed = sent && isCommand(sent) ? changedSources(sent.sources, job.sources) : [];
    if (changed.length)
      this.tell(
        "warning",
        `${job.label} is submitted again, because ${changed.join(", ")} changed after it was last submitted. If the command itself writes that, remove its depends, or run without --detach.`,
      );
  }

  /** Settles the tasks that have ended, and returns how many are still in the queue. */
  async look(): Promise<number> {
    const queue = await Queue.of([...this.pending], this.observed.signal);
    this.accounts.clear();
    for (const batch of this.batches()) await this.review(batch, queue);
    for (const folder of [this.cache, ...this.batches()].map(({ folder }) => folder)) refresh(folder);
    await this.cache.review([...this.pending].map(({ job }) => job));
    for (const task of this.pending) await this.settle(task, queue.find(task)?.state);
    const states = [...this.pending].map((task) => [task.job, queue.find(task)?.state] as const);
    this.progress.report(states.filter(([, state]) => state === "RUNNING").map(([job]) => [job, Number.NaN]));
    return states.filter(([, state]) => isActive(state)).length;
  }

  /** Finds out whether an array exists, and why it waits. */
  private async review(batch: Batch, queue: Queue): Promise<void> {
    const id = queue.idOf(batch);
    if (!batch.has("submitted")) {
      // sbatch gave no clear answer, or its caller was killed.
      if (id !== undefined) {
        batch.confirm(id);
        this.tell("note", `Slurm has array ${id} after all.`);
      } else if (batch.waitedMs("doubted") >= this.pace.unlistedMs) {
        this.waiting.unshift(...this.drop(batch));
        // Should it still turn up, its tasks find nothing to do.
        if (!this.inherited.has(batch)) batch.remove();
        return;
      }
    }
    const listed = this.tasksOf(batch).map((task) => queue.find(task));
    const reasons = listed.flatMap((row) =>
      row && /PENDING|HOLD|SPECIAL_EXIT/.test(row.state) ? [row.reason] : [],
    );
    if (reasons.length === listed.length && reasons.every(remedyFor) && this.optionsChanged(batch)) {
      await cancel(batch, "--state=PENDING");
      this.waiting.unshift(...this.drop(batch));
      this.tell(
        "note",
        `Array ${id} could never start (${reasons[0]}). It makes way for one with the new options.`,
      );
      return;
    }
    for (const reason of new Set(reasons)) {
      const remedy = remedyFor(reason);
      if (remedy)
        this.tell("warning", `Array ${id} can never start as it is: ${reason}. ${remedy}, and run again.`);
      else if (!ORDINARY_WAIT.test(reason)) this.tell("note", `Array ${id} is waiting: ${reason}.`);
    }
  }

  private optionsChanged(batch: Batch): boolean {
    const [then, now] = [batch.record()?.request, this.request];
    return JSON.stringify([then?.args, then?.ranks]) !== JSON.stringify([now.args, now.ranks]);
  }

  private async settle(task: ArrayTask, listed: string | undefined): Promise<void> {
    const { batch, index, job } = task;
    const stored = this.cache.outcome(job.key);
    if (stored) return this.finish(task, { ...stored, cached: false });
    if (isActive(listed) || !batch.has("submitted")) return;
    // The exit code is written last, so it is read first.
    const exitCode = batch.exitCode(index);
    const failed = batch.failed(index);
    let failure = failed?.failure;
    if (batch.has(`${index}.done`) && this.cache.changedInput(job.key)) failure = answeredOtherwise(task);
    if (!failure) {
      const state = listed ?? (await this.accounted(task));
      const stop = stopOf(task, state);
      if (stop && stop in LOSSES && task.losses < MAX_RESUBMISSIONS) return this.resubmit(task, stop);
      // What is no longer listed either never ran, or ended so long ago that its files have had time to show.
      const agoMs = listed ? 0 : 1000 * (batch.record()?.remembersS ?? 0);
      if (stop) failure = stopped(task, stop);
      else if (exitCode) failure = crashed(task, exitCode);
      else if (agoMs + batch.waitedMs(`${index}.silent`) >= this.pace.visibleMs)
        failure = vanished(task, state);
      else return;
      // A later visit may come when Slurm has forgotten.
      batch.setFailed(index, { failure });
    }
    this.finish(task, { ...failed, failure, cached: false });
  }

  private async accounted({ batch, index }: ArrayTask): Promise<string | undefined> {
    if (!this.accounts.has(batch))
      this.accounts.set(batch, await accountedStates(batch, this.observed.signal));
    return this.accounts.get(batch)?.get(index);
  }

  private resubmit(task: ArrayTask, stop: string): void {
    const { job, losses } = task;
    this.pending.delete(task);
    this.markReported([task]);
    this.waiting.unshift({ job, losses: losses + 1 });
    this.tell(
      "note",
      `${job.label} ${LOSSES[stop]}. Submitting it again (${losses + 1} of ${MAX_RESUBMISSIONS}).`,
    );
  }

  private finish(task: ArrayTask, outcome: Outcome): void {
    this.pending.delete(task);
    this.ended.push(task);
    const warning = task.batch.read(`${task.index}.warning`);
    if (warning) this.tell("warning", warning);
    this.outcomes.set(task.job.key, outcome);
    this.progress.finish(task.job, outcome);
  }

  /** Stops following an array's tasks, now and in later calls. */
  private drop(batch: Batch): ArrayTask[] {
    const tasks = this.tasksOf(batch);
    for (const task of tasks) this.pending.delete(task);
    this.markReported(tasks);
    return tasks;
  }

  private markReported(tasks: ArrayTask[]): void {
    for (const { batch, index } of tasks) batch.mark(`${index}.reported`);
  }

  private batches(): Batch[] {
    return [...new Set([...this.pending].map(({ batch }) => batch))];
  }

  private tasksOf(batch: Batch): ArrayTask[] {
    return [...this.pending].filter((task) => task.batch === batch);
  }

  tell(type: "note" | "warning", message: string): void {
    this.observed.onEvent?.({ type, message });
  }
}
