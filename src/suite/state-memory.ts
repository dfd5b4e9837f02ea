// The memory that states take when a run keeps each one's record, as it does without `keep: summary`.

import { constants } from "node:buffer";
import { getHeapStatistics } from "node:v8";
import { formatBytes } from "../format.ts";
import { addressLimit } from "../startup/address-space.ts";
import { usableMemory } from "../startup/resources.ts";

export interface StateBytes {
  /** The length of summary.json, which is made as one string. */
  json: number;
  /** The least heap in which a run ends. */
  heap: number;
  /** What it takes if nothing holds V8 back. */
  resident: number;
}

/**
 * For one state with this many closures, and this many metrics among all its solvers. The figures were fitted to surveys
 * of linear theory with up to two closures. They are rounded down, so that no run that fits is refused.
 */
export function stateBytes(closures: number, metrics: number = 5 + 9 * closures): StateBytes {
  const json = 1600 + 330 * closures + 145 * metrics;
  const heap = 7000 + 2000 * closures + 270 * metrics + json;
  return { json, heap, resident: 8.3 * json };
}

/** The addresses that Node and one worker reserve beyond what they use. */
const IDLE_BYTES = 1.45e9;

/** Which of this machine's limits some states would pass, in words. Nothing if they fit. */
export function limitPassed({ json, heap, resident }: StateBytes): string | undefined {
  // V8 does not know of `ulimit -v`, so its heap grows there as if there were no limit.
  const limits: [needed: number, allowed: number, what: string, by: string][] = [
    [IDLE_BYTES + resident, addressLimit(), "addresses", "ulimit -v allows"],
    [heap, usableMemory(), "memory", "this machine or its container has"],
    [heap, getHeapStatistics().heap_size_limit, "heap", "Node's --max-old-space-size allows"],
    [json, constants.MAX_STRING_LENGTH, "JSON", "one text in Node can hold"],
  ];
  const [needed, allowed, what, by] = limits.find(([needed, allowed]) => needed > allowed) ?? [];
  return needed && allowed
    ? `at least ${formatBytes(needed)} of ${what}, and ${by} ${formatBytes(allowed)}`
    : undefined;
}
