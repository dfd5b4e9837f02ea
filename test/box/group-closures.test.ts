// What a closure is given in a box with energy groups.
import { expect, test } from "vitest";
import { add, pressureClosure, scalarClosure, scale } from "../../src/closures/api.ts";
import { builtInPressureClosures } from "../../src/closures/built-in/index.ts";
import { answersAlike, CallSample } from "../../src/closures/call-sample.ts";
import { withDefaults } from "../../src/closures/closure.ts";
import { pressureForm } from "../../src/closures/forms/pressure.ts";
import { checkPressureProperties } from "../../src/closures/pressure-properties.ts";
import { blankField, numbersOf, PARTS } from "../../src/physics/flavour.ts";
import { PressureComparison } from "../../src/testbeds/box/judging/pressure-errors.ts";
import { grouped } from "../../src/testbeds/box/physics/groups.ts";
import { Layout } from "../../src/testbeds/box/physics/layout.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { mapClosure } from "../../src/testbeds/box/solving/closure-map.ts";
import { examine } from "../../src/testbeds/box/solving/examine.ts";
import { GuardedRule } from "../../src/testbeds/box/solving/moment/guarded-rule.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { solveBoxMoments } from "../../src/testbeds/box/solving/moment/solve.ts";
import { closureStability } from "../../src/testbeds/box/solving/stability/closure.ts";
import { unseededCell } from "../../src/testbeds/box/solving/stability/linearise.ts";
import { checkSpeeds } from "../../src/testbeds/box/solving/stability/speed-property.ts";
import { PressureRule } from "../../src/testbeds/bulb/closures/pressure-rule.ts";
import { entropic, gap, grid, mixed, species, until } from "./cases.ts";
import { absorbed, emuBipolar, problemWith, threeGroups } from "./group-cases.ts";

const CELLS = 2;

/** A closure's rule on two cells, and a state whose numbers all differ. */
function ruleOn(problem, closure) {
  const model = buildBoxModel(problem);
  const layout = new Layout(model, CELLS);
  const state = Float64Array.from({ length: 2 * layout.fieldSize }, (_, i) =>
    i < layout.modes ? 1 + i / 100 : 0.3 * Math.sin(i),
  );
  return {
    model,
    layout,
    state,
    rule: new GuardedRule(closureScheme(closure, withDefaults(closure.parameters)), model, CELLS),
  };
}

/** What a closure that asks for some inputs is given for each mode. */
function given(problem, asks) {
  const modes = [];
  const pressure = (mode) => {
    modes.push(mode);
    return scale(1 / 3, mode.E);
  };
  const { rule, state, ...rest } = ruleOn(problem, pressureClosure({ name: "spy", ...asks, pressure }));
  rule.pressures(0, state);
  return { modes, ...rest };
}

test("the partner is the other helicity of the mode's own group", () => {
  const { modes, layout } = given(threeGroups, { partner: true });
  // The densities of the second group are 1.3 + 0.4 and 1.2 + 0.4, and of the third 0.5 + 0.3 and 0.6 + 0.3.
  const at = (population) => modes[layout.mode(1, population)];
  expect(at(2).partnerE.x).toBeCloseTo((1.6 / 1.7) * at(3).E.x, 14);
  expect(at(5).partnerF.z).toBeCloseTo((0.8 / 0.9) * at(4).F.z, 14);
});

test("the sums are weighted by number, on the scale of the mode's helicity, and the energy is the group's", () => {
  const { modes, layout } = given(threeGroups, { totals: true, energy: true });
  const at = (population) => modes[layout.mode(1, population)];
  const summed = (numbers, h, of) => numbers.reduce((sum, n, g) => sum + n * of(at(2 * g + h)), 0);
  // There are 4 neutrinos in all, and 3.5 antineutrinos.
  const [nu, nubar] = [
    [1.5, 1.7, 0.8],
    [1, 1.6, 0.9],
  ];
  expect(at(2).totalE.x).toBeCloseTo(summed(nu, 0, ({ E }) => E.x) / 4, 14);
  expect(at(2).partnerTotalF.y).toBeCloseTo(summed(nubar, 1, ({ F }) => F.y) / 4, 14);
  expect(at(5).totalF.z).toBeCloseTo(summed(nubar, 1, ({ F }) => F.z) / 3.5, 14);
  expect(at(5).partnerTotalE.trace).toBeCloseTo(summed(nu, 0, ({ E }) => E.trace) / 3.5, 14);
  expect(modes.slice(6).map(({ energyMeV }) => energyMeV)).toEqual([8, 8, 16, 16, 32, 32]);
  expect(Object.keys(given(threeGroups, {}).modes[0])).toEqual(["E", "F", "antineutrino"]);
});

test("with one group the sums are the mode and its partner, to the last bit", () => {
  for (const mode of given(mixed, { partner: true, totals: true }).modes) {
    const { totalE, totalF, partnerTotalE, partnerTotalF, E, F, partnerE, partnerF } = mode;
    expect([totalE, totalF, partnerTotalE, partnerTotalF]).toEqual([E, F, partnerE, partnerF]);
  }
});

