// What a closure is given in a box with energy groups.
import { expect, test } from "vitest";
import { pressureClosure, scalarClosure, scale } from "../../src/closures/api.ts";
import { Layout } from "../../src/testbeds/box/physics/layout.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { GuardedRule } from "../../src/testbeds/box/solving/moment/guarded-rule.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { solveBoxMoments } from "../../src/testbeds/box/solving/moment/solve.ts";
import { grid, mixed, until } from "./cases.ts";
import { threeGroups } from "./group-cases.ts";

const CELLS = 2;

/** A closure's rule on two cells, and a state whose numbers all differ. */
function ruleOn(problem, closure) {
  const model = buildBoxModel(problem);
  const layout = new Layout(model, CELLS);
  const state = Float64Array.from({ length: 2 * layout.fieldSize }, (_, i) =>
    i < layout.modes ? 1 + i / 100 : 0.3 * Math.sin(i),
  );
  return { model, layout, state, rule: new GuardedRule(closureScheme(closure), model, CELLS) };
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
