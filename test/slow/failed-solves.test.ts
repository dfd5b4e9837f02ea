import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { closureSource, Sandbox, smallCase } from "../sandbox.ts";

/** The case has 50 modes. On the finer grid of its check, the closure leaves a mark and never returns. */
function failsWhileItsCheckHangs(waitsForCheck) {
  const box = new Sandbox();
  const rule = `moments: 1, energyDensity({ modes, F }, E) {
    if (modes > 90) for (writeFileSync("checked", ""); ; );
    while (${waitsForCheck} && modes === 50 && !existsSync("checked"));
    if (modes === 50) throw new Error("a slip");
    for (const part of ["trace", "x", "y", "z"]) E[part].set(F[part]);
  }`;
  const imports = 'import { existsSync, writeFileSync } from "node:fs";\n';
  box.write("mine.ts", imports + closureSource(rule, "mine", "fieldClosure"));
  box.suite(smallCase({ closures: ["mine.ts"], moments: { stall_s: 3000 } }));
  return box;
}

test("a check that is running is stopped when its solve fails", async () => {
  const box = failsWhileItsCheckHangs(true);
  const { code, summary } = await box.json("run", "suite.yaml", "--threads", "3");
  expect([code, summary.cases[0].solvers[1].failure.message]).toEqual([3, expect.stringMatching(/a slip/)]);
});

test("a solve goes before its checks, and in a shard too its failure spares them", async () => {
  const box = failsWhileItsCheckHangs(false);
  const { code } = await box.run("run", "suite.yaml", "--threads", "1", "--shard", "1/1");
  expect([code, existsSync(box.path("checked"))]).toEqual([3, false]);
});

test("a failed solve's check is still solved for a case whose result it is", async () => {
  const box = new Sandbox();
  const rule = `moments: 1, energyDensity({ modes, F }, E) {
    if (modes === 2 * 13) throw new Error("a slip");
    for (const part of ["trace", "x", "y", "z"]) E[part].set(F[part]);
  }`;
  box.write("mine.ts", closureSource(rule, "mine", "fieldClosure"));
  const on = (points) =>
    smallCase({
      id: `energies-${points}`,
      energies: { min_MeV: 10, max_MeV: 15, points, spacing: "log" },
      closures: ["mine.ts"],
    });
  // A check has one more energy between each two.
  box.suite([on(13), on(25)]);
  const { summary } = await box.json("run", "suite.yaml", "--threads", "1");
  expect(summary.cases.map(({ solvers }) => solvers[1].state)).toEqual(["failed", "solved"]);
});
