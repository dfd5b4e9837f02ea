import { statSync } from "node:fs";
import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import { reasonOf } from "../errors.ts";
import { packagePath } from "../package-root.ts";
import type { AnyClosure, Parameters } from "./closure.ts";
import { type Language, languageOf } from "./foreign/languages.ts";

/** What is known of a closure without running it on this thread. */
export interface ClosureInfo {
  name: string;
  description?: string;
  form: AnyClosure["form"];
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
/** In place of the hash of a closure that hung or died on the fixed states. Its solves are not reused. */
export const UNANSWERED = "unanswered";

/** A closure being loaded somewhere. It reports to `hear`, and to `ended` if it can report no more. */
type Start = (hear: (message: Inspection) => void, ended: (why: string) => void) => () => Promise<unknown>;

/** Python may import a large package, and compile a function at its first call. */
const PATIENCE_S = { thread: { load: 20, answer: 3 }, process: { load: 120, answer: 20 } };

async function listen(start: Start, patienceS: { load: number; answer: number }): Promise<ClosureInfo> {
  let timer: NodeJS.Timeout | undefined;
  let stop: (() => Promise<unknown>) | undefined;
  try {
    return await new Promise<ClosureInfo>((resolve, reject) => {
      let described: Omit<ClosureInfo, "behaviourHash"> | undefined;
      // A closure that loads but then hangs or exits is left to fail in its own jobs.
      const giveUp = (why: string): void =>
        described ? resolve({ ...described, behaviourHash: UNANSWERED }) : reject(new Error(why));
      timer = setTimeout(giveUp, 1000 * patienceS.load, `it did not finish loading in ${patienceS.load} s.`);
      stop = start((message) => {
        if ("error" in message) giveUp(message.error);
        else if ("described" in message) {
          described = message.described;
          clearTimeout(timer);
          timer = setTimeout(giveUp, 1000 * patienceS.answer, "");
        } else if (described) resolve({ ...described, ...message });
      }, giveUp);
    });
  } finally {
    await stop?.();
    clearTimeout(timer);
  }
}

function onThread(file: string): Start {
  return (hear, ended) => {
    const options = { workerData: file, stdout: true, stderr: true, execArgv: [] };
    const worker = new Worker(packagePath("dist", "workers", "inspect-thread.js"), options);
    worker.on("error", (error) => ended(reasonOf(error)));
    worker.on("exit", () => ended("it exited while loading."));
    worker.on("message", hear);
    return () => worker.terminate();
  };
}

async function inProcess(file: string, language: Language): Promise<Start> {
  const { prepare } = await import("./foreign/prepare.ts");
  const { runIsolated } = await import("./foreign/isolated.ts");
  const prepared = await prepare(file, language);
  return (hear, ended) => {
    const stop = new AbortController();
    const script = packagePath("dist", "workers", "inspect-process.js");
    const isolation = { signal: stop.signal, onNotice: hear, quiet: true };
    const done = runIsolated<Inspection>(script, { ...prepared, file }, isolation).then(hear, (error) =>
      ended(`while loading, ${reasonOf(error)}`),
    );
    return () => {
      stop.abort();
      return done;
    };
  };
}

/**
 * Loads a closure file on a thread or in a process of its own, which is stopped if it hangs. Rejects with
 * the reason. What the closure prints is dropped here, and shown when it runs.
 */
export async function inspectClosure(file: string): Promise<ClosureInfo> {
  try {
    if (!statSync(file).isFile()) throw new Error("it is not a file");
  } catch (error) {
    throw new Error(`${reasonOf(error)}.`);
  }
  if (CLOSURE_EXTENSIONS.includes(extname(file))) return listen(onThread(file), PATIENCE_S.thread);
  const language = languageOf(file);
  if (!language)
    throw new Error("a closure is a .ts, .js, .mjs, .py, .c, .cpp or .f90 file, or a shared library.");
  return listen(await inProcess(file, language), PATIENCE_S.process);
}

/** All of a closure but its code. */
export function describedBy({
  name,
  description,
  parameters,
  form,
  moments,
}: AnyClosure): Pick<AnyClosure, "name" | "description" | "parameters" | "form" | "moments"> {
  return {
    name,
    ...(description !== undefined && { description }),
    ...(parameters && { parameters }),
    form,
    moments,
  };
}
