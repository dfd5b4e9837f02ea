import type { Command } from "commander";
import type { Gain, Scored, Trial, Tuning } from "../index.ts";
import { formatNumber, InputError, plural, tuneClosure } from "../index.ts";
import {
  addBuildFlags,
  type BuildFlags,
  buildOf,
  CLOSURE_ARGUMENT,
  commandLine,
  type Params,
  parameter,
  type Ranges,
  range,
} from "./closure-flags.ts";
import {
  addSolvingFlags,
  collect,
  examples,
  onWaiting,
  type SolvingFlags,
  whileSolving,
  wholeNumber,
} from "./solving.ts";
import { paint, print, printJson, table, tellDriver, word } from "./terminal.ts";

interface TuneFlags extends SolvingFlags, BuildFlags {
  suite?: string;
  case?: string[];
  holdOut?: string[];
  fitAll?: boolean;
  param?: Params;
  range?: Ranges;
  maxTrials?: number;
}

const assignments = (params: Params): string[] =>
  Object.entries(params).map(([name, value]) => `${name}=${value}`);

function withBar(value: number | null, uncertainty?: number | null): string {
  if (value === null) return "no test";
  return value.toFixed(3) + (uncertainty == null ? "" : ` ± ${uncertainty.toFixed(3)}`);
}

function describeTrial({ params, score, failures }: Trial, count: number): string {
  const [failure] = Object.entries(failures);
  return `Trial ${count}: ${assignments(params).join(" ")} scores ${score.toFixed(3)}${failure ? ` (${failure.join(": ")})` : ""}`;
}

function gainRow(label: string, { before, after, gain, uncertainty, outcome }: Gain): string[] {
  const score = (side: Scored): string => withBar(side.score, side.score_uncertainty);
  const result = outcome === "inconclusive" ? paint.yellow("inside the error bars") : word(outcome);
  return [label, score(before), score(after), ...(gain === null ? [] : [withBar(gain, uncertainty), result])];
}

function gainTable({ fitted, held_out, cases }: Tuning): string {
  const group = (label: string, whole: Gain | null): string[][] => {
    if (!whole) return [];
    const own = cases.filter((item) => whole.cases.includes(item.cases[0]));
    return [
      gainRow(paint.bold(label), whole),
      ...own.map((item) =>
        gainRow(`  ${item.cases.length > 1 ? `${item.cases.length} states` : item.cases[0]}`, item),
      ),
    ];
  };
  const rows = [...group("fitted", fitted), ...group("held out", held_out)];
  return table(["cases", "default", "tuned", "gain", ""], rows, [1, 2, 3]);
}

function profileTable({ name, value: best, profile }: Tuning["parameters"][number]): string {
  const cells = (text: (point: (typeof profile)[number]) => string): string[] =>
    profile.map((point) => (point.value === best ? paint.bold(text(point)) : text(point)));
  return table(
    [name, ...cells(({ value }) => String(value))],
    [["score", ...cells(({ score }) => score.toFixed(3))]],
    profile.map((_, i) => i + 1),
  );
}

function parameterRow(
  { name, value, min, max, interval, open }: Tuning["parameters"][number],
  start: Params,
): string[] {
  const atEnd = value === min || value === max;
  const atLimit = atEnd ? "at an end of its range" : "";
  const remark = paint.yellow(open.every(Boolean) ? "these cases do not constrain it" : atLimit);
  const span = (ends: number[]): string => ends.map((end) => formatNumber(end, 4)).join(" to ");
  return [name, String(start[name]), paint.bold(String(value)), span(interval), span([min, max]), remark];
}

function conclusions({ fitted, held_out, settled, failures }: Tuning): string[] {
  const say = (where: string, { outcome, gain }: Gain): string => {
    if (gain === null)
      return paint.yellow(`The ${where} cases give no score, since every test is inconclusive.`);
    if (outcome === "better") return paint.green(`On the ${where} cases the gain is beyond the error bars.`);
    if (outcome === "worse")
      return paint.red.bold(`On the ${where} cases the tuned values are worse than the defaults.`);
    if (outcome === "unchecked")
      return paint.yellow(`The ${where} cases have no error bars, since a reference is unchecked.`);
    return paint.yellow(`On the ${where} cases the change is inside the error bars: no gain is shown.`);
  };
  return [
    ...failures.map((failure) => paint.red.bold(`FAILED: ${failure}`)),
    say("fitted", fitted),
    held_out ? say("held-out", held_out) : paint.yellow("No case was held out, so the fit is untested."),
    ...(settled
      ? []
      : [paint.yellow("The search had not settled. Raise --max-trials, or narrow a --range.")]),
  ];
}

function printTuning(tuning: Tuning, closure: string, flags: TuneFlags): void {
  const { parameters, start, best, trials } = tuning;
  print(
    "",
    paint.bold(`${tuning.closure} on ${tuning.suite}, after ${plural(trials.length, "trial")}`),
    table(
      ["parameter", "default", "tuned", "as good within the error bar", "searched", ""],
      parameters.map((own) => parameterRow(own, start)),
      [1, 2],
    ),
    "",
    paint.bold("Scores, from -1 to 1, as on the leaderboard"),
    gainTable(tuning),
    "",
    paint.bold("The fitted score along each parameter"),
    ...parameters.map(profileTable),
    "",
    ...conclusions(tuning),
  );
  // The Python package passes a function as a file of its own, which its user could not name in a command.
  if (!tellDriver)
    print(`For a report: ${commandLine("verify", closure, { ...flags, param: assignments(best) })}`);
}

export function addTune(program: Command): void {
  const command = program
    .command("tune")
    .description("fit a closure's parameters to some cases, and test the fit on the others")
    .argument("<closure>", CLOSURE_ARGUMENT)
    .option("--suite <suite>", "a suite file or a built-in suite's name (default: the cases of verify)")
    .option("--case <id>", "use only this case, to fit or to hold out (repeatable)", collect)
    .option("--hold-out <id>", "keep this case out of the fit (repeatable; default: every third)", collect)
    .option("--fit-all", "hold out no case")
    .option("--param <name=value>", "hold a parameter at this value (repeatable)", parameter)
    .option(
      "--range <name=low:high>",
      "search a parameter in this range (repeatable; default: its min to its max)",
      range,
    )
    .option(
      "--max-trials <n>",
      "limit the search to this many trials; the scans around its result add more (default: 50 for each parameter)",
      wholeNumber,
    )
    .action(async (closure: string, flags: TuneFlags) => {
      if (flags.fitAll && flags.holdOut) throw new InputError("Give --fit-all or --hold-out, not both.");
      const tuning = await whileSolving(flags, (options) =>
        tuneClosure(closure, {
          ...options,
          ...buildOf(flags),
          onWaiting,
          everyTestbed: true,
          suite: flags.suite,
          cases: flags.case,
          holdOut: flags.fitAll ? [] : flags.holdOut,
          params: flags.param,
          ranges: flags.range,
          maxTrials: flags.maxTrials,
          onTrial: (trial, count) =>
            options.onEvent?.({ type: "note", message: describeTrial(trial, count) }),
        }),
      );
      process.exitCode = tuning.exit_code;
      if (flags.json) printJson(tuning);
      else printTuning(tuning, closure, flags);
    });
  examples(
    addBuildFlags(addSolvingFlags(command)),
    "bulbcheck tune ./my-closure.ts",
    "bulbcheck tune phase-mixing --suite closures --range gamma=0:2 --hold-out peaked --hold-out xflat",
  );
}
