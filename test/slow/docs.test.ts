import { chmodSync, existsSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { blocks } from "../pages.ts";
import { Sandbox } from "../sandbox.ts";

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
