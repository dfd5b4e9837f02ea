// What is run must be what the author wrote.
import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { solved } from "../closures/solved.ts";
import { smallCase, uncertified } from "../sandbox.ts";
import { expectTwins, lively, workshop } from "./workshop.ts";

const load = (box, use, more = {}) => loadSuite("quick", { closures: [{ use: box.path(use), ...more }] });
const shared = (box, ...args) => execFileSync("cc", ["-shared", "-fPIC", ...args], { cwd: box.folder });
/** With one beta a factor is sampled. With several, a factor of f still is, and one of the geometry is not. */
const alike = { ...lively, species: smallCase().species };

const ownGamma = {
  "shape.h": "double gamma(double f);",
  "shape.c": '#include "shape.h"\ndouble gamma(double f) { return 2 * f * f; }',
  "top.c": '#include "shape.h"\ndouble eddington_factor(double f) { return (1 + gamma(f)) / 3; }',
};

test("a routine of the author's is called, though the maths library has one of that name", async () => {
  const box = workshop(ownGamma);
  shared(box, "top.c", "shape.c", "-lm", "-o", "built.so");
  await expectTwins(box, ["kershaw", "top.c", "built.so"]);
});

test("a routine that is declared and defined nowhere is not taken from the maths library", async () => {
  const { "shape.c": _, ...rest } = ownGamma;
  await expect(load(workshop(rest), "top.c")).rejects.toThrow(/shape.h declares gamma.*`sources`/);
});

test("a Python factor that is written for one number gives each number its own answer", async () => {
  const kershaw = (body) =>
    `import numpy as np\nchi = lambda f: (1 + 2 * f**2) / 3\ndef eddington_factor(f, radius_km):\n    return ${body}`;
  const files = {
    "first.py": kershaw("float(chi(np.reshape(f, (-1, 1)))[0, 0])"),
    "largest.py": kershaw("chi(np.max(f)) + 0 * f"),
    "sampled.py": kershaw("float(chi(np.ravel(f))[0])").replace(", radius_km", ""),
  };
  await expectTwins(workshop(files), ["kershaw", ...Object.keys(files)]);
});

test("a factor with a root finder in it is sampled once, and gives what a closed form gives", async () => {
  const box = workshop({
    "root.py": `import os\nfrom scipy.optimize import brentq
def eddington_factor(f):
    with open(os.path.join(os.path.dirname(__file__), "calls"), "a") as log:
        log.write(".")
    return brentq(lambda chi: (3 * chi - 1) * (1 + chi) - 2 * f * f * (1 + chi), 0, 2, xtol=1e-15)`,
    "geometry.c":
      "double geometric_eddington_factor(const bulbcheck_geometry *at) { return at->bulb_eddington_factor; }",
  });
  await expectTwins(box, ["kershaw", "root.py"], undefined, alike);
  expect(box.read("calls").length).toBeLessThan(3000);
  await expectTwins(box, ["two-moment", "geometry.c"], undefined, alike);
});

test("a factor that has no value where the solve goes reports its own error, and elsewhere does no harm", async () => {
  const refusing = (where) =>
    `def eddington_factor(f):\n    if ${where}:\n        raise ValueError("off the table")\n    return (1 - 2 * f + 4 * f * f) / 3`;
  const box = workshop({ "a.py": refusing("0.72 < f < 0.73"), "b.py": refusing("f < 0.005") });
  const { outcomes } = await solved(box, ["a.py", "b.py"]);
  expect(outcomes.map(({ failure }) => failure?.message)).toEqual([
    expect.stringMatching(/off the table/),
    undefined,
  ]);
});

test("a pressure closure that mixes up its modes is not solved", async () => {
  const box = workshop({
    "a.py":
      "def pressure(E, F):\n    f = (F[0].trace() / E[0].trace()).real\n    return (1 + 2 * f * f) / 3 * E",
  });
  const [{ failure }] = (await solved(box, ["a.py"], lively)).outcomes;
  expect(failure.message).toMatch(/mixes up the modes/);
});