const kershaw = ({ E, F }) => scale((1 + 2 * (F.trace / E.trace) ** 2) / 3, E);

test("a closure that asks for the energy does not apply in a case that gives none", async () => {
  const closure = pressureClosure({ name: "a", energy: true, pressure: kershaw });
  const obstacle = (problem) => examine(problem, closure, {}, new Float64Array(4));
  expect(await obstacle(mixed)).toMatch(/energy, which this case does not give. Give energy_MeV/);
  expect(await obstacle(emuBipolar)).toBe(null);
});

test("the signal speeds are those of a case's groups, at their own energies", () => {
  // The speeds are +-sqrt(chi).
  const pressure = ({ E, energyMeV }) => scale(energyMeV === 32 ? -0.25 : 1 / 3, E);
  const scheme = closureScheme(pressureClosure({ name: "a", energy: true, pressure }));
  const starts = [mixed, threeGroups].map((problem, i) => ({ ...problem, id: `case-${i}`, box: undefined }));
  expect(checkSpeeds({ starts }, scheme, () => {})).toMatchObject([
    { kind: "defect", counter_example: expect.stringMatching(/0.500i c, in case-1/) },
  ]);
});

test("a P that is not finite is reported with its group", () => {
  const pressure = ({ E, energyMeV }) => scale(1 / (energyMeV - 16), E);
  const { rule, state } = ruleOn(threeGroups, pressureClosure({ name: "a", energy: true, pressure }));
  expect(() => rule.pressures(0, state)).toThrow(/gave Infinity for P.trace.*in the group at 16 MeV/);
});

test("the cache's sample of calls holds the sums and the energies", () => {
  const closure = (beyondMeV, part) =>
    pressureClosure({
      name: "a",
      totals: true,
      energy: true,
      pressure: (mode) => scale(mode.energyMeV > beyondMeV ? 0.3 : 0.4, mode[part]),
    });
  const sample = new CallSample();
  const { rule, state } = ruleOn(threeGroups, pressureForm.rule.recording(closure(20, "totalE"), sample));
  rule.pressures(0, state);
  const isAlike = (other) => answersAlike(sample.calls, other, {}, () => {});
  expect([closure(20, "totalE"), closure(40, "totalE"), closure(20, "E")].map(isAlike)).toEqual([
    true,
    false,
    false,
  ]);
});

test("in the bulb each mode gets its own energy, in the nudged copies too", () => {
  const pressure = ({ E, energyMeV }) => scale(1 / energyMeV, E);
  const rule = new PressureRule(
    pressureClosure({ name: "a", energy: true, pressure }),
    {},
    Float64Array.of(2, 4, 2, 4),
  );
  rule.E.fill(1, 0, 4);
  rule.evaluate(blankField(4), true);
  expect([...rule.P.subarray(0, 4)]).toEqual([0.5, 0.25, 0.5, 0.25]);
  expect(rule.jacobians[3].matrix[15]).toBeCloseTo(0.25, 6);
});

test("the properties are tested at several energies, and turn and scale the sums", () => {
  const failing = (asks, pressure) =>
    checkPressureProperties(pressureClosure({ name: "a", ...asks, pressure }), {}).filter(
      ({ holds, name }) => !holds && name !== "realizability",
    );
  const beyond = (mode) => add(kershaw(mode), scale(mode.energyMeV > 40 ? 0.1 : 0, mode.E));
  expect(failing({ energy: true }, beyond)).toMatchObject([
    { name: "isotropy", kind: "defect", counter_example: expect.stringMatching(/^at 60 MeV/) },
    { name: "free streaming" },
  ]);
  const names = (extra) =>
    failing({ totals: true }, (mode) => {
      const f = mode.F.trace / mode.E.trace;
      return add(kershaw(mode), scale(f * f * (1 - f * f), extra(mode)));
    }).map(({ name }) => name);
  expect(names(({ totalE, partnerTotalE }) => add(totalE, partnerTotalE))).toEqual([]);
  expect(names(({ partnerTotalF }) => partnerTotalF)).toEqual(["mirror symmetry"]);
  // This vanishes for one group, so the test states must have more.
  expect(names(({ E, totalE }) => ({ trace: 0, x: totalE.x - E.x, y: 0, z: 0 }))).toEqual(["covariance"]);
});

test("a closure that takes one energy for all the modes of a call is not local", () => {
  const pressures = ({ E, energyMeV }, P) => {
    for (const part of PARTS) P[part].set(E[part].map((value) => value / energyMeV[0]));
  };
  const found = checkPressureProperties(pressureClosure({ name: "a", energy: true, pressures }), {});
  expect(found.find(({ name }) => name === "locality").holds).toBe(false);
});

const group = (energy_MeV, nue, nuebar, f = 0) => ({
  energy_MeV,
  species: { nue: absorbed(1e33 * nue, 0, entropic(f)), nuebar: absorbed(1e33 * nuebar, 0, entropic(-f)) },
});

