// Runs another code on one problem, and reads the table that it writes.

import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { type Ending, type Lineage, ProcessGroup } from "../../closures/foreign/process-group.ts";
import { Watcher } from "../../closures/foreign/watcher.ts";
import { reasonOf } from "../../errors.ts";
import { SolveError } from "../../numerics/solve-error.ts";
import { packagePath } from "../../package-root.ts";
import type { ResultTable } from "../../tables/results.ts";
import type { CommandWork } from "../job.ts";
import { makeScratch } from "./scratch.ts";
import { resultIn } from "./table.ts";

/** What workers/command-process.ts tells of its command. */
export type CommandReport = Lineage | { ending: Ending } | { unstarted: string };

const [TAIL_BYTES, TAIL_LINES] = [4000, 15];
const OUT = "result.dat";

function lastOutput(tail: Buffer): string {
  const lines = stripVTControlCharacters(tail.toString())
    .split(/[\r\n]+/)
    .filter(Boolean)
    .slice(-TAIL_LINES);
  return lines.length
    ? ` Its last output:\n${lines.map((line) => `    ${line}`).join("\n")}`
    : " It printed nothing.";
}

/** Gives the command's last output, once it has ended well and nothing that it started is left. */
async function runToEnd(
  words: string[],
  { folder, timeoutS }: CommandWork,
  watcher: Watcher,
  stop: AbortSignal,
): Promise<string> {
  let [tail, isLate] = [Buffer.alloc(0), false];
  let last: Exclude<CommandReport, Lineage> | undefined;
  const onOutput = (chunk: Buffer): void => {
    tail = Buffer.concat([tail, chunk]).subarray(-TAIL_BYTES);
  };
  const parent = [process.execPath, packagePath("dist", "workers", "command-process.js"), folder];
  const group = new ProcessGroup([...parent, ...words], { more: ["ipc"], watcher, onOutput });
  const end = (): void => group.stop();
  const expire = (): void => {
    isLate = !last;
    end();
  };
  let timer: NodeJS.Timeout | undefined;
  group.child.on("message", (report: CommandReport) => {
    // Pending messages are read before time is called, so a command that ended while we were suspended is not late.
    timer ??= setTimeout(() => setImmediate(expire), 1000 * timeoutS);
    if ("descendants" in report) return;
    last = report;
    end();
  });
  stop.addEventListener("abort", end);
  const own = await group.ended.finally(() => {
    clearTimeout(timer);
    stop.removeEventListener("abort", end);
  });
  // A code may answer TERM by writing what it has and exiting with 0. That is no result.
  stop.throwIfAborted();
  const [name, output] = [words[0], lastOutput(tail)];
  if (last && "unstarted" in last)
    throw new SolveError(
      "crashed",
      `${name} could not be started: ${last.unstarted}. No shell reads the command.`,
    );
  if (isLate)
    throw new SolveError("timed-out", `${name} was stopped after ${timeoutS} s. Raise timeout_s.${output}`);
  const { code, signal } = last?.ending ?? own;
  if (last && code === 0) return output;
  throw new SolveError(
    "crashed",
    `${name} ${signal ? `was killed by ${signal}` : `exited with ${code}`}.${output}`,
  );
}

export async function runCommand(
  work: CommandWork,
  testbed: string,
  cacheFolder: string | undefined,
  stop: AbortSignal,
  warn: (warning: string) => void,
): Promise<ResultTable> {
  const { scratch, warning } = makeScratch(work, cacheFolder);
  const watcher = new Watcher(scratch);
  try {
    if (warning) warn(warning);
    const paths = { "{problem}": join(scratch, "problem.json"), "{out}": join(scratch, OUT) };
    writeFileSync(paths["{problem}"], JSON.stringify(work.problem));
    const words = work.command.map((word) =>
      word.replace(/\{(problem|out)\}/g, (key) => paths[key as keyof typeof paths]),
    );
    const output = await runToEnd(words, work, watcher, stop);
    if (!existsSync(paths["{out}"]))
      throw new SolveError("unreadable", `${words[0]} ended, and wrote nothing to {out}.${output}`);
    return resultIn(scratch, OUT, testbed, work.keys);
  } finally {
    try {
      rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
    } catch (error) {
      warn(`${scratch} could not be removed: ${reasonOf(error)}.`);
    }
    watcher.dismiss();
  }
}
