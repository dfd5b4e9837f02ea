import type { Command } from "commander";
import {
  type AnyCase,
  describeCase,
  type Forecast,
  forecastSuite,
  formatBytes,
  formatDuration,
  isState,
  loadSuite,
  plural,
  readSolverFiles,
  type SolverFile,
  usableCores,
} from "../index.ts";
import { describeReading } from "./results.ts";
import { examples, onWaiting } from "./solving.ts";
import { paint, print, printJson } from "./terminal.ts";

function printCase(item: AnyCase, forecast: Forecast, files: SolverFile[]): void {
  const { id, reference, closures, notes } = item;
  const auto = Object.values<unknown>(reference).includes("auto");
  const lines = [
    ...(item.states
      ? [
          `keep: summary, for ${plural(item.states.count, "state")}. The species below are the first one's, and the time is for all.`,
        ]
      : []),
    ...describeCase(item),
    `closures: ${closures.map(({ name }) => name).join(", ") || "none"}`,
    ...(item.solvers ?? []).map(
      ({ name, file, command }) => `outside solver ${name}: ${file ?? command?.join(" ")}`,
    ),
    ...files.map(({ solver, coarser, file, reading }) =>
      reading
        ? describeReading(solver, coarser, reading)
        : paint.yellow(`Warning: ${solver}: ${file} does not exist yet, and a run needs it.`),
    ),
    ...closures.flatMap(
      ({ name, runtime }) =>
        runtime?.warnings?.map((line) => paint.yellow(`Warning: ${name}: ${line}`)) ?? [],
    ),
    ...notes,
    `estimated time ${formatDuration(forecast.seconds)} on one core${auto ? " before auto refines the grids" : ""}, memory ${formatBytes(forecast.bytes)}`,
    ...(forecast.warning ? [paint.yellow.bold(`Warning: ${forecast.warning}`)] : []),
  ];
  print(paint.bold(id), ...lines.map((line) => `  ${line}`));
}

export function addValidate(program: Command): void {
  const command = program
    .command("validate")
    .description("check a suite without solving, and print what was understood and what it will cost")
    .argument("<suite>", "a suite file, or a built-in suite's name")
    .option("--json", "print the resolved suite and the estimates as JSON")
    .action(async (source: string, flags: { json?: boolean }) => {
      const suite = await loadSuite(source, { onWaiting });
      const [forecast, files] = [forecastSuite(suite), readSolverFiles(suite)];
      if (flags.json)
        return printJson({
          name: suite.name,
          cases: suite.cases,
          notes: suite.notes,
          left_out: suite.leftOut,
          more_left_out: suite.moreLeftOut,
          solver_files: files,
          forecast,
        });
      // The states of a table differ in their species alone, so the first stands for them.
      for (const [i, item] of suite.cases.entries())
        if (!isState(item) || item.sweep?.of !== suite.cases[i - 1]?.sweep?.of)
          printCase(
            item,
            forecast.cases[i],
            files.filter((file) => file.case === item.id),
          );
      for (const line of suite.notes ?? []) print(line);
      for (const line of suite.leftOut ?? []) print(paint.yellow(`Warning: ${line}`));
      if (suite.moreLeftOut)
        print(paint.yellow(`Warning: ${plural(suite.moreLeftOut, "more row")} left out.`));
      const cases = suite.cases.reduce((sum, { states }) => sum + (states?.count ?? 1), 0);
      const cores = usableCores();
      print(
        "",
        `${suite.name} is valid: ${plural(cases, "case")}, about ${formatDuration(forecast.seconds / cores)} on ${plural(cores, "core")} with an empty cache.`,
      );
    });
  examples(command, "bulbcheck validate suite.yaml");
}
