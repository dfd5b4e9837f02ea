// The parent of an outside solver's command: node command-process.js <folder> <program> <argument>...
// It adopts whatever the command leaves behind, and lasts as long as any of that does. So even a daemon can be traced.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { Descendants } from "../closures/foreign/descendants.ts";
import { reasonOf } from "../errors.ts";
import type { CommandReport } from "../run/outside/command.ts";

const [cwd, program, ...args] = process.argv.slice(2);
const report = (message: CommandReport): void => void process.send?.(message, () => {});

// Without Linux and a build of koffi, the command shares our process group and session, and is known by those.
const native =
  process.platform === "linux"
    ? await import("../closures/foreign/native.ts").catch(() => undefined)
    : undefined;
native?.adoptOrphans();
// TERM is meant for the command, which this process must outlast.
process.on("SIGTERM", () => {});
try {
  const child = spawn(program, args, { cwd, detached: Boolean(native), stdio: "inherit" });
  // The first report starts the clock of timeout_s.
  report({ descendants: native && child.pid ? new Descendants(child.pid).ids() : [] });
  if (child.pid === undefined || !native) {
    const [code, signal] = await once(child, "exit");
    report({ ending: { code, signal } });
  } else {
    for (const { pid, ...ending } of native.childEndings()) if (pid === child.pid) report({ ending });
  }
} catch (error) {
  report({ unstarted: reasonOf(error) });
}
process.exit();
