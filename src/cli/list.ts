import type { Command } from "commander";
import { builtInInfos, builtInSuites, loadSuite, takesFluxVectors, testbedName } from "../index.ts";
import { examples } from "./solving.ts";
import { paint, print, printJson, table } from "./terminal.ts";

export function addList(program: Command): void {
  const command = program
    .command("list")
    .description("list the built-in suites and closures")
    .option("--json", "print them as JSON")
    .action(async (flags: { json?: boolean }) => {
      const loaded = await Promise.all(builtInSuites().map((name) => loadSuite(name)));
      const suites = loaded.map(({ name, description = "", cases }) => ({
        name,
        description,
        testbeds: [...new Set(cases.map(testbedName))],
        cases: cases.map(({ id }) => id),
      }));
      const closures = builtInInfos().map((info) => ({
        name: info.name,
        form: info.vectors ? "mix_3d" : info.tensor ? "pressure_3d" : info.form,
        description: info.description ?? "",
        parameters: info.parameters ?? {},
        sphere: takesFluxVectors(info),
      }));
      if (flags.json) return printJson({ suites, closures });
      const defaults = ({ parameters }: (typeof closures)[number]): string =>
        Object.entries(parameters)
          .map(([name, { default: value }]) => `${name}=${value}`)
          .join(" ");
      print(
        paint.bold("Suites"),
        table(
          ["name", "testbed", "cases", ""],
          suites.map(({ name, testbeds, cases, description }) => [
            name,
            testbeds.join(", "),
            String(cases.length),
            description,
          ]),
          [2],
        ),
        "",
        paint.bold("Closures"),
        table(
          ["name", "form", "sphere", "parameters", ""],
          closures.map((closure) => [
            closure.name,
            closure.form,
            closure.sphere ? "yes" : "",
            defaults(closure),
            closure.description,
          ]),
        ),
      );
    });
  examples(command, "bulbcheck list");
}
