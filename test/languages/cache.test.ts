import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { inspectClosure } from "../../src/closures/inspect.ts";
import { Cache } from "../../src/index.ts";
import { solved } from "../closures/solved.ts";
import { smallCase, uncertified } from "../sandbox.ts";
import { inWindow, workshop } from "./workshop.ts";

const { py, c, f90 } = inWindow;

const each = (sources, value) => Object.keys(sources).map(() => value);

test("a solve lapses with a file or a variable that changes its answers on the way, in every language", async () => {
  const box = workshop({ "fit.txt": "1", "other.txt": "1" });
  const fit = JSON.stringify(box.path("fit.txt"));
  const less = 'return at->bulb_flux_factor - 1e-3 * (k + (getenv("FIT") != 0))';
  const sources = {
    "a.py": py(
      `return bulb_flux_factor - 1e-3 * (float(open(${fit}).read()) + ("FIT" in os.environ))`,
      "import os",
    ),
    // As HDF5 does, behind the interpreter's back. A matrix closure has no table.
    "native.py": `import ctypes\nlibc, byte = ctypes.CDLL(None), ctypes.create_string_buffer(2)
libc.read(libc.open(${fit}.encode(), 0), byte, 1)\nk = int(byte.value) + bool(libc.getenv(b"FIT"))
def energy_density(F, radius_km):\n    return F * (1.3 + 1e-3 * k * (11.2 < radius_km < 11.4))`,
    "b.c": c(`double k; FILE *in = fopen(${fit}, "r"); if (fscanf(in, "%lf", &k)) fclose(in); ${less}`),
    "c.cpp": c(`double k; std::ifstream(${fit}) >> k; ${less}`, "#include <fstream>"),
    "d.f90": f90(
      `open(9, file=${fit})\nread(9, *) k\nclose(9)\ncall get_environment_variable("FIT", length=n)\nf = f - 1d-3*(k + n)`,
      "integer :: k, n",
    ),
  };
  for (const [name, source] of Object.entries(sources)) box.write(name, source);
  const { served, warnings } = await solved(box, Object.keys(sources), {}, 2);
  box.write("other.txt", "2");
  vi.stubEnv("OTHER", "2");
  expect([await served(), warnings]).toEqual([each(sources, true), []]);
  vi.stubEnv("FIT", "2");
  expect(await served()).toEqual(each(sources, false));
  box.write("fit.txt", "2");
  vi.stubEnv("FIT", undefined);
  expect(await served()).toEqual(each(sources, false));
});

test("a solve lapses with a late import, a library's library, a link, a listing and another program", async () => {
  const box = workshop({
    "a.py": py("import late; return late.k * bulb_flux_factor"),
    "late.py": "k = 1",
    "inner.c": "double inner(double f) { return (1 + 2 * f * f) / 3; }",
    "outer.c": "double inner(double);\ndouble eddington_factor(double f) { return inner(f); }",
    "one/k": "1",
    "two/k": "0.9",
  });
  const [latest, one] = ["latest", "one"].map((name) => JSON.stringify(box.path(name)));
  const scaled = (k) => py("return k * bulb_flux_factor", `import os, pathlib, subprocess\nk = ${k}`);
  box.write("link.py", scaled(`float((pathlib.Path(${latest}) / "k").resolve().read_text())`));
  box.write("listing.py", scaled(`0.9 ** len(os.listdir(${one}))`));
  box.write("program.py", scaled(`float(subprocess.check_output(["cat", ${latest} + "/k"]))`));
  symlinkSync("one", box.path("latest"));
  const cc = (...args) => execFileSync("cc", ["-shared", "-fPIC", ...args], { cwd: box.folder });
  cc("inner.c", "-o", "libinner.so");
  cc("outer.c", "-o", "outer.so", "-L.", "-linner", "-Wl,-rpath,$ORIGIN");
  const names = ["a.py", "outer.so", "link.py", "listing.py", "program.py"];
  const { served } = await solved(box, names, {}, 2);
  expect(await served()).toEqual(each(names, true));
  box.write("late.py", "k = 0.9");
  box.write("inner.c", "double inner(double f) { return f; }");
  cc("inner.c", "-g", "-o", "libinner.so");
  rmSync(box.path("latest"));
  symlinkSync("two", box.path("latest"));
  box.write("one/more", "");
  expect(await served()).toEqual(each(names, false));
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
