import { expect, test } from "vitest";
import { certify } from "../../src/compare/certify.ts";
import { formatMeasured } from "../../src/index.ts";
import { box as testbed } from "../../src/testbeds/box/index.ts";
import { closureSource } from "../sandbox.ts";
import { C, linear, species, twoThirds, until } from "./cases.ts";
import { box, certified } from "./certified.ts";

test("linear theory is told before any evolution, and then confirms the reference", async () => {
  const said = [];
  // No other test has these settings, so its evolutions are not in the cache.
  const { certificate, row, solved, inputs } = await certified(
    { reference: { max_steps: 9e6 } },
    ({ label, message }) => said.push(label ?? message ?? ""),
  );
  const [theory, evolution] = [/by linear theory, multi-angle grows/, /angles/].map((text) =>
    said.findIndex((line) => text.test(line)),
  );
  expect(theory).toBeGreaterThan(0);
  expect(theory).toBeLessThan(evolution);
  expect(certificate).toMatchObject({ status: "converged", second_opinion: { agrees: true } });
  expect(row("growth_rate_per_s").value / C).toBeCloseTo(0.6896, 4);
  const { value, uncertainty } = row("fastest_wavelength_cm");
  expect(Math.abs(value - (2 * Math.PI) / 0.908)).toBeLessThan(uncertainty);

  // The same rungs certify nothing if they grow 5% faster than theory says.
  const results = solved.plans[0].results();
  const growth = { ...results.growth, simulatedPerS: 1.05 * results.growth.simulatedPerS };
  expect(certify(testbed, inputs.reference, { ...results, growth }).certificate).toMatchObject({
    status: "unconverged",
    advice: [expect.stringContaining("by linear theory at")],
  });
});

test("a closure is reported as unstable at short waves, ill-posed or not applicable", async () => {
  box.write("ill.ts", closureSource("eddingtonFactor: () => -0.1", "ill"));
  const closures = ["minerbo", "ill.ts", "two-moment", { use: "multipole", params: { moments: 6 } }];
  const { solvers, row, summary } = await certified({
    species: twoThirds.species,
    box: { length_cm: 28 },
    times: until(90, 21),
    closures,
  });
  expect(solvers.slice(1).map(({ verdict, stability }) => [verdict, stability])).toEqual([
    ["differs", "far-shorter"],
    ["differs", "ill-posed"],
    ["not applicable", undefined],
    [expect.any(String), "alike"],
  ]);
  expect(solvers[1].findings[0]).toMatch(
    /^false instability at [\d.]+ cm, 40 times shorter than the reference's/,
  );
  expect(row("growth_rate_per_s", "minerbo")).toMatchObject({
    value: expect.toSatisfy((rate) => Math.abs(rate / C - 0.3424) < 5e-5),
    reference_status: "converged",
  });
  expect(row("onset_time_ns", "minerbo")).toMatchObject({
    reference_status: "unconverged",
    uncertainty: null,
  });
  expect([summary.exit_code, summary.leaderboard[0].closure]).toEqual([0, "multipole"]);
});

test("without a crossing the reference is certified stable, and a closure that grows differs", async () => {
  const uncrossed = { nue: species(1), nuebar: species(0.4, linear(-1 / 3)) };
  const { certificate, solvers, row } = await certified({ species: uncrossed, closures: ["minerbo"] });
  expect([certificate.status, row("growth_rate_per_s").value, row("onset_time_ns").value]).toEqual([
    "converged",
    0,
    null,
  ]);
  expect(solvers[1]).toMatchObject({
    verdict: "differs",
    findings: expect.arrayContaining(["unstable where the reference is stable"]),
  });
});

test("a rate is written with its error bar over one power of ten", () => {
  expect(formatMeasured(6.4932e10, 6.1e8)).toMatch(/^\(6\.493 ± 0\.06[12]\)e10$/);
});
