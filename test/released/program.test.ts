import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { Sandbox, smallCase } from "../sandbox.ts";

test("a typed program written against version 0.1.0 compiles and runs", async () => {
  const box = new Sandbox();
  box.suite(smallCase({ radii: { start_km: 11, end_km: 11.5, samples: 11 }, reference: { angles: 16 } }));
  box.write("program.mts", readFileSync(packagePath("test/released/program.mts")));
  box.write("box-types.mts", readFileSync(packagePath("test/released/box-types.mts")));
  mkdirSync(box.path("node_modules"));
  symlinkSync(packagePath(), box.path("node_modules/bulbcheck"));
  symlinkSync(packagePath("node_modules/@types"), box.path("node_modules/@types"));
  const flags = "--strict --skipLibCheck --module nodenext --target es2023 --types node program.mts".split(
    " ",
  );
  const compiled = await box.spawn(process.execPath, [
    packagePath("node_modules/typescript/bin/tsc"),
    ...flags,
    "box-types.mts",
  ]).done;
  expect(compiled).toMatchObject({ code: 0, stdout: "" });

  const { code, stdout, stderr } = await box.spawn(process.execPath, ["program.mjs"]).done;
  expect(code, stderr).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    ends: Array(11).fill(11.5),
    settings: [16, 11, "auto", [2, 50]],
    certificate: [16, ["onset", "average", "final", "curve"], "16 angles"],
    closure: ["two-moment", "two-moment", "scalar", 2, true],
    checked: [0, true, true],
    failure: "closure at r = 12 km: broke.",
    error: true,
    present: true,
    tables: true,
  });
});
