import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { loadForVerify, verifyClosure } from "../../src/index.ts";
import { closureSource, Sandbox, smallCase, uncertified } from "../sandbox.ts";

const brief = (more = {}) =>
  smallCase({ ...uncertified, radii: { start_km: 12, end_km: 12.2, samples: 11 }, ...more });

function expectOneScreen(text) {
  const lines = stripVTControlCharacters(text).trimEnd().split("\n");
  expect(lines.length).toBeLessThanOrEqual(30);
  expect(lines.filter((line) => line.length > 100)).toEqual([]);
}

test("a limit that all M1 factors share gives exit 0, but 1 with --strict and in the library", async () => {
  const box = new Sandbox();
  const suite = box.suite(brief());
  const { code, stdout } = await box.run("verify", "kershaw", "--suite", "suite.yaml");
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(/^\nkershaw has no defect.*\nA limit, not a defect/),
  ]);
  const strict = await box.json("verify", "kershaw", "--suite", "suite.yaml", "--strict");
  expect([strict.code, strict.summary.verification.properties[1]]).toMatchObject([
    1,
    { holds: false, kind: "limit" },
  ]);
  const { summary } = await verifyClosure("kershaw", {
    suite,
    out: box.path("out"),
    cache: box.path("cache"),
  });
  expect(summary.exit_code).toBe(1);
});

test.each([
  [
    "misses free streaming by 10%",
    "(1 + 1.7 * f * f) / 3",
    1,
    /has a DEFECT: free streaming[\s\S]*Next: Check the formula at f = 1/,
  ],
  [
    "misses it by 0.01%, as a fit may",
    "(1 + 1.9997 * f * f) / 3",
    0,
    /has no defect[\s\S]*misses free streaming by under 1%/,
  ],
])("a factor that %s", async (_, chi, exit, printed) => {
  const box = new Sandbox();
  box.suite(brief());
  box.write("mine.ts", closureSource(`eddingtonFactor: ({ fluxFactor: f }) => ${chi}`));
  const { code, stdout } = await box.run("verify", "mine.ts", "--suite", "suite.yaml");
  expect([code, stdout]).toEqual([exit, expect.stringMatching(printed)]);
  expectOneScreen(stdout);
});

test("many cases and one long error still fit one screen, with the error once and a line of progress a case", async () => {
  const box = new Sandbox();
  const ends = Array.from({ length: 32 }, (_, i) => 12.01 + 0.002 * i);
  box.suite(
    brief({
      id: "a-case-with-a-very-long-name",
      sweep: { "radii.end_km": ends },
      reference: { angles: 4, certify: false },
    }),
  );
  const trouble = `if (at.radiusKm > 12.0705 && at.radiusKm < 12.08) throw new Error("off-the-table" + " and on".repeat(200))`;
  box.write("mine.ts", closureSource(`fluxFactor(at) { ${trouble}; return at.bulbFluxFactor; }`));
  const { code, stdout, stderr } = await box.run("verify", "mine.ts", "--suite", "suite.yaml");
  expect(code).toBe(3);
  expectOneScreen(stdout);
  expect(stdout).toMatch(/FAILED +the closure went wrong at r = 12.1 km\n.*more, none of them worse/);
  expect((stdout + stderr).match(/off-the-table/g)).toHaveLength(1);
  expect(stderr.trimEnd().split("\n")).toHaveLength(1 + ends.length);
});

test("the testbed that a closure was written for comes first, and the paper's cases keep their names", async () => {
  const ids = async (closure, setup) => (await loadForVerify(closure, setup)).cases.map(({ id }) => id);
  expect((await ids("traced-entropy", { everyTestbed: true }))[0]).toBe("fiducial");
  expect((await ids("phase-mixing", { everyTestbed: true }))[0]).toBe("msw-outer");
  expect(await ids("kershaw", { everyTestbed: true, cases: ["near", "cosenu"] })).toEqual(["cosenu", "near"]);
  expect(await ids("kershaw")).toEqual(["msw", "far", "near", "splits"]);
});

test("tune refuses a closure that applies to no case", async () => {
  const box = new Sandbox();
  box.suite(smallCase({ radii: { start_km: 10, end_km: 10.1, samples: 11 }, self_interaction: false }));
  const rule =
    "parameters: { n: { default: 2, min: 2, max: 3 } }, eddingtonFactor: ({ fluxFactor: f }, { n }) => (1 + 2 * f ** n) / 3";
  box.write("mine.ts", closureSource(rule));
  expect(await box.run("tune", "mine.ts", "--suite", "suite.yaml")).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/applies to none of the fitted cases[\s\S]*applies from/),
  });
});
