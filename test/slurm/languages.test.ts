import { afterAll, beforeAll, expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { Sandbox, smallCase, uncertified } from "../sandbox.ts";
import { startCluster } from "./cluster.ts";

let cluster;
beforeAll(async () => {
  cluster = await startCluster();
});
afterAll(() => cluster?.stop());

test("Python and Fortran run on nodes that inherit no variables, unless a matrix closure reads one", async () => {
  const box = new Sandbox("bulbcheck it's ");
  Object.assign(box.env, cluster.env, { SBATCH_EXPORT: "NONE", POWER: "1.1" });
  box.write(
    "reads.py",
    'import os\ndef energy_density(F, bulb_flux_factor):\n    return F / bulb_flux_factor ** float(os.getenv("POWER", 1))',
  );
  box.write(
    "sampled.py",
    'import os\ndef flux_factor(bulb_flux_factor):\n    return bulb_flux_factor ** float(os.environ["POWER"])',
  );
  const twins = ["py", "f90"].map((end) => ({
    use: packagePath("test/languages/twins", `phase-mixing.${end}`),
    name: end,
  }));
  const radii = { start_km: 11, end_km: 12, samples: 11 };
  box.suite(smallCase({ ...uncertified, radii, closures: [...twins, "sampled.py", "reads.py"] }));

  const { code, summary } = await box.json("run", "suite.yaml", "--executor", "slurm");
  expect([code, ...summary.cases[0].solvers.map(({ failure }) => failure?.message)]).toEqual([
    3,
    undefined,
    undefined,
    undefined,
    undefined,
    expect.stringContaining("got other answers from the closure"),
  ]);
  const local = await box.json("run", "suite.yaml");
  expect(local.summary.cases[0].solvers.map(({ cached }) => cached)).toEqual([true, true, true, true, false]);
});

test("one task takes many states", async () => {
  const box = new Sandbox();
  Object.assign(box.env, cluster.env);
  const rows = Array.from({ length: 30 }, (_, i) => `1e33,0,${0.5 + i / 50}e33,0.3`);
  box.write("states.csv", ["n_nue,f_nue,n_nuebar,f_nuebar", ...rows].join("\n"));
  const closures = [packagePath("test/languages/twins/flavour-minerbo.py")];
  box.suite({ id: "s", states: { file: "states.csv" }, evolve: false, closures }, { testbed: "box" });
  const { code, stderr, summary } = await box.json("run", "suite.yaml", "--executor", "slurm");
  expect([code, summary.cases.length, stderr.match(/Submitted array \d+ of (.*)/g)]).toEqual([
    0,
    30,
    [expect.stringContaining("2 tasks")],
  ]);
});
