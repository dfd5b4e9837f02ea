import { beforeAll, describe, expect, test } from "vitest";
import { builtInClosures } from "../../src/closures/built-in/index.ts";
import { compareSolved, loadSuite, requireTable, solveSuite } from "../../src/index.ts";
import { matrixField } from "../../src/physics/flavour.ts";
import { SPACE, unit3 } from "../../src/physics/space.ts";
import { PressureComparison } from "../../src/testbeds/box/judging/pressure-errors.ts";
import { momentsAlong } from "../../src/testbeds/box/physics/layout.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { mapClosure } from "../../src/testbeds/box/solving/closure-map.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { solveBoxMultiAngle } from "../../src/testbeds/box/solving/multi-angle/solve.ts";
import { probesOf, violationsOf } from "../../src/testbeds/box/solving/realizability.ts";
import { momentsAt } from "../../src/testbeds/box/solving/true-moments.ts";
import { Sandbox } from "../sandbox.ts";
import { BOX, boxCase, entropic, gap, grid, linear, species, until } from "./cases.ts";
import { skewed, tensorScheme, turned } from "./tensor-cases.ts";

const box = new Sandbox();
const minerbo = closureScheme(builtInClosures.get("minerbo"));

describe("the table of moments on the sphere", () => {
  // exp(Z . v) with |Z| = 1 has f = coth 1 - 1, and the mean square 1 - 2f along Z.
  const [f, axis] = [1 / Math.tanh(1) - 1, [2 / 7, -3 / 7, 6 / 7]];
  const [bar, direction] = [
    [0.1, 0.2, -0.2],
    [1, 2, 2],
  ];
  const settings = {
    box: { length_cm: 14, cells: 20, direction },
    times: until(2, 3),
    species: { nue: species(1, entropic(axis.map((n) => f * n))), nuebar: species(0.8, linear(bar)) },
    seed: { kind: "gaussian", amplitude: 0.01, width_cm: 2 },
    reference: { angles: 12, azimuths: 16, certify: false },
    closures: ["minerbo", "shared-beams"],
  };
  const load = (more) => loadSuite(box.suite(boxCase({ ...settings, ...more }), BOX));
  let tableOf;
  beforeAll(async () => {
    const run = await compareSolved(await solveSuite(await load(), { threads: 1, cache: box.path("cache") }));
    tableOf = (solver) => requireTable(run, "beams", solver, "moments");
  });

  test("starts from the species' own F_i and P_ij, tilted by the seed", () => {
    const { columns } = tableOf("multi-angle");
    const sine = columns.z_cm.subarray(0, 20).map((z) => 0.01 * Math.exp(-((z / 2) ** 2) / 2));
    const wanted = SPACE.flatMap((i) => [
      [`F_${"xyz"[i]}`, f * axis[i], bar[i]],
      ...SPACE.slice(i).map((j) => [
        `P_${"xyz"[i]}${"xyz"[j]}`,
        f * (i === j) + (1 - 3 * f) * axis[i] * axis[j],
        (i === j) / 3,
      ]),
    ]);
    expect(Object.keys(columns).length).toBe(4 + 8 * (1 + wanted.length));
    for (const [name, ...amounts] of wanted)
      for (const [h, amount] of amounts.entries()) {
        const of = (entry) => columns[`${name}_${h ? "nubar" : "nu"}_${entry}`];
        expect(
          gap(
            sine.map((s) => (amount * (1 + Math.sqrt(1 - s * s))) / 2),
            of("ee"),
          ),
          name,
        ).toBeLessThan(1e-11);
        expect(
          gap(
            sine.map((s) => (amount * s) / 2),
            of("ex_re"),
          ),
          name,
        ).toBeLessThan(1e-13);
      }
  });

  test("has a chi(f)'s own tensor, and F along the box for a closure that knows only z", () => {
    const chi = 1 / 3 + (2 / 15) * f * f * (3 - f + 3 * f * f);
    const { columns } = tableOf("minerbo");
    expect(Object.keys(columns)).toEqual(Object.keys(tableOf("multi-angle").columns));
    expect(columns.P_xy_nu_ee[0]).toBeCloseTo(((3 * chi - 1) / 2) * axis[0] * axis[1], 10);
    expect(tableOf("shared-beams").columns.F_nubar_ee[0]).toBeCloseTo(0.1 / 3, 10);
    for (const solver of ["multi-angle", "minerbo", "shared-beams"])
      expect(gap(unit3(direction), JSON.parse(tableOf(solver).metadata.box_direction))).toBeLessThan(1e-15);
  });

  test("is bounded by its bytes, as on the axis", async () => {
    const all = {
      box: { length_cm: 14 },
      times: until(24, 401),
      moments_table: { times: "all", cells: "all" },
    };
    expect((await load({ ...all, reference: {} })).cases[0].readings).toContainEqual(
      expect.stringMatching(/at most 748 cells at each of its 401 times/),
    );
  });
});

