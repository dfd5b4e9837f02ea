import { type Command, Option } from "commander";
import { type InitOptions, initProject, shellWord } from "../index.ts";
import { examples } from "./solving.ts";
import { print } from "./terminal.ts";

export function addInit(program: Command): void {
  const command = program
    .command("init")
    .description("write an example closure and a suite")
    .argument("[folder]", "where to write them", ".")
    .option("--language <name>", "typescript, python, c, cpp or fortran", "typescript")
    .option("--mixing", "write a mixing model in place of a closure, and a suite of late states")
    .option(
      "--vectors",
      "write a mixing model of the form mix_3d, with a rate, and a suite with flux vectors",
    )
    .option("--tensor", "write a closure of the form pressure_3d, and a suite with flux vectors")
    .addOption(
      new Option("--example <name>", "write the files of an example: fitting or own-code").conflicts([
        "language",
        "mixing",
        "vectors",
        "tensor",
      ]),
    )
    .action((folder: string, options: InitOptions) => {
      const paths = initProject(folder, options);
      const [closure, suite] = paths.map(shellWord);
      print(...paths.map((path) => `Wrote ${path}`));
      if (!options.example) print("", `Next: bulbcheck verify ${closure} --suite ${suite}`);
    });
  examples(
    command,
    "bulbcheck init",
    "bulbcheck init my-study --language fortran",
    "bulbcheck init --tensor --language python",
    "bulbcheck init --mixing --language python",
    "bulbcheck init --mixing --vectors --language c",
    "bulbcheck init --example own-code",
  );
}
