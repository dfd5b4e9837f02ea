import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { builtInClosures, loadSuite, suiteJsonSchema } from "../src/index.ts";
import { packagePath } from "../src/package-root.ts";
import { METRICS } from "../src/testbeds/bulb/metrics/metrics.ts";
import { blocks, page } from "./pages.ts";
import { Sandbox } from "./sandbox.ts";

test("the example closures load, and the example suite is valid", async () => {
  const box = new Sandbox();
  const closures = blocks("docs/closures.md", "ts").map((source, i) => box.write(`example-${i}.ts`, source));
  const { cases } = await loadSuite(box.write("suite.yaml", blocks("docs/suites.md", "yaml")[0]), {
    closures,
  });
  expect(cases[0].closures.map(({ form }) => form)).toEqual(["scalar", "quantum", "field", "pressure"]);
});

test("each metric is defined exactly once", () => {
  const defined = [...page("docs/metrics.md").matchAll(/^\| (`.*?) \|/gm)].flatMap(([, cell]) =>
    [...cell.matchAll(/`(.*?)`/g)].map(([, name]) => name),
  );
  const names = defined.flatMap((name) =>
    name.includes("*") ? ["nu", "nubar"].map((helicity) => name.replace("*", helicity)) : [name],
  );
  expect(names.sort()).toEqual([...METRICS.keys()].sort());
});

test("every suite key and every built-in closure is in the docs", () => {
  const keys = ({ properties = {}, items }) => [
    ...Object.entries(properties).flatMap(([key, inner]) => [key, ...keys(inner)]),
    ...(items ? keys(items) : []),
  ];
  const text = page("docs/suites.md") + page("docs/tables.md");
  expect(
    [suiteJsonSchema(), suiteJsonSchema().definitions.bulb]
      .flatMap(keys)
      .filter((key) => !new RegExp(`[\`. ]${key.replace("$", "\\$")}([\`.:,]| \\})`).test(text)),
  ).toEqual([]);
  expect(
    [...builtInClosures.keys()].filter((name) => !page("docs/leaderboard.md").includes(`\`${name}\``)),
  ).toEqual([]);
});

test("every link between pages leads somewhere", () => {
  const pages = [
    "README.md",
    "reference/README.md",
    ...readdirSync(packagePath("docs"))
      .filter((file) => file.endsWith(".md"))
      .map((file) => `docs/${file}`),
  ];
  const targets = pages.flatMap((name) =>
    [...page(name).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => join(dirname(name), target)),
  );
  expect(targets.filter((target) => !existsSync(packagePath(target)))).toEqual([]);
  expect(targets.length).toBeGreaterThan(10);
});
