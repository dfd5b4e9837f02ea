import { readdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { folderName, formerPath } from "../../src/files.ts";
import { readRun, solverTable } from "../../src/index.ts";
import { packagePath } from "../../src/package-root.ts";
import { solvingCode } from "../../src/run/solving-code.ts";
import { cpuQuota } from "../../src/startup/resources.ts";
import { publishFiles } from "../../src/store/owned-files.ts";
import { numbersOf, Sandbox, smallCase, uncertified, until } from "../sandbox.ts";

const tiny = { radii: { start_km: 11, end_km: 11.5, samples: 11 }, reference: { angles: 8, certify: false } };

describe.runIf(process.platform === "linux")("under ulimit -v", () => {
  const limited = (box, ...args) => box.limited(4_000_000, ...args);

  test("the command line gives the same numbers, on the threads that fit", async () => {
    const box = new Sandbox();
    box.suite(smallCase(tiny));
    const args = ["run", "suite.yaml", "--no-cache"];
    const { code, stdout, stderr } = await limited(box, box.main, ...args, "--threads", "64", "--json").done;
    expect([code, stderr]).toEqual([0, expect.stringMatching(/leaves room for \d threads of the 64/)]);
    expect(numbersOf(JSON.parse(stdout))).toEqual(numbersOf((await box.json(...args)).summary));
  });

  test("a signal reaches the solve, and its exit code comes back", async () => {
    const box = new Sandbox();
    box.suite(smallCase({ ...uncertified, closures: [], reference: { angles: 40_000, certify: false } }));
    const { child, seen, done } = limited(box, box.main, "run", "suite.yaml", "--threads", "1");
    await until(() => seen.stderr.includes("to do"), "the solve");
    child.kill("SIGINT");
    expect((await done).code).toBe(130);
  });

  test("a program that uses the library works, or is told the remedy", async () => {
    const wasm = JSON.stringify(packagePath("dist/numerics/wasm.js"));
    const source = `import(${wasm}).then((m) => console.log(m.fixedMemory(1e6, false) && "fits"))`;
    const { stdout, stderr } = await limited(new Sandbox(), "-e", source).done;
    expect(stdout + stderr).toMatch(/^fits|ulimit -v allows .* Start Node with --disable-wasm-trap-handler/);
  });
});

test.each([
  ["version 2, in a container", "0::/", { "cpu.max": "150000 100000\n" }, 1.5],
  ["version 2, on a parent", "0::/a/b", { "a/b/cpu.max": "max 100000\n", "a/cpu.max": "200000 100000\n" }, 2],
  ["version 2, with none", "0::/", { "cpu.max": "max 100000\n" }, Number.POSITIVE_INFINITY],
  [
    "version 1, whose own path is not mounted",
    "5:cpuset:/\n4:cpu,cpuacct:/docker/1f",
    { "cpu,cpuacct/cpu.cfs_quota_us": "50000\n", "cpu,cpuacct/cpu.cfs_period_us": "100000\n" },
    0.5,
  ],
  [
    "version 1, with none",
    "1:cpu:/",
    { "cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n" },
    Number.POSITIVE_INFINITY,
  ],
])("the CPU quota is read from control groups of %s", (_, groups, files, cores) => {
  const box = new Sandbox();
  box.write("proc/self/cgroup", `${groups}\n`);
  for (const [name, text] of Object.entries(files)) box.write(`sys/fs/cgroup/${name}`, text);
  expect(cpuQuota(box.folder)).toBe(cores);
});

test("the code hash covers every solver's code and kernel, and not a twin that only tests use", () => {
  const covered = [...solvingCode().keys()];
  const built = readdirSync(packagePath("dist"), { recursive: true }).map((file) =>
    file.replaceAll("\\", "/"),
  );
  const needed = built.filter((file) =>
    /\.wasm$|^testbeds.*\/solve\.js$|\/constants\.js$|\/built-in\/.*\.js$/.test(file),
  );
  expect(needed.length).toBeGreaterThan(15);
  expect(needed.filter((file) => !covered.includes(file))).toEqual([]);
  expect(covered.filter((file) => /plain-stage|\/figures\/|^(report|cli|compare)\//.test(file))).toEqual([]);
});

test("a bundle never stands in for built code that has changed", async () => {
  const box = new Sandbox();
  box.mutate("cli/program.js", "Exit codes:", "Edited codes:");
  expect((await box.run("--help")).stdout).toContain("Edited codes:");
});

describe("folder names", () => {
  test("two spellings of one folder, as on a disk that ignores case, do not cost the new tables", () => {
    const box = new Sandbox();
    const publish = (id, text) =>
      publishFiles(
        box.path("out"),
        new Map([[`cases/${id}/a/radial.arrow`, () => `bulbcheck-table ${text}`]]),
        true,
      );
    publish("Far", "old");
    // A link gives the second spelling on any disk. A file of the user's keeps the folder in being.
    box.write("out/cases/Far/notes.txt", "mine");
    if (process.platform === "linux") symlinkSync("Far", box.path("out/cases/far"));
    publish("far", "new");
    expect(box.read("out/cases/far/a/radial.arrow")).toBe("bulbcheck-table new");
  });

  test("the names of Windows' devices are escaped, and no others", () => {
    const devices = ["CON", "nul", "Aux.1", "com1", "LPT¹", "prn .x"];
    expect(devices.map(folderName)).toEqual(["%43ON", "%6Eul", "%41ux.1", "%63om1", "%4CPT¹", "%70rn .x"]);
    expect(devices.map(folderName).map(formerPath)).toEqual(devices);
    for (const name of ["console", "null", "com10", "my.con"]) expect(folderName(name)).toBe(name);
    for (const name of ["%43ON", "|x", "[a]"]) expect(formerPath(folderName(name))).toBe(folderName(name));
  });

  test("a run folder and a baseline that were written under a device's name still open", async () => {
    const box = new Sandbox();
    box.suite(smallCase({ ...tiny, id: "CON", closures: [] }), { name: "aux" });
    await box.run("bless", "suite.yaml", "--reason", "first");
    renameSync(box.path("baselines/%61ux"), box.path("baselines/aux"));
    expect((await box.run("check", "suite.yaml", "--out", "out")).stdout).toContain("Matches the baseline");
    renameSync(box.path("out/cases/%43ON"), box.path("out/cases/CON"));
    box.write(
      "out/summary.json",
      readFileSync(box.path("out/summary.json"), "utf8").replaceAll("%43ON", "CON"),
    );
    expect(solverTable(readRun(box.path("out")), "CON", "multi-angle", "radial").columns.r_km).toHaveLength(
      11,
    );
  });
});

test("threads that cannot start fail their solves, with the cause", async () => {
  const box = new Sandbox();
  box.suite(smallCase(tiny));
  const preload = box.write(
    "preload.cjs",
    'if (!require("node:worker_threads").isMainThread) throw new Error("main only");',
  );
  const { code, stdout } = await box.start(["run", "suite.yaml"], { NODE_OPTIONS: `--require ${preload}` })
    .done;
  expect([code, stdout]).toEqual([3, expect.stringContaining("main only")]);
});
