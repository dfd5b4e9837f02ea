import { statSync } from "node:fs";
import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import { reasonOf } from "../errors.ts";
import { packagePath } from "../package-root.ts";
import type { Closure, Parameters } from "./closure.ts";

/** What is known of a closure without running it on this thread. */
export interface ClosureInfo {
  name: string;
  description?: string;
  form: Closure["form"];
  moments: 1 | 2;
  parameters?: Parameters;
  sourceHash: string;
  /** Of its answers on some fixed states. */
  behaviourHash: string;
  /** For a closure in another language. It is of this machine: part of a job's key, but of no baseline. */
  runtime?: Runtime;
}

/** What runs a closure in another language. */
export interface Runtime {
  /** The Python interpreter, or the shared library. */
  program: string;
  /** Changes when the program does. */
  identity: string;
  /** The library that notes what native code reads, where one could be built. */
  tracer?: string;
}

export type Inspection =
  { described: Omit<ClosureInfo, "behaviourHash"> } | { behaviourHash: string } | { error: string };

export const CLOSURE_EXTENSIONS: string[] = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"];
const LOAD_MS = 20_000;
const ANSWER_MS = 3_000;

/** Loads a closure file on a thread of its own, which is stopped if it hangs. Rejects with the reason. */
export async function inspectClosure(file: string): Promise<ClosureInfo> {
  try {
    if (!statSync(file).isFile()) throw new Error("it is not a file");
  } catch (error) {
    throw new Error(`${reasonOf(error)}.`);
  }
  if (!CLOSURE_EXTENSIONS.includes(extname(file))) throw new Error("a closure is a .ts, .js or .mjs file.");

  // What the closure prints is dropped here, and shown when it runs.
  const options = { workerData: file, stdout: true, stderr: true, execArgv: [] };
  const worker = new Worker(packagePath("dist", "closures", "inspect-worker.js"), options);
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<ClosureInfo>((resolve, reject) => {
      let described: Omit<ClosureInfo, "behaviourHash"> | undefined;
      // A closure that loads but then hangs or exits is left to fail in its own jobs.
      const giveUp = (why: string): void =>
        described ? resolve({ ...described, behaviourHash: "unanswered" }) : reject(new Error(why));
      timer = setTimeout(giveUp, LOAD_MS, `it did not finish loading in ${LOAD_MS / 1000} s.`);
      worker.on("error", (error) => giveUp(reasonOf(error)));
      worker.on("exit", () => giveUp("it exited while loading."));
      worker.on("message", (message: Inspection) => {
        if ("error" in message) giveUp(message.error);
        else if ("described" in message) {
          described = message.described;
          clearTimeout(timer);
          timer = setTimeout(giveUp, ANSWER_MS, "");
        } else if (described) resolve({ ...described, ...message });
      });
    });
  } finally {
    clearTimeout(timer);
    await worker.terminate();
  }
}
