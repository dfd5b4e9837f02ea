import { afterEach, expect, test, vi } from "vitest";
import { Cache, loadSuite } from "../../src/index.ts";
import { makeJob } from "../../src/run/job.ts";
import { solveLocally } from "../../src/run/local.ts";
import { Pool } from "../../src/run/pool.ts";
import { closureSource, Sandbox, smallCase, uncertified } from "../sandbox.ts";

afterEach(() => vi.unstubAllEnvs());

/** Solves a closure into the cache, once for each set of parameters, all on one thread. */
async function solved(box, closures, more = {}) {
  const brief = { radii: { start_km: 11, end_km: 11.5, samples: 11 }, ...uncertified, closures, ...more };
  const [{ problem, moments, closures: uses }] = (await loadSuite(box.suite(smallCase(brief)))).cases;
  const jobs = uses.map((closure) =>
    makeJob(closure.name, { solver: "moments", problem, settings: moments, closure, stallS: 60 }),
  );
  const [pool, cache, warnings] = [new Pool(1), new Cache(box.path("cache")), []];
  for (const { key } of jobs) cache.outcome(key);
  const onEvent = ({ type, message }) => type === "warning" && warnings.push(message);
  const outcomes = await solveLocally(jobs, pool, cache, { onEvent }).finally(() => pool.close());
  for (const { failure } of outcomes.values())
    expect(failure?.cause ?? "not-applicable", failure?.message).toBe("not-applicable");
  const later = () => new Cache(cache.folder);
  const served = () => jobs.map(({ key }) => later().outcome(key) !== undefined);
  return { keys: jobs.map(({ key }) => key), cache, later, served, warnings };
}

/** Does something once, in a window of radius and at a parameter that no fixed probe would try. */
const lazily = (head, action) =>
  `${head}\nlet done = false;\n${closureSource(`parameters: { on: { default: 0 } },
  fluxFactor(at, { on }) {
    if (on && !done && at.radiusKm > 11.2 && at.radiusKm < 11.4) { done = true; ${action}; }
    return at.bulbFluxFactor;
  }`)}`;
const switchedOn = (on = 1) => ({ use: "mine.ts", params: { on } });

test("a solve lapses with each file, folder and variable that its closure read on the way, and with nothing else", async () => {
  const box = new Sandbox();
  for (const name of ["fit.json", "weights.bin", "tables/a", "late.json", "late.js", "log.txt", "other.txt"])
    box.write(name, "[1]");
  box.write(
    "mine.ts",
    lazily(
      `import fs, { readFileSync } from "node:fs";\nimport { env } from "node:process";
      const at_ = (name) => ${JSON.stringify(box.path("/"))} + name;`,
      `readFileSync(new URL("fit.json", import.meta.url)); fs.closeSync(fs.openSync(at_("weights.bin"), "r"));
      fs.existsSync(at_("absent")); fs.readdirSync(at_("tables")); require(at_("late.json")); require(at_("late.js"));
      fs.appendFileSync(at_("log.txt"), "x"); env.FIT; "UNSET_FIT" in process.env`,
    ),
  );
  vi.stubEnv("FIT", "secret value");
  // The second solve reads nothing itself: the closure remembers from the first.
  const { keys, later, served } = await solved(box, [switchedOn(1), switchedOn(2)]);
  expect(Object.values(box.contents("cache")).map(atob).join()).not.toContain("secret value");
  for (const name of ["log.txt", "other.txt"]) box.write(name, "[2]");
  vi.stubEnv("OTHER", "2");
  expect(served()).toEqual([true, true]);

  for (const name of ["fit.json", "weights.bin", "late.json", "late.js"]) {
    box.write(name, "[2]");
    expect([served(), later().changedInput(keys[1])]).toEqual([[false, false], `the file ${box.path(name)}`]);
    box.write(name, "[1]");
    expect(served()).toEqual([true, true]);
  }
  for (const name of ["UNSET_FIT", "FIT"]) {
    const before = process.env[name];
    vi.stubEnv(name, "");
    expect([served(), later().changedInput(keys[1])]).toEqual([[false, false], `the variable ${name}`]);
    vi.stubEnv(name, before);
  }
  box.write("tables/b", "");
  expect(later().changedInput(keys[0])).toBe(`the folder ${box.path("tables")}`);
  box.write("absent", "");
  expect(later().changedInput(keys[0])).toBe(`the file ${box.path("absent")}`);
});

test("a solve whose closure runs another program serves the run that waited for it, and no later one", async () => {
  const box = new Sandbox();
  box.write("mine.ts", lazily('import { execSync } from "node:child_process";', 'execSync("exit 0")'));
  const { keys, cache, served, warnings } = await solved(box, [switchedOn()]);
  expect(cache.outcome(keys[0])).toHaveProperty("solution");
  expect(served()).toEqual([false]);
  expect(warnings).toEqual([
    expect.stringMatching(/solved again in every run: the closure runs another program/),
  ]);
});

test("that a closure is not applicable is remembered, but not as a result", async () => {
  const { keys, later } = await solved(new Sandbox(), ["levermore"], {
    radii: { start_km: 10, end_km: 11, samples: 11 },
  });
  expect(later().outcome(keys[0])).toMatchObject({ failure: { cause: "not-applicable" } });
  expect(later().read("result", keys[0])).toBeUndefined();
});
