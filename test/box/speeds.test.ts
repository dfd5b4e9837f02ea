import { expect, test } from "vitest";
import { pressureClosure, scale } from "../../src/closures/api.ts";
import { builtInRules } from "../../src/closures/built-in/index.ts";
import { scalarFromBatch } from "../../src/closures/forms/scalar.ts";
import { checkPressureProperties } from "../../src/closures/pressure-properties.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { closureScheme } from "../../src/testbeds/box/solving/moment/scheme.ts";
import { unseededCell } from "../../src/testbeds/box/solving/stability/linearise.ts";
import { checkSpeeds } from "../../src/testbeds/box/solving/stability/speed-property.ts";
import { describeSpeeds, signalSpeeds } from "../../src/testbeds/box/solving/stability/speeds.ts";
import { species, twoThirds } from "./cases.ts";

const model = buildBoxModel(twoThirds);

test.each([
  [["trace"], "the traces have complex signal speeds, 0.500 +- 0.200i c"],
  [["z"], "the diagonal has complex signal speeds, 0.500 +- 0.200i c"],
  [["x", "y"], "the off-diagonals have complex signal speeds, 0.500 +- 0.200i c"],
  [[], "the signal speeds are real, and at most 0.577 c"],
])("P = F - 0.29 E has the speeds 0.5 +- 0.2i, and the part that has it is named: %j", (parts, words) => {
  const pressure = ({ E, F }) => ({
    ...scale(1 / 3, E),
    ...Object.fromEntries(parts.map((part) => [part, F[part] - 0.29 * E[part]])),
  });
  const scheme = closureScheme(pressureClosure({ name: "mine", pressure }));
  expect(describeSpeeds(signalSpeeds(model, scheme, unseededCell(model, 2)))).toBe(words);
});

// The discriminant of a factor's speeds is (chi' - 2f)^2 + 4 (chi - f^2). For janka-1 it is negative at f = 0.93.
test("complex speeds are a defect at the start of a case, and a limit if they are only elsewhere", () => {
  const beamed = { nue: species(1, { kind: "max-entropy", flux_factor: 0.93 }), nuebar: species(0.5) };
  const starts = [
    { id: "mild", species: twoThirds.species },
    { id: "beamed", species: beamed },
  ];
  const check = (name, own) => checkSpeeds({ starts: own }, closureScheme(builtInRules.get(name)), () => {});
  const f = 0.93;
  const chi = (1 + 0.5 * f ** 1.3064 + 1.5 * f ** 4.1342) / 3;
  const slope = (0.5 * 1.3064 * f ** 0.3064 + 1.5 * 4.1342 * f ** 3.1342) / 3;
  const [re, im] = [slope / 2, Math.sqrt(f * slope - chi - slope ** 2 / 4)].map((x) => x.toFixed(3));
  expect(check("janka-1", starts)).toMatchObject([
    {
      kind: "defect",
      scope: "in 1 of 2 starting states",
      counter_example: `the traces have complex signal speeds, ${re} +- ${im}i c, in beamed`,
    },
  ]);
  expect(check("janka-1", starts.slice(0, 1))).toMatchObject([{ holds: false, kind: "limit" }]);
  expect(check("minerbo", starts)).toMatchObject([{ holds: true }]);
  expect(check("two-moment", starts)).toEqual([]);
});

test("a factor of the bulb's geometry that is asked in batches has no signal speeds", () => {
  const factors = (at, out) => out.set(at.bulbEddingtonFactor);
  const closure = { name: "mine", ...scalarFromBatch(2, { readsFluxFactor: false, factors }) };
  expect(checkSpeeds({ starts: [] }, closureScheme(closure), () => {})).toEqual([]);
});

test("the limits of a closure that sees its partner say beside which partners they hold", () => {
  const limits = (extra) => {
    const pressure = ({ E, F, partnerE, partnerF }) => {
      const [f, g] = [F.trace / E.trace, partnerF.trace / partnerE.trace];
      return scale((1 + 2 * f * f) / 3 + extra(f, g), E);
    };
    return checkPressureProperties(pressureClosure({ name: "mine", partner: true, pressure }), {}).slice(
      0,
      2,
    );
  };
  expect(limits((f, g) => Math.abs(f * f - g * g))).toMatchObject([
    { name: "isotropy", kind: "limit", scope: "only beside a like or isotropic partner" },
    { name: "free streaming", kind: "limit", scope: "only beside a like or beamed partner" },
  ]);
  expect(limits((f, g) => 0.1 * f * g)).toMatchObject([
    {
      holds: true,
      statement: expect.stringContaining("beside a like, isotropic, half-beamed or beamed partner"),
    },
    { kind: "defect" },
  ]);
});
