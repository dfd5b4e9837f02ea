import { beforeAll, describe, expect, test } from "vitest";
import { pressureClosure } from "../../src/closures/api.ts";
import {
  compareSolved,
  InputError,
  loadSuite,
  readRun,
  requireTable,
  solverTable,
  solveSuite,
} from "../../src/index.ts";
import { add, matrixAt, scale } from "../../src/physics/flavour.ts";
import { PressureComparison } from "../../src/testbeds/box/judging/pressure-errors.ts";
import { Layout } from "../../src/testbeds/box/physics/layout.ts";
import { buildBoxModel, CM_PER_NS } from "../../src/testbeds/box/physics/model.ts";
import { mapClosure } from "../../src/testbeds/box/solving/closure-map.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { solveBoxMultiAngle } from "../../src/testbeds/box/solving/multi-angle/solve.ts";
import { momentsAt } from "../../src/testbeds/box/solving/true-moments.ts";
import { alone } from "../../src/testbeds/box/verification.ts";
import { closureSource, numbersOf, Sandbox } from "../sandbox.ts";
import { BOX, boxCase, fiducial, gap, grid, linear, mixed, species, until } from "./cases.ts";

const box = new Sandbox();
const ALL = { moments_table: { times: "all", cells: "all" } };
const load = (more) => loadSuite(box.suite(boxCase({ closures: [], ...more }), BOX));
const solve = async (more) => solveSuite(await load(more), { threads: 1, cache: box.path("cache") });
const tableOf = (run) => requireTable(run, "beams", "multi-angle", "moments");
const distinct = (values) => [...new Set(values)];

