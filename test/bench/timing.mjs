import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../../dist/package-root.js";

export const scratch = mkdtempSync(join(tmpdir(), "bulbcheck-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** XFLAT's problem without its table of results, so that it can be copied and changed. */
export const XFLAT_SUITE = readFileSync(packagePath("reference/xflat/case.yaml"), "utf8").replace(
  /^ *solvers:.*/m,
  "",
);

/** The least time of some repeats, since a shared machine only ever adds to it. */
export async function timed(work, repeats = 3) {
  let best = { seconds: Number.POSITIVE_INFINITY };
  for (let i = 0; i < repeats; i++) {
    const began = performance.now();
    const value = await work();
    const seconds = (performance.now() - began) / 1000;
    if (seconds < best.seconds) best = { seconds, value };
  }
  return best;
}

/** Runs the command line, and returns its peak resident memory and the CPU time of all its threads. */
export function measured(args, env = {}) {
  const usage =
    'data:text/javascript,process.on("exit",()=>console.error("usage",JSON.stringify(process.resourceUsage())))';
  const command = ["--import", usage, packagePath("dist/cli/main.js"), ...args];
  const options = { encoding: "utf8", env: { ...process.env, ...env } };
  const { status, stderr } = spawnSync(process.execPath, command, options);
  if (status !== 0) throw new Error(`bulbcheck ${args.join(" ")} exited with ${status}:\n${stderr}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse([...stderr.matchAll(/usage (.*)/g)].at(-1)[1]);
  return { peakMB: maxRSS / 1000, cpuS: (userCPUTime + systemCPUTime) / 1e6 };
}

/** Runs the command line with no cache, and returns its peak resident memory in MB. */
export const wholeProcess = (...args) =>
  measured([...args, "--no-cache", "--threads", "2", "--out", join(scratch, "out")]).peakMB;

export function printTable(title, header, rows) {
  const cell = (value) =>
    typeof value !== "number" || Number.isInteger(value)
      ? value
      : Math.abs(value) < 1e-3
        ? value.toExponential(1)
        : Number(value.toPrecision(3));
  const line = (cells) => `| ${cells.map(cell).join(" | ")} |`;
  console.log([`\n${title}\n`, line(header), line(header.map(() => "---")), ...rows.map(line)].join("\n"));
}
