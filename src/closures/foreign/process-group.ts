import { type ChildProcess, type IOType, spawn } from "node:child_process";
import { codeOf } from "../../errors.ts";

/**
 * The watcher reads a pipe that only we hold, so it kills the whole group even if we die of SIGKILL. It stands
 * beside the program and does not start it, since macOS takes the DYLD_* variables from whatever a shell starts.
 */
const WATCHER = 'read _; kill -9 "-$0"';
/** A process that left the group may hold the output pipes open for ever. */
const DRAIN_MS = 1000;

export interface GroupOptions {
  cwd?: string;
  /** The program's descriptors from 3 on. */
  more?: (IOType | "ipc" | number)[];
  /** Gets its standard output and standard error. */
  onOutput(chunk: Buffer): void;
}

export interface Ending {
  code: number | null;
  signal: NodeJS.Signals | null;
}

/** A program and all that it starts. None of them outlives it, or us. */
export class ProcessGroup {
  readonly child: ChildProcess;
  readonly ended: Promise<Ending>;
  private readonly watcher?: ChildProcess;

  constructor([program, ...args]: string[], { cwd, more = [], onOutput }: GroupOptions) {
    const child = spawn(program, args, {
      cwd,
      detached: true,
      serialization: "advanced",
      stdio: ["ignore", "pipe", "pipe", ...more],
    });
    this.child = child;
    if (child.pid !== undefined)
      this.watcher = spawn("/bin/sh", ["-c", WATCHER, String(child.pid)], {
        detached: true,
        stdio: ["pipe", "ignore", "ignore"],
      });
    for (const stream of [child.stdout, child.stderr]) stream?.on("data", onOutput);
    this.ended = new Promise((resolve, reject) => {
      this.watcher?.on("error", (error) => {
        child.kill("SIGKILL");
        reject(error);
      });
      child.on("error", reject).on("exit", (code, signal) => {
        this.kill();
        const timer = setTimeout(() => {
          for (const stream of child.stdio) stream?.destroy();
          resolve({ code, signal });
        }, DRAIN_MS);
        child.on("close", () => {
          clearTimeout(timer);
          resolve({ code, signal });
        });
      });
    });
  }

  kill(): void {
    this.watcher?.stdin?.destroy();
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