describe("the table of the reference's moments", () => {
  const [cells, samples, length, end] = [80, 201, 20, 16];
  const settings = {
    ...mixed,
    onset_threshold: undefined,
    box: { length_cm: length, cells },
    times: until(end, samples),
    seed: { kind: "gaussian", amplitude: 0.01, width_cm: 1.5 },
    reference: { angles: 16, certify: false },
  };
  let whole;
  beforeAll(async () => {
    whole = tableOf(await compareSolved(await solve({ ...settings, ...ALL })));
  });

  test("starts from the species' own moments, tilted by the seed at each cell's centre", () => {
    const { columns, units } = whole;
    expect(columns.t_ns.length).toBe(cells * samples);
    expect(units).toMatchObject({ t_ns: "ns", z_cm: "cm", number_nubar_cm3: "1/cm3", P_nu_ex_re: "1" });
    expect(columns.number_nubar_cm3[0] / species(1.1).number_density_cm3).toBeCloseTo(1, 12);
    // There are 0.9 of nuebar with f = -0.3, and 0.2 of isotropic nuxbar. Both have chi = 1/3.
    for (const [name, e, x] of [
      ["E", 0.9, 0.2],
      ["F", -0.27, 0],
      ["P", 0.3, 0.2 / 3],
    ]) {
      const z = Array.from({ length: cells }, (_, j) => length * ((j + 0.5) / cells - 0.5));
      const sine = z.map((at) => 0.01 * Math.exp(-((at / 1.5) ** 2) / 2));
      const ee = sine.map((s) => (e + x + (e - x) * Math.sqrt(1 - s * s)) / 2.2);
      expect(gap(z, columns.z_cm)).toBeLessThan(1e-13);
      expect(gap(ee, columns[`${name}_nubar_ee`])).toBeLessThan(1e-13);
      expect(
        gap(
          ee.map((own) => (e + x) / 1.1 - own),
          columns[`${name}_nubar_xx`],
        ),
      ).toBeLessThan(1e-13);
      expect(
        gap(
          sine.map((s) => ((e - x) * s) / 2.2),
          columns[`${name}_nubar_ex_re`],
        ),
      ).toBeLessThan(1e-13);
    }
  });

  test("obeys dF/dt + dP/dz = -i [hE, F] - i [hF, P], with antineutrinos conjugated as the manual says", () => {
    const vector = (name, helicity, row) => {
      const of = (entry) => whole.columns[`${name}_${helicity}_${entry}`][row];
      return [2 * of("ex_re"), (helicity === "nu" ? -2 : 2) * of("ex_im"), of("ee") - of("xx")];
    };
    const cross = (a, b) =>
      [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
    const slope = (at, step) =>
      at(0).map((_, i) => (8 * (at(1)[i] - at(-1)[i]) - at(2)[i] + at(-2)[i]) / (12 * step));
    const row = 150 * cells + 42;
    const [hE, minusHF] = ["E", "F"].map((name) =>
      vector(name, "nu", row).map((own, i) => 1.3 * own - 1.1 * vector(name, "nubar", row)[i]),
    );
    for (const helicity of ["nu", "nubar"]) {
      const byTime = slope((k) => vector("F", helicity, row + k * cells), end / (samples - 1));
      const byPlace = slope((k) => vector("P", helicity, row + k), length / cells);
      const [first, second] = [
        cross(hE, vector("F", helicity, row)),
        cross(minusHF, vector("P", helicity, row)),
      ];
      const turning = first.map((own, i) => own - second[i]);
      // Fourth-order differences of a wave with k dz near 0.4 are good to (k dz)^4 / 30, or 1e-3.
      expect(
        gap(
          turning,
          byTime.map((own, i) => own + byPlace[i]),
        ),
      ).toBeLessThan(3e-3 * Math.hypot(...turning));
    }
  });

  test("by default is some of those very rows, at 41 times by 64 cells", async () => {
    const { columns } = tableOf(await compareSolved(await solve(settings)));
    const [times, places] = [whole.columns.t_ns, whole.columns.z_cm].map(distinct);
    expect([columns.t_ns, columns.z_cm].map((own) => distinct(own).length)).toEqual([41, 64]);
    expect([columns.t_ns[0], columns.t_ns.at(-1)]).toEqual([0, times.at(-1)]);
    const rows = Array.from(
      columns.t_ns,
      (t, i) => times.indexOf(t) * cells + places.indexOf(columns.z_cm[i]),
    );
    for (const name of Object.keys(columns))
      expect(
        gap(
          columns[name],
          rows.map((row) => whole.columns[name][row]),
        ),
        name,
      ).toBe(0);
  });

  test("when raised, costs a ladder one more solve and changes neither its inputs nor its results", async () => {
    const ladder = { box: { length_cm: 14, cells: 72 }, times: until(8, 11), reference: { angles: 8 } };
    const small = await compareSolved(await solve(ladder));
    const solved = await solve({ ...ladder, ...ALL });
    const large = await compareSolved(solved);
    expect(large.summary.timings.jobs - large.summary.timings.cached).toBe(1);
    expect(large.summary.cases[0].inputs).toEqual(small.summary.cases[0].inputs);
    expect(numbersOf(large.summary)).toEqual(numbersOf(small.summary));
    expect(distinct(tableOf(large).columns.t_ns)).toEqual([
      ...solverTable(large, "beams", "multi-angle", "evolution").columns.t_ns,
    ]);
    const kept = [...solved.outcomes.values()].map(
      ({ solution }) => solution.evolution?.moments?.cells.length,
    );
    expect(kept.filter((count) => count > 64)).toEqual([72]);
  });

  test("is null for a helicity with no neutrinos", async () => {
    const lone = { nue: species(1, linear(0.2)), nuebar: species(0) };
    const { columns } = tableOf(
      await compareSolved(await solve({ ...settings, times: until(2, 3), species: lone })),
    );
    expect([columns.number_nubar_cm3[0], columns.E_nubar_ee[0]]).toEqual([0, Number.NaN]);
    expect(columns.F_nu_ee[0]).toBeCloseTo(0.2, 12);
  });

  test("counts in the case's memory, and a wrong key says what is right", async () => {
    const large = { box: { length_cm: 14, cells: 5000 }, times: until(24, 2001) };
    await load(large);
    await expect(load({ ...large, ...ALL })).rejects.toThrow(
      /moments_table asks for 2001 times by 5000 cells.*GB/,
    );
    await expect(load({ times: until(24, 100001), ...ALL })).rejects.toThrow(
      /at most 9 cells.*give box.cells/,
    );
    expect((await load({ times: until(24, 401), ...ALL })).cases[0].readings).toEqual([
      expect.stringMatching(/at most 2493 cells at each of its 401 times/),
    ]);
    await expect(load({ moments_table: { cells: "every" } })).rejects.toThrow(/a whole number or all\./);
  });
});

describe("the closure alone", () => {
  const problem = { ...fiducial, box: { length_cm: 14 }, times: until(24, 49) };
  let asked;
  beforeAll(() => {
    const table = { times: 49, cells: 48, stride: 1 };
    const { timeNs, moments } = solveBoxMultiAngle(problem, { ...grid(48), angles: 16, table });
    asked = { problem, timeNs, moments };
  });

  /** The comparison for a closure that knows the true P of each call, and spoils it. */
  function spoiled(spoil) {
    let row = 0;
    const pressures = ({ modes, E, F }, P) => {
      const truth = momentsAt(buildBoxModel(problem), asked.moments, row++);
      expect([E, F]).toEqual([truth.E, truth.F]);
      for (let m = 0; m < modes; m++)
        for (const [part, value] of Object.entries(spoil(matrixAt(truth.P, m), m & 1))) P[part][m] = value;
    };
    const scheme = closureScheme(pressureClosure({ name: "spoiled", pressures }));
    return new PressureComparison(asked, mapClosure(asked, scheme, new Float64Array(2)));
  }
  const near = (values) =>
    Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 10)]));

  test("shows a P that is 7% too large in size, and not in phase or direction", () => {
    const errors = near({
      trace_rms: 0.07,
      size_rms: 0.07,
      off_diagonal_rms: 0.07,
      phase_rms_rad: 0,
      direction_rms_rad: 0,
    });
    expect(spoiled((P) => scale(1.07, P)).summary()).toMatchObject({ linear: errors, nonlinear: errors });
  });

  test("shows a turn about the flavour axis as a phase, with the sign of the matrices themselves", () => {
    const [cos, sin] = [Math.cos(0.3), Math.sin(0.3)];
    const comparison = spoiled((P) => ({ ...P, x: cos * P.x + sin * P.y, y: cos * P.y - sin * P.x }));
    const errors = near({
      trace_rms: 0,
      size_rms: 0,
      phase_rms_rad: 0.3,
      off_diagonal_rms: 2 * Math.sin(0.15),
    });
    expect(comparison.summary()).toMatchObject({ linear: errors, nonlinear: errors });
    expect([0, 1].map((h) => comparison.atCells("phase", 40, h)[24])).toEqual([
      expect.closeTo(0.3, 10),
      expect.closeTo(-0.3, 10),
    ]);
    // At the start the box's ends are 7 widths from the seed, and have no phase to speak of.
    expect(comparison.atCells("phase", 0, 0)[0]).toBeNaN();
  });

  test("shows a turn away from the flavour axis as a direction", () => {
    const comparison = spoiled(({ trace, x, y, z }) => {
      const [across, tilt] = [Math.hypot(x, y), Math.atan2(Math.hypot(x, y), z) + 0.2];
      const grown = (Math.hypot(across, z) * Math.sin(tilt)) / across;
      return { trace, x: grown * x, y: grown * y, z: Math.hypot(across, z) * Math.cos(tilt) };
    });
    const errors = near({ size_rms: 0, direction_rms_rad: 0.2 });
    expect(comparison.summary()).toMatchObject({ linear: errors, nonlinear: errors });
  });

  test("keeps the helicities apart", () => {
    const comparison = spoiled((P, antineutrino) => add(P, scale(0.1 * antineutrino, P)));
    expect([0, 1].map((h) => comparison.rms("size", [30], [h]))).toEqual([0, expect.closeTo(0.1, 10)]);
    expect(comparison.summary().linear.trace_rms).toBeCloseTo(0.1 / Math.SQRT2, 10);
  });

  test("weighs each time by the stretch that it stands for, however the times are spaced", () => {
    // A trace that is off by t / T has the RMS error 1 / sqrt3. The trapezoid rule is good to 1% on 13 times.
    const table = { times: 13, cells: 2, stride: 1 };
    const { timeNs, moments } = solveBoxMultiAngle(problem, { ...grid(16), angles: 4, table });
    const pressures = [...moments.samples].flatMap((sample, row) => [
      ...momentsAt(buildBoxModel(problem), moments, row).P.trace.map((trace) => trace * (1 + sample / 48)),
      ...Array(12).fill(0),
    ]);
    const comparison = new PressureComparison({ problem, timeNs, moments }, Float64Array.from(pressures));
    expect(Math.abs(Math.sqrt(3) * comparison.rms("trace", [...moments.samples.keys()]) - 1)).toBeLessThan(
      0.01,
    );
  });

  test("ends the linear phase when the seed has grown to 0.06", () => {
    const { linear_to_ns: end, linear: early, nonlinear: late } = spoiled((P) => P).summary();
    // No wave outgrows 0.6896 mu, and a gaussian loses an e-fold or two as it spreads.
    const eFolds = 0.6896 * end * CM_PER_NS - Math.log(0.06 / 1e-4);
    expect(eFolds).toSatisfy((lost) => lost > 0 && lost < 2);
    // A step may end on a sample, which is then the first that is not linear.
    expect([early.times, early.times + late.times]).toEqual([Math.ceil(2 * end * CM_PER_NS - 1e-9) - 1, 48]);
  });

  test("gives a closure the other helicity of the same cell, on its own scale", () => {
    // There are 1.3 neutrinos for 1.1 antineutrinos.
    const table = { times: 2, cells: 5, stride: 1 };
    const { timeNs, moments } = solveBoxMultiAngle(mixed, { ...grid(20), angles: 4, table });
    const echo = pressureClosure({ name: "echo", partner: true, pressure: ({ partnerF }) => partnerF });
    const got = mapClosure({ problem: mixed, timeNs, moments }, closureScheme(echo), new Float64Array(2));
    const { z } = momentsAt(buildBoxModel(mixed), moments, 1).F;
    const wanted = z.map((_, m) => z[m ^ 1] * (m & 1 ? 1.3 / 1.1 : 1.1 / 1.3));
    expect(gap(wanted, new Layout(buildBoxModel(mixed), 5).field(got, 1).z)).toBeLessThan(1e-15);
  });

  test("is not asked of a reference that was not evolved", () => {
    expect(alone.question({ model: { problem }, seconds: 0 })).toBeUndefined();
  });
});

