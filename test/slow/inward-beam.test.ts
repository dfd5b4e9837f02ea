import { expect, test } from "vitest";
import { lookupIn } from "../../src/index.ts";
import { drawCase } from "../calibrate/cases.mjs";
import { Sandbox } from "../sandbox.ts";

const box = new Sandbox();

async function phaseOf(change) {
  const { physics } = drawCase("3", 24);
  const item = {
    id: "a",
    ...physics,
    closures: ["two-moment"],
    energies: { min_MeV: 2, max_MeV: 50, points: 13, spacing: "log" },
    reference: { method: "multipole", moments: 8 },
  };
  const { stdout } = await box.run("run", box.suite({ ...item, ...change }), "--json");
  return lookupIn(JSON.parse(stdout).cases[0].metrics)("two-moment", "field_phase_rms_rad");
}

test("an inward beam that grows, which implicit steps hide, is inside the error bar", async () => {
  const [implicit, explicit] = [await phaseOf({}), await phaseOf({ moments: { integrator: "cash-karp" } })];
  expect(explicit.value).toBeGreaterThan(10 * implicit.value);
  expect(explicit.value - implicit.value).toBeLessThan(implicit.uncertainty);
});

test("where explicit steps cannot follow the inward beam, the closure's phases are unchecked", async () => {
  const phase = await phaseOf({
    bulb_radius_km: 0.1,
    radii: { start_km: 2, end_km: 3, samples: 11 },
    energies: { min_MeV: 10, max_MeV: 10, points: 1 },
  });
  expect(phase.reference_status).toBe("unchecked");
});
