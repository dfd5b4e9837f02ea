// The references of the suite `collisions`, through the whole pipeline. The values are those of separate programs.
import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import { packagePath } from "../../src/package-root.ts";
import { metricOf, Sandbox } from "../sandbox.ts";

const box = new Sandbox();
const { cases } = parse(readFileSync(packagePath("suites", "collisions.yaml"), "utf8"));
const run = (some, closures) => box.json("run", box.suite(some, { testbed: "box", defaults: { closures } }));
const caseOf = (id) => cases.find((item) => item.id === id);

let all;
beforeAll(async () => {
  all = await run(cases, []);
});

test("every reference is converged, and meets its expectations", () => {
  expect(all.code).toBe(0);
  expect(all.summary.cases.map(({ certificate }) => certificate.status)).toEqual(
    cases.map(() => "converged"),
  );
});

test("linear theory confirms a run only if its start is steady", () => {
  const unsteady = ["emu-bipolar", "two-thirds-scattered", "fiducial-scattered"];
  for (const { id, certificate } of all.summary.cases)
    expect([id, Boolean(certificate.unsteady), certificate.cross_check === "agrees"]).toEqual([
      id,
      unsteady.includes(id),
      !unsteady.includes(id),
    ]);
});

test.each([
  ["emu-collisional", [0.9888, 0.6271]],
  ["emu-bipolar", [0.0185, 0.0185]],
  ["three-groups", [0.9906, 0.8068]],
  ["thermal", [0.9555, 0.7259]],
  ["two-groups", [0.6969, 0.6969]],
  ["two-thirds-absorbed", [0.9814, 0.8952]],
  ["two-thirds-scattered", [1, 1]],
  ["fiducial-scattered", [0.8837, 0.8837]],
  ["groups-absorbed", [0.83, 0.7398]],
])("the error bars of %s cover its known end, but for the rounding", (id, known) => {
  ["nu", "nubar"].forEach((helicity, h) => {
    const row = metricOf(
      all.summary,
      "multi-angle",
      `final_number_ratio_${helicity}`,
      cases.indexOf(caseOf(id)),
    );
    expect(Math.abs(row.value - known[h])).toBeLessThan(row.uncertainty + 5e-5);
  });
});

test("the average over dense matter's precession covers a run that follows every turn, with no other seed", async () => {
  const { seed: _, ...slow } = caseOf("slow");
  const matter = { ...slow.matter, density_g_cm3: 1e6 };
  const { summary } = await run({ ...slow, box: "uniform", matter, expect: {} }, []);
  const row = metricOf(summary, "multi-angle", "final_number_ratio_nu");
  expect(Math.abs(row.value - 0.6467)).toBeLessThan(row.uncertainty + 5e-5);
});
