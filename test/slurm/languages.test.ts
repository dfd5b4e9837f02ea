import { afterAll, beforeAll, expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { Sandbox, smallCase, uncertified } from "../sandbox.ts";
import { startCluster } from "./cluster.ts";

let cluster;
beforeAll(async () => {
  cluster = await startCluster();
});
afterAll(() => cluster?.stop());

test("Python and Fortran run on nodes that inherit no variables, unless the closure reads one", async () => {
  const box = new Sandbox("bulbcheck it's ");
  Object.assign(box.env, cluster.env, { SBATCH_EXPORT: "NONE", POWER: "1.1" });
  box.write(
    "reads.py",
    'import os\ndef flux_factor(bulb_flux_factor):\n    return bulb_flux_factor ** float(os.getenv("POWER", 1))',
  );
  const twins = ["one-moment.py", "two-moment.f90"].map((file) => packagePath("test/languages/twins", file));
  const radii = { start_km: 11, end_km: 12, samples: 11 };
  box.suite(smallCase({ ...uncertified, radii, closures: [...twins, "reads.py"] }));

  const { code, summary } = await box.json("run", "suite.yaml", "--executor", "slurm");
  expect([code, ...summary.cases[0].solvers.map(({ failure }) => failure?.message)]).toEqual([
    3,
    undefined,
    undefined,
    undefined,
    expect.stringContaining("the variable POWER"),
  ]);
  const local = await box.json("run", "suite.yaml");
  expect(local.summary.cases[0].solvers.map(({ cached }) => cached)).toEqual([true, true, true, false]);
});
