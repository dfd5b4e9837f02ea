import { readFileSync } from "node:fs";
import { packagePath } from "../package-root.ts";

const PAGE_BYTES = 65536;
const compiled = new Map<string, WebAssembly.Module>();

/** Memory that never grows, so that views of it stay valid. */
export function fixedMemory(bytes: number, shared: boolean): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES) + 1;
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
}

/** The exports of a kernel that the build compiled, working in `memory`. */
export function instantiate<Exports>(name: string, memory: WebAssembly.Memory): Exports {
  const module =
    compiled.get(name) ?? new WebAssembly.Module(readFileSync(packagePath("dist", "wasm", `${name}.wasm`)));
  compiled.set(name, module);
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}
