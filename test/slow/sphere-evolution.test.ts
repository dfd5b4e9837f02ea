import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { mean } from "../../src/numerics/series.ts";
import { solveBoxMultiAngle } from "../../src/testbeds/box/solving/multi-angle/solve.ts";
import { BOX, boxCase, entropic, grid, mixed, species, until } from "../box/cases.ts";
import { certified, box as folder } from "../box/certified.ts";
import { along, lobe, skew } from "../box/sphere-runs.ts";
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
// One run's mean scatters by 0.01 with its noise, and is 0.02 higher in a box a third as long.
test("beams at a right angle settle at the 0.517 of another program", () => {
  const beams = { nue: lobe(1, [0, 0, 1 / 3]), nuebar: lobe(1, [1 / 3, 0, 0]) };
  const means = [0, 1, 2, 3, 4, 5].map((random_seed) => {
    const seed = { kind: "noise", amplitude: 1e-3, shortest_wavelength_cm: 5, random_seed };
    const problem = along([-1, 0, 1], beams, {
      ...mixed,
      box: { length_cm: 250 },
      times: until(280, 201),
      seed,
    });
    const { series } = solveBoxMultiAngle(problem, { ...grid(400, 1e-4), angles: 16, azimuths: 8 });
    return mean(series.numberRatioNu.subarray(150));
  });
  expect(Math.abs(mean(means) - 0.517)).toBeLessThan(0.01 + (2 * 0.01) / Math.sqrt(means.length));
});

test("too few azimuths leave the reference unconverged, with advice, and auto finds enough", async () => {
  const few = await certified({ ...skew, reference: { azimuths: 4, accuracy: 1e-3 } });
  expect(few.certificate.status).toBe("unconverged");
  expect(few.certificate.advice).toEqual([
    "The result changes with the azimuths. Use more reference.azimuths (8, or auto).",
  ]);
  const auto = await certified({ ...skew, reference: { accuracy: 1e-3 } });
  expect(auto.certificate).toMatchObject({ status: "converged", symmetry: "mirror" });
  expect(auto.certificate.azimuths).toBeGreaterThan(8);
  const [rough, fine] = [few, auto].map(({ row }) => row("onset_time_ns"));
  expect(Math.abs(rough.value - fine.value)).toBeLessThan(rough.uncertainty);
  expect(fine.uncertainty).toBeLessThan(rough.uncertainty / 10);
});

test("a run holds no wave that breaks the symmetry about its box, even if no other grows", async () => {
  folder.write("two-crossings.csv", "v,value\n-1,1.6\n-0.5,0.8\n0,0.5\n0.5,0.8\n1,1.6\n");
  const { certificate, row } = await certified({
    geometry: "sphere",
    box: { length_cm: 20, direction: [0, 0, 1] },
    species: { nue: species(1, { kind: "table", file: "two-crossings.csv" }), nuebar: species(0.9) },
  });
  expect(row("growth_rate_per_s").value).toBeGreaterThan(0);
  expect(certificate).toMatchObject({ symmetry: "axis", growth_in_box_per_s: 0 });
});
