import { type ChildProcess, spawn } from "node:child_process";
import { packagePath } from "../../package-root.ts";
import type { Descendants } from "./descendants.ts";

/** It reads lines that name a session's leader or say "done". If the pipe closes before that, it has Node clear up. */
const SCRIPT = `trap '' HUP INT TERM
while read -r line; do [ "$line" = done ] && exit; leader=$line; done
exec "$@" $leader`;

/**
 * Stops a program and removes a scratch folder if we cannot: after SIGKILL, a second Ctrl-C, or the end of the thread.
 * It is a small shell that reads a pipe which only we hold. It stands beside the program and does not start it, since
 * macOS takes the DYLD_* variables from whatever a shell starts.
 */
export class Watcher {
  private readonly shell: ChildProcess;

  constructor(scratch = "") {
    const clearUp = [process.execPath, packagePath("dist", "workers", "clear-up-process.js"), scratch];
    this.shell = spawn("/bin/sh", ["-c", SCRIPT, "bulbcheck-watcher", ...clearUp], {
      detached: true,
      env: { ...process.env, NODE_OPTIONS: "" },
      stdio: ["pipe", "ignore", "ignore"],
    });
    // The work can go on without a watcher, which is only the last resort.
    for (const part of [this.shell, this.shell.stdin]) part?.on("error", () => {});
  }

  /** Names the processes that are to be stopped, or none, and says whether they have had their TERM. */
  watch(processes?: Descendants, hadTerm = false): void {
    this.shell.stdin?.write(processes ? `${processes.leader} ${processes.start} ${hadTerm}\n` : "\n");
  }

  dismiss(): void {
    this.shell.stdin?.end("done\n");
  }
}
