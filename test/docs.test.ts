import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { generatedPages } from "../scripts/generated-pages.mjs";
import { builtInInfos, builtInSuites, loadSuite } from "../src/index.ts";
import { packagePath } from "../src/package-root.ts";
import { ALL_METRICS } from "../src/testbeds/box/judging/metrics/metrics.ts";
import { METRICS } from "../src/testbeds/bulb/metrics/metrics.ts";
import { blocks, page } from "./pages.ts";
import { Sandbox } from "./sandbox.ts";

const pagesUnder = (top) =>
  readdirSync(packagePath(top), { recursive: true })
    .filter((file) => file.endsWith(".md"))
    .map((file) => `${top}/${file}`);
const PAGES = ["README.md", ...pagesUnder("reference"), ...pagesUnder("docs")];

test("the example closures load, and the example suites are valid", async () => {
  const box = new Sandbox();
  const [closures, models] = ["closures", "mixing-models"].map((name) =>
    blocks(`docs/reference/${name}.md`, "ts").map((source, i) => box.write(`${name}-${i}.ts`, source)),
  );
  const [bulb, periodic] = blocks("docs/reference/suites.md", "yaml");
  const formsIn = async (suite, closures) =>
    (await loadSuite(suite, { closures })).cases[0].closures.map(({ form }) => form);
  expect(await formsIn(box.write("bulb.yaml", bulb), closures)).toEqual([
    "scalar",
    "quantum",
    "field",
    "pressure",
    "pressure",
  ]);
  expect(await formsIn(box.write("box.yaml", periodic), closures.slice(3))).toEqual(["pressure", "pressure"]);
  expect(await formsIn("mixing", models)).toEqual(["mix"]);
});

test("each metric is defined exactly once", () => {
  const defined = page("docs/reference/metrics.md")
    .split("## In the box")
    .map((text) =>
      [...text.matchAll(/^\| (`.*?) \|/gm)]
        .flatMap(([, cell]) => [...cell.matchAll(/`(.*?)`/g)])
        .flatMap(([, name]) =>
          name.includes("*") ? ["nu", "nubar"].map((own) => name.replace("*", own)) : name,
        )
        .sort(),
    );
  expect(defined).toEqual([METRICS, ALL_METRICS].map((metrics) => [...metrics.keys()].sort()));
});

test("the pages of suite keys and of commands are what `npm run docs` writes", () => {
  const unpadded = (text) => text.replace(/ +/g, " ").replace(/-{3,}/g, "---");
  for (const [path, text] of generatedPages()) expect(unpadded(page(path)), path).toBe(unpadded(text));
});

test("every built-in closure, model and suite is in the manual", () => {
  const names = [...builtInInfos().map(({ name }) => name), ...builtInSuites()];
  expect(names.filter((name) => !page("docs/reference/built-ins.md").includes(`\`${name}\``))).toEqual([]);
});

test("every link leads to a file and a heading, and the README links to every page", () => {
  const anchorsOf = (name) =>
    page(name)
      .match(/(?<=^#+ ).*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  const linksOf = (name) =>
    [...page(name).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, target, anchor]) => ({
      from: name,
      to: target ? join(dirname(name), target) : name,
      anchor,
    }));
  const isBroken = ({ to, anchor }) =>
    !existsSync(packagePath(to)) || (anchor && !anchorsOf(to).includes(anchor));
  expect(PAGES.flatMap(linksOf).filter(isBroken)).toEqual([]);
  expect(linksOf("README.md").map(({ to }) => to)).toEqual(expect.arrayContaining(pagesUnder("docs")));
});

test("every file that a comment in the source names exists", () => {
  const all = ["src", "test", "docs"].flatMap((top) =>
    readdirSync(packagePath(top), { recursive: true }).map((file) => packagePath(top, file)),
  );
  const named = all
    .filter((file) => file.startsWith(packagePath("src")) && file.endsWith(".ts"))
    .flatMap((file) =>
      (readFileSync(file, "utf8").match(/^\s*(\/\/|\/?\*).*/gm) ?? [])
        .flatMap((comment) => comment.match(/[\w./-]+\.(ts|md|py|h)\b/g) ?? [])
        .map((name) => ({ file, name })),
    );
  const exists = ({ file, name }) =>
    name.startsWith(".")
      ? existsSync(join(dirname(file), name))
      : all.some((path) => path.endsWith(`/${name}`));
  // fit.h is an author's file, in an example.
  expect(named.filter((each) => !exists(each) && each.name !== "fit.h")).toEqual([]);
  expect(named.length).toBeGreaterThan(20);
});
