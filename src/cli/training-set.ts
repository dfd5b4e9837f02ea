import { relative } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { parse } from "yaml";
import {
  forecastTrainingSet,
  makeTrainingSet,
  plural,
  type TrainingOptions,
  type TrainingSet,
} from "../index.ts";
import { addClusterFlags, addSolvingFlags, examples, type SolvingFlags, whileSolving } from "./solving.ts";
import { fold, print, printJson } from "./terminal.ts";

type Keys = Record<string, unknown>;
type TrainingFlags = SolvingFlags &
  Pick<TrainingOptions, "out" | "tableKeys" | "caseKeys"> & { flavours: string; dryRun?: boolean };

/** Keys as they would stand between braces in a suite. The braces may be there or not. */
function keys(text: string, earlier: Keys = {}): Keys {
  let found: Keys;
  try {
    found = parse(/^\s*\{/.test(text) ? text : `{ ${text} }`, { logLevel: "error", prettyErrors: false });
  } catch (error) {
    throw new InvalidArgumentError(`It is not valid YAML: ${(error as Error).message}.`);
  }
  for (const [key, value] of Object.entries(found)) {
    if (value === null)
      throw new InvalidArgumentError(`${key} has no value. Write key: value, with a space.`);
    if (key in earlier) throw new InvalidArgumentError(`${key} is given twice. Give all its parts together.`);
  }
  return { ...earlier, ...found };
}

function show({ files, flavours, counts, stable, examples }: TrainingSet, { shard }: TrainingFlags): void {
  const rows = Object.values(counts).reduce((sum, count) => sum + count);
  const others = Object.entries(counts).flatMap(([status, count]) =>
    count && status !== "certified" ? `, ${count} ${status}` : [],
  );
  const tally = `${plural(rows, "row")} in ${flavours === 3 ? "three" : "two"} flavours: ${counts.certified} certified (${stable} of them stable)${others.join("")}.`;
  const unshown = rows - counts.certified - examples.length;
  print(
    shard ? `Shard ${shard.index}/${shard.count} has ${tally}` : tally,
    ...examples.flatMap(({ id, status, reason }) => fold(`${id} is ${status}: ${reason}`)),
    ...(unshown ? [`  The table gives the reason for ${plural(unshown, "more row")}.`] : []),
    files
      ? `Wrote ${relative(".", files.csv)} and ${relative(".", files.arrow)}`
      : "There is no table yet. When all the shards are done, run without --shard.",
  );
}

export function addTrainingSet(program: Command): void {
  const command = program
    .command("training-set")
    .description("turn a table of states into a table of certified late states, growth rates and error bars")
    .argument("<table>", "a table of states, as text or HDF5")
    .option("--out <dir>", "the set's folder (default: training-sets/<table name>)")
    .addOption(new Option("--flavours <n>", "how many flavours mix").choices(["2", "3"]).default("3"))
    .option("--table-keys <keys>", "how to read the table, as beside a suite's `file` (repeatable)", keys)
    .option("--case-keys <keys>", "a case's reference, geometry, box, times or seed (repeatable)", keys)
    .option("--dry-run", "say how the table is read and what it will cost, and solve nothing")
    .action(async (file: string, flags: TrainingFlags) => {
      const { out, tableKeys, caseKeys, shard } = flags;
      const own = { out, tableKeys, caseKeys, shard, flavours: Number(flags.flavours) as 2 | 3 };
      if (flags.dryRun) {
        const cost = await whileSolving(flags, (options) =>
          forecastTrainingSet(file, { ...options, ...own }),
        );
        if (flags.json) printJson(cost);
        return;
      }
      const set = await whileSolving(flags, (options) => makeTrainingSet(file, { ...options, ...own }));
      if (flags.json) printJson(set);
      else show(set, flags);
      process.exitCode = set.counts.failed ? 3 : 0;
    });
  examples(
    addClusterFlags(addSolvingFlags(command)),
    "bulbcheck training-set cells.csv",
    "bulbcheck training-set cells.csv --table-keys 'flavours: 4, units: { n: 1/fm3 }' --dry-run",
    "bulbcheck training-set snapshot.h5 --executor slurm --partition short --time 60",
  );
}
