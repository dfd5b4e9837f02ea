import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { forecastSuite, loadForVerify, loadSuite, suiteJsonSchema } from "../../src/index.ts";
import { Sandbox, smallCase } from "../sandbox.ts";
import { BOX, boxCase, fiducial, gaussian, linear, species } from "./cases.ts";

const box = new Sandbox();
const load = (more, top = BOX) => loadSuite(box.suite(boxCase(more), top));
const withNue = (angular) => ({ species: { ...fiducial.species, nue: species(1, angular) } });
const table = (text, keys = {}) => {
  box.write("angles.dat", text);
  return load(withNue({ kind: "table", file: "angles.dat", ...keys }));
};

test.each([
  [{ radii: {} }, /suite.yaml:\d+ {2}cases\[0\].radii is not a known key/],
  [{ testbed: "bx" }, /testbed is not a testbed. Did you mean box/],
  [{ box: { length_cm: 0 } }, /box.length_cm is 0/],
  [{ box: { length_cm: 14, cells: 10 } }, /box.cells is 10. It must be at least 11/],
  [
    { box: { length_cm: 14, cells: 1e6 } },
    /box.cells gives 1000000 cells by 256 angles, which needs about .* GB/,
  ],
  [{ box: { length_cm: 1e5 } }, /length_cm is 100000, which takes about \d+ cells/],
  [{ times: { end_ns: 1, samples: 1 } }, /samples is 1/],
  [{ seed: { kind: "gaussian", amplitude: 0.1 } }, /width_cm is missing. A seed of kind gaussian needs it/],
  [{ seed: { kind: "noise", amplitude: 0.1, shortest_wavelength_cm: 20 } }, /shortest_wavelength_cm is 20/],
  [{ species: { nue: species(0), nuebar: species(1) } }, /no electron neutrinos/],
  [withNue(linear(0.5)), /angular cannot be used: flux_factor is 0.5/],
  [withNue({ kind: "isotropic", sigma: 1 }), /sigma does not go with kind isotropic/],
  [withNue(gaussian(1e-5)), /falls between all \d+ angles/],
  [withNue(gaussian(1e-12)), /too narrow/],
  [{ reference: { angles: 4 } }, /too few for a convergence study/],
  [{ reference: { angles: "auto", certify: false } }, /needs the convergence checks/],
  [{ closures: [{ use: "multipole", params: { moments: 100 } }] }, /limit in the box is 64/],
  [{ expect: { minerbo: { onset_radius_km: { max: 1 } } } }, /is not a metric of minerbo/],
  [{ expect: { analytic: { onset_time_ns: { max: 1 } } } }, /is not a solver of this case/],
  [{ sweep: { "seed.amplitude": "all" } }, /must be a list of numbers/],
])("%j is refused", async (change, message) => {
  await expect(load(change)).rejects.toThrow(message);
});

test.each([
  ["bare columns", "-1 1\n0 2\n1 4\n"],
  ["a header, downward", "dN/dv,cos_theta\n4,1\n2,0\n1,-1\n"],
  ["a column for each species", "# mu nuebar nue\n-1 7 1\n0 7 2\n1 7 4\n"],
])("a table of directions may have %s", async (_, text) => {
  const [{ problem, readings }] = (await table(text)).cases;
  expect(problem.species.nue.angular).toEqual({ kind: "table", v: [-1, 0, 1], values: [1, 2, 4] });
  // The integral of v times the lines is 1, and that of the lines 4.5.
  expect(readings[0]).toMatch(/flux factor is 0.222/);
});

test.each([
  ["-1 1\n0.5 2\n3.1 4\n", /angles.dat:3 {2}v is 3.1/],
  ["-1 1\n0.5 -2\n1 4\n", /angles.dat:2 {2}the number is -2/],
  ["-1 1\n0.5 2\n0.2 2\n1 4\n", /angles.dat:3 {2}v is 0.2, after 0.5/],
  ["-1 1\n0.5 nan\n1 4\n", /angles.dat:2/],
  ["0.1 1\n0.5 2\n1 4\n", /spans v from 0.1 to 1 only/],
  ["-1 0\n1 0\n", /zero everywhere/],
  ["-1 1 5\n0.5 2 6\n1 4 7\n", /columns.v is needed/],
])("the table %j is refused", async (text, message) => {
  await expect(table(text)).rejects.toThrow(message);
});

test("a case of another testbed takes nothing from the defaults, in the loader and in the editors' schema", async () => {
  const { id, ...defaults } = smallCase();
  const cases = [{ id }, boxCase({ ...BOX, closures: undefined, sweep: { "seed.amplitude": [1e-3, 1e-2] } })];
  const suite = await loadSuite(box.suite(cases, { defaults }));
  expect(suite.cases.map(({ testbed, closures }) => [testbed, closures[0].name])).toEqual([
    [undefined, "two-moment"],
    ["box", "minerbo"],
    ["box", "minerbo"],
  ]);
  expect(suite.cases[2].problem.seed.amplitude).toBe(1e-2);
  expect(forecastSuite(suite).cases.every(({ jobs }) => jobs > 5)).toBe(true);
  const validate = new Ajv({ allowUnionTypes: true }).compile(suiteJsonSchema());
  const valid = (top) => validate({ version: 1, name: "x", ...top });
  expect([
    valid({ defaults, cases }),
    valid({ cases: [boxCase()] }),
    valid({ ...BOX, cases: [smallCase()] }),
  ]).toEqual([true, false, false]);
});

test("verify takes each testbed's suite and rivals only when asked, and a closure may share a rival's name", async () => {
  const entrants = async (...args) =>
    (await loadForVerify(...args)).cases.map(({ closures }) => closures.map(({ name }) => name).join(" "));
  expect(new Set(await entrants("kershaw"))).toEqual(new Set(["kershaw one-moment two-moment"]));
  expect(await entrants("minerbo", { everyTestbed: true, cases: ["far", "cosenu"] })).toEqual([
    "minerbo traced-entropy",
    "minerbo one-moment two-moment",
  ]);
});

test("the estimated times of a suite's cases add up to its total, though they share jobs", async () => {
  for (const name of ["mixing", "merger"]) {
    const { cases, seconds } = forecastSuite(await loadSuite(name));
    expect(cases.reduce((sum, own) => sum + own.seconds, 0) / seconds).toBeCloseTo(1, 6);
  }
});
