// Runs another code on one problem, and reads the table that it writes.

import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { type Ending, ProcessGroup } from "../../closures/foreign/process-group.ts";
import { reasonOf } from "../../errors.ts";
import { SolveError } from "../../numerics/solve-error.ts";
import type { ResultTable } from "../../tables/results.ts";
import type { CommandWork } from "../job.ts";
import { resultIn } from "./table.ts";

const [TAIL_BYTES, TAIL_LINES] = [4000, 15];
const OUT = "result.dat";

async function runToEnd(
  words: string[],
  { folder, timeoutS }: CommandWork,
): Promise<[fault?: SolveError, output?: string]> {
  let [tail, isLate] = [Buffer.alloc(0), false];
  const onOutput = (chunk: Buffer): void => {
    tail = Buffer.concat([tail, chunk]).subarray(-TAIL_BYTES);
  };
  const group = new ProcessGroup(words, { cwd: folder, onOutput });
  const timer = setTimeout(() => {
    isLate = true;
    group.kill();
  }, 1000 * timeoutS);
  try {
    const { code, signal }: Ending = await group.ended;
    const lines = stripVTControlCharacters(tail.toString())
      .split(/[\r\n]+/)
      .filter(Boolean)
      .slice(-TAIL_LINES);
    const output = lines.length
      ? ` Its last output:\n${lines.map((line) => `    ${line}`).join("\n")}`
      : " It printed nothing.";
    if (isLate)
      return [
        new SolveError("timed-out", `${words[0]} was stopped after ${timeoutS} s. Raise timeout_s.${output}`),
      ];
    const how = signal ? `was killed by ${signal}` : `exited with ${code}`;
    return code === 0 ? [undefined, output] : [new SolveError("crashed", `${words[0]} ${how}.${output}`)];
  } catch (error) {
    return [
      new SolveError(
        "crashed",
        `${words[0]} could not be started: ${reasonOf(error)}. No shell reads the command.`,
      ),
    ];
  } finally {
    clearTimeout(timer);
  }
}

export async function runCommand(work: CommandWork, testbed: string): Promise<ResultTable> {
  const scratch = mkdtempSync(join(tmpdir(), "bulbcheck-solver-"));
  try {
    const paths = { "{problem}": join(scratch, "problem.json"), "{out}": join(scratch, OUT) };
    writeFileSync(paths["{problem}"], JSON.stringify(work.problem));
    const words = work.command.map((word) =>
      word.replace(/\{(problem|out)\}/g, (key) => paths[key as keyof typeof paths]),
    );
    const [fault, output] = await runToEnd(words, work);
    if (fault) throw fault;
    if (!existsSync(paths["{out}"]))
      throw new SolveError("unreadable", `${words[0]} ended, and wrote nothing to {out}.${output}`);
    return resultIn(scratch, OUT, testbed, work.keys);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
