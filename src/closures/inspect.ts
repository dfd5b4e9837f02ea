import { statSync } from "node:fs";
import { basename, extname } from "node:path";
import { Worker } from "node:worker_threads";
import { reasonOf } from "../errors.ts";
import { packagePath } from "../package-root.ts";
import { type AnyClosure, type Parameters, seesPartner } from "./closure.ts";
import { type BuildSettings, type Language, languageOf } from "./foreign/languages.ts";
import type { ClosureFiles } from "./used-files.ts";

/** What is known of a closure without running it on this thread. */
export interface ClosureInfo {
  name: string;
  description?: string;
  form: AnyClosure["form"];
  moments: AnyClosure["moments"];
  /** Whether it asks for the other helicity, in its own group or summed over all. */
  partner?: boolean;
  /** Whether it is a pressure closure that asks for the group's energy. */
  energy?: true;
  /** Whether it is a pressure closure that gives the whole tensor. */
  tensor?: boolean;
  /** Whether it is a mixing model that takes flux vectors. */
  vectors?: true;
  /** Whether it is a mixing model that declares that it mixes with or without a crossing. */
  everywhere?: true;
  parameters?: Parameters;
  sourceHash: string;
  /** Of its answers on some fixed states. */
  behaviourHash: string;
  /** For a closure in another language. It is of this machine: part of a job's key, but of no baseline. */
  runtime?: Runtime;
  files?: ClosureFiles;
}

/** What runs a closure in another language. */
export interface Runtime {
  /** The Python interpreter, or the shared library. */
  program: string;
  /** Changes when the program does. */
  identity: string;
  /** Folders in which Python looks for modules, after the closure's own. A repeated run has them. */
  importPath?: string[];
  /** What a factor is a function of, if that is one number. */
  tableOf?: "f" | "geometry";
  /** The compiler's, and our own doubts of a library's types. */
  warnings?: string[];
}

export type Inspection =
  | { described: Omit<ClosureInfo, "behaviourHash"> }
  | { behaviourHash: string; doubt?: string; files?: ClosureFiles }
  | { error: string };

export const CLOSURE_EXTENSIONS: string[] = [".ts", ".mts", ".cts", ".js", ".mjs", ".cjs"];
/** In place of the hash of a closure that hung or died on the fixed states. */
const UNANSWERED = "unanswered";

/** A closure being loaded somewhere. It reports to `hear`, and to `ended` if it can report no more. */
type Start = (hear: (message: Inspection) => void, ended: (why: string) => void) => () => Promise<unknown>;

/** Python may import a large package, and compile a function at its first call. */
const PATIENCE_S = { thread: { load: 20, answer: 3 }, process: { load: 120, answer: 20 } };

const TICK_MS = 100;

/** Ticks are counted, not seconds, so that a suspended process is not taken for a hang. */
function after(seconds: number, act: () => void): NodeJS.Timeout {
  let ticks = 0;
  return setInterval(() => ++ticks * TICK_MS >= 1000 * seconds && act(), TICK_MS);
}

/** After this long, the user is told what is being waited for. */
const QUIET_S = 5;

async function listen(
  start: Start,
  patienceS: { load: number; answer: number },
  onWaiting?: (message: string) => void,
): Promise<ClosureInfo> {
  let timer: NodeJS.Timeout | undefined;
  let notice: NodeJS.Timeout | undefined;
  let stop: (() => Promise<unknown>) | undefined;
  try {
    return await new Promise<ClosureInfo>((resolve, reject) => {
      let described: Omit<ClosureInfo, "behaviourHash"> | undefined;
      // A closure that loads but then hangs or exits is left to fail in its own jobs.
      const giveUp = (why: string): void =>
        described ? resolve({ ...described, behaviourHash: UNANSWERED }) : reject(new Error(why));
      const late = `it did not finish loading in ${patienceS.load} s. Look for an endless loop, or for a long task outside its functions.`;
      timer = after(patienceS.load, () => giveUp(late));
      const waitingFor = (): string =>
        described
          ? `to answer its first test call, for up to ${patienceS.answer} s`
          : `to finish its imports and the code outside its functions, for up to ${patienceS.load} s`;
      notice = setTimeout(() => onWaiting?.(waitingFor()), 1000 * QUIET_S);
      stop = start((message) => {
        if ("error" in message) reject(new Error(message.error));
        else if ("described" in message) {
          described = message.described;
          clearInterval(timer);
          timer = after(patienceS.answer, () => giveUp(""));
        } else if (described) {
          const { behaviourHash, doubt, files = described.files } = message;
          if (doubt && described.runtime)
            described.runtime.warnings = [...(described.runtime.warnings ?? []), doubt];
          resolve({ ...described, behaviourHash, files });
        }
      }, giveUp);
    });
  } finally {
    clearTimeout(notice);
    await stop?.();
    clearInterval(timer);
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

async function inProcess(file: string, language: Language, build: BuildSettings): Promise<Start> {
  const { prepare } = await import("./foreign/prepare.ts");
  const { runIsolated } = await import("./foreign/isolated.ts");
  const prepared = await prepare(file, language, build);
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
export async function inspectClosure(
  file: string,
  build: BuildSettings = {},
  onWaiting?: (message: string) => void,
): Promise<ClosureInfo> {
  const tell = (what: string): void => onWaiting?.(`Waiting for ${basename(file)} ${what}.`);
  try {
    if (!statSync(file).isFile()) throw new Error("it is not a file");
  } catch (error) {
    throw new Error(`${reasonOf(error)}.`);
  }
  if (CLOSURE_EXTENSIONS.includes(extname(file))) return listen(onThread(file), PATIENCE_S.thread, tell);
  const language = languageOf(file);
  if (!language)
    throw new Error("a closure is a .ts, .js, .mjs, .py, .c, .cpp or .f90 file, or a shared library.");
  return listen(await inProcess(file, language, build), PATIENCE_S.process, tell);
}

/** All of a closure but its code. */
export function describedBy(closure: AnyClosure): Omit<ClosureInfo, "sourceHash" | "behaviourHash"> {
  const { name, description, parameters, form, moments } = closure;
  return {
    name,
    ...(description !== undefined && { description }),
    ...(parameters && { parameters }),
    form,
    moments,
    ...(seesPartner(closure) && { partner: true }),
    ...(closure.form === "pressure" && closure.energy && { energy: true }),
    ...(closure.form === "pressure" && closure.tensor && { tensor: true }),
    ...(closure.form === "mix" && closure.vectors && { vectors: true }),
    ...(closure.form === "mix" && closure.everywhere && { everywhere: true }),
  };
}