test("the interpreter that PYTHON names runs the solves too, with its own set-up", async () => {
  const box = workshop({
    "a.py":
      'import os\nk = float(os.environ.get("K", 0))\ndef eddington_factor(f, radius_km):\n    return (1 + k * f * f) / 3',
  });
  chmodSync(
    box.write("wrapper", `#!/bin/sh\nexport K=2\nexec ${process.env.PYTHON ?? "python3"} "$@"\n`),
    0o755,
  );
  vi.stubEnv("PYTHON", box.path("wrapper"));
  vi.stubEnv("PYTHONSAFEPATH", "1");
  await expectTwins(box, ["kershaw", "a.py"]);
});

const parameterOf = (type) =>
  `static ${type} n = 2;\nvoid describe_closure(bulbcheck_about *about) { bulbcheck_parameter(about, "n", &n, 0, 6); }
  double eddington_factor(double f) { return (1 + n * f * f) / 3; }`;
const pressureOf = (type, head = "") =>
  `subroutine mode_pressure(mode, P) bind(c)\nuse bulbcheck\n${head}\ntype(${type}) :: mode\ntype(bulbcheck_matrix) :: P\nP%trace = 1\nend`;

test.each([
  ["a.c", parameterOf("float"), /a parameter must be a double/],
  ["a.c", parameterOf("int"), /a parameter must be a double/],
  [
    "a.f90",
    pressureOf("bulbcheck_mode"),
    /It takes type\(bulbcheck_moments\) and then type\(bulbcheck_matrix\)/,
  ],
  [
    "a.f90",
    pressureOf("mine", "type, bind(c) :: mine\nreal(4) :: E(4), F(4)\nend type"),
    /It takes type\(bulbcheck_moments\)/,
  ],
])("%s with a wrong type is refused: %#", async (file, source, message) => {
  await expect(load(workshop({ [file]: source }), file)).rejects.toThrow(message);
});

test("a library in single precision is refused, and one that reads the wrong structure is doubted", async () => {
  const box = workshop({
    "single.c": "float eddington_factor(float f) { return (1 + 2 * f * f) / 3; }",
    "wrong.c":
      "void mode_pressure(const double *mode, double *P) { for (int k = 0; k < 4; k++) P[k] = mode[4 + k] / 3; }",
  });
  for (const level of ["-O0", "-O2"]) {
    shared(box, level, "single.c", "-o", `single${level}.so`);
    await expect(load(box, `single${level}.so`)).rejects.toThrow(/single precision/);
  }
  shared(box, "wrong.c", "-o", "wrong.so");
  const [{ runtime }] = (await load(box, "wrong.so")).cases[0].closures;
  expect(runtime.warnings).toEqual([expect.stringMatching(/Check that it takes a bulbcheck_moments/)]);
});

test("the compiler's warnings are shown in every run, each on one line with its place", async () => {
  const box = workshop({
    "a.c": "double eddington_factor(double f) {\n  double third;\n  return third + 2 * f * f / 3 + 0.5;\n}",
    "b.f90":
      "real(8) function eddington_factor(f) bind(c)\nreal(8), value :: f\neddington_factor = 1/3 + 2*f*f/3 + 0.3\nend",
  });
  const radii = { start_km: 30, end_km: 30.1, samples: 11 };
  box.suite(smallCase({ ...uncertified, radii, closures: ["a.c", "b.f90"] }));
  for (const _ of ["built", "kept"]) {
    const { stderr } = await box.run("run", "suite.yaml");
    expect(stderr.match(/^Warning.*/gm)).toEqual([
      expect.stringMatching(/^Warning: a: a.c:3: .*third.* uninitialized/),
      expect.stringMatching(/^Warning: b: b.f90:3: Integer division truncated/),
    ]);
  }
});
