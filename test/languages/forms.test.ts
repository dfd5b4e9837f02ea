import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { solved } from "../closures/solved.ts";
import { closureSource, metricOf, smallCase, uncertified } from "../sandbox.ts";
import { expectTwins, lively, twin, workshop } from "./workshop.ts";

test.each([["one-moment"], ["two-moment"], ["minerbo"], ["phase-mixing", { gamma: 0.3 }]])(
  "%s is the same in Python, C, C++ and Fortran",
  async (name, params = undefined) => {
    const box = workshop({ "twin.cpp": readFileSync(twin(`${name}.c`)) });
    await expectTwins(
      box,
      [name, ...["py", "c", "f90"].map((end) => twin(`${name}.${end}`)), "twin.cpp"],
      params,
    );
  },
);

test("a library built by its author needs no header, nor extern C for the smallest form", async () => {
  const box = workshop({ "twin.cpp": readFileSync(twin("minerbo.c")) });
  execFileSync("c++", ["-shared", "-fPIC", "twin.cpp", "-o", "cpp.so"], { cwd: box.folder });
  execFileSync("gfortran", ["-shared", "-fPIC", twin("minerbo.f90"), "-o", "libf.so.1"], { cwd: box.folder });
  await expectTwins(box, ["minerbo", "cpp.so", "libf.so.1"]);
});

test("a closure of f, the geometry and a parameter gets them all", async () => {
  const box = workshop({
    "a.ts": closureSource(`parameters: { k: { default: 0 } }, eddingtonFactor: (at, { k }) =>
      (1 + 2 * at.fluxFactor ** 2) / 3 + k * (at.bulbFluxFactor - at.bulbEddingtonFactor) * at.cosThetaMax / at.radiusKm`),
    "a.py": `def eddington_factor(radius_km, f, cos_theta_max, unused=None, *, k=0, bulb_flux_factor, bulb_eddington_factor):
      return (1 + 2 * f**2) / 3 + k * (bulb_flux_factor - bulb_eddington_factor) * cos_theta_max / radius_km`,
    "a.c": `#include <math.h>\nstatic double k;
      void describe_closure(bulbcheck_about *about) { bulbcheck_parameter(about, "k", &k, -INFINITY, INFINITY); }
      double eddington_factor_at(double f, const bulbcheck_geometry *at) { return (1 + 2 * f * f) / 3
        + k * (at->bulb_flux_factor - at->bulb_eddington_factor) * at->cos_theta_max / at->radius_km; }`,
    "a.f90": `module a\nuse bulbcheck\nreal(c_double), target :: k = 0\ncontains
      subroutine describe_closure(about) bind(c)\ntype(bulbcheck_about) :: about
      call bulbcheck_parameter(about, "k", k)\nend subroutine
      real(8) function eddington_factor_at(f, at) bind(c)\ndouble precision, value :: f\ntype(bulbcheck_geometry) :: at
      eddington_factor_at = (1 + 2*f*f)/3 + k*(at%bulb_flux_factor - at%bulb_eddington_factor)*at%cos_theta_max/at%radius_km
      end function\nend module`,
  });
  await expectTwins(box, ["a.ts", "a.py", "a.c", "a.f90"], { k: 2 });
});

test("a closure of one mode gets every input, and Python's matrices follow the same conventions", async () => {
  const box = workshop({
    "a.ts": `import { add, cross, scale } from "bulbcheck";\n${closureSource(
      `energyDensity({ F, P, hamiltonian: { h0, hE, hF }, ...at }) {
        const w = (at.antineutrino ? 2 : 1) * at.cosThetaMax * at.bulbEddingtonFactor / (at.energyMeV * at.radiusKm);
        const turn = add(add(cross(h0, F), scale(0.01, cross(hE, P))), scale(0.02, cross(hF, F)));
        return add(scale(1 / at.bulbFluxFactor, F), scale(w, turn)); }`,
      "a",
      "quantumClosure",
    )}`,
    "a.py": `cross = lambda A, B: -1j * (A @ B - B @ A)
def energy_density(F, P, h0, hE, hF, antineutrino, cos_theta_max, bulb_flux_factor, bulb_eddington_factor, energy_MeV, radius_km):
    w = (1 + antineutrino) * cos_theta_max * bulb_eddington_factor / (energy_MeV * radius_km)
    return F / bulb_flux_factor + w * (cross(h0, F) + 0.01 * cross(hE, P) + 0.02 * cross(hF, F))`,
    "a.c": `void mode_energy_density(const bulbcheck_mode *m, bulbcheck_matrix *E) {
      double w = (1 + m->antineutrino) * m->cos_theta_max * m->bulb_eddington_factor / (m->energy_MeV * m->radius_km);
      bulbcheck_matrix turn = bulbcheck_combine(1, bulbcheck_cross(m->h0, m->F), 0.01, bulbcheck_cross(m->hE, m->P));
      turn = bulbcheck_combine(1, turn, 0.02, bulbcheck_cross(m->hF, m->F));
      *E = bulbcheck_combine(1 / m->bulb_flux_factor, m->F, w, turn); }`,
    "a.f90": `subroutine mode_energy_density(m, E) bind(c)\nuse bulbcheck
      type(bulbcheck_mode) :: m\ntype(bulbcheck_matrix) :: E, turn\nreal(c_double) :: w
      w = (1 + m%antineutrino)*m%cos_theta_max*m%bulb_eddington_factor/(m%energy_MeV*m%radius_km)
      turn = bulbcheck_combine(1d0, bulbcheck_cross(m%h0, m%F), 0.01d0, bulbcheck_cross(m%hE, m%P))
      turn = bulbcheck_combine(1d0, turn, 0.02d0, bulbcheck_cross(m%hF, m%F))
      E = bulbcheck_combine(1/m%bulb_flux_factor, m%F, w, turn)\nend subroutine`,
  });
  await expectTwins(box, ["a.ts", "a.py", "a.c", "a.f90"]);
});

