import { closeSync, readSync, writeSync } from "node:fs";
import { constants } from "node:os";
import { SMALL_MEMORIES } from "../../startup/address-space.ts";
import { type Ending, type Lineage, ProcessGroup } from "./process-group.ts";
import { scratchFile } from "./scratch-file.ts";

/** The descriptor of an isolated process's watch. The next is its channel for messages. */
export const WATCH_DESCRIPTOR = 3;

export type Report = { notice: unknown } | { answer: unknown } | Lineage;

export interface Isolation {
  /** Kept up to date with the process's own, which outlasts a crash. */
  watch?: Float64Array;
  signal: AbortSignal;
  onNotice(notice: never): void;
  /** Drops what the process prints, which otherwise goes to standard error. */
  quiet?: boolean;
}

const TICK_MS = 50;
/** After its answer, a process has this long to flush its files. */
const FAREWELL_MS = 2000;
const [TAIL_BYTES, TAIL_LINES] = [4000, 20];
const MEANINGS: Record<string, string> = {
  SIGSEGV: "a segmentation fault",
  SIGBUS: "a bad memory access",
  SIGABRT: "an abort",
  SIGFPE: "an arithmetic fault",
  SIGILL: "an illegal instruction",
  SIGKILL: "killed, perhaps for want of memory",
};

function describeEnding({ code, signal }: Ending, printed: string): string {
  const name = signal ?? Object.entries(constants.signals).find(([, number]) => 128 + number === code)?.[0];
  const how = name
    ? `its process died of ${name}${name in MEANINGS ? ` (${MEANINGS[name]})` : ""}.`
    : `it stopped its process, with exit code ${code}.`;
  const tail = printed.trim().split("\n").slice(-TAIL_LINES).join("\n");
  return tail ? `${how} It last printed:\n${tail}` : how;
}

/** Puts a request to a script in a Node process of its own. Rejects, saying how it ended, if there is no answer. */
export async function runIsolated<Answer>(
  script: string,
  request: unknown,
  { watch = new Float64Array(2), signal, onNotice, quiet }: Isolation,
): Promise<Answer> {
  signal.throwIfAborted();
  const watchFile = scratchFile();
  writeSync(watchFile, watch);
  const look = (): number => readSync(watchFile, watch, 0, watch.byteLength, 0);
  let printed = "";
  let reported: { answer: unknown } | undefined;
  let farewell: NodeJS.Timeout | undefined;

  const flags = process.execArgv.filter((flag) => flag === SMALL_MEMORIES);
  const group = new ProcessGroup([process.execPath, ...flags, script], {
    more: [watchFile, "ipc"],
    onOutput(chunk) {
      printed = (printed + chunk).slice(-TAIL_BYTES);
      if (!quiet) process.stderr.write(chunk);
    },
  });
  const kill = (): void => group.stop();
  const timer = setInterval(look, TICK_MS);
  signal.addEventListener("abort", kill);
  group.child.on("message", (report: Report) => {
    if ("notice" in report) return onNotice(report.notice as never);
    if (!("answer" in report)) return;
    reported = report;
    farewell = setTimeout(kill, FAREWELL_MS);
  });
  try {
    // A process that dies before it listens is told of by its ending.
    group.child.send?.({ request, watchSlots: watch.length }, () => {});
    const ending = await group.ended;
    look();
    if (!reported) throw new Error(describeEnding(ending, printed));
    return reported.answer as Answer;
  } finally {
    clearInterval(timer);
    clearTimeout(farewell);
    signal.removeEventListener("abort", kill);
    closeSync(watchFile);
  }
}
