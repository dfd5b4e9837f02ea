import type { Command } from "commander";
import { initProject, shellQuote } from "../index.ts";
import { examples } from "./solving.ts";
import { print } from "./terminal.ts";

export function addInit(program: Command): void {
  const command = program
    .command("init")
    .description("write an example closure and a suite")
    .argument("[folder]", "where to write them", ".")
    .option("--language <name>", "typescript, python, c, cpp or fortran", "typescript")
    .action((folder: string, { language }: { language: string }) => {
      const paths = initProject(folder, { language });
      const [closure, suite] = paths.map((path) => (/^[\w./-]+$/.test(path) ? path : shellQuote(path)));
      print(
        ...paths.map((path) => `Wrote ${path}`),
        "",
        `Next: bulbcheck verify ${closure} --suite ${suite}`,
      );
    });
  examples(command, "bulbcheck init", "bulbcheck init my-study --language fortran");
}
