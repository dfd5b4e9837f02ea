import { readFileSync } from "node:fs";

/**
 * Node reserves 10 GB of addresses for each WebAssembly memory, so that the hardware checks its bounds.
 * With this flag the code checks them, and reserves only what it uses.
 */
export const SMALL_MEMORIES = "--disable-wasm-trap-handler";

/** What `ulimit -v` allows this process, in bytes. Only Linux enforces it. */
export function addressLimit(): number {
  try {
    const [, bytes] = /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1")) ?? [];
    return bytes ? Number(bytes) : Number.POSITIVE_INFINITY;
  } catch {
    return Number.POSITIVE_INFINITY;
  }
}

export function hasSmallMemories(): boolean {
  return `${process.execArgv.join(" ")} ${process.env.NODE_OPTIONS}`.includes(SMALL_MEMORIES);
}

/** The flags that Node needs on this machine, and was not started with. */
export function missingNodeFlags(): string[] {
  const needed = Number.isFinite(addressLimit()) && !hasSmallMemories();
  return needed && process.allowedNodeEnvironmentFlags.has(SMALL_MEMORIES) ? [SMALL_MEMORIES] : [];
}
