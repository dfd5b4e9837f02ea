import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { closureSource, metricOf, Sandbox, smallCase, uncertified } from "../sandbox.ts";

test("verify gives properties, the closure alone, and scores; after an edit only the closure is solved again", async () => {
  const box = new Sandbox();
  box.suite(smallCase());
  box.write("lib/push.ts", "export const push: number = 0;\n");
  box.write(
    "mine.ts",
    `import { push } from "./lib/push.ts";\n${closureSource("eddingtonFactor: ({ bulbEddingtonFactor: chi }) => chi + push * (1 - chi)")}`,
  );
  const verify = () => box.json("verify", "mine.ts", "--suite", "suite.yaml", "--out", "out", "--strict");
  const fresh = ({ cases }) => cases[0].solvers.filter(({ cached }) => !cached).map(({ name }) => name);

  const first = await verify();
  expect(first.code).toBe(0);
  expect(first.summary.verification.properties.map(({ holds }) => holds)).toEqual([true, true, true, true]);
  expect(metricOf(first.summary, "mine", "onset_radius_km").value).toBe(
    metricOf(first.summary, "two-moment", "onset_radius_km").value,
  );
  expect(new Set(first.summary.verification.scores.map(({ against }) => against["two-moment"]))).toEqual(
    new Set(["inconclusive"]),
  );
  expect(first.summary.verification.alone[0].errors.drive_rms).toBeGreaterThan(0);
  expect(existsSync(box.path("out/cases/small/mine/closure-map.arrow"))).toBe(true);
  expect(fresh((await verify()).summary)).toEqual([]);

  box.write("lib/push.ts", "export const push: number = 0.2;\n");
  const edited = await verify();
  expect(fresh(edited.summary)).toEqual(["mine"]);
  expect(edited.code).toBe(1);
  expect(edited.summary.verification.properties[1]).toMatchObject({
    holds: false,
    counter_example: expect.stringMatching(/at r = 10 km.*E is \(trace/),
  });
});

test("phase-mixing is scored better than two-moment on the onset, and its rivals are not held to its expectations", async () => {
  const box = new Sandbox();
  box.suite(smallCase({ expect: { closures: { onset_error_km: { max: 0.3 } } } }));
  const { stdout, code } = await box.run("verify", "phase-mixing", "--suite", "suite.yaml", "--verbose");
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /1\. Properties[\s\S]*2\. phase-mixing alone[\s\S]*3\. phase-mixing against the built-in ones[\s\S]*small +onset_error_km +inconclusive +better/,
  );
});

test("a closure may be .js, .mjs or CommonJS, and what it prints stays out of the results", async () => {
  const box = new Sandbox();
  const body = "fluxFactor: (at) => at.bulbFluxFactor";
  box.write("a b/one.mjs", `console.log("hello");\n${closureSource(body, "a")}`);
  box.write("two.js", closureSource(body, "b").replace("export default", "export const named ="));
  box.write("three.js", `module.exports = require("bulbcheck").scalarClosure({ name: "c", ${body} });`);
  box.suite(
    smallCase({ ...uncertified, closures: ["one-moment", "a b/one.mjs", "./two.js", { use: "three.js" }] }),
  );
  const { summary, stderr } = await box.json("run", "suite.yaml");
  expect(
    new Set(["one-moment", "a", "b", "c"].map((name) => metricOf(summary, name, "onset_radius_km").value))
      .size,
  ).toBe(1);
  expect(stderr).toContain("hello");
});

test("a closure that reads a data file is solved again when the data change", async () => {
  const box = new Sandbox();
  box.write(
    "mine.mjs",
    `import { readFileSync } from "node:fs";\nconst k = Number(readFileSync("k.txt", "utf8"));\n${closureSource("fluxFactor: (at) => at.bulbFluxFactor ** k")}`,
  );
  box.suite(smallCase({ ...uncertified, closures: ["mine.mjs"] }));
  const onsetWith = async (k) => {
    box.write("k.txt", k);
    return metricOf((await box.json("run", "suite.yaml")).summary, "mine", "onset_radius_km").value;
  };
  expect(await onsetWith("1")).not.toBe(await onsetWith("1.1"));
});

describe("a closure that goes wrong fails its own jobs only, with its file, the radius and the energy", () => {
  const quantum = (trouble) =>
    closureSource(
      `energyDensity(at) { if (at.radiusKm > 13 && at.energyMeV === 8) { ${trouble} } return at.P; }`,
      "mine",
      "quantumClosure",
    );
  const scalar = (trouble) =>
    closureSource(`fluxFactor(at) { if (at.radiusKm > 13) { ${trouble} } return at.bulbFluxFactor; }`);
  test.each([
    ["throws", quantum('throw new Error("oops");'), "closure", /threw "oops"/, 8],
    ["returns NaN", quantum("return { ...at.P, y: NaN };"), "closure", /gave NaN for E.y/, 8],
    ["returns an array", quantum("return [1, 2];"), "closure", /an array of 2 where a matrix/, 8],
    ["never returns", quantum("for (;;);"), "stalled", /did not return in 2 s/, 8],
    ["returns text", scalar('return "0.9";'), "closure", /returned "0.9" where a positive number/, null],
    ["ends its thread", scalar("process.exit(7);"), "crashed", /thread ended/, null],
    [
      "leaves E unset",
      closureSource(
        "energyDensity(field, E) { if (field.radiusKm < 13) for (const k in E) E[k].set(field.P[k]); }",
        "mine",
        "fieldClosure",
      ),
      "closure",
      /left it unset/,
      2,
    ],
  ])("it %s", async (_, source, cause, message, energy) => {
    const box = new Sandbox();
    box.write("mine.ts", source);
    box.suite(smallCase({ ...uncertified, closures: ["./mine.ts", "two-moment"], moments: { stall_s: 2 } }));
    const { code, summary } = await box.json("run", "suite.yaml");
    const { solvers } = summary.cases[0];
    expect([code, ...solvers.map(({ state }) => state)]).toEqual([3, "solved", "failed", "solved"]);
    expect(solvers[1].failure).toMatchObject({
      cause,
      energy_MeV: energy,
      radius_km: expect.closeTo(13.05, 0.5),
      message: expect.stringMatching(message),
    });
    expect(solvers[1].failure.message).toMatch(/^mine.ts/);
  });
});

test.each([
  ["a syntax error", "export default (", /cannot be loaded/],
  ["no closure", "export default 5;", /exports no closure/],
  [
    "a bad default",
    closureSource("parameters: { k: { default: 'x' } }, fluxFactor: () => 1"),
    /parameters.k.default must be a finite number/,
  ],
])("a file with %s is bad input", async (_, source, message) => {
  const box = new Sandbox();
  box.write("mine.ts", source);
  expect(await box.run("verify", "mine.ts")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});
