import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { solved } from "../closures/solved.ts";
import { closureSource } from "../sandbox.ts";
import { expectTwinsInBox, solvedInBox } from "./in-box.ts";
import { expectTwins, lively, twin, workshop } from "./workshop.ts";

test("flavour-minerbo is the same in every language, and as a built library, in both testbeds", async () => {
  const box = workshop({ "twin.cpp": readFileSync(twin("flavour-minerbo.c")) });
  const header = packagePath("dist", "closures", "foreign", "support", "bulbcheck.h");
  const build = ["-shared", "-fPIC", "-include", header, twin("flavour-minerbo.c"), "-lm", "-o", "built.so"];
  execFileSync("cc", build, { cwd: box.folder });
  const sources = ["py", "c", "f90"].map((end) => twin(`flavour-minerbo.${end}`));
  const closures = ["flavour-minerbo", ...sources, "twin.cpp", "built.so"];
  await expectTwinsInBox(box, closures);
  // With a large mixing angle, a flavour's flux factor soon passes 1, where P no longer determines E.
  const gentle = { ...lively, mixing: { ...lively.mixing, theta_rad: 0.01 } };
  await expectTwins(box, closures, undefined, gentle);
});

test("a pressure closure gets its helicity and parameters, and Python's matrices follow the same conventions", async () => {
  const box = workshop({
    "a.ts": `import { add, cross, scale } from "bulbcheck";\n${closureSource(
      `parameters: { k: { default: 0 } }, pressure: ({ E, F, antineutrino }, { k }) =>
        add(scale((1 + 2 * (F.trace / E.trace) ** 2) / 3, E), scale((antineutrino ? 2 : 1) * k / E.trace, cross(E, F)))`,
      "a",
      "pressureClosure",
    )}`,
    "a.py": `def pressure(antineutrino, F, E, k=0):
    number, flux = (M.trace(axis1=1, axis2=2).real[:, None, None] for M in (E, F))
    return (1 + 2 * (flux / number)**2) / 3 * E - 1j * (1 + antineutrino) * k / number * (E @ F - F @ E)`,
    "a.c": `static double k;
      void describe_closure(bulbcheck_about *about) { bulbcheck_parameter(about, "k", &k, -1, 1); }
      void field_pressure(int n, const bulbcheck_moments *m, bulbcheck_matrix *P) {
        for (; n--; m++, P++) { double f = m->F.trace / m->E.trace;
          *P = bulbcheck_combine((1 + 2 * f * f) / 3, m->E, (1 + m->antineutrino) * k / m->E.trace, bulbcheck_cross(m->E, m->F)); } }`,
    "a.f90": `module a\nuse bulbcheck\nreal(c_double), target :: k = 0\ncontains
      subroutine describe_closure(about) bind(c)\ntype(bulbcheck_about) :: about
      call bulbcheck_parameter(about, "k", k)\nend subroutine
      subroutine mode_pressure(m, P) bind(c)\ntype(bulbcheck_moments) :: m\ntype(bulbcheck_matrix) :: P
      P = bulbcheck_combine((1 + 2*(m%F%trace/m%E%trace)**2)/3, m%E, (1 + m%antineutrino)*k/m%E%trace, bulbcheck_cross(m%E, m%F))
      end subroutine\nend module`,
  });
  await expectTwins(box, ["a.ts", "a.py", "a.c", "a.f90"], { k: -0.02 });
  await expectTwinsInBox(box, ["a.ts", "a.py", "a.c", "a.f90"], { k: -0.02 });
});

test("a chi(f) in another language runs in the box unchanged, unless it needs the bulb", async () => {
  const box = workshop();
  await expectTwinsInBox(box, ["minerbo", twin("minerbo.py"), twin("minerbo.c")]);
  const outcomes = await solvedInBox(box, [twin("two-moment.py"), twin("two-moment.c")]);
  expect(outcomes.map(({ failure }) => failure.cause)).toEqual(["not-applicable", "not-applicable"]);
});

