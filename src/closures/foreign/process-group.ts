import { type ChildProcess, type IOType, spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../../errors.ts";
import { Descendants, type KnownIds } from "./descendants.ts";
import { Watcher } from "./watcher.ts";

/** A process that could not be stopped may hold the output pipes open for ever. */
const DRAIN_MS = 1000;

export interface GroupOptions {
  cwd?: string;
  /** The program's descriptors from 3 on. */
  more?: (IOType | "ipc" | number)[];
  /** The watcher of the program's scratch folder, which then stops the program before it removes the folder. */
  watcher?: Watcher;
  /** Gets its standard output and standard error. */
  onOutput(chunk: Buffer): void;
}

export interface Ending {
  code: number | null;
  signal: NodeJS.Signals | null;
}

/** A message from one of our own processes, which names descendants that could not be traced once it has ended. */
export type Lineage = { descendants: KnownIds };

/** Makes a signal that would end us at once wait until the code that is running has returned. */
function deferSignals(): () => void {
  const signals = (["SIGINT", "SIGTERM", "SIGHUP"] as const).filter(
    (signal) => !process.listenerCount(signal),
  );
  const raise = (signal: NodeJS.Signals): void => {
    if (!process.listenerCount(signal)) process.kill(process.pid, signal);
  };
  for (const signal of signals) process.prependOnceListener(signal, raise);
  return () => {
    for (const signal of signals) process.off(signal, raise);
  };
}

/** A program and all that it starts. None of them outlives it, or us. */
export class ProcessGroup {
  readonly child: ChildProcess;
  /** Settles once the program and all its descendants are gone. */
  readonly ended: Promise<Ending>;
  private readonly descendants?: Descendants;
  private readonly watcher?: Watcher;
  private stopping?: Promise<void>;

  constructor([program, ...args]: string[], { cwd, more = [], watcher, onOutput }: GroupOptions) {
    // If we ended between starting the program and naming it to the watcher, nothing would stop it.
    const guard = watcher ?? new Watcher();
    const stopDeferring = deferSignals();
    const release = (): void => {
      stopDeferring();
      if (watcher) guard.watch();
      else guard.dismiss();
    };
    try {
      this.child = spawn(program, args, {
        cwd,
        detached: true,
        serialization: "advanced",
        stdio: ["ignore", "pipe", "pipe", ...more],
      });
    } catch (error) {
      release();
      throw error;
    }
    const { child } = this;
    if (child.pid === undefined) {
      release();
      this.ended = new Promise((_, reject) => child.on("error", reject));
      return;
    }
    this.descendants = new Descendants(child.pid);
    this.watcher = guard;
    guard.watch(this.descendants);
    for (const stream of [child.stdout, child.stderr]) stream?.on("data", onOutput);
    child.on("message", (message: Partial<Lineage>) => this.descendants?.add(message.descendants ?? []));
    this.ended = this.finish().finally(release);
  }

  /** Sends TERM, waits, and sends KILL. */
  stop(): void {
    if (this.stopping) return;
    this.stopping = this.descendants?.stop();
    this.watcher?.watch(this.descendants, true);
  }

  private async finish(): Promise<Ending> {
    const { child } = this;
    const closed = new Promise((resolve) => child.on("close", resolve));
    const ending = await new Promise<Ending>((resolve, reject) =>
      child.on("error", reject).on("exit", (code, signal) => resolve({ code, signal })),
    );
    this.stop();
    await this.stopping;
    await Promise.race([closed, sleep(DRAIN_MS, undefined, { ref: false })]);
    for (const stream of child.stdio) stream?.destroy();
    return ending;
  }
}

/** Runs a tool to its end. As in a shell, the exit code is 127 if there is no such program. */
export async function runTool(command: string[], cwd?: string): Promise<Ending & { output: string }> {
  const chunks: Buffer[] = [];
  const { ended } = new ProcessGroup(command, { cwd, onOutput: (chunk) => chunks.push(chunk) });
  const ending = await ended.catch((error) => {
    if (!["ENOENT", "EACCES"].includes(codeOf(error) ?? "")) throw error;
    return { code: 127, signal: null };
  });
  return { ...ending, output: Buffer.concat(chunks).toString().trimEnd() };
}
