// Plants each bug of planted-bugs.mjs in a copy of the project, and prints whether `check` catches it.
//
//   npm run mutate -- [suite] [--baseline DIR] [--only TEXT]... [--threads N] [--dry-run]
//
// The suite defaults to nightly. --only keeps the bugs whose row or file holds the text. --dry-run only
// looks for each bug's place. Exits with 1 if a bug is missed, and with 2 if the trial itself is unsound.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve, sep } from "node:path";
import { parseArgs } from "node:util";
import { loadSuite, readBaseline } from "../dist/index.js";
import { packagePath } from "../dist/package-root.js";
import { findBaseline } from "../dist/workflows/check.js";
import { BUGS, CONTROL } from "./planted-bugs.mjs";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    baseline: { type: "string" },
    only: { type: "string", multiple: true },
    threads: { type: "string" },
    "dry-run": { type: "boolean" },
  },
});
const nameOf = ({ where, what }) => `${where}: ${what}`;

/** The path of a bug's file under src/. */
function locate(bug) {
  const files = readdirSync(packagePath("src"), { recursive: true }).filter(
    (file) =>
      `/${file.replaceAll(sep, "/")}`.endsWith(`/${bug.file}`) &&
      readFileSync(packagePath("src", file), "utf8").includes(bug.from),
  );
  const count = files.reduce(
    (sum, file) => sum + readFileSync(packagePath("src", file), "utf8").split(bug.from).length - 1,
    0,
  );
  if (count === 1) return { ...bug, path: files[0] };
  return {
    ...bug,
    lost: `${nameOf(bug)}: "${bug.from}" stands ${count} times in src/**/${bug.file}, not once.`,
  };
}

function node(copy, ...args) {
  const env = { ...process.env, BULBCHECK_CACHE: join(copy, "cache") };
  return spawnSync(process.execPath, args, { cwd: copy, env, encoding: "utf8", maxBuffer: 2 ** 28 });
}

function buildWith(bug, copy) {
  const source = readFileSync(join(copy, "src", bug.path), "utf8");
  writeFileSync(
    join(copy, "src", bug.path),
    source.replace(bug.from, () => bug.to),
  );
  const { status, stdout, stderr } = node(copy, "scripts/build.mjs");
  writeFileSync(join(copy, "src", bug.path), source);
  if (status !== 0) throw new Error(`${nameOf(bug)} does not build:\n${stdout}${stderr}`);
}

/** What a failed check names: the metric that is furthest beyond its tolerance, or else what else went wrong. */
function evidence({ regression, cases }) {
  const failing = regression.solvers.filter(
    ({ change }) => !["unchanged", "improved", "new"].includes(change),
  );
  const [furthest] = failing
    .flatMap(({ solver, moved }) => moved.map((row) => ({ ...row, solver })))
    .filter(({ before, after }) => before !== null && after !== null)
    .map((row) => ({ ...row, times: Math.abs(row.after - row.before) / row.tolerance }))
    .sort((a, b) => b.times - a.times);
  if (furthest) return [`${furthest.solver}: \`${furthest.metric}\``, Number(furthest.times.toPrecision(2))];
  if (failing.length) return [`${failing[0].solver}: ${failing[0].change}`, ""];
  const { solver, metric } = cases[0].expectations.find(({ outcome }) => outcome !== "held");
  return [`${solver}: the expectation on \`${metric}\``, ""];
}

/** The first case whose check fails, and the evidence. */
function firstAlarm(bug, { copy, source, baseline, cases }) {
  buildWith(bug, copy);
  const options = [
    "--baseline",
    baseline,
    "--out",
    "out",
    "--json",
    ...(flags.threads ? ["--threads", flags.threads] : []),
  ];
  for (const id of cases) {
    console.error(`${nameOf(bug)}: ${id}`);
    const { status, stdout, stderr } = node(
      copy,
      "dist/cli/main.js",
      "check",
      source,
      "--case",
      id,
      ...options,
    );
    if (!stdout) throw new Error(`The check of ${id} did not run (exit ${status}):\n${stderr}`);
    if (status !== 0) return [id, ...evidence(JSON.parse(stdout))];
  }
  return null;
}

async function trial(copy) {
  const chosen = BUGS.filter(
    (bug) => flags.only?.some((text) => `${nameOf(bug)} ${bug.file}`.includes(text)) ?? true,
  );
  if (!chosen.length) throw new Error("--only matches no bug.");
  const [control, ...bugs] = [CONTROL, ...chosen].map(locate);
  const lost = [control, ...bugs].flatMap(({ lost }) => lost ?? []);
  if (lost.length) throw new Error(`${lost.join("\n")}\nMend scripts/planted-bugs.mjs.`);
  if (flags["dry-run"]) return console.log(`All ${bugs.length} bugs can be planted.`);

  const [name = "nightly"] = positionals;
  const suite = await loadSuite(name);
  const baseline = resolve(flags.baseline ?? findBaseline(suite));
  const seconds = ({ metrics }) =>
    metrics.reduce((sum, row) => sum + (row.metric === "time_s" ? row.value : 0), 0);
  const cases = readBaseline(baseline)
    .cases.toSorted((a, b) => seconds(a) - seconds(b))
    .map(({ id }) => id);
  const setup = { copy, source: suite.builtIn ? name : resolve(name), baseline, cases };
  for (const part of ["src", "scripts", "suites", "reference", "package.json", "tsconfig.json"])
    cpSync(packagePath(part), join(copy, part), { recursive: true });
  symlinkSync(packagePath("node_modules"), join(copy, "node_modules"), "junction");

  // A check that fails anyway would seem to catch everything.
  const falseAlarm = firstAlarm(control, setup);
  if (falseAlarm)
    throw new Error(
      `The check fails without a bug (${falseAlarm.join(", ")}). The baseline is stale, or a tolerance too tight.`,
    );
  const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
  row("Where", "Bug", "Caught in", "By", "Times its tolerance");
  row("---", "---", "---", "---", "--:");
  let caught = 0;
  for (const bug of bugs) {
    const alarm = firstAlarm(bug, setup);
    row(bug.where, bug.what, ...(alarm ?? ["**missed**", "", ""]));
    if (alarm) caught++;
  }
  console.log(
    `\n\`check ${suite.name}\` catches ${caught} of ${bugs.length}. It passes the control: ${control.what}.`,
  );
  process.exitCode = caught === bugs.length ? 0 : 1;
}

const copy = mkdtempSync(join(tmpdir(), "bulbcheck-mutate-"));
// Without a handler, Ctrl-C would leave the copy behind. It stops the running check, and so the trial.
process.on("SIGINT", () => {});
try {
  await trial(copy);
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
} finally {
  rmSync(copy, { recursive: true, force: true });
}
