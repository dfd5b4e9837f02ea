// node test/bench/startup.mjs [another built copy of bulbcheck]. The costs that do not grow with a solve.
// Without another copy, this one is held against itself without V8's compiled form.
import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../dist/package-root.js";
import { BUNDLES } from "../../dist/startup/bundled.js";
import { printTable, scratch, XFLAT_SUITE } from "./timing.mjs";

const REPEATS = Number(process.env.REPEATS || 5);
const copies = [packagePath(), process.argv[2] ?? uncompiled()];
const xflat = join(scratch, "xflat.yaml");
writeFileSync(xflat, XFLAT_SUITE);

// XFLAT's problem with next to nothing to solve: its tables and report are as large as ever.
const hollow = join(scratch, "hollow.yaml");
writeFileSync(hollow, XFLAT_SUITE.replace("angles: 400", "angles: 4").replace("end_km: 250", "end_km: 50.1"));
const reporter = join(scratch, "reporter.cjs");
writeFileSync(
  reporter,
  `if (require("node:worker_threads").isMainThread) process.on("exit", () => console.error("cpu", ...Object.values(process.cpuUsage())));`,
);

function uncompiled() {
  const copy = join(scratch, "uncompiled");
  for (const part of ["dist", "suites", "reference", "package.json"])
    cpSync(packagePath(part), join(copy, part), { recursive: true });
  symlinkSync(packagePath("node_modules"), join(copy, "node_modules"), "junction");
  for (const name of Object.keys(BUNDLES)) {
    const loader = join(copy, "dist", "bundle", `${name}.js`);
    writeFileSync(loader, readFileSync(loader, "utf8").replace("= fits ?", "= false ?"));
  }
  return copy;
}

function measure(copy, args) {
  const began = performance.now();
  // Node reads these certificates at every start, which has nothing to do with bulbcheck.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const command = ["--require", reporter, join(copy, "dist/cli/main.js"), ...args];
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: "utf8", env });
  if (status !== 0) throw new Error(`bulbcheck ${args.join(" ")} exited with ${status}:\n${stderr}`);
  const [, user, system] = /cpu (\d+) (\d+)/.exec(stderr);
  return [(performance.now() - began) / 1000, (Number(user) + Number(system)) / 1e6];
}

const run = (file) => ["run", file, "--no-cache", "--threads", "2", "--out", join(scratch, "out")];
const commands = {
  "--version": ["--version"],
  "run, with a hollow solve": run(hollow),
  "run, on XFLAT's problem": run(xflat),
};
const rows = Object.entries(commands).flatMap(([name, args]) => {
  // In turns, so that both copies see the same spells of a shared machine.
  const turns = Array.from({ length: REPEATS }, () => copies.map((copy) => measure(copy, args)));
  return ["wall", "processor"].map((clock, k) => {
    const [own, other] = copies.map((_, c) => Math.min(...turns.map((turn) => turn[c][k])));
    return [name, clock, own, other, own / other];
  });
});
printTable("The whole process, in seconds", ["command", "clock", "this copy", "the other", "ratio"], rows);
