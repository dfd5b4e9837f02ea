import { existsSync, readFileSync, rmSync } from "node:fs";
import { tableFromIPC } from "apache-arrow";
import { beforeAll, describe, expect, test } from "vitest";
import { loadSuite, readRun, runSuite, solverTable } from "../../src/index.ts";
import { metricOf, msw, Sandbox, smallCase, uncertified, until } from "../sandbox.ts";

describe("a run folder", () => {
  const box = new Sandbox();
  const arrow = (path) => tableFromIPC(readFileSync(box.path("out", path)));
  let result;
  beforeAll(async () => {
    box.suite([smallCase({ closures: ["one-moment", "two-moment"] }), msw]);
    result = await box.run("run", "suite.yaml", "--out", "out");
  });

  test("comes with a table on standard output, and plain progress on standard error", () => {
    expect(result.code).toBe(0);
    expect(result.stdout).toMatch(
      /small {2}reference converged[\s\S]*two-moment +14\.\d+ ± [\s\S]*Report: out.index.html/,
    );
    expect(result.stderr).toMatch(/^\d+ solves to do.*\n\[1\/\d+\]/);
    expect(result.stdout + result.stderr).not.toContain("\x1b");
  });

  test("holds Arrow files with the fixed names, units and provenance", () => {
    expect(arrow("metrics.arrow").schema.names).toEqual([
      "case",
      "solver",
      "metric",
      "value",
      "uncertainty",
      "unit",
      "reference_status",
    ]);
    for (const solver of ["multi-angle", "analytic", "two-moment"]) {
      const [radial, spectra, moments] = ["radial", "spectra", "moments"].map((name) =>
        arrow(`cases/msw/${solver}/${name}.arrow`),
      );
      expect([radial.numRows, spectra.numRows, moments.numRows]).toEqual([101, 25, 61 * 25]);
      expect(radial.schema.names.slice(0, 3)).toEqual(["r_km", "lum_ratio_nu", "lum_ratio_nubar"]);
      expect(spectra.schema.names.slice(0, 3)).toEqual(["energy_MeV", "p_nu", "p_nubar"]);
      expect(Object.fromEntries(radial.schema.metadata)).toMatchObject({
        format_version: "1",
        case: "msw",
        solver,
        code: expect.any(String),
      });
      expect(radial.schema.fields[0].metadata.get("unit")).toBe("km");
    }
    expect(existsSync(box.path("out/cases/small/analytic"))).toBe(false);
  });

  test("has null for what does not exist", () => {
    const onset = arrow("metrics.arrow")
      .toArray()
      .find((row) => row.case === "msw" && row.metric === "onset_radius_km");
    expect(onset.value).toBeNull();
    const ratios = arrow("cases/msw/multi-angle/radial.arrow").getChild("lum_ratio_nu");
    expect([ratios.get(19), ratios.get(20)]).toEqual([null, expect.closeTo(1, 12)]);
    expect(arrow("cases/small/one-moment/moments.arrow").getChild("P_nu_ee").nullCount).toBe(61 * 25);
  });

  test("gives antineutrinos their own matrices, which in vacuum are the neutrinos'", async () => {
    box.suite(
      smallCase({ self_interaction: false, mixing: { delta_m2_eV2: 1e-3, theta_rad: 0.4 }, ...uncertified }),
      {},
      "vacuum.yaml",
    );
    await box.run("run", "vacuum.yaml", "--out", "vacuum");
    const { columns } = solverTable(readRun(box.path("vacuum")), "small", "multi-angle", "moments");
    const [nu, nubar] = ["nu", "nubar"].map(
      (h) => columns[`F_${h}_ex_im`][250] / (columns[`F_${h}_ee`][0] - columns[`F_${h}_xx`][0]),
    );
    expect(Math.abs(nu)).toBeGreaterThan(0.1);
    expect(nubar).toBeCloseTo(nu, 6);
  });

  test("is enough to redraw the very same report", async () => {
    const before = box.read("out/index.html");
    rmSync(box.path("out/index.html"));
    rmSync(box.path("cache"), { recursive: true });
    expect((await box.run("report", "out")).code).toBe(0);
    expect(box.read("out/index.html") === before).toBe(true);
  });
});

test("a broken expectation gives exit 1, and a held one exit 0", async () => {
  const box = new Sandbox();
  for (const [max, code, said] of [
    [5, 0, "1 of 1 expectation held"],
    [0.1, 1, "BROKEN expectation: two-moment onset_error_km is"],
  ]) {
    box.suite(smallCase({ expect: { closures: { onset_error_km: { max } } } }));
    expect(await box.run("run", "suite.yaml")).toMatchObject({ code, stdout: expect.stringContaining(said) });
  }
});

test("an unconverged reference is loud in the terminal and the report", async () => {
  const box = new Sandbox();
  box.suite(smallCase({ reference: { angles: 8 } }));
  expect((await box.run("run", "suite.yaml")).stdout).toMatch(
    /reference UNCONVERGED[\s\S]*INCONCLUSIVE: the reference is unconverged in small/,
  );
  expect(box.read("reports/test/index.html")).toContain(
    "INCONCLUSIVE: the reference is unconverged in small",
  );
});

