import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { withDefaults } from "../../src/closures/closure.ts";
import { openCompiled } from "../../src/closures/foreign/compiled.ts";
import { languageOf } from "../../src/closures/foreign/languages.ts";
import { prepare } from "../../src/closures/foreign/prepare.ts";
import { openPython } from "../../src/closures/foreign/python.ts";
import { inspectClosure } from "../../src/closures/inspect.ts";
import { pressureBehaviour } from "../../src/closures/pressure-behaviour.ts";
import { checkPressureProperties } from "../../src/closures/pressure-properties.ts";
import { AXIS, askerOf, pairedStates, SPHERE } from "../../src/closures/pressure-states.ts";
import { add, builtInClosures, cross, initProject, pressureClosure, scale } from "../../src/index.ts";
import { PARTS } from "../../src/physics/flavour.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import starter from "../../suites/starter/my-tensor.ts";
import { gap } from "../box/cases.ts";
import { workshop } from "./workshop.ts";

// Each interpreter is ended when this process is.
process.setMaxListeners(50);

async function open(file) {
  const { program } = await prepare(file, languageOf(file), {});
  return (file.endsWith(".py") ? openPython : openCompiled)(file, program).closure;
}
const openSource = (name, source) => open(workshop({ [name]: source }).path(name));

const answers = (closure, space, params = withDefaults(closure.parameters)) =>
  askerOf(
    closure,
    params,
    space,
  )(pairedStates(space))
    .flat(2)
    .flatMap((entry) => PARTS.map((part) => entry[part]));

const failures = (closure) =>
  checkPressureProperties(closure, withDefaults(closure.parameters))
    .filter(({ holds }) => !holds)
    .map(({ name, kind }) => `${name}: ${kind}`);

describe("the example of init --tensor", () => {
  test("is kershaw without its response, and has no defect with it", () => {
    const kershaw = closureScheme(builtInClosures.get("kershaw"));
    expect(gap(answers(starter, SPHERE, { response: 0 }), answers(kershaw, SPHERE))).toBeLessThan(1e-15);
    expect(failures(starter)).toEqual(["realizability: limit"]);
  });

  test.each(["python", "c", "cpp", "fortran"])("is the same in %s", async (language) => {
    const box = workshop();
    const [file] = initProject(box.folder, { language, tensor: true });
    const closure = await open(file);
    for (const space of [AXIS, SPHERE])
      expect(
        gap(answers(closure, space, { response: 0.7 }), answers(starter, space, { response: 0.7 })),
      ).toBeLessThan(1e-15);
    expect(failures(closure)).toEqual(["realizability: limit"]);
  });
});

describe("every index has its place", () => {
  // P_ij = -i[F_i, F'_j] + (1 + antineutrino) E', where a prime marks the partner. It is not symmetric.
  const wanted = pressureClosure({
    name: "a",
    partner: true,
    pressure3d: ({ F, partnerE, partnerF, antineutrino }) =>
      F.map((a) => partnerF.map((b) => add(cross(a, b), scale(antineutrino ? 2 : 1, partnerE)))),
  });
  const inC = (m, o, P) => `for (int i = 0; i < 3; i++) for (int j = 0; j < 3; j++)
    ${P}[i][j] = bulbcheck_combine(1, bulbcheck_cross(${m}F[i], ${o}F[j]), 2 - ${o}antineutrino, ${o}E);`;
  const SOURCES = {
    "a.py": `def pressure_3d(F, partner_E, partner_F, antineutrino):
    a, b = F[:, :, None], partner_F[:, None, :]
    return -1j * (a @ b - b @ a) + ((1 + antineutrino) * partner_E)[:, None, None]`,
    "mode.c": `void mode_pressure_3d_with_partner(const bulbcheck_moments_3d *m, const bulbcheck_moments_3d *o,
      bulbcheck_matrix P[3][3]) { ${inC("m->", "o->", "P")} }`,
    "field.cpp": `void field_pressure_3d_with_partner(int n, const bulbcheck_moments_3d *m, const bulbcheck_moments_3d *o,
      bulbcheck_matrix P[][3][3]) { while (n--) ${inC("m[n].", "o[n].", "P[n]")} }`,
    "field.f90": `subroutine field_pressure_3d_with_partner(n, m, o, P) bind(c)\nuse bulbcheck\ninteger(c_int), value :: n
      type(bulbcheck_moments_3d) :: m(n), o(n)\ntype(bulbcheck_matrix) :: P(3, 3, n)\ndo i = 1, 3\ndo j = 1, 3
      P(j, i, :) = bulbcheck_combine(1d0, bulbcheck_cross(m%F(i), o%F(j)), 1d0 + m%antineutrino, o%E)
      end do\nend do\nend subroutine`,
  };

  test.each(Object.keys(SOURCES))("in %s", async (name) => {
    const closure = await openSource(name, SOURCES[name]);
    expect(closure.partner).toBe(true);
    for (const space of [AXIS, SPHERE])
      expect(gap(answers(closure, space), answers(wanted, space))).toBeLessThan(1e-15);
  });
});

