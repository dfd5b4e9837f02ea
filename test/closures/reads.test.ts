import { afterEach, expect, test, vi } from "vitest";
import { closureSource, Sandbox } from "../sandbox.ts";
import { solved } from "./solved.ts";

afterEach(() => vi.unstubAllEnvs());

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
  // A node's environment is never quite the submitter's.
  vi.stubEnv("SLURM_JOB_ID", "7");
  vi.stubEnv("SHLVL", "77");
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

test("a closure that gave no answer when it was probed is not served again", async () => {
  const box = new Sandbox();
  box.write(
    "mine.ts",
    closureSource("fluxFactor: (at) => (at.radiusKm > 100 ? process.exit(1) : at.bulbFluxFactor)"),
  );
  const { outcomes, served, warnings } = await solved(box, ["mine.ts"]);
  expect(outcomes[0]).toHaveProperty("solution");
  expect([served(), warnings]).toEqual([[false], [expect.stringMatching(/hung or died/)]]);
});
