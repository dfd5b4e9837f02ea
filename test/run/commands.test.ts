import { spawn } from "node:child_process";
import { chmodSync, rmSync, symlinkSync } from "node:fs";
import { dirname, relative } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Descendants } from "../../src/closures/foreign/descendants.ts";
import { packagePath } from "../../src/package-root.ts";
import { runCommand } from "../../src/run/outside/command.ts";
import { namedFiles } from "../../src/run/outside/named-files.ts";
import { makeScratch } from "../../src/run/outside/scratch.ts";
import { changedSources, sourcesOf } from "../../src/run/outside/sources.ts";
import { readingCode } from "../../src/run/solving-code.ts";
import { isRunning, leftovers, pidsIn, SCATTER, script, writeLinger } from "../programs.ts";
import { Sandbox, until } from "../sandbox.ts";

afterEach(() => vi.unstubAllEnvs());

describe("the files that a command names", () => {
  const box = new Sandbox();
  for (const name of ["run.par", "my run.par", "a.h5", "out", "log", "first/code", "launcher"])
    box.write(name, "");
  for (const name of ["bin/code", "last/code", "bin/launch", "bin/lang", "build/new"])
    script(box, name, "", "/none");
  script(box, "direct", "", box.path("bin/lang"));
  script(box, "by-env", "", "/none/env -S lang -u");
  script(box, "wrapper", '# ./direct\nlaunch -n 2 "$CODES/new" run.par >log', "/none/bash");
  script(box, "build/start", 'exec "$(dirname "$0")/new"', "/none/sh");

  test.each([
    [["build/start"], ["build/new", "build/start"]],
    [["code", "{out}"], ["bin/code"]],
    [
      ["launch", "-n", "2", "code"],
      ["bin/code", "bin/launch"],
    ],
    [["env", "PATH=build", "new"], ["build/new"]],
    [["./direct"], ["bin/lang", "direct"]],
    [["./by-env"], ["bin/lang", "by-env"]],
    [["./wrapper"], ["bin/launch", "build/new", "wrapper"]],
    [["x", "--config=run.par"], ["run.par"]],
    [["x", "-Irun.par"], ["run.par"]],
    [["x", "-vIrun.par"], ["run.par"]],
    [["x", "@run.par"], ["run.par"]],
    [
      ["x", "inputs=run.par,a.h5:/group"],
      ["a.h5", "run.par"],
    ],
    [
      ["x", "--config=my run.par"],
      ["my run.par", "run.par"],
    ],
    [
      ["sh", "-c", "code <'run.par' {out} 2>>log"],
      ["bin/code", "run.par"],
    ],
    [["x", "bin", "/dev/stdout", "/proc/uptime"], []],
  ])("%j", (command, expected) => {
    // The first `code` on this PATH cannot be run, and the last is never reached.
    vi.stubEnv("PATH", `${box.path("first")}:bin:${box.path("last")}`);
    vi.stubEnv("CODES", box.path("build"));
    expect(
      namedFiles(command, box.folder)
        .map((path) => relative(box.folder, path))
        .sort(),
    ).toEqual(expected);
  });
});

test("a command's sources change with the target of a link and with the right to run it, and not with a rewrite", () => {
  const box = new Sandbox();
  const [one, two] = ["one", "two"].map((name, i) => script(box, name, `exit ${i}`));
  const link = box.path("code");
  symlinkSync(one, link);
  const changedBy = (change) => {
    const sources = () => sourcesOf({ command: ["./code"], folder: box.folder, depends: [] });
    const before = sources();
    change();
    return changedSources(before, sources());
  };
  expect(changedBy(() => script(box, "one", "exit 0"))).toEqual([]);
  expect(changedBy(() => script(box, "one", "exit 9"))).toEqual([link]);
  expect(changedBy(() => [rmSync(link), symlinkSync(two, link)])).toEqual([link]);
  expect(changedBy(() => chmodSync(two, 0o644))).toEqual([link]);
});