const EYE = "np.eye(3)[:, :, None, None]";
const inPython = (name, body) => `import numpy as np\ndef ${name}(E, F):\n    ${body}\n`;

describe("a file with both functions", () => {
  test.each([
    [
      "a.py",
      `import numpy as np\ndef pressure(E, k=0.5): return k * E\ndef pressure_3d(E, k=0.5): return k / 2 * ${EYE} * E[:, None, None]`,
    ],
    [
      "a.c",
      `void mode_pressure(const bulbcheck_moments *m, bulbcheck_matrix *P) { *P = bulbcheck_combine(0.5, m->E, 0, m->E); }
      void field_pressure_3d(int n, const bulbcheck_moments_3d *m, bulbcheck_matrix P[][3][3]) { while (n--)
        for (int k = 0; k < 9; k++) P[n][k / 3][k % 3] = bulbcheck_combine(k % 4 ? 0 : 0.25, m[n].E, 0, m[n].E); }`,
    ],
  ])("%s uses each in its own geometry, and verify holds them together", async (name, source) => {
    const closure = await openSource(name, source);
    expect(answers(closure, AXIS)[0]).toBeCloseTo(0.5, 14);
    expect(answers(closure, SPHERE)[0]).toBeCloseTo(0.25, 14);
    expect(failures(closure)).toContain("agreement on the axis: defect");
  });

  test("must give a parameter one default", async () => {
    const source = "def pressure(E, k=1): pass\ndef pressure_3d(E, k=2): pass";
    await expect(openSource("a.py", source)).rejects.toThrow(/share the parameter "k"/);
  });
});

