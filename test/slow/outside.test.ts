import { cpSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { readRun, solverTable } from "../../src/index.ts";
import { packagePath } from "../../src/package-root.ts";
import { seedDirection } from "../../src/testbeds/box/physics/seed.ts";
import { BOX, boxCase, fiducial, mixed, until } from "../box/cases.ts";
import { metricOf, Sandbox, smallCase, uncertified, until as waitFor } from "../sandbox.ts";

const solverOf = (summary, name, index = 0) =>
  summary.cases[index].solvers.find((solver) => solver.name === name);
const HEADER = "t_ns number_ratio_nu number_ratio_nubar";
const tableOf = (rows, header = HEADER) => `${header}\n${rows.map((row) => row.join(" ")).join("\n")}\n`;

test("COSEnu's own output agrees, and the verdict says what was not tested", async () => {
  const box = new Sandbox();
  cpSync(packagePath("reference", "cosenu"), box.folder, { recursive: true });
  const { code, summary } = await box.json("run", "case.yaml");
  expect([code, solverOf(summary, "COSEnu")]).toMatchObject([
    0,
    {
      verdict: "agrees",
      findings: ["not tested on wavenumber", "its own numerical error is not in the error bars"],
    },
  ]);
  expect(metricOf(summary, "COSEnu", "number_ratio_rms_error").value).toBeLessThan(2e-5);
});

describe("results made from the reference's own curves, with known faults", () => {
  const box = new Sandbox();
  const item = boxCase({ closures: [], times: until(24, 201), reference: { angles: 24 } });
  const N = item.species.nue.number_density_cm3;
  let summary;
  beforeAll(async () => {
    box.suite(item, BOX);
    await box.run("run", "suite.yaml");
    const { columns } = solverTable(readRun(box.path("reports/test")), "beams", "multi-angle", "evolution");
    const rows = [...columns.t_ns].map((t, i) => [
      t,
      columns.number_ratio_nu[i],
      columns.number_ratio_nubar[i],
    ]);
    const stretched = (by) => tableOf(rows.map(([t, ...rest]) => [by * t, ...rest]));
    const files = {
      uneven: tableOf(rows.filter((_, i) => i % 5 < 2)),
      slow: stretched(1.25),
      "slightly-slow": stretched(1.03),
      refined: stretched(1.03),
      early: tableOf(rows.slice(0, 60)),
      late: tableOf(rows.slice(30)),
      sparse: tableOf(rows.filter((_, i) => i % 100 === 0)),
      seconds: tableOf(
        rows.map(([t, ...rest]) => [1e-9 * t, ...rest]),
        "t[s] number_ratio_nu number_ratio_nubar",
      ),
      unitless: tableOf(rows, "time number_ratio_nu number_ratio_nubar"),
      restarted: tableOf([...rows.slice(0, 100), ...rows.slice(90)]),
      // As COSEnu writes: the step's number, and no row at the end. A step is 0.06/mu.
      steps: tableOf(
        rows.slice(0, -1).map(([, ...rest], i) => [2 * i, ...rest]),
        "# [time, <Pee>, <Pbee>]",
      ),
      // As Emu writes: densities to six digits, and no row at the start.
      densities: tableOf(
        rows
          .slice(1)
          .map(([t, nu, nubar], i) => [
            i + 1,
            ...[1e-9 * t, N * nu, N * nubar].map((value) => value.toPrecision(6)),
          ]),
        "1:step\t2:time(s)\t3:N00(1|ccm)\t4:N00bar(1|ccm)\t",
      ),
      doubled: tableOf(rows.map(([t, nu, nubar]) => [t, 2 * nu, nubar])),
    };
    for (const [name, text] of Object.entries(files)) box.write(`${name}/beams.dat`, text);
    box.write("coarse.dat", stretched(1.06));
    const solvers = [...Object.keys(files), "absent"].map((name) => ({
      name,
      file: `${name}/{case}.dat`,
      ...(name === "steps" && { units: { time: "0.06/mu" } }),
      ...(name === "refined" && { coarser: { file: "coarse.dat" } }),
    }));
    box.suite({ ...item, solvers }, BOX);
    ({ summary } = await box.json("run", "suite.yaml"));
  });

  test.each([
    ["uneven", "agrees", /own numerical error/],
    ["seconds", "agrees", /not tested on wavenumber/],
    ["slow", "differs", /growth 20% too slow/],
    ["slightly-slow", /agrees|differs/, /own numerical error/],
    ["early", "inconclusive", /ends at .* before the case's end/],
    ["late", "inconclusive", /starts at .* after the case's start/],
    ["sparse", "inconclusive", /3 points may be too few/],
    ["steps", "agrees", /^not tested on wavenumber/],
    ["densities", "agrees", /^not tested on wavenumber/],
    ["doubled", "failed", /number_ratio_nu starts at 2, and not at 1/],
    ["unitless", "failed", /units.time is needed.*Beside name, give `units: \{ time: UNIT \}`/],
    ["restarted", "agrees", /^not tested on wavenumber/],
    ["absent", "failed", /absent\/beams.dat/],
  ])("%s: %s", (name, verdict, finding) => {
    const solver = solverOf(summary, name);
    expect([solver.verdict, solver.findings.join("; ")]).toEqual([
      expect.stringMatching(verdict),
      expect.stringMatching(finding),
    ]);
  });

  test("a clock that runs slow by a known factor has that error in its onset", () => {
    const { value: onset } = metricOf(summary, "multi-angle", "onset_time_ns");
    const { value, uncertainty } = metricOf(summary, "slow", "onset_error_ns");
    expect(Math.abs(value - 0.25 * onset)).toBeLessThan(uncertainty);
    expect(uncertainty).toBeLessThan(0.01 * onset);
  });

  test("with a coarser result, the bar holds the error of a first-order scheme", () => {
    const [bare, refined] = ["slightly-slow", "refined"].map((name) =>
      metricOf(summary, name, "onset_error_ns"),
    );
    expect([bare.value > bare.uncertainty, refined.value < refined.uncertainty]).toEqual([true, true]);
    expect(solverOf(summary, "refined").findings.join()).not.toContain("own numerical error");
  });

  test("nothing is extrapolated", () => {
    for (const metric of [
      "onset_time_ns",
      "mean_number_ratio_nu",
      "final_number_ratio_nu",
      "number_ratio_rms_error",
    ])
      expect(metricOf(summary, "early", metric)).toMatchObject({
        value: null,
        reference_status: "unconverged",
      });
  });

  test("run says how each table was read", async () => {
    const { stdout } = await box.run("run", "suite.yaml");
    expect(stdout).toMatch(
      /restarted is read from restarted\/beams.dat: time is column 1[^:]*restarts at line 102/,
    );
  });

  test("check passes an unchanged result, and catches one that moves or is cut short", async () => {
    box.suite({ ...item, solvers: [{ name: "mine", file: "mine.dat" }] }, BOX);
    const checked = async (name) => {
      box.write("mine.dat", box.read(`${name}/beams.dat`));
      return (await box.json("check", "suite.yaml")).summary.regression.solvers[1].change;
    };
    box.write("mine.dat", box.read("slightly-slow/beams.dat"));
    expect((await box.run("bless", "suite.yaml", "--reason", "first")).code).toBe(0);
    expect([await checked("refined"), await checked("slow"), await checked("early")]).toEqual([
      "unchanged",
      "regressed",
      "regressed",
    ]);
  });
});

test("luminosities that begin after the flavour has changed get no verdict", async () => {
  const box = new Sandbox();
  // With this mixing angle, vacuum oscillation shows within the first step of 0.1 km.
  const item = smallCase({
    ...uncertified,
    closures: [],
    self_interaction: false,
    mixing: { delta_m2_eV2: 2.7e-3, theta_rad: 0.7 },
  });
  const rows = Array.from({ length: 50 }, (_, i) => [11.1 + 0.1 * i, 2e49, 2.5e49]);
  box.write("out.dat", tableOf(rows, "r_km lum_nu lum_nubar"));
  box.suite({ ...item, solvers: [{ name: "mine", file: "out.dat" }] });
  expect(solverOf((await box.json("run", "suite.yaml")).summary, "mine")).toMatchObject({
    verdict: "inconclusive",
    findings: [expect.stringContaining("it needs a row at the case's start")],
  });
});

describe("a command", () => {
  const flat = `const fs = require("fs"), [problem, out] = process.argv.slice(2);
const { start_km, end_km } = JSON.parse(fs.readFileSync(problem));
fs.appendFileSync("runs.log", process.argv.at(-1) + "\\n");
const rows = Array.from({ length: 11 }, (_, i) => [start_km + (i * (end_km - start_km)) / 10, 1, 1]);
fs.writeFileSync(out, "r_km,lum_ratio_nu,lum_ratio_nubar\\n" + rows.join("\\n"));`;
  const node = (...words) => [process.execPath, ...words];
  const suiteOf = (box, solvers) => box.suite(smallCase({ ...uncertified, closures: [], solvers }));

  test("runs each time unless its files are listed, and its words reach it as they are", async () => {
    const box = new Sandbox();
    box.write("flat.cjs", flat);
    box.write("lib/table.txt", "1");
    suiteOf(box, [
      { name: "always", command: node("flat.cjs", "{problem}", "{out}", "$HOME; {case}") },
      { name: "cached", command: node("flat.cjs", "{problem}", "{out}", "cached"), depends: ["lib"] },
    ]);
    const runs = async () => {
      box.write("runs.log", "");
      const { summary } = await box.json("run", "suite.yaml");
      expect(solverOf(summary, "cached").findings.join()).toContain("misses the onset");
      return box.read("runs.log").trim().split("\n").sort();
    };
    expect([await runs(), await runs()]).toEqual([["$HOME; small", "cached"], ["$HOME; small"]]);
    box.write("lib/table.txt", "2");
    expect(await runs()).toContain("cached");
  });

  test("that fails shows its last output, costs no other result, and leaves no process", async () => {
    const box = new Sandbox();
    box.write("flat.cjs", flat);
    const hang = `const { pid } = require("child_process").spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]); require("fs").writeFileSync("pid", String(pid)); setInterval(() => {}, 1000)`;
    suiteOf(box, [
      { name: "good", command: node("flat.cjs", "{problem}", "{out}") },
      { name: "exits", command: node("-e", "console.error('grid too fine'); process.exit(7)", "{out}") },
      { name: "hangs", command: node("-e", hang, "{out}"), timeout_s: 3 },
      { name: "mute", command: node("-e", "", "{out}") },
      { name: "absent", command: ["./no-such-program", "{out}"] },
    ]);
    const { code, summary } = await box.json("run", "suite.yaml");
    expect([code, ...summary.cases[0].solvers.slice(1).map(({ failure }) => failure?.message)]).toEqual([
      3,
      undefined,
      expect.stringMatching(/exited with 7.*\n +grid too fine/),
      expect.stringContaining("Raise timeout_s"),
      expect.stringContaining("wrote nothing"),
      expect.stringContaining("could not be started"),
    ]);
    const isRunning = (pid) => {
      try {
        // A container may have nothing that reaps a dead process.
        return (
          process.kill(pid, 0) &&
          !(process.platform === "linux" && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8")))
        );
      } catch {
        return false;
      }
    };
    await waitFor(() => !isRunning(Number(box.read("pid"))), "the command's child to end");
  });

  test("must be given word by word, under a name of its own", async () => {
    const box = new Sandbox();
    suiteOf(box, [
      { name: "multi-angle", command: ["python3 code.py"], depends: ["gone.py"] },
      { name: "none" },
    ]);
    const { code, stderr } = await box.run("validate", "suite.yaml");
    expect(code).toBe(2);
    for (const words of ["is taken", 'never names "{out}"', "no such file", "needs a file or a command"])
      expect(stderr).toContain(words);
  });
});

test("an exported problem holds the start, and its noise can be made again from its waves", async () => {
  const box = new Sandbox();
  const { onset_threshold: _, ...noisy } = mixed;
  box.suite(
    [
      { id: "noisy", ...noisy },
      { id: "late", species: noisy.species, flavours: 3 },
      { ...smallCase(), testbed: "bulb" },
    ],
    BOX,
  );
  expect((await box.run("export", "suite.yaml")).code).toBe(0);
  const [problem, late, bulb] = ["noisy", "late", "small"].map((id) =>
    JSON.parse(box.read(`problems/${id}.json`)),
  );
  const { size, k_per_cm, phase_rad } = problem.seed.waves;
  for (const z of [-7.3, 0.4]) {
    const sum = (of) => size * k_per_cm.reduce((total, k, n) => total + of(k * z + phase_rad[n]), 0);
    const tilt = Math.hypot(sum(Math.cos), sum(Math.sin));
    const { x, y } = seedDirection(mixed)(z);
    expect([x, y]).toEqual(
      [sum(Math.cos), -sum(Math.sin)].map((part) => expect.closeTo((part * Math.sin(tilt)) / tilt, 14)),
    );
  }
  const { v, weight } = problem.angles;
  for (const own of Object.values(problem.species))
    for (const [power, key] of ["E_cm3", "F_cm3", "P_cm3"].entries())
      expect(
        (v.reduce((sum, at, j) => sum + weight[j] * at ** power * own.dn_dv_cm3[j], 0) - own[key]) /
          own.E_cm3,
      ).toBeCloseTo(0, 10);
  // The density of nue is the one that makes sqrt2 GF n equal to 1/cm.
  expect(problem.constants.sqrt2_GF_cm2 * problem.species.nue.E_cm3).toBeCloseTo(1, 12);
  expect([
    late.late_state,
    late.length_cm > 0,
    late.seed.tau.waves.phase_rad[0] === late.seed.waves.phase_rad[0],
  ]).toEqual([true, true, false]);
  // A half-isotropic bulb has F/E = (1 + cos theta_max) / 2.
  const { E_cm3, F_cm3 } = bulb.species.nue;
  expect(F_cm3[3] / E_cm3[3]).toBeCloseTo((1 + Math.sqrt(1 - (10 / 11) ** 2)) / 2, 12);

  box.write("problems/noisy.json", "{}");
  expect([(await box.run("export", "suite.yaml")).code, box.read("problems/noisy.json")]).toEqual([2, "{}"]);
});

test("a late state in three flavours: the points are not blamed for the reference's error bar", async () => {
  const box = new Sandbox();
  const item = { id: "three", flavours: 3, species: fiducial.species, box: { length_cm: 45 }, closures: [] };
  box.suite(item, BOX);
  const first = await box.json("run", "suite.yaml");
  const { value } = metricOf(first.summary, "multi-angle", "mean_number_ratio_nu");
  const limit = first.summary.cases[0].inputs.compare.agreement.number_ratio;
  // One ends at the very limit, which no bar can decide. The other ends where two flavours would.
  const ends = { borderline: value + limit, "two-flavours": 0.52 };
  for (const [name, end] of Object.entries(ends))
    box.write(name, tableOf(Array.from({ length: 41 }, (_, i) => [i / 4, i ? end : 1, i ? end : 1])));
  box.suite({ ...item, solvers: Object.keys(ends).map((name) => ({ name, file: name })) }, BOX);
  const { summary } = await box.json("run", "suite.yaml");
  expect(solverOf(summary, "two-flavours").verdict).toBe("differs");
  const { verdict, findings } = solverOf(summary, "borderline");
  expect([verdict, findings.filter((line) => /points|not tested/.test(line))]).toEqual([
    "inconclusive",
    ["not tested on late flux"],
  ]);
  const { stdout } = await box.run("run", "suite.yaml");
  expect(stdout.match(/^ {2}\? not converged or not known/gm)).toHaveLength(1);
});

test.each([
  ["states", { states: { file: "states.csv" } }],
  ["evolve: false", { species: fiducial.species, evolve: false }],
])("an outside solver is refused beside %s, and the remedy is taken", async (key, item) => {
  const box = new Sandbox();
  box.write("states.csv", "n_nue,f_nue,n_nuebar,f_nuebar\n1e33,0.1,1e32,0.1\n");
  const defaults = { solvers: [{ name: "mine", file: "out.dat" }] };
  box.suite({ id: "a", ...item }, { ...BOX, defaults });
  const { code, stderr } = await box.run("validate", "suite.yaml");
  expect([code, stderr]).toEqual([2, expect.stringMatching(`cannot go with ${key}.*solvers: \\[\\]`)]);
  box.suite({ id: "a", ...item, solvers: [] }, { ...BOX, defaults });
  expect((await box.run("validate", "suite.yaml")).code).toBe(0);
});

test("XFLAT's points, 10 km apart, misplace its onset but not its error, and the verdict says so", async () => {
  const box = new Sandbox();
  const { summary } = await box.json("run", packagePath("reference/xflat/case.yaml"));
  expect(Math.abs(metricOf(summary, "XFLAT", "onset_error_km").value)).toBeLessThan(0.1);
  expect(solverOf(summary, "XFLAT").findings).toContainEqual(expect.stringMatching(/its onset is rough/));
});