describe("verify in the box", () => {
  const small = { box: { length_cm: 14, cells: 40 }, reference: { angles: 16, certify: false } };
  let verified;
  beforeAll(async () => {
    box.write("mine.ts", closureSource("eddingtonFactor: ({ fluxFactor: f }) => (1 + 2 * f * f) / 3"));
    box.suite(boxCase(small), BOX, "verify.yaml");
    verified = await box.run("verify", "mine.ts", "--suite", "verify.yaml", "--out", "out", "--verbose");
  });

  test("prints, stores and draws the error of a chi that is 11/27 where the truth is 1/3", () => {
    expect(verified.code, verified.stderr).toBe(0);
    expect(verified.stdout).toMatch(
      /beams +mine +linear +\d+ +0\.22 +0\.22 [\s\S]*beams +minerbo +nonlinear/,
    );
    const run = readRun(box.path("out"));
    expect(run.summary.verification.alone[0].errors.nonlinear.trace_rms).toBeCloseTo(2 / 9, 10);
    const [map, errors] = ["closure-map", "closure-errors"].map((name) =>
      requireTable(run, "beams", "mine", name),
    );
    expect(map.columns.z_cm).toEqual(tableOf(run).columns.z_cm);
    expect(gap(map.columns.size_error_nubar.subarray(0, 40), Array(40).fill(2 / 9))).toBeLessThan(1e-12);
    expect(errors.units.phase_error_nu_rad).toBe("rad");
    expect([errors.columns.linear[1], errors.columns.linear.at(-1)]).toEqual([1, 0]);
    expect(box.read("out/index.html")).toMatch(
      /The closure alone[\s\S]*Off-diagonal[\s\S]*?<\/table>(<\/div>)?\s*<figure/,
    );
  });

  test("tells when a closure failed on the reference's moments", () => {
    const scheme = closureScheme(
      pressureClosure({ name: "broken", pressure: ({ E }) => scale(E.y ? Number.NaN : 1, E) }),
    );
    const problem = { ...mixed, seed: fiducial.seed };
    const { timeNs, moments } = solveBoxMultiAngle(problem, {
      ...grid(20),
      angles: 4,
      table: { times: 31, cells: 20, stride: 1 },
    });
    expect(() => mapClosure({ problem, timeNs, moments }, scheme, new Float64Array(2))).toThrow(
      expect.objectContaining({ cause: "closure", position: expect.closeTo(1 / CM_PER_NS, 12) }),
    );
  });

  test("asking for a table that does not exist names those that do", () => {
    const run = readRun(box.path("out"));
    expect(() => solverTable(run, "beams", "multi-angle", "moment")).toThrow(InputError);
    expect(() => solverTable(run, "beams", "multi-angle", "moment")).toThrow(
      /no table "moment".*evolution.*moments/,
    );
    // Released programs ask whether a run has a table in this way.
    for (const [id, solver, name] of [
      ["beams", "mine", "last-state"],
      ["beams", "mine", "radial"],
      ["beams", "analytic", "evolution"],
      ["other", "mine", "evolution"],
    ])
      expect(solverTable(run, id, solver, name)).toBeUndefined();
    expect(() => requireTable(run, "beams", "mine", "last-state")).toThrow(
      /It has: closure-errors, closure-map, dispersion, evolution, moments, power/,
    );
    expect(() => requireTable(run, "beams", "yours", "evolution")).toThrow(
      /no solver "yours". It has: multi-angle, mine/,
    );
    expect(() => requireTable(run, "other", "mine", "evolution")).toThrow(/no case "other". It has: beams\./);
  });
});
