import { expect, test } from "vitest";
import { loadForVerify } from "../../src/index.ts";
import { Sandbox, smallCase, uncertified } from "../sandbox.ts";

/** Its traces have the speeds 0.5 +- 0.2i, and flavour stirs them. */
const ILL_POSED = `import { pressureClosure, scale } from "bulbcheck";
export default pressureClosure({
  name: "stirred",
  pressure: ({ E, F }) => ({
    ...scale(1 / 3, E),
    trace: F.trace - 0.29 * E.trace + (E.x * E.x + E.y * E.y) / E.trace,
  }),
});`;

test("a solve that fails of complex speeds is told so, by verify and by run", async () => {
  const box = new Sandbox();
  box.write("stirred.ts", ILL_POSED);
  const beam = (flux_factor) => ({ number_density_cm3: 4.89e32, angular: { kind: "linear", flux_factor } });
  box.suite(
    {
      id: "opposed",
      box: { length_cm: 4.4, cells: 32 },
      times: { end_ns: 1, samples: 11 },
      species: { nue: beam(0.3), nuebar: beam(-0.3) },
      seed: { kind: "gaussian", amplitude: 0.01, width_cm: 0.4 },
      reference: { certify: false, angles: 16 },
    },
    { testbed: "box" },
  );
  const cause = "the traces have complex signal speeds, 0.500 +- 0.200i c";
  const verified = await box.run("verify", "stirred.ts", "--suite", "suite.yaml");
  expect(verified.code, verified.stderr).toBe(3);
  expect(verified.stdout.replace(/\s+/g, " ")).toContain(`fatal in a real code: ${cause}, in opposed.`);
  expect(verified.stdout).toContain("Next: The complex speeds are the likely cause.");
  expect((await box.run("run", "suite.yaml", "--closure", "stirred.ts")).stdout).toContain(cause);
});

test("shared-beams agrees at the merger's points, but verify fails it for its complex speeds", async () => {
  const { code, stdout } = await new Sandbox().run("verify", "shared-beams", "--suite", "merger");
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(/DEFECT: signal speeds.*\nIt is ILL-POSED in 1 of 3/),
  ]);
});

test("a closure is scored beside the best built-in of its own form", async () => {
  const box = new Sandbox();
  const rivals = async (definition, suite) => {
    const file = `${definition.length}.ts`;
    box.write(file, `import * as api from "bulbcheck"; export default api.${definition};`);
    const { cases } = await loadForVerify(box.path(file), { suite });
    return cases[0].closures.slice(1).map(({ name }) => name);
  };
  const pressure = (more) => `pressureClosure({ name: "mine", ${more} pressure: ({ E }) => E })`;
  const matrix = (more) => `quantumClosure({ name: "mine", ${more} energyDensity: ({ F }) => F })`;
  expect(await rivals(pressure("partner: true,"), "fast")).toEqual(["minerbo", "shared-beams"]);
  expect(await rivals(pressure(""), "fast")).toEqual(["minerbo", "traced-entropy"]);
  expect(await rivals(pressure(""), "outer")).toEqual(["traced-entropy", "two-moment"]);
  expect(await rivals(matrix(""), "outer")).toEqual(["locked-mixing", "two-moment"]);
  expect(await rivals(matrix("moments: 1,"), "outer")).toEqual(["one-moment", "two-moment"]);
});

test("the suite that is advised is one in which the closure can run", async () => {
  const box = new Sandbox();
  const next = async (...args) => /Next: (.*)/.exec((await box.run("verify", ...args)).stdout)[1];
  expect(await next("shared-beams", "--suite", "merger", "--case", "nsm2")).toContain("--suite survey");
  box.suite(smallCase({ ...uncertified, radii: { start_km: 12, end_km: 12.2, samples: 11 } }));
  expect(await next("two-moment", "--suite", "suite.yaml")).toContain("--suite closures");
  expect(await next("shared-beams", "--suite", "suite.yaml")).toContain("Leave out --suite");
  expect(await next("spillover", "--suite", "merger")).toContain("Leave out --suite");
});
