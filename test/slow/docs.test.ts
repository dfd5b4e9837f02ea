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

/** Runs commands in an empty folder. The install is tested on its own, so `bulbcheck` is this checkout. */
async function runScript(script) {
  const box = new Sandbox();
  chmodSync(box.write("bin/bulbcheck", `#!/bin/sh\nexec "${process.execPath}" "${box.main}" "$@"\n`), 0o755);
  const { code, stdout, stderr } = await box.spawn("bash", ["-e", "-c", script], {
    PATH: `${box.path("bin")}:${process.env.PATH}`,
    ...(process.env.BULBCHECK_TEST_CACHE && { BULBCHECK_CACHE: process.env.BULBCHECK_TEST_CACHE }),
  }).done;
  expect(code, stderr).toBe(0);
  return { box, stdout };
}

async function follow(tutorial) {
  const name = `docs/tutorials/${tutorial}.md`;
  const { box, stdout } = await runScript(blocks(name, "sh").join(""));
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

test("the closure of design-a-closure ends with no defect and no false wave", async () => {
  const { box } = await follow("design-a-closure");
  const { summary } = readRun(box.path("reports/verify-shared"));
  expect(summary.verification.properties.filter(({ holds, kind }) => !holds && kind !== "limit")).toEqual([]);
  const kinds = summary.cases.map(({ solvers }) => solvers.find(({ name }) => name === "shared").stability);
  expect(new Set(kinds)).toEqual(new Set(["alike", "missed"]));
});

test("the network of the example fitting has no defect, and beats Minerbo on cases that it has not seen", async () => {
  const { box } = await runScript(`bulbcheck init --example fitting
    bulbcheck run train.yaml --out train
    python3 fit.py train
    bulbcheck verify ./fitted.py --data weights.npz --suite test.yaml`);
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
