import { inspect } from "node:util";
import { Command, CommanderError } from "commander";
import { Detached, describeMethods, EnvironmentError, InputError, readRun, VERSION } from "../index.ts";
import { addBless } from "./bless.ts";
import { addCache } from "./cache.ts";
import { addCheck } from "./check.ts";
import { addExport } from "./export.ts";
import { addInit } from "./init.ts";
import { addList } from "./list.ts";
import { addRepeat } from "./repeat.ts";
import { addReport } from "./report.ts";
import { addRun } from "./run.ts";
import { wordingOf } from "./run-wording.ts";
import { examples, Interrupted } from "./solving.ts";
import { tellDriver } from "./terminal.ts";
import { addTrainingSet } from "./training-set.ts";
import { addTune } from "./tune.ts";
import { addValidate } from "./validate.ts";
import { addVerify } from "./verify.ts";

const EXIT_CODES = `
Exit codes:
  0  ran, and every stated expectation held
  1  a closure has a defect, an expectation or regression check did not hold, or a repeat differs
  2  bad input or usage; nothing was solved or overwritten
  3  a solver, closure, job or write failed; other results are kept
  4  submitted with --detach; there is no result yet`;

function exitCodeFor(error: unknown): number {
  const expected = [CommanderError, InputError, EnvironmentError, Detached, Interrupted].some(
    (kind) => error instanceof kind,
  );
  tellDriver?.({ type: "error", message: expected ? (error as Error).message : inspect(error) });
  if (error instanceof CommanderError) return error.exitCode ? 2 : 0;
  if (!tellDriver) console.error(expected ? (error as Error).message : error);
  if (error instanceof Interrupted) return error.exitCode;
  return error instanceof InputError ? 2 : error instanceof Detached ? 4 : 3;
}

// A reader that has gone away, such as `head`, must not cost the run.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

// A file over the size limit is then an error that is reported, and not the end of the process.
process.on("SIGXFSZ", () => {});

const program = new Command("bulbcheck")
  .description(
    "Validates moment closures for neutrino flavour transport against a certified multi-angle reference.",
  )
  .version(VERSION)
  .showHelpAfterError("Add --help for usage and examples.")
  .exitOverride();
for (const add of [
  addRun,
  addVerify,
  addTune,
  addTrainingSet,
  addBless,
  addCheck,
  addReport,
  addRepeat,
  addValidate,
  addExport,
  addInit,
  addList,
  addCache,
])
  add(program);
examples(
  program,
  "bulbcheck run quick",
  "bulbcheck init && bulbcheck verify ./my-closure.ts",
  "bulbcheck check nightly",
).addHelpText("after", EXIT_CODES);

if (tellDriver) {
  for (const command of program.commands) command.configureOutput({ writeErr() {} });
  program
    .command("describe", { hidden: true })
    .argument("<run folder>")
    .action((folder: string) => {
      const { summary } = readRun(folder);
      tellDriver?.({
        type: "result",
        result: { ...wordingOf(summary), methods: describeMethods(summary) },
        run: summary.id,
      });
    });
  // The driver holds standard input open, so that the work ends if the driver is killed.
  process.stdin
    .on("end", () => process.kill(process.pid, "SIGKILL"))
    .resume()
    .unref?.();
}

program.parseAsync().catch((error) => {
  process.exitCode = exitCodeFor(error);
});