test("a matrix closure may evolve F alone", async () => {
  const box = workshop({
    "a.ts": `import { scale } from "bulbcheck";\n${closureSource("moments: 1, energyDensity: (at) => scale(1 / at.bulbFluxFactor, at.F)", "a", "quantumClosure")}`,
    "a.py": "def energy_density(F, bulb_flux_factor):\n    return F / bulb_flux_factor",
    "a.c": `void describe_closure(bulbcheck_about *about) { about->moments = 1; }
      void mode_energy_density(const bulbcheck_mode *m, bulbcheck_matrix *E) {
        *E = bulbcheck_combine(1 / m->bulb_flux_factor, m->F, 0, m->F); }`,
  });
  await expectTwins(box, ["a.ts", "a.py", "a.c"]);
});

test("Python may be a SciPy object, written for single numbers, or part of a package", async () => {
  const box = workshop({
    "spline.py": `import numpy as np\nfrom scipy.interpolate import CubicSpline
f = np.linspace(0, 1, 9)\neddington_factor = CubicSpline(f, (1 + 2 * f**2) / 3)`,
    "plain.py":
      "import math\r\ndef eddington_factor(f):\r\n    f *= 2\r\n    return (1 + math.pow(f, 2) / 2) / 3",
    "lab/__init__.py": "",
    "lab/limits.py": "THICK = 1 / 3",
    "lab/m1.py": `import numpy as np\nfrom .limits import THICK
@np.vectorize\ndef eddington_factor(xi):\n    return 1.0 if xi > 1 else THICK + (1 - THICK) * xi**2`,
  });
  await expectTwins(box, ["kershaw", "spline.py", "plain.py", "lab/m1.py"]);
});

test.each([
  ["python", "py"],
  ["c", "c"],
  ["c++", "cpp"],
  ["fortran", "f90"],
])("init --language %s writes a closure that verifies", async (language, end) => {
  const box = workshop();
  expect((await box.run("init", "--language", language)).stdout).toContain(
    `verify my-closure.${end} --suite`,
  );
  expect(box.read("suite.yaml")).toContain(`./my-closure.${end}]`);
  box.suite(
    smallCase({ ...uncertified, radii: { start_km: 11, end_km: 12, samples: 11 } }),
    {},
    "brief.yaml",
  );
  const { summary } = await box.json("verify", `my-closure.${end}`, "--suite", "brief.yaml");
  expect(summary.verification.properties.map(({ holds }) => holds)).toEqual([true, true, true, true]);
  const [mine, paper] = ["my-closure", "two-moment"].map(
    (name) => metricOf(summary, name, "mean_abs_dp").value,
  );
  expect(mine / paper).toBeCloseTo(1, 4);
  expect(JSON.stringify(summary)).not.toContain('"runtime"');
});

test("the examples in the manual load", async () => {
  const page = readFileSync(packagePath("docs/reference/languages.md"), "utf8");
  const ends = { python: "py", c: "c", fortran: "f90" };
  const box = workshop();
  const files = [...page.matchAll(/```(python|c|fortran)\n(.*?)```/gs)].map(([, language, code], i) =>
    box.write(`${i}/example-${i}.${ends[language]}`, code),
  );
  const { outcomes } = await solved(box, files, lively, 2);
  expect(files.length).toBeGreaterThan(4);
  expect(outcomes.map(({ failure }) => failure)).toEqual(files.map(() => undefined));
});