test.each([...builtInPressureClosures.keys()])(
  "%s gives E/3 in isotropy, with empty groups or no lepton number",
  (name) => {
    for (const groups of [
      [group(5, 0, 0), group(10, 1, 0), group(20, 1e-40, 1)],
      [group(5, 1, 0), group(10, 2, 0)],
      [group(5, 1, 0.5), group(10, 1, 0.7)],
    ]) {
      const model = buildBoxModel(problemWith(groups, 1));
      const closure = builtInPressureClosures.get(name);
      const cell = unseededCell(model, 2);
      const P = new GuardedRule(closureScheme(closure, withDefaults(closure.parameters)), model, 1).pressures(
        0,
        cell,
      );
      expect([...P]).toEqual([...P.keys()].map((i) => expect.closeTo(cell[i] / 3, 12)));
    }
  },
);

test.each(["shared-beams", "shared-ellipsoid"])(
  "with %s, unlike groups evolve and grow as their sum does",
  (name) => {
    const [some, faint] = [species(0.2, entropic(0.3)), species(1e-30)];
    const contents = grouped([
      {
        energy_MeV: 5,
        species: {
          nue: species(0.7, entropic(0.5)),
          nuebar: species(0.3, entropic(-0.5)),
          nux: some,
          nuxbar: some,
        },
      },
      { energy_MeV: 10, species: { nue: species(0), nuebar: species(0.6, entropic(-0.2)) } },
      { energy_MeV: 20, species: { nue: species(0.3, entropic(0.1)), nuebar: faint } },
    ]);
    const closure = builtInPressureClosures.get(name);
    const scheme = closureScheme(closure, withDefaults(closure.parameters));
    const problems = [contents, { species: contents.species }].map((own) => ({
      ...mixed,
      times: until(16, 9),
      ...own,
    }));
    const [many, one] = problems.map((problem) => solveBoxMoments(problem, scheme, grid(12, 1e-6)).series);
    expect(Math.min(...one.numberRatioNu)).toBeLessThan(0.9);
    // The two take different steps, each within the tolerance.
    expect(gap(many.numberRatioNu, one.numberRatioNu)).toBeLessThan(1e-5);
    const [ofMany, ofOne] = problems.map((problem) => closureStability(problem, scheme));
    expect(ofMany.fastest.growthRatePerS / ofOne.fastest.growthRatePerS).toBeCloseTo(1, 5);
    expect([ofMany.shortWaves, ofOne.shortWaves]).toEqual(["stable", "stable"]);
  },
);

test("the closure alone is judged on every group by its number, and opposite errors do not cancel", () => {
  const closure = pressureClosure({
    name: "a",
    energy: true,
    pressure: ({ E, energyMeV }) => scale((energyMeV < 15 ? 1.1 : 0.8) / 3, E),
  });
  const problem = problemWith([group(5, 0, 0), group(10, 3, 1), group(20, 1, 1)], 1);
  const model = buildBoxModel(problem);
  const cell = unseededCell(model, 2);
  const row = [...cell, ...numbersOf(new Layout(model, 1).field(cell, 0)).map((value) => value / 3)];
  const moments = {
    samples: Int32Array.of(0, 1),
    cells: Int32Array.of(0),
    numbers: Float64Array.from([...row, ...row]),
  };
  const asked = { problem, timeNs: Float64Array.of(0, 1), moments };
  const comparison = new PressureComparison(
    asked,
    mapClosure(asked, closureScheme(closure), new Float64Array(4)),
  );
  const [nu, nubar] = [0.75 * 0.01 + 0.25 * 0.04, 0.5 * 0.01 + 0.5 * 0.04];
  expect([0, 1].map((h) => comparison.atCells("trace", 1, h)[0])).toEqual([
    expect.closeTo(Math.sqrt(nu), 12),
    expect.closeTo(-Math.sqrt(nubar), 12),
  ]);
  expect(comparison.rms("size", [1])).toBeCloseTo(Math.sqrt((16 * nu + 4 * nubar) / 20), 12);
});

test("a chi(f) follows each mode's flux factor, and is asked again only when one has changed", () => {
  let calls = 0;
  const eddingtonFactor = ({ fluxFactor: f }) => {
    calls++;
    return (1 + 2 * f * f) / 3;
  };
  const closure = scalarClosure({ name: "counted", eddingtonFactor });
  const { rule, state, layout } = ruleOn(threeGroups, closure);
  const [E, F] = [0, 1].map((n) => layout.field(state, n));
  for (const change of [0, 0, 0.1]) {
    F.trace[3] += change;
    const P = layout.field(rule.pressures(0, state), 0);
    expect(P.y).toEqual(E.y.map((y, m) => ((1 + 2 * (F.trace[m] / E.trace[m]) ** 2) / 3) * y));
  }
  expect(calls).toBe(2 * layout.modes);
  calls = 0;
  solveBoxMoments({ ...mixed, times: until(0.1, 2) }, closureScheme(closure), grid(16));
  expect(calls).toBe(2);
});
