// A factor in another language is read from a table. Its twin in TypeScript is called directly, and so shows what is right.
import { expect, test } from "vitest";
import { closureSource, metricOf, smallCase, uncertified } from "../sandbox.ts";
import { workshop } from "./workshop.ts";

const beam = (flux_factor) => ({ number_density_cm3: 4e32, angular: { kind: "linear", flux_factor } });
const inBox = {
  id: "beams",
  box: { length_cm: 8, cells: 32 },
  times: { end_ns: 0.3, samples: 31 },
  species: { nue: beam(0.31), nuebar: beam(-0.31) },
  seed: { kind: "noise", amplitude: 1e-4, shortest_wavelength_cm: 2 },
  reference: { angles: 16, certify: false },
};
/** The flux factors are 0.31 long, and no component is. */
const onSphere = {
  id: "crossed",
  evolve: false,
  species: { nue: beam([0.186, 0, 0.248]), nuebar: beam([0, 0.248, -0.186]) },
};
const inBulb = smallCase({ ...uncertified, radii: { start_km: 11, end_km: 11.5, samples: 11 } });
/** The flux factor of a half-isotropic bulb of 10 km, seen from 11 km. */
const bulbStart = (1 + Math.sqrt(1 - (10 / 11) ** 2)) / 2;

/** Kershaw's factor, but for another value within `width` of one flux factor. */
const twins = (centre, width, value) => ({
  "py.py": `import numpy as np\nNaN = np.nan\ndef eddington_factor(f):
    return np.where(abs(f - ${centre}) < ${width}, ${value}, (1 + 2 * f * f) / 3)`,
  "ts.ts": closureSource(
    `eddingtonFactor: ({ fluxFactor: f }) => Math.abs(f - ${centre}) < ${width} ? ${value} : (1 + 2 * f * f) / 3`,
    "ts",
  ),
});

function prepared(item, files) {
  const box = workshop(files);
  const testbed = item.radii ? "bulb" : "box";
  box.suite({ ...item, closures: Object.keys(files).filter((file) => !file.endsWith(".txt")) }, { testbed });
  return { box, run: () => box.json("run", "suite.yaml", "--threads", "1") };
}
const failuresOf = ({ cases: [{ solvers }] }) => solvers.slice(1).map(({ failure }) => failure?.message);

test.each([
  ["at the start of a box", inBox, 0.31, 1e-6],
  ["at the length of a flux vector", onSphere, 0.31, 1e-9],
  ["where a bulb goes later", inBulb, 0.7302, 1e-4],
  ["at the start of a bulb", inBulb, bulbStart, 1e-6],
])("a NaN between the samples of a table fails the solve, %s", async (_, item, centre, width) => {
  const { code, stderr, summary } = await prepared(item, twins(centre, width, "NaN")).run();
  expect(stderr).toMatch(/py differs from the table that was sampled from it, at f = /);
  expect([code, ...failuresOf(summary)]).toEqual([3, ...Array(2).fill(expect.stringMatching(/NaN/))]);
});

test("so does an error at one radius, in a factor of the geometry", async () => {
  const source = `def flux_factor(radius_km, bulb_flux_factor):
    assert abs(radius_km - 11.35) > 1e-9, "a gap"
    return bulb_flux_factor`;
  const { stderr, summary } = await prepared(inBulb, { "py.py": source }).run();
  expect(stderr).toMatch(/at r = 11.35 km/);
  expect(failuresOf(summary)).toEqual([expect.stringMatching(/a gap/)]);
});

test("a narrow bump gives the results of its twin, and then comes from the cache", async () => {
  const { run } = prepared(inBox, twins(0.31, 1e-5, "0.9 * f + 0.1"));
  const [first, again] = [(await run()).summary, (await run()).summary];
  const [py, ts] = ["py", "ts"].map((name) => metricOf(first, name, "growth_rate_per_s").value);
  expect(py / ts).toBeCloseTo(1, 6);
  expect(again.timings.cached).toBe(again.timings.jobs);
  expect(metricOf(again, "py", "growth_rate_per_s").value).toBe(py);
});

test("a stored solve is not served once a data file has put a NaN where its table has no sample", async () => {
  const files = { "py.py": twins(0.31, 'float(open("width.txt").read())', "NaN")["py.py"], "width.txt": "0" };
  const { box, run } = prepared(inBox, files);
  const { code, stderr } = await run();
  expect([code, stderr.includes("differs from the table")]).toEqual([0, false]);
  box.write("width.txt", "1e-6");
  expect((await run()).code).toBe(3);
});
