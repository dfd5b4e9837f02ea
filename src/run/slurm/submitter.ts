import { EnvironmentError, InputError } from "../../errors.ts";
import { plural } from "../../format.ts";
import { isCommand } from "../job.ts";
import { type Attempt, Batch } from "./batch.ts";
import { type Limits, limitsOf, RETRYING, SlurmError, slurm } from "./commands.ts";
import type { Follower } from "./follower.ts";
import { droppedRanks, rankFlags } from "./request.ts";

/** sbatch names the limit on a line of its own, such as QOSMaxSubmitJobPerUserLimit. */
const SUBMIT_LIMIT = /SubmitJobs?(Per|Limit)|MaxJobCount|queue full|temporarily unable to accept/;
const OTHER_LIMIT = /\b(QOS|Assoc)[A-Z]\w+|\bMax\w+Per\w+/;
/** It follows any limit, whether on the count of jobs or on their size. */
const POLICY = /violates accounting\/QOS policy/;
const ANSWER = /^(\d+)(?:;(\S+))?\s*$/m;

type Reply = "accepted" | "unclear" | "full";

/** Hands jobs to sbatch in arrays, as fast as the cluster's limits and the user's throttle allow. */
export class Submitter {
  /** What sbatch last said, unless it was a yes. */
  refusal = "";
  private limits?: Limits;
  /** The size to try next. It halves at each refusal, and doubles while there is none. */
  private size = Number.POSITIVE_INFINITY;
  /** How many of our tasks the queue held when it was last full. It is trusted until `retryAt`. */
  private capacity = 0;
  private retryAt = 0;
  private toldOfLimit = false;

  /** It works with the follower's cache, request and pace. */
  constructor(private readonly follower: Follower) {}

  /** Submits what there is room for, beside the `active` tasks that are in the queue. */
  async topUp(active: number): Promise<void> {
    const { request, pace, observed, waiting } = this.follower;
    // Slurm throttles each array by itself, so a throttle holds only if they go one at a time.
    for (let refused = false; waiting.length && !(request.throttle && active); ) {
      observed.signal?.throwIfAborted();
      this.limits ??= await limitsOf(request.clusters, observed.signal);
      const room = Date.now() < this.retryAt ? this.capacity - active : this.size;
      // The tasks of one array are all of one size.
      const sizeOf = ({ job }: Attempt): string => rankFlags(request, isCommand(job)).join();
      const alike = waiting.filter((attempt) => sizeOf(attempt) === sizeOf(waiting[0]));
      const count = Math.min(room, this.limits.arraySize, alike.length);
      if (count < 1) return;
      const sent = alike.slice(0, count);
      const reply = await this.submit(sent, count === 1 && !active);
      if (reply !== "full") {
        for (const attempt of sent) waiting.splice(waiting.indexOf(attempt), 1);
        active += count;
        if (reply === "unclear") return;
        if (!refused) this.size = 2 * count;
      } else if (count > 1) [refused, this.size, this.retryAt] = [true, Math.floor(count / 2), 0];
      else {
        if (!this.toldOfLimit)
          this.follower.tell(
            "note",
            `The queue takes no more for now, so ${plural(waiting.length, "task")} will follow as there is room. ${this.refusal}`,
          );
        this.toldOfLimit = true;
        [this.capacity, this.size, this.retryAt] = [active, 1, Date.now() + pace.retryMs];
        return;
      }
    }
  }

  /** `least` says that no smaller request could be made. */
  private async submit(attempts: Attempt[], least: boolean): Promise<Reply> {
    const { cache, request } = this.follower;
    const { args, throttle } = request;
    const areCommands = isCommand(attempts[0].job);
    const dropped = !areCommands && droppedRanks(request);
    if (dropped) this.follower.tell("warning", dropped);
    const batch = Batch.create(cache, attempts, { request, remembersS: this.limits?.remembersS });
    const own = [
      "--parsable",
      ...rankFlags(request, areCommands),
      `--job-name=${batch.name}`,
      `--array=0-${attempts.length - 1}${throttle ? `%${throttle}` : ""}`,
      `--output=${batch.logPattern}`,
    ];
    const answer = await slurm("sbatch", [...args, ...own, batch.script]).catch((error: Error) => error);
    const printed = typeof answer === "string" ? answer : answer instanceof SlurmError ? answer.printed : "";
    const [, id, cluster] = ANSWER.exec(printed) ?? [];
    this.refusal = id ? "" : typeof answer === "string" ? "sbatch gave no job id." : answer.message;
    const reply = id ? "accepted" : typeof answer === "string" ? "unclear" : judge(answer, least);
    if (reply === "full" || reply instanceof Error) {
      batch.remove();
      if (reply === "full") return reply;
      throw reply;
    }
    for (const [index, attempt] of attempts.entries())
      this.follower.pending.add({ ...attempt, batch, index });
    if (id) {
      batch.confirm(id, cluster);
      this.follower.tell(
        "note",
        `Submitted array ${id} of ${plural(attempts.length, "task")}${cluster ? ` to ${cluster}` : ""}.`,
      );
    } else
      this.follower.tell(
        "note",
        `${this.refusal}\nThe array may exist all the same. Looking for it before trying again.`,
      );
    return reply;
  }
}

function judge(error: Error, least: boolean): Reply | Error {
  if (!(error instanceof SlurmError)) return error;
  const { said, message, passing } = error;
  if (SUBMIT_LIMIT.test(said) || RETRYING.test(said)) return "full";
  // With no limit named, only a smaller array can show which kind it is.
  if (POLICY.test(said) && !OTHER_LIMIT.test(said) && !least) return "full";
  if (passing || !said) return "unclear";
  if (!/sbatch: /.test(said) || /sbatch: fatal: /.test(said)) return new EnvironmentError(message);
  return new InputError(`${message}\nMend the Slurm options and run again. Arrays that were accepted go on.`);
}
