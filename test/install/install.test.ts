import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { Sandbox } from "../sandbox.ts";

/** Runs a program as a user's shell would, without what `npm run` adds to the environment. */
async function shell(box, program, ...args) {
  const inherited = Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^npm_(package|lifecycle|config_local_prefix)/.test(name))
      .map((name) => [name, undefined]),
  );
  const path = process.env.PATH.split(":")
    .filter((folder) => !folder.includes("node_modules"))
    .join(":");
  const result = await box.spawn(program, args, {
    ...inherited,
    PATH: path,
    BULBCHECK_CACHE: process.env.BULBCHECK_TEST_CACHE ?? shared.path("cache"),
  }).done;
  expect(result.code, `${program} ${args.join(" ")}\n${result.stdout}${result.stderr}`).toBe(0);
  return result.stdout;
}

// Both installs build the same code, so they share a cache. BULBCHECK_TEST_CACHE names one that is already full.
const shared = new Sandbox();
const source = new Sandbox();
let tarball;

beforeAll(async () => {
  const files = await shell(
    source,
    "git",
    "-C",
    packagePath(),
    "ls-files",
    "--cached",
    "--others",
    "--exclude-standard",
    "-z",
  );
  for (const file of files.split("\0").filter((name) => name && existsSync(packagePath(name))))
    cpSync(packagePath(file), source.path(file));
  await shell(source, "git", "init", "--quiet");
  await shell(source, "git", "add", ".");
  await shell(
    source,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--quiet",
    "--message",
    "Snapshot",
  );
  await shell(source, "npm", "ci", "--prefer-offline");
  tarball = join(
    shared.folder,
    (await shell(source, "npm", "pack", "--silent", "--pack-destination", shared.folder)).trim(),
  );
});

describe.each([
  ["npm pack", () => tarball],
  ["a git URL", () => `git+${pathToFileURL(source.folder)}`],
])("installed from %s", (_, specifier) => {
  const box = new Sandbox("bulbcheck user ");
  beforeAll(async () => {
    box.write("package.json", JSON.stringify({ name: "study", private: true, type: "module" }));
    await shell(box, "npm", "install", "--prefer-offline", specifier());
  });

  test("run quick works", async () => {
    expect(await shell(box, "npx", "--no-install", "bulbcheck", "run", "quick")).toMatch(
      /far {2}reference converged[\s\S]*Report: reports.quick.index.html/,
    );
  });

  test("verify works on a user's .ts file", async () => {
    await shell(box, "npx", "--no-install", "bulbcheck", "init");
    expect(
      await shell(box, "npx", "--no-install", "bulbcheck", "verify", "./my-closure.ts", "--case", "near"),
    ).toContain("my-closure has all 4 properties");
  });

  test("quick matches the baseline that ships", async () => {
    expect(await shell(box, "npx", "--no-install", "bulbcheck", "check", "quick")).toContain(
      "Matches the baseline",
    );
  });

  test("the library loads, and its types check a user's code", async () => {
    box.write(
      "use.mjs",
      'import { loadSuite } from "bulbcheck";\nconsole.log((await loadSuite("quick")).cases.length);',
    );
    expect(await shell(box, process.execPath, "use.mjs")).toBe("4\n");
    box.write(
      "typed.ts",
      'import { loadSuite, scalarClosure } from "bulbcheck";\nexport const id: string = (await loadSuite("quick")).cases[0].id;\n// @ts-expect-error\nscalarClosure({ name: "x", fluxFactor: (_, { undeclared }) => undeclared });',
    );
    await shell(
      box,
      process.execPath,
      packagePath("node_modules/typescript/bin/tsc"),
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "typed.ts",
      "my-closure.ts",
    );
  });
});
