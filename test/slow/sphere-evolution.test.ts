import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { BOX, boxCase, entropic, species, until } from "../box/cases.ts";
import { metricOf, Sandbox } from "../sandbox.ts";

test("another code that reads only the exported problem agrees on the sphere, and one with only z is marked", async () => {
  const box = new Sandbox();
  const command = [
    process.execPath,
    fileURLToPath(new URL("ray-code.mjs", import.meta.url)),
    "{problem}",
    "{out}",
  ];
  const item = boxCase({
    box: { length_cm: 12 },
    times: until(18, 151),
    seed: { kind: "gaussian", amplitude: 1e-3, width_cm: 1 },
    species: {
      nue: species(1, entropic([0.5, 0, 0.4])),
      nuebar: species(0.9, entropic([-0.1, 0.2, 0.5])),
      nux: species(0.4, entropic([0.1, 0.6, 0.2])),
      nuxbar: species(0.2, entropic([0.5, -0.3, 0])),
    },
    closures: [],
    solvers: [
      { name: "whole", command },
      { name: "only-z", command: [...command, "axis"], geometry: "axis" },
    ],
  });
  const { summary } = await box.json("run", box.suite(item, BOX));
  const [whole, onlyZ] = summary.cases[0].solvers.slice(1);
  expect(summary.cases[0].certificate.symmetry).toBe("none");
  expect(whole.verdict).toBe("agrees");
  for (const metric of ["number_ratio_rms_error", "mean_flux_error"])
    expect(metricOf(summary, "whole", metric).value).toBeLessThan(1e-3);
  expect(metricOf(summary, "only-z", "number_ratio_rms_error").value).toBeGreaterThan(0.01);
  expect([whole, onlyZ].map(({ findings }) => /projection/.test(findings.join()))).toEqual([false, true]);
});

// The value is from a separate program in single precision, with 10 rings by 20 azimuths, and is good to about 0.01.
test("beams at a right angle settle at the 0.517 of another program", async () => {
  const box = new Sandbox();
  const item = boxCase({
    box: { length_cm: 125 },
    times: until(280, 101),
    seed: { kind: "noise", amplitude: 1e-3, shortest_wavelength_cm: 5 },
    species: { nue: species(1, entropic([0, 0, 1 / 3])), nuebar: species(1, entropic([1 / 3, 0, 0])) },
    closures: [],
  });
  const { summary } = await box.json("run", box.suite(item, BOX));
  const { value, uncertainty } = metricOf(summary, "multi-angle", "mean_number_ratio_nu");
  expect(uncertainty).toBeLessThan(0.03);
  expect(Math.abs(value - 0.517)).toBeLessThan(0.01 + uncertainty);
});
