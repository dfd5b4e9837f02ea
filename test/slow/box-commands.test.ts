import { existsSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { BOX, boxCase, until as lasting, leaning } from "../box/cases.ts";
import { closureSource, numbersOf, Sandbox, until } from "../sandbox.ts";

test("a solve that is killed resumes from its checkpoint, to the same bits", async () => {
  const box = new Sandbox();
  box.suite(
    boxCase({
      box: { length_cm: 100, cells: 300 },
      times: lasting(100, 21),
      reference: { angles: 32, certify: false },
      closures: [],
    }),
    BOX,
  );
  const { child, done } = box.start(["run", "suite.yaml", "--threads", "1"], {
    BULBCHECK_CHECKPOINT_S: "0.05",
  });
  await until(
    () =>
      existsSync(box.path("cache")) &&
      readdirSync(box.path("cache")).some((file) => file.endsWith(".checkpoint")),
    "a checkpoint",
  );
  child.kill("SIGKILL");
  await done;
  const resumed = await box.json("run", "suite.yaml");
  expect(resumed.stderr).toMatch(/resumes from its checkpoint at [\d.]+ ns/);
  const evolved = ({ summary }) =>
    numbersOf(summary)[0].filter(({ metric }) => !/growth|wavelength/.test(metric));
  expect(evolved(resumed)).toEqual(evolved(await box.json("run", "suite.yaml", "--no-cache")));
});

test("shards leave nothing to solve, and a sweep's points share their linear theory and get a figure", async () => {
  const box = new Sandbox();
  box.suite(boxCase({ sweep: { "seed.amplitude": [1e-4, 1e-3] }, reference: { angles: 16 } }), BOX);
  for (const shard of ["1/2", "2/2"])
    expect((await box.run("run", "suite.yaml", "--shard", shard)).code).toBe(0);
  const { summary } = await box.json("run", "suite.yaml", "--out", "out");
  expect(summary.timings.cached).toBe(summary.timings.jobs);
  expect(
    (await box.json("cache", "list")).summary.entries.filter(({ label }) => label.endsWith("linear theory"))
      .length,
  ).toBe(2);
  // Ten times the seed saves ln 10 e-folds, at the fastest rate or a little under it.
  const [first, second] = summary.cases.map(
    ({ metrics }) => metrics.find(({ metric }) => metric === "onset_time_ns").value,
  );
  expect(((first - second) * 29.9792 * 0.6896) / Math.log(10)).toSatisfy(
    (ratio) => ratio > 0.99 && ratio < 1.1,
  );
  expect(box.read("out/index.html")).toContain('id="sweeps"');
});

test("tune finds a better pressure closure in the box", async () => {
  const box = new Sandbox();
  box.write("mine.ts", leaning(0));
  box.suite(boxCase({ reference: { angles: 16 } }), BOX);
  const { code, summary } = await box.json(
    "tune",
    "mine.ts",
    "--suite",
    "suite.yaml",
    "--fit-all",
    "--max-trials",
    "6",
  );
  expect([code, summary.fitted.outcome]).toEqual([0, "better"]);
  expect(summary.best.lean).toBeGreaterThan(0);
});

test("verify tries a closure in the box if it applies there, and says why not otherwise", async () => {
  const box = new Sandbox();
  const verify = (closure) =>
    box.json("verify", closure, "--case", "msw", "--case", "cosenu", "--out", "out");
  box.write("bulb.ts", closureSource("eddingtonFactor: (at) => at.bulbEddingtonFactor"));
  const bound = await verify("bulb.ts");
  expect(bound.summary.cases.map(({ id }) => id)).toEqual(["msw"]);
  expect(box.read("out/index.html")).toContain("It does not apply to the box: it reads bulbEddingtonFactor");
  const { summary } = await verify("kershaw");
  expect(summary.cases[0].solvers.map(({ name, verdict }) => [name, verdict])).toEqual([
    ["multi-angle", null],
    ["kershaw", "differs"],
    ["minerbo", "differs"],
    ["traced-entropy", "differs"],
  ]);
  expect(summary.verification.scores).toContainEqual(
    expect.objectContaining({
      case: "cosenu",
      metric: "growth_rate_error_per_s",
      against: { minerbo: expect.any(String), "traced-entropy": expect.any(String) },
    }),
  );
});

test("a step that collapses on a singular E is stopped, with the time, the step and the cause", async () => {
  const box = new Sandbox();
  // The small eigenvalue of E is nearly 0, so a P that turns on its logarithm is all but noise.
  const pressure = `pressure({ E }) {
    const small = Math.abs(E.trace - Math.hypot(E.x, E.y, E.z)) + 1e-300;
    const chi = 1 / 3 + 0.1 * Math.sin(1e6 * Math.log(small)) * (Math.hypot(E.x, E.y) > 1e-6);
    return { trace: E.trace / 3, x: chi * E.x, y: chi * E.y, z: chi * E.z };
  }`;
  box.write("mine.ts", closureSource(pressure, "mine", "pressureClosure"));
  const times = { end_ns: 20, samples: 21 };
  box.suite(
    boxCase({
      closures: ["mine.ts"],
      times,
      reference: { angles: 16, certify: false },
      moments: { tolerance: 1e-7 },
    }),
    BOX,
  );
  const { code, stdout } = await box.run("run", "suite.yaml");
  expect([code, stdout]).toEqual([
    3,
    expect.stringMatching(/at t = \S+ ns: mine.ts: the step collapsed to \S+ ns.*E starts singular/),
  ]);
});

test("a box in which no unstable wave fits judges no evolution, and says so", async () => {
  const box = new Sandbox();
  const seed = { kind: "gaussian", amplitude: 1e-4, width_cm: 0.13 };
  box.suite(
    boxCase({ box: { length_cm: 1.6, cells: 32 }, seed, reference: { angles: 24 }, closures: ["multipole"] }),
    BOX,
  );
  const [{ certificate, solvers }] = (await box.json("run", "suite.yaml")).summary.cases;
  expect(certificate).toMatchObject({
    status: "unconverged",
    advice: [expect.stringMatching(/box is too short/)],
  });
  expect(solvers[1]).toMatchObject({ verdict: "inconclusive", brief: "the box is too short" });
});
