// The plan and the certificate of an evolution on the sphere.

import { expect, test } from "vitest";
import { dot3, unit3 } from "../../src/physics/space.ts";
import { describeCertificate } from "../../src/testbeds/box/presenting/certificate.ts";
import { entropic, gap, linear, species, until } from "./cases.ts";
import { box, certified } from "./certified.ts";

const skew = {
  species: { nue: species(1, entropic([0.6, 0, 0.3])), nuebar: species(1.2, entropic([0, 0, 0.7])) },
  box: { length_cm: 8 },
  times: until(22, 21),
};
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

test("a run holds no wave that breaks the symmetry about its box, even if no other grows", async () => {
  box.write("two-crossings.csv", "v,value\n-1,1.6\n-0.5,0.8\n0,0.5\n0.5,0.8\n1,1.6\n");
  const { certificate, row } = await certified({
    geometry: "sphere",
    box: { length_cm: 20, direction: [0, 0, 1] },
    species: { nue: species(1, { kind: "table", file: "two-crossings.csv" }), nuebar: species(0.9) },
  });
  expect(row("growth_rate_per_s").value).toBeGreaterThan(0);
  expect(certificate).toMatchObject({ symmetry: "axis", growth_in_box_per_s: 0 });
});
