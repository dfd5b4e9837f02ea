// The plan and the certificate of an evolution on the sphere.

import { expect, test } from "vitest";
import { dot3, unit3 } from "../../src/physics/space.ts";
import { describeCertificate } from "../../src/testbeds/box/presenting/certificate.ts";
import { gap, linear, species, until } from "./cases.ts";
import { certified } from "./certified.ts";
import { skew } from "./sphere-runs.ts";

const ninety = { nue: species(1, linear([0, 0, 1 / 3])), nuebar: species(1, linear([0, 1 / 3, 0])) };

test("beams at a right angle get a box along their difference, and a closure that knows only z gets that projection", async () => {
  const times = until(34, 21);
  const { certificate, row } = await certified({ species: ninety, times, closures: ["shared-beams"] });
  expect(certificate).toMatchObject({ status: "converged", cross_check: "agrees", symmetry: "axis" });
  expect(gap(certificate.direction, unit3([0, -1, 1]))).toBeLessThan(1e-15);
  expect(describeCertificate(certificate)).toMatch(
    /by 8 azimuths, \d+ cells along \(0, -0.707, 0.707\), keeping the symmetry about it, confirmed/,
  );
  // G is that of counter-streaming beams with these flux factors.
  const f = Math.SQRT1_2 / 3;
  const projected = { nue: species(1, linear(f)), nuebar: species(1, linear(-f)) };
  const onZ = await certified({ species: projected, times, closures: ["shared-beams"] });
  for (const solver of ["multi-angle", "shared-beams"])
    expect(row("onset_time_ns", solver).value / onZ.row("onset_time_ns", solver).value).toBeCloseTo(1, 3);
});

test("a box that is given another direction holds slower waves, and says so", async () => {
  const { certificate, notes, row } = await certified({
    ...skew,
    box: { length_cm: 8, direction: [0, 3, 4] },
  });
  expect(dot3(certificate.direction, [0, 0.6, 0.8])).toBeCloseTo(1, 14);
  expect(certificate).toMatchObject({ symmetry: "none", cross_check: "agrees" });
  expect(certificate.growth_in_box_per_s).toBeLessThan(0.9 * row("growth_rate_per_s").value);
  expect(describeCertificate(certificate)).toContain("without the state's fastest wave");
  expect(notes.join()).toContain("lacks the fastest wave");
});

test("the linear theory of a closure that knows only z does not depend on the box's direction", async () => {
  const rates = [];
  for (const direction of [
    [0, 3, 4],
    [1, 0, 0],
  ]) {
    const { row } = await certified({
      ...skew,
      box: { length_cm: 8, cells: 16, direction },
      reference: { certify: false, angles: 8, azimuths: 4 },
      closures: ["shared-beams"],
    });
    rates.push(row("growth_rate_per_s", "shared-beams").value);
  }
  expect(rates[0]).toBeGreaterThan(0);
  expect(rates[1]).toBe(rates[0]);
});
