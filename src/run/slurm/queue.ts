import type { ArrayTask, Batch } from "./batch.ts";
import { onClusters, slurm } from "./commands.ts";
import { LOSSES, STOPS } from "./endings.ts";

export interface Listed {
  /** The array's job id. */
  id: string;
  state: string;
  /** Why it waits, if it does. */
  reason: string;
}

const ENDED = ["COMPLETED", "FAILED", ...Object.keys(STOPS), ...Object.keys(LOSSES)];

export function isActive(state: string | undefined): boolean {
  return state !== undefined && !ENDED.includes(state);
}

/** Slurm writes the tasks that have not been split off as a list of ranges, such as `0,4-7%2`. */
function indicesIn(list: string): number[] {
  return [...list.replace(/%.*/, "").matchAll(/(\d+)(?:-(\d+)(?::(\d+))?)?/g)].flatMap(
    ([, first, last = first, step = 1]) =>
      Array.from({ length: Math.floor((+last - +first) / +step) + 1 }, (_, i) => +first + i * +step),
  );
}

/** squeue matches names itself, after the controller has sent it every job. Given one user, it asks for theirs alone. */
function ofOwners(batches: Batch[]): string[] {
  const owners = new Set(batches.map((batch) => batch.record()?.uid));
  return owners.has(undefined) ? [] : [`--user=${[...owners].join(",")}`];
}

/** What the controllers said of some arrays at one time. They remember a finished task for some minutes. */
export class Queue {
  private readonly arrays = new Map<string, Map<number, Listed>>();

  /** Asks squeue about some tasks. The promise is rejected unless every cluster answers. */
  static async of(tasks: ArrayTask[], signal?: AbortSignal): Promise<Queue> {
    const queue = new Queue();
    await queue.ask(tasks, ["--states=all"], signal);
    // Before Slurm 22.05, "all" misses a task that was requeued and held, stopped or resized. With no --states,
    // every version lists each task that has not ended.
    await queue.ask(
      tasks.filter((task) => !queue.find(task)),
      [],
      signal,
    );
    return queue;
  }

  /** Each array is asked for by its name, on the cluster that it went to. */
  private async ask(wanted: ArrayTask[], states: string[], signal?: AbortSignal): Promise<void> {
    const batches = [...new Set(wanted.map(({ batch }) => batch))];
    const homes = batches.map((batch) => batch.clusters());
    for (const home of new Set(homes)) {
      const here = batches.filter((_, k) => homes[k] === home);
      const names = here.map(({ name }) => name);
      const flags = ["--noheader", "--all", "--array", ...states, "--format=%j %K %T %F %r"];
      const listing = await slurm(
        "squeue",
        [...onClusters(home), ...flags, ...ofOwners(here), `--name=${names.join(",")}`],
        signal,
      );
      for (const line of listing.split("\n")) {
        const [name, indices, state, id = "", ...reason] = line.trim().split(/\s+/);
        if (!names.includes(name) || !state) continue;
        const tasks = this.arrays.get(name) ?? new Map<number, Listed>();
        this.arrays.set(name, tasks);
        for (const index of indicesIn(indices))
          if (!isActive(tasks.get(index)?.state)) tasks.set(index, { id, state, reason: reason.join(" ") });
      }
    }
  }

  find({ batch, index }: ArrayTask): Listed | undefined {
    return this.arrays.get(batch.name)?.get(index);
  }

  /** The array's job id, or undefined if squeue did not list it. */
  idOf(batch: Batch): string | undefined {
    return this.arrays.get(batch.name)?.values().next().value?.id;
  }
}

/** How an array's tasks ended, by index, for those that the controller has forgotten. Empty without accounting. */
export async function accountedStates(batch: Batch, signal?: AbortSignal): Promise<Map<number, string>> {
  const flags = ["--noheader", "--parsable2", "--allocations", "--format=JobName,JobID,State"];
  const listing = await slurm(
    "sacct",
    [...onClusters(batch.clusters()), ...flags, `--jobs=${batch.id()}`],
    signal,
  ).catch(() => "");
  const rows = [...listing.matchAll(/^([^|\n]+)\|\d+_([^|]+)\|([A-Z_]+)/gm)];
  return new Map(
    rows
      .filter(([, name, , state]) => name === batch.name && !isActive(state))
      .flatMap(([, , indices, state]) => indicesIn(indices).map((index) => [index, state] as const)),
  );
}

export async function cancel(batch: Batch, ...filters: string[]): Promise<void> {
  const homes = batch.clusters()?.split(",") ?? [undefined];
  for (const home of homes) await slurm("scancel", [...onClusters(home), ...filters, `--name=${batch.name}`]);
}