test("a pressure closure that goes wrong fails alone, with its author's own message", async () => {
  const py = (action) =>
    `def pressure(E, F):\n    f = (F[:, 0, 0] + F[:, 1, 1]).real / (E[:, 0, 0] + E[:, 1, 1]).real
    if any((f > 0.9722) & (f < 0.974)):\n        ${action}\n    return (1 + 2 * f[:, None, None]**2) / 3 * E`;
  const c = (action) => `void mode_pressure(const bulbcheck_moments *m, bulbcheck_matrix *P) {
    double f = m->F.trace / m->E.trace;\nif (f > 0.9722 && f < 0.974) ${action};
    *P = bulbcheck_combine((1 + 2 * f * f) / 3, m->E, 0, m->E); }`;
  const faults = {
    "raises.py": [
      py("raise ValueError('no fit')"),
      "closure",
      /raised ValueError: no fit in raises.py, line 4/,
    ],
    "skew.py": [py("return 1j * E"), "closure", /not Hermitian/],
    "unset.c": [c("return"), "closure", /gave NaN for P.trace, or left it unset/],
    "segv.c": [c("*(volatile int *)0 = 1"), "crashed", /SIGSEGV/],
  };
  const names = Object.keys(faults);
  const box = workshop(Object.fromEntries(names.map((name) => [name, faults[name][0]])));
  // The bulb has f = 0.9722 at 30.4 km.
  const { outcomes } = await solved(box, [...names, "kershaw"], { radii: lively.radii }, 2);
  expect(outcomes.pop()).toHaveProperty("solution");
  expect(outcomes.map(({ failure }) => failure)).toMatchObject(
    Object.values(faults).map(([, cause, message]) => ({
      cause,
      message: expect.stringMatching(message),
      radius_km: expect.closeTo(30.4, 0.2),
    })),
  );
});

test("a pressure closure's solve lapses with the data that it reads", async () => {
  const box = workshop({
    "thick.txt": "0.3333",
    "a.py": `import os
def pressure(E):\n    return float(open(os.path.join(os.path.dirname(__file__), "thick.txt")).read()) * E`,
  });
  const { outcomes, served } = await solved(box, ["a.py"], lively);
  expect([outcomes[0].failure, await served()]).toEqual([undefined, [true]]);
  box.write("thick.txt", "0.34");
  expect(await served()).toEqual([false]);
});

test("a P that is not Hermitian is one defect, with its inputs and its size, and is not solved", async () => {
  const box = workshop({
    "a.py": `def pressure(E, F):
    number, flux = (M.trace(axis1=1, axis2=2).real[:, None, None] for M in (E, F))
    f = flux / number
    return (1 + 2 * f**2) / 3 * E + 0.1 * f * (1 - f**2) * F @ E / number`,
  });
  const { code, summary } = await box.json("verify", "a.py");
  expect([code, summary.cases, summary.verification.properties.filter(({ holds }) => !holds)]).toMatchObject([
    1,
    [],
    [
      {
        name: "Hermiticity",
        counter_example: expect.stringMatching(/by \S+% of its size, for E = \(.*and F = \(/),
      },
    ],
  ]);
  expect((await box.run("report", "reports/verify-a")).code).toBe(0);
});

test("every language gets the same partner, mode by mode and all at once", async () => {
  const sum = (mode, partner, f) =>
    `bulbcheck_combine(0.4${f}, ${mode}E, 0.01${f} * (1 + ${partner}antineutrino), bulbcheck_cross(${partner}E, ${partner}F))`;
  const box = workshop({
    "a.ts": `import { add, cross, scale } from "bulbcheck";\n${closureSource(
      `partner: true, pressure: ({ E, partnerE, partnerF, antineutrino }) =>
        add(scale(0.4, E), scale(antineutrino ? 0.01 : 0.02, cross(partnerE, partnerF)))`,
      "a",
      "pressureClosure",
    )}`,
    "a.py": `def pressure(E, partner_E, partner_F, antineutrino):
    return 0.4 * E - 0.01j * (2 - antineutrino) * (partner_E @ partner_F - partner_F @ partner_E)`,
    "a.c": `void mode_pressure_with_partner(const bulbcheck_moments *m, const bulbcheck_moments *o, bulbcheck_matrix *P) {
      *P = ${sum("m->", "o->", "")}; }`,
    "a.f90": `subroutine field_pressure_with_partner(n, m, o, P) bind(c)\nuse bulbcheck\ninteger(c_int), value :: n
      type(bulbcheck_moments) :: m(n), o(n)\ntype(bulbcheck_matrix) :: P(n)
      P = ${sum("m%", "o%", "d0")}\nend subroutine`,
  });
  await expectTwinsInBox(box, ["a.ts", "a.py", "a.c", "a.f90"]);
});
