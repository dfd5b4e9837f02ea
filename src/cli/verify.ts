import type { Command } from "commander";
import type { RunSummary } from "../index.ts";
import {
  type AnySolverSummary,
  loadForVerify,
  NO_RULE,
  NOT_ALONE,
  type PropertyResult,
  tallyScores,
  type Verification,
  verificationTables,
  verifyClosure,
} from "../index.ts";
import { CLOSURE_ARGUMENT, type Params, parameter } from "./closure-flags.ts";
import { conclude } from "./results.ts";
import {
  addClusterFlags,
  addSolvingFlags,
  collect,
  examples,
  runShard,
  type SolvingFlags,
  whileSolving,
} from "./solving.ts";
import { paint, print, table, word } from "./terminal.ts";

function describeVerdict(id: string, { name, verdict, findings }: AnySolverSummary): string {
  return `${id}: ${name} ${verdict}${findings.length ? `: ${findings.join("; ")}` : ""}`;
}

function printProperties(closure: string, properties: PropertyResult[]): void {
  const rows = properties.map(({ name, holds, statement, counter_example }) => [
    name,
    word(holds ? "holds" : "fails"),
    counter_example ?? paint.dim(statement),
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
    paint.bold(`2. ${closure} alone, on the reference's own moments (RMS errors of E)`),
    ...(skipped ? [`  ${skipped}`] : alone.map(({ header, rows, numeric }) => table(header, rows, numeric))),
    "",
    paint.bold(`3. ${closure} in full evolution`),
    ...(scores.length ? scores.map(scoreTable) : ["  It solved no case."]),
    ...tallyScores(verification).map((line) => `  ${line}`),
    "",
  );
}

export function addVerify(program: Command): void {
  const command = program
    .command("verify")
    .description("check a closure's properties, and score it beside two built-in ones in each testbed")
    .argument("<closure>", CLOSURE_ARGUMENT)
    .option(
      "--suite <suite>",
      "a suite file or a built-in suite's name (default: quick, and fast if the closure applies to the box)",
    )
    .option("--out <dir>", "the run folder (default: reports/verify-<closure name>)")
    .option("--case <id>", "run only this case (repeatable)", collect)
    .option("--param <name=value>", "set a parameter of the closure (repeatable)", parameter)
    .action(
      async (
        closure: string,
        flags: SolvingFlags & { suite?: string; out?: string; case?: string[]; param?: Params },
      ) => {
        const setup = { suite: flags.suite, everyTestbed: true, cases: flags.case, params: flags.param };
        if (flags.shard) return runShard(await loadForVerify(closure, setup), flags.shard, flags);
        const onProperties = flags.json ? undefined : printProperties;
        const run = await whileSolving(flags, (options) =>
          verifyClosure(closure, {
            ...options,
            ...setup,
            out: flags.out,
            onProperties,
            onVerdict: (id, solver) =>
              options.onEvent?.({ type: "note", message: describeVerdict(id, solver) }),
          }),
        );
        conclude(run, flags.json, () => printVerification(run.summary));
      },
    );
  examples(
    addClusterFlags(addSolvingFlags(command)),
    "bulbcheck verify ./my-closure.ts",
    "bulbcheck verify phase-mixing --param gamma=0.4 --suite closures",
  );
}
