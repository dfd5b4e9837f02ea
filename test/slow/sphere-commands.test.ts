// The commands on the sphere, with a tensor closure in Python: one evolution, and a table of states.
import { readdirSync } from "node:fs";
import { beforeAll, beforeEach, expect, test } from "vitest";
import { BOX, boxCase, entropic, until as lasting, species } from "../box/cases.ts";
import { metricOf, numbersOf, Sandbox, until } from "../sandbox.ts";

const closure = (more = "") => `import numpy as np
CLOSURE = {"parameters": {"chi": {"min": 0.2, "max": 0.6}}}
def pressure_3d(E, F, chi=0.3):
    P = chi * np.eye(3)[:, :, None, None] * E[:, None, None]
    ${more}
    return P
`;
const table = (flux = "0.1,0.2,0.3") =>
  `n_nue,fx_nue,fy_nue,fz_nue,n_nuebar,fx_nuebar,fy_nuebar,fz_nuebar\n1e33,${flux},9e32,0,0.2,-0.2\n`;

const box = new Sandbox();
const skew = (more = {}) =>
  boxCase({
    box: { length_cm: 14, cells: 32 },
    times: lasting(12, 7),
    species: { nue: species(1, entropic([0.1, 0, 0.3])), nuebar: species(0.9, entropic([0, 0.25, -0.2])) },
    seed: { kind: "gaussian", amplitude: 1e-3, width_cm: 2 },
    reference: { angles: 12, azimuths: 8, certify: false },
    closures: ["./plain.py"],
    ...more,
  });
const STATES = { id: "t", states: { file: "states.csv" }, evolve: false, closures: ["./plain.py"] };
const ONE = ["--threads", "1"];

function writeInputs() {
  box.write("plain.py", closure());
  box.write("states.csv", table());
  box.suite([skew(), STATES], BOX);
}
beforeEach(writeInputs);
beforeAll(async () => {
  writeInputs();
  for (const shard of ["1/2", "2/2"])
    expect((await box.run("run", "suite.yaml", "--shard", shard, ...ONE)).code).toBe(0);
});

test("shards leave nothing to solve, and the run repeats from its folder", async () => {
  const { summary } = await box.json("run", "suite.yaml", "--out", "out", ...ONE);
  expect(summary.timings.cached).toBe(summary.timings.jobs);
  const { code, stdout } = await box.run("repeat", "out", ...ONE);
  expect([code, stdout]).toEqual([0, expect.stringMatching(/came out the same/)]);
});

test("check holds to a baseline, and catches a changed flux vector, direction or P_xy", async () => {
  expect((await box.run("bless", "suite.yaml", "--reason", "first", ...ONE)).code).toBe(0);
  expect((await box.run("check", "suite.yaml", ...ONE)).code).toBe(0);
  const caught = async (id, finding) => {
    const { code, stdout } = await box.run("check", "suite.yaml", "--case", id, ...ONE);
    expect([code, stdout]).toEqual([1, expect.stringMatching(finding)]);
    writeInputs();
  };
  box.write("states.csv", table("0.2,0.1,0.3"));
  await caught("t", /species\.nue\.angular\.flux_factor\.0: 0\.1 -> 0\.2/);
  box.suite([skew({ box: { length_cm: 14, cells: 32, direction: [0, 0, 1] } }), STATES], BOX);
  await caught("beams", /box\.direction: none -> \[0, 0, 1\]/);
  box.write("plain.py", closure("P[:, 0, 1] = P[:, 1, 0] = 0.01 * E"));
  await caught("beams", /beams \/ plain: \S+ (regressed|improved)/);
});

test("tune finds a chi that brings a state's growth nearer the reference's", async () => {
  const args = ["--suite", "suite.yaml", "--case", "t", "--fit-all", "--max-trials", "6", ...ONE];
  const { code, summary: tuning } = await box.json("tune", "./plain.py", ...args);
  expect(code).toBe(0);
  box.suite(
    { ...STATES, closures: ["./plain.py", { use: "./plain.py", name: "tuned", params: tuning.best }] },
    BOX,
  );
  const { summary } = await box.json("run", "suite.yaml", ...ONE);
  const errorOf = (solver) => Math.abs(metricOf(summary, solver, "growth_rate_error_per_s").value);
  expect(errorOf("tuned")).toBeLessThan(errorOf("plain") / 2);
});

test("a tensor solve that is killed resumes from its checkpoint, to the same bits", async () => {
  const long = { box: { length_cm: 14, cells: 64 }, times: lasting(40, 7) };
  box.suite(skew({ ...long, closures: [] }), BOX);
  expect((await box.run("run", "suite.yaml", ...ONE)).code).toBe(0);
  box.suite(skew(long), BOX);
  const { child, done } = box.start(["run", "suite.yaml", ...ONE], { BULBCHECK_CHECKPOINT_S: "0.05" });
  await until(
    () => readdirSync(box.path("cache")).some((file) => file.endsWith(".checkpoint")),
    "a checkpoint",
  );
  child.kill("SIGKILL");
  await done;
  const resumed = await box.json("run", "suite.yaml", ...ONE);
  expect(resumed.stderr).toMatch(/plain.*resumes from its checkpoint at [\d.]+ ns/);
  const whole = await box.json("run", "suite.yaml", "--no-cache", ...ONE);
  expect(numbersOf(resumed.summary)).toEqual(numbersOf(whole.summary));
});
