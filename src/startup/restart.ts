import { spawn } from "node:child_process";

const FORWARDED = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGCONT", "SIGWINCH"] as const;

/** Runs in the second process, and ends it if the first is killed outright. */
const WATCHER = `process.on("disconnect", () => process.kill(process.pid, "SIGKILL")); process.channel?.unref();`;

/** Runs this same command again with more flags for Node, and ends as it does. */
export function restartWith(flags: string[]): void {
  const args = [...flags, ...process.execArgv, ...process.argv.slice(1)];
  // From Node 22.15, a process can be replaced, and this does not return.
  const { execve } = process as { execve?(file: string, args: string[], env: NodeJS.ProcessEnv): never };
  execve?.(process.execPath, [process.execPath, ...args], process.env);

  // In a process group of its own, it hears Ctrl-C once, from here, and not also from the terminal.
  const child = spawn(
    process.execPath,
    [`--import=data:text/javascript,${encodeURIComponent(WATCHER)}`, ...args],
    {
      stdio: ["inherit", "inherit", "inherit", "ipc"],
      detached: true,
    },
  );
  for (const signal of FORWARDED) process.on(signal, () => child.kill(signal));
  process.on("SIGTSTP", () => {
    child.kill("SIGSTOP");
    process.kill(process.pid, "SIGSTOP");
  });
  child.on("exit", (code, signal) => {
    process.exitCode = code ?? 3;
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
}