describe("the closure alone on the sphere", () => {
  const askedOf = (problem) => {
    const table = { times: 9, cells: 8, stride: 1 };
    const { timeNs, moments } = solveBoxMultiAngle(problem, {
      ...grid(16, 1e-5),
      angles: 6,
      azimuths: 6,
      table,
    });
    return { problem, timeNs, moments };
  };
  const asked = askedOf(skewed());
  const errorsOf = (scheme, question = asked) =>
    new PressureComparison(question, mapClosure(question, scheme, new Float64Array(2))).summary();
  const truthAt = (row) => momentsAt(buildBoxModel(asked.problem), asked.moments, row);

  /** The errors of a closure that knows the true P of each call, and spoils it. */
  function spoiled(spoil) {
    let row = 0;
    const tensor = (field, P) => {
      const { E, tensors } = truthAt(row++);
      expect([field.E, field.F]).toEqual([E, tensors().F]);
      tensorScheme((_, i, j, part, m) => spoil(tensors().P[i][j], part, m, "xyz"[i] + "xyz"[j])).tensor(
        field,
        P,
      );
    };
    return errorsOf({ kind: "pressure", tensor });
  }
  const near = (values, digits = 10) =>
    Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, digits)]));
  const both = (values) => ({ linear: near(values), nonlinear: near(values) });
  const NONE = { trace_rms: 0, size_rms: 0, direction_rms_rad: 0, phase_rms_rad: 0, off_diagonal_rms: 0 };

  test.each([0, 0.07])("a P that is too large by %s has that error, and none in phase or direction", (by) => {
    const errors = { ...NONE, trace_rms: by, size_rms: by, off_diagonal_rms: by };
    expect(spoiled((P, part, m) => (1 + by) * P[part][m])).toMatchObject({
      judged_on: "tensor",
      ...both(errors),
    });
  });

  test("a turn about the flavour axis is a phase", () => {
    const [cos, sin] = [Math.cos(0.3), Math.sin(0.3)];
    const turn = ({ x, y }, m) => ({ x: cos * x[m] + sin * y[m], y: cos * y[m] - sin * x[m] });
    expect(spoiled((P, part, m) => turn(P, m)[part] ?? P[part][m])).toMatchObject(
      both({ size_rms: 0, phase_rms_rad: 0.3, off_diagonal_rms: 2 * Math.sin(0.15) }),
    );
  });

  test("opposite turns of P_xx and P_yy do not cancel", () => {
    const [cos, sin] = [Math.cos(0.3), Math.sin(0.3)];
    const turn = ({ x, y }, m, s) => ({ x: cos * x[m] + s * y[m], y: cos * y[m] - s * x[m] });
    const { nonlinear } = spoiled((P, part, m, entry) => {
      const sine = { xx: sin, yy: -sin }[entry];
      return (sine && turn(P, m, sine)[part]) ?? P[part][m];
    });
    // Two of three like entries would give 0.3 sqrt(2/3), which is 0.24.
    expect(nonlinear.phase_rms_rad).toSatisfy((phase) => phase > 0.15 && phase < 0.3);
  });

  test.each(["xy", "yx"])("an error in P_%s alone shows", (wrong) => {
    const planted = (where) =>
      spoiled((P, part, m, entry) => P[part][m] + 0.01 * (entry === wrong && part === where)).nonlinear;
    const { P } = truthAt(0).tensors();
    // The traces never change, and each helicity counts by its number.
    const squares = [1.3, 1.1].map((n, h) => P.flat().reduce((sum, own) => sum + (n * own.trace[h]) ** 2, 0));
    const trace_rms = (0.01 * Math.hypot(1.3, 1.1)) / Math.sqrt(squares[0] + squares[1]);
    expect(planted("trace")).toMatchObject(near({ ...NONE, trace_rms }));
    expect(planted("z").direction_rms_rad).toBeGreaterThan(0.01);
    expect(planted("x").off_diagonal_rms).toBeGreaterThan(0.01);
  });

  test("the errors do not depend on the axes", () => {
    const [plain, rotated] = [errorsOf(minerbo), errorsOf(minerbo, askedOf(skewed(turned)))];
    expect(plain.nonlinear.direction_rms_rad).toBeGreaterThan(0.05);
    expect(rotated).toMatchObject({ linear: near(plain.linear, 8), nonlinear: near(plain.nonlinear, 8) });
  });

  test("a closure that knows only z is given F along the box, is judged on P along it, and is marked", () => {
    const n = unit3(asked.problem.box.direction);
    let row = 0;
    const rule = (field, out) => {
      const { F, P } = truthAt(row++).tensors();
      const along = (entry) => SPACE.reduce((sum, i) => sum + n[i] * entry(i), 0);
      expect(
        gap(
          field.F.x,
          field.F.x.map((_, m) => along((i) => F[i].x[m])),
        ),
      ).toBeLessThan(1e-15);
      for (const part of Object.keys(out))
        out[part].set(out[part].map((_, m) => along((i) => along((j) => P[i][j][part][m]))));
    };
    expect(errorsOf({ kind: "pressure", rule })).toMatchObject({ judged_on: "along the box", ...both(NONE) });
  });
});

test("a tensor is unrealizable by what lies across the box, and by P_ii - E", () => {
  const field = (amount) => matrixField(Float64Array.of(amount, 0, 0, amount), 1);
  const problem = skewed();
  const probes = probesOf(buildBoxModel(problem));
  const [n, [across]] = [unit3(problem.box.direction), probes];
  const violations = (f, entry) => {
    const tensors = {
      F: across.map((a) => field(f * a)),
      P: SPACE.map((i) => SPACE.map((j) => field(entry(i, j)))),
    };
    const moments = { ...momentsAlong(n, field(1), tensors), tensors: () => tensors };
    return [violationsOf(moments)[0], violationsOf(moments, probes)[0]];
  };
  expect(violations(1, (i, j) => across[i] * across[j])[1]).toBeLessThan(1e-15);
  // Across the box, the mean of (v - 3/4)^2 would be 1/3 - 9/16.
  expect(violations(0.75, (i, j) => (i === j) / 3)).toEqual([0, expect.closeTo(9 / 16 - 1 / 3, 14)]);
  expect(violations(0, (i, j) => 0.3 * (i === j))).toEqual([0, expect.closeTo(0.1, 14)]);
});
