import { expect, test } from "vitest";
import { until } from "../box/cases.ts";
import { certified } from "../box/certified.ts";

test("too few cells or angles are named as the cause, and auto adds them", async () => {
  const long = { times: until(60, 21) };
  const few = await certified({ ...long, reference: { angles: 8, accuracy: 0.002 } });
  expect(few.certificate).toMatchObject({
    status: "unconverged",
    advice: [expect.stringContaining("Use more angles")],
  });
  const coarse = await certified({ box: { length_cm: 28, cells: 11 } });
  expect(coarse.certificate).toMatchObject({
    status: "unconverged",
    advice: [expect.stringContaining("box.cells")],
  });
  const rays = await certified({
    ...long,
    box: { length_cm: 14, cells: 48 },
    reference: { accuracy: 1e-4, max_angles: 64 },
  });
  expect(rays.certificate.rungs.map(({ label }) => label).slice(0, 4)).toEqual(
    [24, 32, 48, 64].map((count) => `${count} angles`),
  );
  // This seed starts on 48 cells.
  const seed = { kind: "noise", amplitude: 0.02, shortest_wavelength_cm: 0.9 };
  expect(
    (await certified({ seed, reference: { angles: 24, accuracy: 1e-5 } })).certificate.cells,
  ).toBeGreaterThan(48);
});
