import { type Failure, type FailureCause, failureOf } from "../../failure.ts";
import type { ArrayTask } from "./batch.ts";

/** Endings that are no fault of the task's, so that another try may well succeed. */
export const LOSSES: Record<string, string> = {
  PREEMPTED: "was preempted",
  NODE_FAIL: "lost its node",
  BOOT_FAIL: "was given a node that failed to boot",
};

export const STOPS: Record<string, [what: string, cause?: FailureCause]> = {
  TIMEOUT: ["ran out of time. Run again to go on from its checkpoint, or raise --time.", "timed-out"],
  OUT_OF_MEMORY: ["ran out of memory. Raise --mem."],
  DEADLINE: ["could not finish by its --deadline. Give a later one."],
  CANCELLED: ["was cancelled. Run again to resubmit it.", "cancelled"],
};

/** slurmstepd calls every stop "CANCELLED", and gives the true cause after it. */
const LOGGED: [RegExp, string][] = [
  [/DUE TO TIME LIMIT/, "TIMEOUT"],
  [/DUE TO PREEMPTION/, "PREEMPTED"],
  [/DUE TO NODE FAILURE/, "NODE_FAIL"],
  [/oom.kill/i, "OUT_OF_MEMORY"],
  [/CANCELLED AT \S+ (\*\*\*|DUE to SIGNAL)/, "CANCELLED"],
];

/** Why Slurm stopped a task, if it did: from its state, or from the log once that is forgotten or vague. */
export function stopOf({ batch, index }: ArrayTask, state: string | undefined): string | undefined {
  if (state && (state in LOSSES || state in STOPS)) return state;
  if (state === "COMPLETED") return undefined;
  // A requeued task may add to the log of its earlier try.
  const last = batch
    .log(index)
    .split("\n")
    .findLast((line) => /CANCELLED AT|oom.kill/i.test(line));
  return LOGGED.find(([pattern]) => pattern.test(last ?? ""))?.[1];
}

function taskFailure({ batch, index }: ArrayTask, what: string, cause: FailureCause = "cluster"): Failure {
  const log = batch.log(index) ? ` Its log is ${batch.logFile(index)}` : "";
  return failureOf({ cause, message: `the Slurm task ${what}${log}` });
}

export function stopped(task: ArrayTask, stop: string): Failure {
  if (stop in STOPS) return taskFailure(task, ...STOPS[stop]);
  const remedy = stop === "PREEMPTED" ? ", or choose a partition or QOS that is not preempted" : "";
  return taskFailure(task, `${LOSSES[stop]}, on the last of ${task.losses + 1} tries. Run again${remedy}.`);
}

export function crashed(task: ArrayTask, exitCode: number): Failure {
  // The shell's codes for a program that is missing, and for one that SIGKILL ended.
  const hints: Record<number, string> = {
    127: ` The nodes must have Node at ${process.execPath}.`,
    137: " It was killed, perhaps for its memory: raise --mem.",
  };
  return taskFailure(task, `ended with exit code ${exitCode} and no result.${hints[exitCode] ?? ""}`);
}

export function vanished(task: ArrayTask, state: string | undefined): Failure {
  const shared = "Is BULBCHECK_CACHE on a file system that the nodes share?";
  if (state) return taskFailure(task, `ended (${state}) with no result. ${shared}`);
  const remedy = `Run again to resubmit it. ${shared}`;
  if (task.batch.has(`${task.index}.log`))
    return taskFailure(task, `left the queue with no result, and Slurm no longer says why. ${remedy}`);
  // Slurm keeps no record of an array's task that is cancelled while it waits.
  const what = "left the queue with no log, so it was probably cancelled before it began.";
  return taskFailure(task, `${what} ${remedy}`, "cancelled");
}

export function answeredOtherwise(task: ArrayTask): Failure {
  return taskFailure(
    task,
    "got other answers from the closure than it gives here and now, so the result is not used. " +
      "Pass variables on with SBATCH_EXPORT=ALL, keep files where the nodes see them, and run again.",
  );
}
