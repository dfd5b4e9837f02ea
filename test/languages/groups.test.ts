// The group's energy and the sums over the groups, in every language.
import { expect, test } from "vitest";
import { grouped } from "../../src/testbeds/box/physics/groups.ts";
import { entropic, mixed } from "../box/cases.ts";
import { solved } from "../closures/solved.ts";
import { closureSource } from "../sandbox.ts";
import { expectTwinsInBox, solvedInBox } from "./in-box.ts";
import { expectTwins, lively, workshop } from "./workshop.ts";

const inTypeScript = (body) =>
  `import { add, cross, scale } from "bulbcheck";\n${closureSource(body, "a", "pressureClosure")}`;

const { number_density_cm3: unit } = mixed.species.nue;
const absorbed = (number, f, absorption_per_cm) => ({
  number_density_cm3: unit * number,
  angular: entropic(f),
  absorption_per_cm,
});
const twoGroups = grouped([
  { energy_MeV: 8, species: { nue: absorbed(0.7, 0.3, 0.01), nuebar: absorbed(0.2, -0.2, 0) } },
  {
    energy_MeV: 25,
    scattering_per_cm: 0.05,
    species: { nue: absorbed(0.3, 0.1, 0.1), nuebar: absorbed(0.6, -0.4, 0.02), nux: absorbed(0.2, 0.5, 0) },
  },
]);

test("every language gets the same sums, partner and energy, on the axis and as a tensor", async () => {
  // Each input has a weight or a place of its own, so no two can be exchanged unseen.
  const inC = (to, F) => `bulbcheck_combine(0.3 + g${to}energy_MeV / 400, m${to}E, 0.01, bulbcheck_combine(
    1 + s${to}antineutrino, bulbcheck_cross(t${to}E, s${to}${F}), 3, bulbcheck_combine(
    1, bulbcheck_cross(s${to}E, o${to}${F}), 2 + t${to}antineutrino, bulbcheck_cross(o${to}E, t${to}${F}))))`;
  const inFortran = inC("%", "F")
    .replaceAll("\n", " &\n")
    .replace("0.3", "0.3d0")
    .replace("0.01", "0.01d0")
    .replace(/\b([123])( \+|,)/g, "$1d0$2");
  const moments = (type) => ["m", "o", "t", "s"].map((name) => `const ${type} *${name}`).join(", ");
  const box = workshop({
    "a.ts": inTypeScript(`partner: true, totals: true, energy: true,
      pressure: ({ E, partnerE, partnerF, totalE, totalF, partnerTotalE, partnerTotalF, energyMeV, antineutrino }) =>
        [scale(0.3 + energyMeV / 400, E), scale(antineutrino ? 0.01 : 0.02, cross(totalE, partnerTotalF)),
         scale(0.03, cross(partnerTotalE, partnerF)), scale(antineutrino ? 0.09 : 0.06, cross(partnerE, totalF))
        ].reduce((sum, term) => add(sum, term))`),
    "a.py": `def cross(A, B):\n    return -1j * (A @ B - B @ A)
def pressure(E, energy_MeV, partner_E, partner_F, total_E, total_F, partner_total_E, partner_total_F, antineutrino):
    return ((0.3 + energy_MeV / 400) * E + 0.01 * (2 - antineutrino) * cross(total_E, partner_total_F)
        + 0.03 * cross(partner_total_E, partner_F) + 0.03 * (2 + antineutrino) * cross(partner_E, total_F))`,
    "tensor.py": `import numpy as np\nimport a
def pressure_3d(E, energy_MeV, partner_E, partner_F, total_E, total_F, partner_total_E, partner_total_F, antineutrino):
    zz = a.pressure(E, energy_MeV, partner_E, partner_F[:, 2], total_E, total_F[:, 2], partner_total_E,
        partner_total_F[:, 2], antineutrino)
    return np.eye(3)[:, :, None, None] * zz[:, None, None]`,
    "a.c": `void mode_pressure_with_totals_and_energy(${moments("bulbcheck_moments")}, const bulbcheck_group *g,
      bulbcheck_matrix *P) { *P = ${inC("->", "F")}; }`,
    "a.cpp": `void field_pressure_3d_with_totals_and_energy(int n, ${moments("bulbcheck_moments_3d")},
      const bulbcheck_group *g, bulbcheck_matrix P[][3][3]) {
      for (; n--; m++, o++, t++, s++, g++, P++) for (auto &row : *P) for (auto &entry : row) entry = ${inC("->", "F[2]")}; }`,
    "a.f90": `subroutine field_pressure_with_totals_and_energy(n, m, o, t, s, g, P) bind(c)\nuse bulbcheck
      integer(c_int), value :: n\ntype(bulbcheck_moments) :: m(n), o(n), t(n), s(n)
      type(bulbcheck_group) :: g(n)\ntype(bulbcheck_matrix) :: P(n)\nP = ${inFortran}\nend subroutine`,
  });
  await expectTwinsInBox(box, ["a.ts", "a.py", "tensor.py", "a.c", "a.cpp", "a.f90"], undefined, twoGroups);
});

test("the bulb gives each mode's energy, and a box without one gives none", async () => {
  const box = workshop({
    "a.ts": inTypeScript(`energy: true, pressure: ({ E, F, energyMeV }) =>
      scale((1 + 2 * (F.trace / E.trace) ** (2 + energyMeV / 100)) / 3, E)`),
    "a.c": `#include <math.h>
      void mode_pressure_with_energy(const bulbcheck_moments *m, const bulbcheck_group *g, bulbcheck_matrix *P) {
        *P = bulbcheck_combine((1 + 2 * pow(m->F.trace / m->E.trace, 2 + g->energy_MeV / 100)) / 3, m->E, 0, m->E); }`,
    "sums.c": `void mode_pressure_with_totals(${["m", "o", "t", "s"].map((name) => `const bulbcheck_moments *${name}`)},
      bulbcheck_matrix *P) { *P = bulbcheck_combine(1.0 / 3, m->E, 0, t->E); }`,
    "own.py": "def pressure(E, energy_MeV=10.0):\n    return E / 3",
  });
  await expectTwins(box, ["a.ts", "a.c"]);
  const { outcomes } = await solved(box, ["sums.c"], lively);
  expect(outcomes[0].failure).toMatchObject({
    cause: "not-applicable",
    message: expect.stringContaining("sums"),
  });
  // An energy with a default is the closure's own parameter.
  const [inC, sums, own] = await solvedInBox(box, ["a.c", "sums.c", "own.py"]);
  expect(inC.failure).toMatchObject({
    cause: "not-applicable",
    message: expect.stringContaining("energy_MeV"),
  });
  expect([sums.failure, own.failure]).toEqual([undefined, undefined]);
});
