import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cross3, dot3, length3, unit3 } from "../../src/physics/space.ts";
import { BOX, entropic, linear, species } from "../box/cases.ts";
import { metricOf, Sandbox } from "../sandbox.ts";

/** A box of a quarter the usual length, which certifies in a second. */
const short = { box: { length_cm: 250 }, closures: [] };
const slanted = { nue: species(1, entropic([0.3, 0, 0.3])), nuebar: species(1.25, entropic([0, 0, 0.55])) };
const fluxOf = (summary, helicity, index, key = "value") =>
  ["x", "y", "z"].map(
    (axis) => metricOf(summary, "multi-angle", `mean_flux_${axis}_${helicity}`, index)[key],
  );

test("a late state with flux vectors is certified along the fastest wave, with its azimuths", async () => {
  const box = new Sandbox();
  const line = unit3([1, -2, 2]);
  box.suite(
    [
      { id: "slanted", species: slanted, box: { length_cm: 100 }, closures: [] },
      {
        id: "two-thirds",
        species: { nue: species(1), nuebar: species(2 / 3, linear(line.map((x) => x / 3.0000001))) },
        ...short,
      },
      {
        id: "stable",
        species: { nue: species(1, entropic([0.1, 0.2, 0])), nuebar: species(0.4) },
        closures: [],
      },
    ],
    BOX,
  );
  const { code, summary } = await box.json("run", "suite.yaml");
  expect([code, ...summary.cases.map(({ certificate }) => certificate.status)]).toEqual([
    0,
    ...Array(3).fill("converged"),
  ]);
  expect(summary.cases[0].certificate).toMatchObject({ geometry: "sphere", symmetry: "mirror", azimuths: 8 });
  // An independent prototype's late means, each good to 0.01. The second is from the axis.
  for (const [i, known] of [0.546, 0.766].entries()) {
    const { value, uncertainty } = metricOf(summary, "multi-angle", "mean_number_ratio_nu", i);
    expect([Math.abs(value - known) < uncertainty + 0.01, uncertainty < 0.03]).toEqual([true, true]);
  }
  // A late flux keeps the state's symmetry: it stays in the mirror plane, or on the axis.
  expect(fluxOf(summary, "nu", 0)[1]).toBeCloseTo(0, 12);
  const gained = fluxOf(summary, "nu", 1);
  expect(length3(cross3(gained, line))).toBeLessThan(1e-9);
  expect(dot3(gained, line)).toBeLessThan(-0.02);
  expect(fluxOf(summary, "nu", 2)).toEqual([0.1, 0.2, 0].map((part) => expect.closeTo(part, 12)));
  expect(fluxOf(summary, "nu", 2, "uncertainty")).toEqual([0, 0, 0]);
});

test("too few azimuths, or a box that holds no unstable wave, give no late state", async () => {
  const box = new Sandbox();
  // An independent prototype finds that this state does not convert along its lepton flux.
  const hidden = {
    nue: species(1, entropic([0.49, -0.05, -0.27])),
    nuebar: species(0.76, entropic([0.59, -0.14, -0.32])),
  };
  const heavy = { nux: species(1, entropic([0, 0.9, 0])), nuxbar: species(1, entropic([0, -0.6, 0.6])) };
  box.suite(
    [
      {
        id: "across",
        species: hidden,
        box: { length_cm: 100, direction: [0.0416, 0.0564, -0.0268] },
        closures: [],
      },
      {
        id: "coarse",
        species: { ...slanted, ...heavy },
        box: { length_cm: 30 },
        reference: { azimuths: 4, angles: 16 },
        closures: [],
      },
    ],
    BOX,
  );
  const { summary } = await box.json("run", "suite.yaml");
  expect(summary.cases.map(({ certificate }) => [certificate.status, certificate.advice.join()])).toEqual([
    ["unconverged", expect.stringContaining("waves that its box does not hold")],
    ["unconverged", expect.stringContaining("azimuths")],
  ]);
});

test("a shallow crossing says what it will cost before it is solved", async () => {
  const box = new Sandbox();
  const faint = { nue: species(1), nuebar: species(0.505, linear([0.2, 0, 0.2666])) };
  box.suite([{ id: "faint", species: faint, closures: [], reference: { max_steps: 1 } }], BOX);
  // G goes as 0.495 - 0.505 v, whose sides are as (0.505 - 0.495)^2 to 1.
  const warning = /faint will take about .* on one core.*Its crossing is 0\.0(09\d|1)% deep/;
  expect((await box.run("validate", "suite.yaml")).stdout).toMatch(warning);
  expect((await box.run("run", "suite.yaml")).stderr).toMatch(warning);
});

test("another code is given the box's direction for a late state", async () => {
  const box = new Sandbox();
  box.suite([{ id: "slanted", species: slanted, closures: [] }], BOX);
  await box.run("export", "suite.yaml", "--out", "problems");
  const {
    sphere,
    species: projected,
    late_state,
  } = JSON.parse(readFileSync(box.path("problems/slanted.json"), "utf8"));
  expect([late_state, sphere.direction[1], length3(sphere.direction)]).toEqual([
    true,
    0,
    expect.closeTo(1, 12),
  ]);
  expect(projected.nue.F_cm3 / projected.nue.E_cm3).toBeCloseTo(dot3(sphere.direction, [0.3, 0, 0.3]), 9);
});
