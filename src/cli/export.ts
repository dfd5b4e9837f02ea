import type { Command } from "commander";
import { exportSuite, loadSuite, plural } from "../index.ts";
import { collect, examples, onWaiting } from "./solving.ts";
import { print, printJson } from "./terminal.ts";

export function addExport(program: Command): void {
  const command = program
    .command("export")
    .description("write each case as a JSON problem, for an outside solver")
    .argument("<suite>", "a suite file, or a built-in suite's name")
    .option("--out <dir>", "where to write them", "problems")
    .option("--case <id>", "write only this case (repeatable)", collect)
    .option("--json", "print their paths as JSON")
    .action(async (source: string, flags: { out: string; case?: string[]; json?: boolean }) => {
      const paths = exportSuite(await loadSuite(source, { cases: flags.case, onWaiting }), flags.out);
      if (flags.json) printJson(paths);
      else
        print(
          paths.length > 1 ? `Wrote ${plural(paths.length, "problem")} to ${flags.out}` : `Wrote ${paths[0]}`,
        );
    });
  examples(command, "bulbcheck export fast --case fiducial", "bulbcheck export suite.yaml --out problems");
}
