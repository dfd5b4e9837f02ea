import type { Command } from "commander";
import {
  describeFailure,
  formatNumber,
  HEADLINE_METRICS,
  loadForVerify,
  type PropertyResult,
  type SolverSummary,
  tallyScores,
  type Verification,
  verifyClosure,
} from "../index.ts";
import { NO_RULE } from "../report/sections/verification.ts";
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

function describeCase(id: string, { name, verdict, findings }: SolverSummary): string {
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

function printVerification(verification: Verification): void {
  const { closure, alone, scores } = verification;
  const aloneRows = alone.map(({ case: id, solver, errors, failure }) => [
    id,
    solver,
    ...[errors?.size_rms, errors?.phase_rms_rad, errors?.drive_rms].map((value) => formatNumber(value, 2)),
    failure
      ? describeFailure(failure)
      : errors?.breaks_at_km
        ? `from ${formatNumber(errors.breaks_at_km)} km`
        : errors?.drive_rms === null
          ? ""
          : "nowhere",
  ]);
  const rivals = Object.keys(scores[0]?.against ?? {});
  const headlines = scores.filter(({ metric }) => (HEADLINE_METRICS as readonly string[]).includes(metric));
  // Most contests between like closures are undecided. Capitals would drown the rest.
  const scoreRows = headlines.map(({ case: id, metric, against }) => [
    id,
    metric,
    ...rivals.map((rival) =>
      against[rival] === "inconclusive" ? paint.yellow("inconclusive") : word(against[rival]),
    ),
  ]);
  print(
    paint.bold(`2. ${closure} alone, on the reference's own moments (RMS errors of E)`),
    !verification.properties.length
      ? `  ${NO_RULE}`
      : table(["case", "closure", "size", "phase, rad", "drive", "breaks"], aloneRows, [2, 3, 4]),
    "",
    paint.bold(`3. ${closure} in full evolution`),
    scores.length
      ? table(["case", "metric", ...rivals.map((rival) => `against ${rival}`)], scoreRows)
      : "  It solved no case.",
    ...tallyScores(verification).map((line) => `  ${line}`),
    "",
  );
}

export function addVerify(program: Command): void {
  const command = program
    .command("verify")
    .description("check a closure's properties, and score it beside the paper's two")
    .argument("<closure>", CLOSURE_ARGUMENT)
    .option("--suite <suite>", "a suite file or a built-in suite's name", "quick")
    .option("--out <dir>", "the run folder (default: reports/verify-<closure name>)")
    .option("--case <id>", "run only this case (repeatable)", collect)
    .option("--param <name=value>", "set a parameter of the closure (repeatable)", parameter)
    .action(
      async (
        closure: string,
        flags: SolvingFlags & { suite: string; out?: string; case?: string[]; param?: Params },
      ) => {
        const setup = { suite: flags.suite, cases: flags.case, params: flags.param };
        if (flags.shard) return runShard(await loadForVerify(closure, setup), flags.shard, flags);
        const onProperties = flags.json ? undefined : printProperties;
        const run = await whileSolving(flags, (options) =>
          verifyClosure(closure, {
            ...options,
            ...setup,
            out: flags.out,
            onProperties,
            onVerdict: (id, solver) => options.onEvent?.({ type: "note", message: describeCase(id, solver) }),
          }),
        );
        conclude(run, flags.json, () => printVerification(run.summary.verification as Verification));
      },
    );
  examples(
    addClusterFlags(addSolvingFlags(command)),
    "bulbcheck verify ./my-closure.ts",
    "bulbcheck verify phase-mixing --param gamma=0.4 --suite closures",
  );
}
