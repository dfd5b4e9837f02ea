import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { solved } from "../closures/solved.ts";
import { smallCase, uncertified, until } from "../sandbox.ts";
import { inWindow, twin, workshop } from "./workshop.ts";

const { py, c, f90 } = inWindow;

test("a closure that goes wrong fails alone, with the radius and its author's own message", async () => {
  const matrix = (value) =>
    `def energy_density(F, radius_km):\n    return F if not 11.2 < radius_km < 11.4 else ${value}`;
  const faults = {
    "raises.py": [
      py("fit()", "def fit():\n    raise ValueError('no fit')"),
      "closure",
      /raises.py raised ValueError: no fit in raises.py, line 2.\nTraceback.*\n {2}File ".*raises.py", line 5, in flux_factor\n[\s\S]*line 2, in fit/,
    ],
    "exits.py": [py("os._exit(4)", "import os"), "crashed", /exit code 4/],
    "segv.py": [py("ctypes.string_at(0)", "import ctypes"), "crashed", /SIGSEGV[\s\S]*segv.py", line 4/],
    "none.py": [py("return None"), "closure", /returned None where real numbers belong/],
    "hangs.py": [py("time.sleep(1000)", "import time"), "stalled", /did not return in 3 s/],
    "shape.py": [matrix("F[0]"), "closure", /shape \(2, 2\) where one of shape \(50, 2, 2\)/],
    "skew.py": [matrix("1j * F"), "closure", /not Hermitian/],
    "segv.c": [c("*(volatile int *)0 = 1"), "crashed", /SIGSEGV \(a segmentation fault\)/],
    "nan.c": [c("return 0.0 / 0.0"), "closure", /returned NaN where a positive number/],
    "hangs.c": [c("for (;;) sleep(1)", "#include <unistd.h>"), "stalled", /did not return in 3 s/],
    "throws.cpp": [
      c('throw std::range_error("off the table")', "#include <stdexcept>"),
      "crashed",
      /off the table/,
    ],
    "stops.f90": [f90("stop 'no root'"), "crashed", /exit code 0[\s\S]*STOP no root/],
  };
  const names = Object.keys(faults);
  const box = workshop(Object.fromEntries(names.map((name) => [name, faults[name][0]])));
  const closures = [...names.map((use) => ({ use, name: use })), twin("one-moment.c")];
  const { outcomes } = await solved(box, closures, { moments: { stall_s: 3 } }, 2);
  expect(outcomes.pop()).toHaveProperty("solution");
  expect(outcomes.map(({ failure }) => failure)).toMatchObject(
    Object.values(faults).map(([, cause, message]) => ({
      cause,
      message: expect.stringMatching(message),
      radius_km: expect.closeTo(11.3, 0.69),
    })),
  );
});

const load = (box, file) => loadSuite("quick", { closures: [box.path(file)] });
const fortranOf = (declaration, binding = "bind(c)") =>
  `function eddington_factor(f) ${binding}\n${declaration} :: f\nreal(8) :: eddington_factor\neddington_factor = f\nend`;

test.each([
  ["a.py", "def eddington_factor(f:\n", /SyntaxError[\s\S]*a.py", line 1/],
  ["a.py", "import not_installed", /No module named 'not_installed'[\s\S]*a.py", line 1/],
  ["a.py", "x = 1", /defines none of eddington_factor, flux_factor, energy_density/],
  ["a.py", "eddington_factor = flux_factor = abs", /defines eddington_factor and flux_factor/],
  [
    "a.py",
    "def eddington_factor(mu): pass",
    /takes "mu", which is none of its inputs: f, radius_km, cos_theta_max/,
  ],
  ["a.py", "CLOSURE = {'parameters': {'n': {'max': 1}}}\ndef eddington_factor(f, n=2): pass", /at most 1/],
  ["a.py", "CLOSURE = {'params': {}}", /gives CLOSURE the key "params"/],
  ["a.c", "double eddington_factor(double f) { return g; }", /a.c:1:\d+: error/],
  ["a.c", "float eddington_factor(float f) { return f; }", /conflicting types/],
  [
    "a.c",
    "double fit(double);\ndouble eddington_factor(double f) { return fit(f); }",
    /undefined reference to .fit/,
  ],
  ["a.f90", "function (", /a.f90:1:\d+:[\s\S]*Error/],
  ["a.f90", fortranOf("real(8)"), /f has the value attribute/],
  ["a.f90", fortranOf("real, value"), /\(float f\)/],
  ["a.f90", fortranOf("real(8), value", ""), /needs bind\(c\)/],
  [
    "a.f90",
    "subroutine field_pressure(n, m, P) bind(c)\nuse bulbcheck\ninteger(c_int) :: n\ntype(bulbcheck_moments) :: m(n)\ntype(bulbcheck_matrix) :: P(n)\nend",
    /The count is an integer\(c_int\) with the value attribute/,
  ],
  [
    "a.so",
    "not a library, but text that is long enough to be taken for the header of one",
    /invalid ELF header/,
  ],
])("%s is bad input: %j", async (file, source, message) => {
  await expect(load(workshop({ [file]: source }), file)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test.each([
  ["py", "PYTHON", /Python interpreter "absent", which PYTHON names/, /no Python interpreter was found/],
  ["c", "CC", /C compiler "absent", which CC names/, /no C compiler was found/],
  [
    "f90",
    "FC",
    /Fortran compiler "absent", which FC names/,
    /no Fortran compiler was found \(tried gfortran/,
  ],
])("a missing tool for .%s is named, with exit 2", async (end, variable, named, usual) => {
  const box = workshop();
  const verify = (env) => box.start(["verify", twin(`minerbo.${end}`)], env).done;
  expect(await verify({ [variable]: "absent" })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(named),
  });
  expect(await verify({ PATH: box.folder, [variable]: "" })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(usual),
  });
});

test("an interpreter without NumPy is named", async () => {
  const box = workshop({ "a.py": "", "hidden/numpy.py": "raise ImportError('gone')" });
  vi.stubEnv("PYTHONPATH", box.path("hidden"));
  await expect(load(box, "a.py")).rejects.toThrow(/needs NumPy, which \S*python\S* cannot import/);
});

test("saved state belongs to one solve, whatever runs before or beside it", async () => {
  const box = workshop({
    // It keeps the first radius and parameter that it meets, as a routine that sets itself up once does.
    "a.f90": `module a\nuse bulbcheck\nreal(c_double), target :: k = 1\ncontains
      subroutine describe_closure(about) bind(c)\ntype(bulbcheck_about) :: about
      call bulbcheck_parameter(about, "k", k)\nend subroutine
      real(c_double) function geometric_flux_factor(at) bind(c)\ntype(bulbcheck_geometry) :: at
      real(c_double), save :: first = -1\nif (first < 0) first = k*at%radius_km
      if (at%radius_km > 11.2 .and. at%radius_km < 11.4 .and. first /= k*11) error stop\ngeometric_flux_factor = at%bulb_flux_factor**k\nend function\nend module`,
  });
  const closures = [1, 2, 3, 4].map((k) => ({ use: "a.f90", params: { k } }));
  const { outcomes } = await solved(box, closures, {}, 2);
  expect(outcomes.map(({ failure }) => failure)).toEqual(closures.map(() => undefined));
});

/** The living processes that have this variable. */
const marked = (mark) =>
  readdirSync("/proc").filter((pid) => {
    try {
      return /^\d+$/.test(pid) && readFileSync(`/proc/${pid}/environ`, "latin1").includes(mark);
    } catch {
      return false;
    }
  });

test.each(["SIGINT", "SIGKILL"])("no process is left after %s, though each is stuck", async (signal) => {
  const box = workshop({
    "a.py": py("subprocess.run('touch py-stuck; sleep 1000', shell=True)", "import subprocess"),
    "b.c": c('fclose(fopen("c-stuck", "w")); for (;;) sleep(1)', "#include <unistd.h>"),
  });
  box.suite(
    smallCase({
      ...uncertified,
      radii: { start_km: 11, end_km: 12, samples: 11 },
      closures: ["a.py", "b.c"],
    }),
  );
  const mark = `MARK=${box.folder}`;
  const { child, done } = box.start(["run", "suite.yaml", "--threads", "3"], { MARK: box.folder });
  await until(
    () => ["py-stuck", "c-stuck"].every((name) => existsSync(box.path(name))),
    "the closures to stick",
  );
  expect(marked(mark).length).toBeGreaterThan(4);
  child.kill(signal);
  expect((await done).code).toBe(signal === "SIGINT" ? 130 : null);
  await until(() => marked(mark).length === 0, "every process to end");
});
