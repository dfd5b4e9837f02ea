import { readFileSync } from "node:fs";
import { messageOf } from "../errors.ts";
import { formatBytes } from "../format.ts";
import { packagePath } from "../package-root.ts";
import { addressLimit, hasSmallMemories, SMALL_MEMORIES } from "../startup/address-space.ts";
import { SolveError } from "./solve-error.ts";

const PAGE_BYTES = 65536;
const compiled = new Map<string, WebAssembly.Module>();

/** Memory that never grows, so that views of it stay valid. */
export function fixedMemory(bytes: number, shared: boolean): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES) + 1;
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
  } catch (error) {
    if (!/could not allocate/i.test(messageOf(error))) throw error;
    throw new SolveError(
      "crashed",
      `the machine refused the solver's ${formatBytes(bytes)} of memory. ${remedy()}`,
    );
  }
}

function remedy(): string {
  const limit = addressLimit();
  if (!Number.isFinite(limit)) return "Use fewer threads, angles or energies.";
  const cause = `ulimit -v allows ${formatBytes(limit)} of addresses.`;
  return hasSmallMemories()
    ? `${cause} Raise it, or use fewer threads, angles or energies.`
    : `${cause} Start Node with ${SMALL_MEMORIES}, or put that in NODE_OPTIONS.`;
}

/** The exports of a kernel that the build compiled, working in `memory`. */
export function instantiate<Exports>(name: string, memory: WebAssembly.Memory): Exports {
  const module =
    compiled.get(name) ?? new WebAssembly.Module(readFileSync(packagePath("dist", "wasm", `${name}.wasm`)));
  compiled.set(name, module);
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}
