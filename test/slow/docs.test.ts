// The tutorials need a python3 on the PATH that has NumPy and pyarrow.
import { chmodSync, existsSync } from "node:fs";
import { expect, test } from "vitest";
import { readRun } from "../../src/index.ts";
import { packagePath } from "../../src/package-root.ts";
import { blocks, page } from "../pages.ts";
import { metricOf, Sandbox } from "../sandbox.ts";

const linesOf = (text) => text.split("\n").map((line) => line.trim().replace(/ +/g, " "));

function expectShown(name, stdout) {
  const shown = linesOf(blocks(name, "text").join("")).filter((line) => line && line !== "...");
  expect(shown.length).toBeGreaterThan(2);
  expect(
    shown.filter((line) => !linesOf(stdout).includes(line)),
    stdout,
  ).toEqual([]);
}

/** Runs a tutorial's commands in an empty folder. The install is tested on its own, so `bulbcheck` is this checkout. */
async function follow(tutorial) {
  const [box, name] = [new Sandbox(), `docs/tutorials/${tutorial}.md`];
  chmodSync(box.write("bin/bulbcheck", `#!/bin/sh\nexec "${process.execPath}" "${box.main}" "$@"\n`), 0o755);
  const script = blocks(name, "sh")
    .join("")
    .replace(/^pip install .*$/m, "");
  const { code, stdout, stderr } = await box.spawn("bash", ["-e", "-c", script], {
    PATH: `${box.path("bin")}:${process.env.PATH}`,
    ...(process.env.BULBCHECK_TEST_CACHE && { BULBCHECK_CACHE: process.env.BULBCHECK_TEST_CACHE }),
  }).done;
  expect(code, stderr).toBe(0);
  expectShown(name, stdout);
  expect(existsSync(box.path(/(?<=Open `).*?(?=`)/.exec(page(name))[0]))).toBe(true);
  return { box, stdout };
}

test("verifying a closure prints what the tutorial and the README show", async () => {
  const { box, stdout } = await follow("verify-a-closure");
  expect(box.read("kershaw.py")).toBe(blocks("README.md", "python")[0]);
  expectShown("README.md", stdout);
});

test.each(["judge-a-mixing-model", "guard-your-code"])("%s prints what it shows", follow);

test("the network of design-a-closure has no defect, and beats Minerbo on cases that it has not seen", async () => {
  const { box } = await follow("design-a-closure");
  const { summary } = readRun(box.path("reports/verify-fitted"));
  const { properties, alone } = summary.verification;
  expect(properties.filter(({ holds }) => !holds).map(({ name }) => name)).toEqual(["realizability"]);
  expect(summary.cases.length).toBe(3);
  for (const [i, { id }] of summary.cases.entries()) {
    // Before it is fitted, the network is Minerbo's closure.
    const [fitted, minerbo] = alone.filter((row) => row.case === id).map(({ errors }) => errors);
    for (const stage of ["linear", "nonlinear"])
      for (const error of ["off_diagonal_rms", "phase_rms_rad", "direction_rms_rad"])
        expect(fitted[stage][error], `${id}, ${stage}, ${error}`).toBeLessThan(minerbo[stage][error]);
    // The verdict's own limit on growth is 5%, which Minerbo's misses in all three.
    const growth = (solver) => metricOf(summary, solver, "growth_rate_per_s", i).value;
    expect(Math.abs(growth("fitted") / growth("multi-angle") - 1)).toBeLessThan(0.05);
  }
});

test("the library example runs", async () => {
  const box = new Sandbox();
  await box.run("init");
  box.write(
    "example.mjs",
    blocks("docs/reference/library.md", "js")[0].replace(
      '"bulbcheck"',
      JSON.stringify(packagePath("dist/index.js")),
    ),
  );
  expect(await box.spawn(process.execPath, ["example.mjs"]).done).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/near: converged[\s\S]*0\.\d+/),
  });
});
