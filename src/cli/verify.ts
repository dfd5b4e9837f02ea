import type { Command } from "commander";
import type { RunSummary } from "../index.ts";
import {
  briefOf,
  loadForVerify,
  NO_RULE,
  NOT_ALONE,
  type PropertyResult,
  propertyWord,
  tallyScores,
  type Verification,
  verificationTables,
  verifyClosure,
} from "../index.ts";
import {
  addBuildFlags,
  type BuildFlags,
  buildOf,
  CLOSURE_ARGUMENT,
  commandLine,
  type Params,
  parameter,
} from "./closure-flags.ts";
import { conclude } from "./results.ts";
import {
  addClusterFlags,
  addSolvingFlags,
  collect,
  DATA,
  examples,
  type FolderFlags,
  NO_SOURCES,
  onWaiting,
  runShard,
  type SolvingFlags,
  whileSolving,
} from "./solving.ts";
import { clip, paint, print, table, WIDTH, word } from "./terminal.ts";
import { printVerdict } from "./verdict-screen.ts";

function printProperties(closure: string, properties: PropertyResult[]): void {
  const rows = properties.map((own) => [
    own.name,
    word(propertyWord(own)),
    own.counter_example ?? paint.dim(own.statement),
  ]);
  print(
    paint.bold(`1. Properties of ${closure}`),
    rows.length ? table(["property", "result", ""], rows) : `  ${NO_RULE}`,
    "",
  );
}

function scoreTable(scores: Verification["scores"]): string {
  const rivals = Object.keys(scores[0].against);
  // Most contests between like closures are undecided. Capitals would drown the rest.
  const rows = scores.map(({ case: id, metric, against }) => [
    id,
    metric,
    ...rivals.map((rival) =>
      against[rival] === "inconclusive" ? paint.yellow("inconclusive") : word(against[rival]),
    ),
  ]);
  return table(["case", "metric", ...rivals.map((rival) => `against ${rival}`)], rows);
}

function printVerification(summary: RunSummary): void {
  const verification = summary.verification as Verification;
  const { closure, properties } = verification;
  const { alone, scores } = verificationTables(verification, summary.cases);
  const skipped = properties.length ? !alone.length && NOT_ALONE : NO_RULE;
  print(
    paint.bold(
      `2. ${closure} alone, on the reference's own moments (RMS errors of P in the box, and of E in the bulb)`,
    ),
    ...(skipped ? [`  ${skipped}`] : alone.map(({ header, rows, numeric }) => table(header, rows, numeric))),
    "",
    paint.bold(`3. ${closure} against the built-in ones`),
    ...(scores.length ? scores.map(scoreTable) : ["  It solved no case."]),
    ...tallyScores(verification).map((line) => `  ${line}`),
    "",
  );
}

interface VerifyFlags extends SolvingFlags, BuildFlags, FolderFlags {
  suite?: string;
  data?: string[];
  case?: string[];
  param?: Params;
  strict?: boolean;
}

async function verify(closure: string, flags: VerifyFlags): Promise<void> {
  const { suite, out, json, verbose, strict = false } = flags;
  const setup = {
    ...buildOf(flags),
    suite,
    everyTestbed: true,
    cases: flags.case,
    params: flags.param,
    data: flags.data,
    onWaiting,
  };
  if (flags.shard) return runShard(await loadForVerify(closure, setup), flags.shard, flags);
  const run = await whileSolving(flags, ({ onEvent, ...options }) =>
    verifyClosure(closure, {
      ...options,
      ...setup,
      out,
      strict,
      keepSources: flags.sources,
      onProperties: verbose && !json ? printProperties : undefined,
      // Each case is told of by its verdict.
      onEvent: (event) => (event.type === "note" && event.about === "case") || onEvent?.(event),
      onVerdict(id, solver) {
        const line = [`${id}: ${solver.name} ${solver.verdict}`, solver.failure ? "" : briefOf(solver)];
        onEvent?.({ type: "note", message: clip(line.filter(Boolean).join(": "), WIDTH) });
      },
    }),
  );
  if (json || verbose) return conclude(run, flags, () => printVerification(run.summary));
  process.exitCode = run.summary.exit_code;
  const hasParameters = Object.keys(run.summary.cases[0]?.inputs.closures[0].params ?? {}).length > 0;
  printVerdict(run, hasParameters ? commandLine("tune", closure, { ...flags, param: [] }) : undefined);
}

export function addVerify(program: Command): void {
  const command = program
    .command("verify")
    .description("check a closure for defects, and compare it with the reference and two built-in closures")
    .argument("<closure>", CLOSURE_ARGUMENT)
    .option(
      "--suite <suite>",
      "a suite file or a built-in suite's name (default: outer, fast, survey, sphere and sphere-survey, or those in which the closure can run)",
    )
    .option("--out <dir>", "the run folder (default: reports/verify-<closure name>)")
    .option("--case <id>", "run only this case (repeatable)", collect)
    .option("--param <name=value>", "set a parameter of the closure (repeatable)", parameter)
    .option(
      "--strict",
      "exit with 1 for any property that fails, even one that all closures of its kind fail",
    )
    .option(...DATA, collect)
    .option(...NO_SOURCES)
    .action(verify);
  examples(
    addClusterFlags(addBuildFlags(addSolvingFlags(command))),
    "bulbcheck verify ./my-closure.ts",
    "bulbcheck verify phase-mixing --param gamma=0.4 --suite closures",
  );
}
