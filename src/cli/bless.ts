import type { Command } from "commander";
import { type BlessOptions, blessSuite, loadSuite } from "../index.ts";
import { shownPath } from "./results.ts";
import { addSolvingFlags, examples, onWaiting, type SolvingFlags, whileSolving } from "./solving.ts";
import { paint, print, printJson } from "./terminal.ts";

type BlessFlags = SolvingFlags & Pick<BlessOptions, "reason" | "baseline" | "from" | "force">;

export function addBless(program: Command): void {
  const command = program
    .command("bless")
    .description("store a suite's results as the baseline that check compares with")
    .argument("<suite>", "a suite file, or a built-in suite's name")
    .requiredOption("--reason <text>", "why these results are right; it is stored with the baseline")
    .option("--baseline <dir>", "where to store it (default: baselines/<suite name> beside the suite)")
    .option("--from <run folder>", "use the results of a finished run, without solving again")
    .option("--force", "store the baseline even if a solve failed, is unconverged or could not be checked")
    .action(async (source: string, flags: BlessFlags) => {
      const suite = await loadSuite(source, { onWaiting });
      const { reason, baseline, from, force } = flags;
      const { file, previous, objections, summary } = await whileSolving(flags, (options) =>
        blessSuite(suite, { ...options, reason, baseline, from, force }),
      );
      if (!file) process.exitCode = summary.exit_code === 3 ? 3 : 1;
      if (flags.json) return printJson({ file, previous, objections });
      print(
        ...objections.map((objection) => paint.yellow(objection)),
        file
          ? `Blessed${objections.length ? " by force" : ""}: ${shownPath(file)}`
          : paint.red.bold("Not blessed. Mend the above, or pass --force."),
        ...(previous ? [`The baseline that it replaces: ${shownPath(previous)}`] : []),
      );
    });
  examples(
    addSolvingFlags(command),
    'bulbcheck bless suite.yaml --reason "first baseline"',
    'bulbcheck bless nightly --from reports/check-nightly --reason "finer grid"',
  );
}
