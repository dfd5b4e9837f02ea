import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { BOX, boxCase } from "../box/cases.ts";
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
  const rule = `pressures({ modes, E }, P) {
    if (modes === 2 * 64) throw new Error("a slip");
    for (const part of ["trace", "x", "y", "z"]) P[part].set(E[part].map((value) => value / 3));
  }`;
  box.write("mine.ts", closureSource(rule, "mine", "pressureClosure"));
  const on = (cells, max_steps) =>
    boxCase({
      id: `cells-${cells}`,
      box: { length_cm: 8, cells },
      reference: { angles: 16 },
      closures: ["mine.ts"],
      moments: { max_steps },
    });
  // A check has 1.5 times the cells, and twice the steps.
  box.suite([on(64, 1e6), on(96, 2e6)], BOX);
  const { summary } = await box.json("run", "suite.yaml", "--threads", "1");
  expect(summary.cases.map(({ solvers }) => solvers[1].state)).toEqual(["failed", "solved"]);
});