test("the hash of the table reader covers text and HDF5", () => {
  expect([...readingCode().keys()]).toEqual(
    expect.arrayContaining(["tables/results.js", "tables/units.js", "tables/hdf5/read-columns.js"]),
  );
});

describe("the scratch folder", () => {
  const box = new Sandbox();
  // Nobody can write below a file, not even root.
  const closed = box.write("file", "");
  const placeOf = (folder, cache, command = ["code", "{out}"]) => {
    vi.stubEnv("TMPDIR", box.path("tmp"));
    const { scratch, warning } = makeScratch({ folder, command }, cache);
    return [relative(box.folder, dirname(scratch)), warning];
  };
  const [suite, cache, odd] = ["suite", "cache", "it's odd"].map((name) => box.path(name));

  test("is beside the suite, or else in the cache, and in the temporary folder only with a warning", () => {
    expect([placeOf(suite, cache), placeOf(closed, cache), placeOf(closed, closed)]).toEqual([
      ["suite", undefined],
      ["cache", undefined],
      ["tmp", expect.stringContaining("BULBCHECK_SCRATCH")],
    ]);
  });

  test("never puts a folder's name where a shell would read it as syntax", () => {
    const line = ["sh", "-c", "code > {out}"];
    const places = [placeOf(odd, cache), placeOf(odd, odd), placeOf(odd, odd, line)];
    expect(places.map(([place]) => place)).toEqual(["cache", "it's odd", "tmp"]);
  });

  test("is where the user says, or nowhere", () => {
    vi.stubEnv("BULBCHECK_SCRATCH", box.path("mine"));
    expect(placeOf(suite, cache)).toEqual(["mine", undefined]);
    vi.stubEnv("BULBCHECK_SCRATCH", closed);
    expect(() => placeOf(suite, cache)).toThrow(/BULBCHECK_SCRATCH is .*file, which cannot be written/);
  });
});

describe.runIf(process.platform === "linux")("stopping", () => {
  test("nothing that a command left behind outlasts it, and a stranger is left alone", async () => {
    vi.stubEnv("BULBCHECK_GRACE_S", "0.1");
    const box = new Sandbox();
    writeLinger(box);
    script(box, "code", `${SCATTER}\nkill -SEGV $$`);
    const work = { command: ["./code"], folder: box.folder, problem: {}, timeoutS: 300 };
    const ran = runCommand(work, "bulb", box.folder, new AbortController().signal, () => {});
    const stranger = spawn("sleep", ["300"], { cwd: box.folder });
    await expect(ran).rejects.toThrow("./code was killed by SIGSEGV");
    expect([pidsIn(box).length, leftovers(box), isRunning(stranger.pid)]).toEqual([4, [], true]);
    stranger.kill();
  });

  test("Ctrl-C at the instant when a program starts does not leave it running", async () => {
    const box = new Sandbox();
    box.write(
      "start.cjs",
      `const programs = require("node:child_process");
       const { spawn } = programs;
       programs.spawn = (name, ...rest) => {
         const child = spawn(name, ...rest);
         if (name !== "sleep") return child;
         require("node:fs").writeFileSync("pids", String(child.pid));
         process.kill(process.pid, "SIGINT");
         return child;
       };
       import(process.argv[2]).then(({ runTool }) => runTool(["sleep", "300"]));`,
    );
    const { child, done } = box.spawn(process.execPath, [
      "start.cjs",
      packagePath("dist/closures/foreign/process-group.js"),
    ]);
    await done;
    expect([child.signalCode, pidsIn(box).length]).toEqual(["SIGINT", 1]);
    await until(() => !leftovers(box).length, "the watcher to stop it");
  });

  test("a process that has taken over a known id is not signalled", async () => {
    const stranger = spawn("sleep", ["300"], { detached: true });
    await new Descendants(stranger.pid, "an earlier start").stop();
    expect(isRunning(stranger.pid)).toBe(true);
    await new Descendants(stranger.pid).stop();
    expect(isRunning(stranger.pid)).toBe(false);
  });
});
