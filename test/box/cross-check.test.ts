import { expect, test } from "vitest";
import { certify } from "../../src/compare/certify.ts";
import { describeOutcome } from "../../src/index.ts";
import { box as testbed } from "../../src/testbeds/box/index.ts";
import { warningsOfGrowth } from "../../src/testbeds/box/judging/late/cross-check.ts";
import { buildBoxModel } from "../../src/testbeds/box/physics/model.ts";
import { describeCertificate } from "../../src/testbeds/box/presenting/certificate.ts";
import { checkByMatrix } from "../../src/testbeds/box/solving/stability/theories.ts";
import { C, entropic, species, twoThirds, until } from "./cases.ts";
import { certified } from "./certified.ts";

const late = { species: twoThirds.species, times: undefined, seed: undefined };

test("a late state's early growth meets linear theory, and a closure's coarser grid is doubted", async () => {
  const { certificate, row, solvers } = await certified({
    ...late,
    box: { length_cm: 250, cells: 160 },
    closures: ["shared-beams"],
  });
  expect(certificate).toMatchObject({ status: "converged", cross_check: "agrees" });
  expect(describeCertificate(certificate)).toMatch(/early growth confirmed by linear theory$/);
  // The box's strongest wave is near the fastest, in the laboratory's frame.
  expect(certificate.growth.simulated_per_s / row("growth_rate_per_s").value).toBeCloseTo(1, 1);
  expect(certificate.rungs.filter(({ label }) => label.includes("cross-check"))).toEqual([]);
  expect(solvers[1]).toMatchObject({
    verdict: "inconclusive",
    findings: expect.arrayContaining([expect.stringContaining("The cells are too few")]),
  });
  expect(row("mean_number_ratio_nu", "shared-beams").reference_status).toBe("unconverged");
});

test("a late state is not certified if its growth is 5% off, or could not be measured", () => {
  const growth = { simulatedPerS: 1e10, theoryPerS: 1e10, allowancePerS: 4e7, verdict: "agrees" };
  const warnings = (own) => warningsOfGrowth(own, 0.01, { angles: 24 }).join();
  expect(warnings(growth)).toBe("");
  expect(warnings({ ...growth, simulatedPerS: 1.05e10 })).toMatch(/10.5\/ns, and by linear theory at 10/);
  for (const missing of [undefined, { ...growth, verdict: "undecided" }])
    expect(warnings(missing)).toMatch(/no cross-check/);
});

test("a run too short to have a linear phase says that it is not cross-checked", async () => {
  const { certificate, summary } = await certified({ times: until(0.05, 3) });
  expect([certificate.cross_check, certificate.second_opinion]).toEqual(["none", undefined]);
  expect(describeCertificate(certificate)).toContain("not cross-checked");
  expect(describeOutcome(summary).sentences.at(-1)).toMatch(/^No independent method has cross-checked/);
});

test("linear theory alone is held against the matrix's eigenvalues, which can fail it", async () => {
  const { certificate, solved, inputs } = await certified({ evolve: false });
  expect(certificate).toMatchObject({ status: "converged", cross_check: "agrees" });
  const results = solved.plans[0].results();
  const { theory } = results.rungs[0].observables;
  expect(theory.matrix.ratePerS / C).toBeCloseTo(0.6896, 3);
  const wrong = { ...theory.fastest, growthRatePerS: 1.02 * theory.fastest.growthRatePerS };
  theory.matrix = checkByMatrix(buildBoxModel(inputs.problem), wrong);
  expect(certify(testbed, inputs.reference, results).certificate).toMatchObject({
    status: "unconverged",
    cross_check: "disagrees",
    advice: [expect.stringContaining("by the eigenvalues")],
  });

  const uncrossed = { nue: species(1, entropic(0.3)), nuebar: species(0.4, entropic(0.35)) };
  expect((await certified({ evolve: false, species: uncrossed })).certificate.cross_check).toBe("not needed");
});
