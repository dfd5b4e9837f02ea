import { chmodSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { builtInClosures, loadSuite, suiteJsonSchema } from "../src/index.ts";
import { packagePath } from "../src/package-root.ts";
import { METRICS } from "../src/testbeds/bulb/metrics/metrics.ts";
import { Sandbox } from "./sandbox.ts";

const page = (name) => readFileSync(packagePath(name), "utf8");
const blocks = (name, language) =>
  [...page(name).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, code]) => code);

test("the walk-through's commands lead from an empty folder to a verdict", async () => {
  const box = new Sandbox();
  // The install is tested on its own. Here `npx bulbcheck` is this checkout.
  chmodSync(box.write("bin/npx", `#!/bin/sh\nshift\nexec "${process.execPath}" "${box.main}" "$@"\n`), 0o755);
  const script = blocks("docs/first-closure.md", "sh")
    .join("")
    .replace(/^npm .*$/gm, "");
  const { code, stdout, stderr } = await box.spawn("bash", ["-e", "-c", script], {
    PATH: `${box.path("bin")}:${process.env.PATH}`,
  }).done;
  expect(code, stderr).toBe(0);
  for (const shown of blocks("docs/first-closure.md", "text").join("").split("\n"))
    expect(stdout).toContain(shown);
  expect(existsSync(box.path("study/reports/verify-damped/index.html"))).toBe(true);
});

test("the example closures load, and the example suite is valid", async () => {
  const box = new Sandbox();
  const closures = blocks("docs/closures.md", "ts").map((source, i) => box.write(`example-${i}.ts`, source));
  const { cases } = await loadSuite(box.write("suite.yaml", blocks("docs/suites.md", "yaml")[0]), {
    closures,
  });
  expect(cases[0].closures.map(({ form }) => form)).toEqual(["scalar", "quantum", "field"]);
});

test("the library example runs", async () => {
  const box = new Sandbox();
  await box.run("init");
  box.write(
    "example.mjs",
    blocks("docs/library.md", "js")[0].replace('"bulbcheck"', JSON.stringify(packagePath("dist/index.js"))),
  );
  expect(await box.spawn(process.execPath, ["example.mjs"]).done).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/near: converged[\s\S]*0\.\d+/),
  });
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
      .filter((key) => !new RegExp(`[\`. ]${key.replace("$", "\\$")}[\`.:]`).test(text)),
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