test("a job that fails has a cause and a radius, and costs no other", async () => {
  const box = new Sandbox();
  box.suite([
    smallCase({ id: "starved", reference: { angles: 20, certify: false, max_steps: 50 } }),
    smallCase(uncertified),
  ]);
  const { code, summary } = await box.json("run", "suite.yaml", "--out", "out");
  expect(code).toBe(3);
  expect(summary.cases[0].solvers[0].failure).toMatchObject({
    cause: "step-budget",
    radius_km: expect.toSatisfy((r) => r > 11 && r < 16),
  });
  expect(summary.cases[0].solvers[1].verdict).toBe("inconclusive");
  expect(metricOf(summary, "two-moment", "onset_radius_km").value).toBeGreaterThan(14);
  expect(metricOf(summary, "two-moment", "onset_error_km", 1)).toMatchObject({
    value: expect.any(Number),
    uncertainty: null,
    reference_status: "unchecked",
  });
  expect(existsSync(box.path("out/cases/small/multi-angle/radial.arrow"))).toBe(true);
});

test("a closure that does not apply is no failure, and --case and --closure narrow a run", async () => {
  const box = new Sandbox();
  box.suite([msw, smallCase({ ...uncertified, radii: { start_km: 10, end_km: 12, samples: 3 } })]);
  const { code, summary } = await box.json("run", "suite.yaml", "--case", "small", "--closure", "levermore");
  expect(code).toBe(0);
  expect(summary.cases.map(({ solvers }) => solvers.map(({ name, state }) => `${name} ${state}`))).toEqual([
    ["multi-angle solved", "levermore not applicable"],
  ]);
});

test("the points of a sweep over a closure's parameter share one reference, and jobs start longest first", async () => {
  const box = new Sandbox();
  box.suite(
    smallCase({
      reference: { angles: 400, certify: false },
      closures: ["phase-mixing"],
      sweep: { "closures.phase-mixing.gamma": [0.3, 0.7, 1.5] },
    }),
  );
  const { summary, stderr } = await box.json("run", "suite.yaml", "--threads", "1", "--verbose");
  expect(summary.timings.jobs).toBe(4);
  expect(stderr).toMatch(/\[1\/4\] .*multi-angle/);
  expect(
    new Set([0, 1, 2].map((i) => metricOf(summary, "phase-mixing", "onset_error_km", i).value)).size,
  ).toBe(3);
});

describe("stopping", () => {
  /** It would take days, so a test that ends has stopped it. */
  const endless = smallCase({
    frame: "lab",
    matter: { kind: "constant", density_g_cm3: 1e12, ye: 0.5 },
    reference: { angles: 2000, max_steps: 1e12 },
  });

  test("Ctrl-C ends a run that was forecast to be slow, and writes nothing", async () => {
    const box = new Sandbox();
    box.suite(endless);
    const { child, seen, done } = box.start(["run", "suite.yaml", "--out", "out"]);
    await until(() => seen.stderr.includes("to do"), "the plan");
    child.kill("SIGINT");
    expect(await done).toMatchObject({
      code: 130,
      stderr: expect.stringMatching(/^Warning: small will take about \d+ days.*dense matter/),
    });
    expect(existsSync(box.path("out"))).toBe(false);
  });

  test("the library reports progress, and rejects with the signal's reason", async () => {
    const box = new Sandbox();
    const stop = new AbortController();
    const onEvent = (event) =>
      event.type === "progress" && event.running.length && stop.abort(new Error("enough"));
    await expect(
      runSuite(await loadSuite(box.suite(endless)), {
        cache: false,
        out: box.path("out"),
        signal: stop.signal,
        onEvent,
      }),
    ).rejects.toThrow("enough");
  });
});

test.each([
  [["run"], /missing required argument/],
  [["run", "quik"], /Did you mean quick/],
  [["run", "quick", "--threads", "0"], /whole number/],
  [["run", "quick", "--shard", "3/2"], /does not exist/],
  [["run", "quick", "--partition", "a"], /need --executor slurm/],
  [["run", "quick", "--shard", "1/2", "--no-cache"], /Drop --no-cache/],
  [["verify", "gone.ts"], /gone.ts, which cannot be loaded/],
  [["verify", "phase-mixing", "--param", "gama=1"], /Did you mean gamma/],
  [["bless", "quick"], /--reason/],
  [["check", "quick", "--baseline", "none"], /no baseline/],
  [["report", "."], /not a run folder/],
  [["frobnicate"], /unknown command/],
  [["init", "--example", "fit"], /The example is "fit". Choose fitting or own-code/],
])("%j is bad usage", async (args, message) => {
  expect(await new Sandbox().run(...args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

test("every command's help has examples, and NO_COLOR beats a terminal's colours", async () => {
  const box = new Sandbox();
  for (const command of ["run", "verify", "bless", "check", "report", "validate", "init", "list", "cache"]) {
    expect(await box.run(command, "--help")).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(`Examples:\n  bulbcheck ${command}`),
    });
  }
  expect((await box.start(["list"], { FORCE_COLOR: "1" }).done).stdout).toContain("\x1b[");
  expect((await box.start(["list"], { FORCE_COLOR: "1", NO_COLOR: "1" }).done).stdout).not.toContain("\x1b");
});