describe("a function under the wrong name", () => {
  const VECTORS = /its pressure is written for flux vectors.*Name it pressure_3d/;
  const AXIAL = /its pressure_3d is written for one axis.*Name it pressure,/;
  const TRACES = "f = np.einsum('niaa->ni', F).real / np.einsum('naa->n', E).real[:, None]";

  test.each([
    ["pressure", `return ${EYE} * E[:, None, None] / 3`, VECTORS],
    ["pressure", `${TRACES}; return np.einsum('ni,nj,nab->nijab', f, f, E)`, VECTORS],
    [
      "pressure",
      "return np.array([[F[:, i] + F[:, j] for i in range(3)] for j in range(3)]).transpose(2, 0, 1, 3, 4)",
      VECTORS,
    ],
    ["pressure", "Fx, Fy, Fz = F.swapaxes(0, 1); return E / 3 + 0.1 * Fz", VECTORS],
    ["pressure", "return (F[:, :, None] + F[:, None, :]) / 2", VECTORS],
    ["pressure_3d", "return E / 3", AXIAL],
    [
      "pressure_3d",
      "f = (F[:, 0, 0] + F[:, 1, 1]).real / (E[:, 0, 0] + E[:, 1, 1]).real; return f[:, None, None] * E",
      AXIAL,
    ],
    ["pressure_3d", "return (E + 2 * F @ np.linalg.inv(E) @ F) / 3", AXIAL],
  ])("in Python, %s with %s", async (name, body, message) => {
    const closure = await openSource("a.py", inPython(name, body));
    expect(() => pressureBehaviour(closure)).toThrow(message);
  });

  test.each([
    ["pressure", "return 1 / 0", /ZeroDivisionError/],
    ["pressure", "assert F[:, 0, 0].real.max() < 0.3, 'no fit'; return E / 3", /no fit/],
    [
      "pressure_3d",
      "return np.zeros((len(E), 2, 2, 3, 3))",
      /shape \((\d+), 2, 2, 3, 3\) where one of shape \(\1, 3, 3, 2, 2\)/,
    ],
    ["pressure_3d", "return np.zeros((len(E), 3, 3))", /where one of shape \(\d+, 3, 3, 2, 2\)/],
    ["pressure_3d", "return F[:, :, None] @ F[:, None, :]", /not Hermitian.*F = \[\(trace/],
  ])("is not suspected for %s with %s", async (name, body, message) => {
    const closure = await openSource("a.py", inPython(name, body));
    expect(pressureBehaviour(closure)).toMatch(/^\w+$/);
    expect(checkPressureProperties(closure, {})[0].counter_example).toMatch(message);
  });

  test.each([
    [{ pressure: ({ E, F }) => scale(F[0].trace, E) }, /Name it pressure3d,/],
    [{ pressure: ({ E }) => [0, 1, 2].map(() => [E, E, E]) }, /Name it pressure3d,/],
    [{ pressure: ({ F: [x, y, z] }) => [x, y, z].map(() => [x, y, z]) }, /Name it pressure3d,/],
    [{ pressures: ({ E }, P) => P[0][0].trace.set(E.trace) }, /Name it pressures3d,/],
    [{ pressure3d: ({ E, F }) => scale(F.trace / E.trace, E) }, /Name it pressure,/],
    [{ pressures3d: ({ E }, P) => P.trace.set(E.trace) }, /Name it pressures,/],
  ])("in TypeScript, case %#", (rule, message) => {
    expect(() => pressureBehaviour(pressureClosure({ name: "a", ...rule }))).toThrow(message);
  });

  test.each([
    [
      "a.cpp",
      "void mode_pressure(const bulbcheck_moments_3d *m, bulbcheck_matrix P[3][3]) {}",
      /Name it mode_pressure_3d,/,
    ],
    [
      "a.c",
      "void field_pressure_3d(int n, const bulbcheck_moments *m, bulbcheck_matrix *P) {}",
      /Name it field_pressure,/,
    ],
    [
      "a.f90",
      "subroutine mode_pressure(m, P) bind(c)\nuse bulbcheck\ntype(bulbcheck_moments_3d) :: m\ntype(bulbcheck_matrix) :: P(3, 3)\nend",
      /Name it mode_pressure_3d,/,
    ],
  ])("in %s", async (name, source, message) => {
    await expect(openSource(name, source)).rejects.toThrow(message);
  });

  test("in a built library, whose types cannot be seen", async () => {
    const box = workshop();
    const built = (name, entries) => {
      box.write(
        "a.c",
        `void ${name}(const double *mode, double *P) { for (int k = 0; k < 4 * ${entries}; k++) P[k] = mode[k % 4] / 3; }`,
      );
      execFileSync("cc", ["-shared", "-fPIC", "a.c", "-o", "a.so"], { cwd: box.folder });
      return inspectClosure(box.path("a.so"));
    };
    await expect(built("mode_pressure", 9)).rejects.toThrow(/Name it mode_pressure_3d,/);
    expect((await built("mode_pressure_3d", 1)).runtime.warnings).toEqual([
      expect.stringMatching(/takes a bulbcheck_moments_3d/),
    ]);
    expect((await built("mode_pressure", 1)).runtime.warnings).toBeUndefined();
    expect((await built("mode_pressure_3d", 9)).runtime.warnings).toBeUndefined();
  });

  test("is refused when it is loaded", async () => {
    const box = workshop({ "a.py": inPython("pressure", `return ${EYE} * E[:, None, None] / 3`) });
    await expect(inspectClosure(box.path("a.py"))).rejects.toThrow(VECTORS);
  });
});

test("an entry that is only rounding is not taken for a matrix that is not Hermitian", async () => {
  const closure = await openSource(
    "a.py",
    inPython("pressure_3d", `return (${EYE} / 3 + 1e-17j) * E[:, None, None]`),
  );
  expect(answers(closure, SPHERE)[0]).toBeCloseTo(1 / 3, 14);
});
