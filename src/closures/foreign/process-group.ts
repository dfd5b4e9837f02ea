import { type ChildProcess, type IOType, spawn } from "node:child_process";

/**
 * The shell leaves a watcher in the group and becomes the program. The watcher reads a pipe that only we
 * hold, so it kills the whole group when we close that pipe or die, even of SIGKILL.
 */
const TETHERED = '(exec >&- 2>&- 4>&- 5>&- 6>&- 7>&-; read _ <&3; kill -9 0) & exec "$@" 3<&-';
/** A process that left the group may hold the output pipes open for ever. */
const DRAIN_MS = 1000;

export interface GroupOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** The program's descriptors 4 to 7. */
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

  constructor(command: string[], { cwd, env, more = [], onOutput }: GroupOptions) {
    const child = spawn("/bin/sh", ["-c", TETHERED, "sh", ...command], {
      cwd,
      env,
      detached: true,
      serialization: "advanced",
      stdio: ["ignore", "pipe", "pipe", "pipe", ...more],
    });
    this.child = child;
    for (const stream of [child.stdout, child.stderr]) stream?.on("data", onOutput);
    this.ended = new Promise((resolve, reject) => {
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
    this.child.stdio[3]?.destroy();
  }
}

/** Runs a tool to its end. The exit code is 127 if there is no such program. */
export async function runTool(command: string[], cwd?: string): Promise<Ending & { output: string }> {
  const chunks: Buffer[] = [];
  const ending = await new ProcessGroup(command, { cwd, onOutput: (chunk) => chunks.push(chunk) }).ended;
  return { ...ending, output: Buffer.concat(chunks).toString().trimEnd() };
}
