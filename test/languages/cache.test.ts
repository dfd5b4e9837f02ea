import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { inspectClosure } from "../../src/closures/inspect.ts";
import { Cache } from "../../src/index.ts";
import { solved } from "../closures/solved.ts";
import { smallCase, uncertified } from "../sandbox.ts";
import { inWindow, twin, workshop } from "./workshop.ts";

const { py, c, f90 } = inWindow;

test("a solve lapses with a file or a variable that was read on the way, in every language", async () => {
  const box = workshop({ "fit.txt": "1", "other.txt": "1" });
  const [fit, log] = ["fit.txt", "log.txt"].map((name) => JSON.stringify(box.path(name)));
  const sources = {
    "a.py": py(
      `np.loadtxt(${fit}), os.environ.get("FIT"), open(${log}, "a").close()`,
      "import os, numpy as np",
    ),
    // As HDF5 does, behind the interpreter's back.
    "native.py": py(
      `libc.close(libc.open(${fit}.encode(), 0)), libc.getenv(b"FIT")`,
      "import ctypes\nlibc = ctypes.CDLL(None)",
    ),
    "b.c": c(`fclose(fopen(${fit}, "r")); fclose(fopen(${log}, "a")); if (getenv("FIT")) abort()`),
    "c.cpp": c(`std::ifstream in(${fit}); if (std::getenv("FIT")) abort()`, "#include <fstream>"),
    "d.f90": f90(
      `open(9, file=${fit})\nclose(9)\ncall get_environment_variable("FIT", text)`,
      "character(9) :: text",
    ),
  };
  for (const [name, source] of Object.entries(sources)) box.write(name, source);
  const { keys, later, served, warnings } = await solved(box, Object.keys(sources), {}, 2);
  const changed = () => keys.map((key) => later().changedInput(key));
  for (const name of ["log.txt", "other.txt"]) box.write(name, "2");
  vi.stubEnv("OTHER", "2");
  expect([served(), warnings]).toEqual([keys.map(() => true), []]);
  vi.stubEnv("FIT", "2");
  expect(changed()).toEqual(keys.map(() => "the variable FIT"));
  box.write("fit.txt", "2");
  vi.stubEnv("FIT", undefined);
  expect(changed()).toEqual(keys.map(() => `the file ${box.path("fit.txt")}`));
});

test("a solve lapses with a module imported on the way, and with a library that a library needs", async () => {
  const box = workshop({
    "a.py": py("import late"),
    "late.py": "k = 1",
    "inner.c": "double inner(double f) { return (1 + 2 * f * f) / 3; }",
    "outer.c": "double inner(double);\ndouble eddington_factor(double f) { return inner(f); }",
  });
  const cc = (...args) => execFileSync("cc", ["-shared", "-fPIC", ...args], { cwd: box.folder });
  cc("inner.c", "-o", "libinner.so");
  cc("outer.c", "-o", "outer.so", "-L.", "-linner", "-Wl,-rpath,$ORIGIN");
  const { served } = await solved(box, ["a.py", "outer.so"]);
  expect(served()).toEqual([true, true]);
  box.write("late.py", "k = 2");
  box.write("inner.c", "double inner(double f) { return f; }");
  cc("inner.c", "-g", "-o", "libinner.so");
  expect(served()).toEqual([false, false]);
});

test("what cannot be followed is not reused", async () => {
  const once = 'static int done; if (!done++ && system("exit 0")) abort()';
  const box = workshop({
    "a.c": c(once),
    "b.py": py("once or once.append(os.system('exit 0'))", "import os\nonce = []"),
  });
  const { served, warnings } = await solved(box, ["a.c", "b.py"]);
  expect(served()).toEqual([false, false]);
  expect(warnings).toEqual(
    ["a", "b"].map((name) => expect.stringMatching(`^${name} .*runs another program`)),
  );

  // With no C compiler there is no tracer, and only code that cannot read anything is trusted.
  vi.stubEnv("CC", "absent");
  box.write("d.f90", f90("inquire(file='fit.txt', exist=there)", "logical :: there"));
  const blind = await solved(box, ["d.f90", twin("minerbo.f90"), twin("one-moment.py")]);
  expect(blind.served()).toEqual([false, true, true]);
});

