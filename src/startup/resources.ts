import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { posix } from "node:path";
import { addressLimit } from "./address-space.ts";

/** Addresses that Node takes with no worker, and that each worker adds, before any solve. */
const [BASE_BYTES, THREAD_BYTES] = [1.5e9, 0.8e9];

function read(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/**
 * The cores' worth of time that Linux's control groups allow this process: the least along the path from
 * its own group to the root. Node 20 counts only the cores that it may run on, so it misses `docker --cpus`.
 */
export function cpuQuota(root = ""): number {
  let least = Number.POSITIVE_INFINITY;
  for (const [, controllers, own] of read(`${root}/proc/self/cgroup`).matchAll(/^\d+:([^:]*):(\/.*)$/gm)) {
    if (controllers && !controllers.split(",").includes("cpu")) continue;
    for (let group = own; ; group = posix.dirname(group)) {
      const file = (name: string): string =>
        read(posix.join(`${root}/sys/fs/cgroup`, controllers, group, name));
      // Version 1 names its controllers. "No limit" is -1 there, and "max" in version 2.
      const pair = controllers
        ? [file("cpu.cfs_quota_us"), file("cpu.cfs_period_us")]
        : file("cpu.max").split(" ");
      const cores = Number(pair[0]) / Number(pair[1]);
      if (cores > 0) least = Math.min(least, cores);
      if (group === "/") break;
    }
  }
  return least;
}

let cores: number | undefined;

/** How many threads can be kept busy. */
export function usableCores(): number {
  cores ??= Math.min(availableParallelism(), Math.ceil(cpuQuota()));
  return cores;
}

/** The most threads that fit under `ulimit -v`. V8 ends the whole process when one does not. */
export function threadLimit(): number {
  return Math.max(1, Math.floor((addressLimit() - BASE_BYTES) / THREAD_BYTES));
}

/** The machine's memory, or its container's, in bytes. */
export function usableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}
