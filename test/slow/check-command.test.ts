import { existsSync, readdirSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { readBaseline } from "../../src/index.ts";
import { beamCase, bless, changes, check, closureOffBy } from "../checking.ts";
import { Sandbox, smallCase, uncertified } from "../sandbox.ts";

describe("check has teeth, even with the old results in the cache", () => {
  const box = new Sandbox();
  beforeAll(async () => {
    box.suite(smallCase());
    expect((await bless(box)).code).toBe(0);
  });

  test("nothing changed: exit 0", async () => {
    const { code, summary } = await check(box);
    expect([code, changes(summary)]).toEqual([
      0,
      { "small multi-angle": "unchanged", "small two-moment": "unchanged" },
    ]);
  });

  test.each([
    [
      "a 0.1% error in the coupling",
      "physics/constants.js",
      "FLUX_COUPLING = ",
      "FLUX_COUPLING = 1.001 * ",
      "multi-angle",
      "onset_radius_km",
    ],
    [
      "a flipped antineutrino sign",
      "testbeds/bulb/physics/model.js",
      "sign(m) * vacuumFrequency",
      "vacuumFrequency",
      "multi-angle",
      "onset_radius_km",
    ],
    [
      "a 0.1% change to a closure",
      "closures/built-in/two-moment.js",
      "=> bulbEddingtonFactor",
      "=> 0.999 * bulbEddingtonFactor",
      "two-moment",
      "mean_p_nu",
    ],
  ])("%s: exit 1, naming the metric", async (_, file, before, after, solver, metric) => {
    box.mutate(file, before, after);
    const { code, stdout } = await box.run("check", "suite.yaml", "--out", "out");
    expect(code).toBe(1);
    expect(stdout).toMatch(new RegExp(`small / ${solver}: ${metric} (regressed|improved): `));
    expect(box.read("out/junit.xml")).toMatch(new RegExp(`<failure type="regressed".*${metric}`, "s"));
    expect(box.read("out/summary.md")).toMatch(new RegExp(`FAILED.*${metric}`, "s"));
  });
});

test("it tells apart inputs changed, new, missing and failed, and none but new passes", async () => {
  const box = new Sandbox();
  const named = (id, more = {}) => smallCase({ ...uncertified, id, closures: [], ...more });
  box.suite([named("same"), named("edited"), named("dropped"), named("starved")]);
  await bless(box);
  const outcome = async (...cases) => {
    box.suite(cases);
    const { code, summary } = await check(box);
    return [code, Object.values(changes(summary))];
  };
  const [same, edited, dropped, starved] = ["same", "edited", "dropped", "starved"].map((id) => named(id));
  expect(await outcome(same, edited, dropped, starved, named("added"))).toEqual([
    0,
    [...Array(4).fill("unchanged"), "new"],
  ]);
  expect(await outcome(same, edited, starved)).toEqual([1, [...Array(3).fill("unchanged"), "missing"]]);
  expect(await outcome(same, named("edited", { bulb_radius_km: 10 + 1e-12 }), dropped, starved)).toEqual([
    0,
    Array(4).fill("unchanged"),
  ]);
  expect(await outcome(same, named("edited", { bulb_radius_km: 10.1 }), dropped, starved)).toEqual([
    1,
    ["unchanged", "inputs changed", "unchanged", "unchanged"],
  ]);
  expect(box.read("out/summary.md")).toContain("bulb_radius_km: 10 -&gt; 10.1");
  expect(
    await outcome(
      same,
      edited,
      dropped,
      named("starved", { reference: { ...uncertified.reference, max_steps: 5 } }),
    ),
  ).toEqual([3, [...Array(3).fill("unchanged"), "failed"]]);
  expect(box.read("out/junit.xml")).toMatch(/errors="1"[\s\S]*<error type="failed"/);
});

test("a closure that nears the reference has improved, and passes", async () => {
  const box = new Sandbox();
  box.suite(beamCase());
  box.write("mine.ts", closureOffBy(0.05));
  await bless(box);
  box.write("mine.ts", closureOffBy(0.01));
  const { code, summary } = await check(box);
  expect([code, changes(summary)["small mine"]]).toEqual([0, "improved"]);
});

describe("bless", () => {
  test("refuses an unconverged or failed run unless forced", async () => {
    const box = new Sandbox();
    for (const [reference, code] of [
      [{ angles: 8 }, 1],
      [{ angles: 8, max_steps: 5 }, 3],
    ]) {
      box.suite(smallCase({ reference }));
      expect((await bless(box)).code).toBe(code);
      expect(existsSync(box.path("baselines"))).toBe(false);
    }
    expect((await bless(box, "--force")).code).toBe(0);
    expect(readBaseline(box.path("baselines/test")).forced[0]).toMatch(/multi-angle failed/);
  });

  test("promotes a finished run of the same suite without solving, and keeps what it replaces", async () => {
    const box = new Sandbox();
    box.suite(smallCase(uncertified));
    await bless(box);
    const first = box.read("baselines/test/baseline.json");
    await box.run("run", "suite.yaml", "--out", "a");
    box.suite(smallCase({ ...uncertified, bulb_radius_km: 10.5 }));
    expect(await bless(box, "--from", "a")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("bulb_radius_km: 10 -> 10.5"),
    });
    await box.run("run", "suite.yaml", "--out", "b");
    expect(await bless(box, "--from", "b", "--no-cache")).toMatchObject({ code: 0, stderr: "" });

    const [kept] = readdirSync(box.path("baselines/test/previous")).map(
      (file) => `baselines/test/previous/${file}`,
    );
    expect(box.read(kept)).toBe(first);
    expect([(await check(box)).code, (await check(box, "--baseline", kept)).code]).toEqual([0, 1]);
    const compared = await box.run("report", "a", "b", "--out", "both");
    expect(compared.stdout).toMatch(/Against the run a[\s\S]*INPUTS CHANGED[\s\S]*onset_radius_km/);
    expect(box.read("both/index.html")).toContain("Against the run a");
  });
});

test("users' text stays text in JUnit XML and Markdown", async () => {
  const box = new Sandbox();
  box.suite(smallCase({ ...uncertified, id: `../<b>"a"&|*x*[y](z)`, closures: [] }));
  await box.run("bless", "suite.yaml", "--reason", "<img src=x>\n# loud");
  expect((await check(box)).code).toBe(0);
  expect(box.read("out/junit.xml")).toContain("test.../&lt;b&gt;&quot;a&quot;&amp;|*x*");
  expect(box.read("out/summary.md")).toContain('| ../&lt;b&gt;"a"&amp;\\|\\*x\\*\\[y\\](z) | multi-angle |');
  expect(box.read("out/summary.md")).toContain("&lt;img src=x&gt; \\# loud");
  expect(readdirSync(box.path("out/cases"))).toEqual(["%2E.%2F%3Cb%3E%22a%22%26%7C%2Ax%2A%5By%5D(z)"]);
});

test("a suite whose name ends in .json is blessed and checked like any other", async () => {
  const box = new Sandbox();
  box.suite(beamCase({ closures: [] }), { name: "study.json" });
  await bless(box);
  for (const more of [[], ["--baseline", "baselines/study.json"]])
    expect((await check(box, ...more)).code).toBe(0);
});