test.each([
  ["a.py", "from fit import K\ndef eddington_factor(f): return K + 0 * f", "fit.py", "K = 0.5"],
  [
    "a.c",
    '#include "in/fit.h"\ndouble eddington_factor(double f) { return K; }',
    "in/fit.h",
    "#define K 0.5",
  ],
  [
    "a.c",
    '#include "fit.h"\ndouble eddington_factor(double f) { return k(); }',
    "fit.c",
    "double k(void) { return 0.5; }",
  ],
  [
    "a.f90",
    f90("", "use fit").replace("f = at%", "f = k*at%"),
    "constants.f90",
    "module fit\nreal, parameter :: k = 0.5\nend",
  ],
  [
    "a.f90",
    f90("", "include 'fit.inc'").replace("f = at%", "f = k*at%"),
    "fit.inc",
    "real, parameter :: k = 0.5",
  ],
])("%s sees an edit to what it imports: %#", async (file, source, imported, text) => {
  const box = workshop({ [file]: source, [imported]: text, "fit.h": "double k(void);" });
  // What the author's own build or run leaves behind must not stand in for the source.
  if (imported === "constants.f90") execFileSync("gfortran", ["-c", imported], { cwd: box.folder });
  const before = await inspectClosure(box.path(file));
  box.write(imported, text.replace("0.5", "0.6"));
  const after = await inspectClosure(box.path(file));
  expect(after.sourceHash).not.toBe(before.sourceHash);
  expect(after.behaviourHash).not.toBe(before.behaviourHash);
});

test("a library is built once, again when the flags change, and goes when the cache is cleared", async () => {
  const box = workshop({ "a.c": "double eddington_factor(double f) { return K; }" });
  chmodSync(box.write("cc", '#!/bin/sh\necho "$*" >> "$0.log"\nexec cc "$@"\n'), 0o755);
  vi.stubEnv("BULBCHECK_CACHE", box.path("cache"));
  vi.stubEnv("CC", `"${box.path("cc")}"`);
  const identities = [];
  for (const value of [0.5, 0.5, 0.6]) {
    vi.stubEnv("CFLAGS", `-DK=${value}`);
    identities.push((await inspectClosure(box.path("a.c"))).runtime.identity);
  }
  expect(box.read("cc.log").match(/-c .*a\.c/g)).toHaveLength(2);
  expect(identities.map((identity) => identity === identities[0])).toEqual([true, true, false]);
  new Cache().prune({ all: true });
  expect(readdirSync(box.path("cache", "builds"))).toEqual([]);
});

test("a sweep of a Python closure is blessed, passes from the cache, and is solved again when its data change", async () => {
  const box = workshop({
    "fit.txt": "0",
    "a.py": `import functools\nfit = functools.lru_cache()(lambda: float(open("fit.txt").read()))
def flux_factor(bulb_flux_factor, weight=0):\n    return bulb_flux_factor * (1 - (weight and weight * fit()))`,
  });
  const radii = { start_km: 11, end_km: 14, samples: 31 };
  box.suite(smallCase({ ...uncertified, radii, closures: ["a.py"], sweep: { "closures.a.weight": [0, 1] } }));
  expect((await box.run("bless", "suite.yaml", "--reason", "first")).stderr).not.toMatch(/rror/);
  const check = async () => {
    const { code, summary } = await box.json("check", "suite.yaml");
    return [code, ...summary.cases.map(({ solvers }) => solvers.find(({ name }) => name === "a").cached)];
  };
  expect(await check()).toEqual([0, true, true]);
  box.write("fit.txt", "0.3");
  expect(await check()).toEqual([1, true, false]);
});
