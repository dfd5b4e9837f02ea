import { afterEach, expect, test, vi } from "vitest";
import { CallSample } from "../../src/closures/call-sample.ts";
import { solved } from "../closures/solved.ts";
import { closureSource, Sandbox } from "../sandbox.ts";

afterEach(() => vi.unstubAllEnvs());

/** Takes a number once, and uses it only in a window of radius and at a parameter that no fixed probe would try. */
const lazily = (head, number) =>
  `${head}\nlet k;\n${closureSource(`parameters: { on: { default: 0 } },
  fluxFactor(at, { on }) {
    if (!on || at.radiusKm < 11.2 || at.radiusKm > 11.4) return at.bulbFluxFactor;
    k ??= ${number};
    return at.bulbFluxFactor - 1e-3 * on * k;
  }`)}`;
const switchedOn = (on = 1) => ({ use: "mine.ts", params: { on } });

test("a solve lapses with each file, folder and variable that changes its closure's answers, and with nothing else", async () => {
  const box = new Sandbox();
  for (const name of ["fit.json", "tables/a", "other.txt"]) box.write(name, "1");
  box.write("late.json", "[1]");
  box.write(
    "mine.ts",
    lazily(
      `import fs from "node:fs";\nconst at_ = (name) => ${JSON.stringify(box.path("/"))} + name;`,
      `Number(fs.readFileSync(new URL("fit.json", import.meta.url))) + fs.existsSync(at_("absent")) +
      fs.readdirSync(at_("tables")).length + require(at_("late.json"))[0] + process.env.FIT.length`,
    ),
  );
  vi.stubEnv("FIT", "secret value");
  // The second solve reads nothing itself: the closure remembers from the first.
  const { keys, later, outcomes, served } = await solved(box, [switchedOn(1), switchedOn(2)]);
  expect(outcomes.map(({ failure }) => failure)).toEqual([undefined, undefined]);
  expect(Object.values(box.contents("cache")).map(atob).join()).not.toContain("secret value");
  box.write("other.txt", "2");
  vi.stubEnv("OTHER", "2");
  expect(await served()).toEqual([true, true]);

  const changes = [
    () => box.write("fit.json", "2"),
    () => [box.write("fit.json", "1"), box.write("late.json", "[2]")],
    () => [box.write("late.json", "[1]"), vi.stubEnv("FIT", "")],
    () => [vi.stubEnv("FIT", "secret value"), box.write("tables/b", "")],
    () => [box.write("fit.json", "0"), box.write("absent", "")],
  ];
  for (const change of changes) {
    change();
    expect(await served(), String(change)).toEqual([false, false]);
  }
  expect((await later()).changedInput(keys[0])).toBe("the closure's answers");
  // The changes now cancel, and the answers are all that counts.
  box.write("fit.json", "-1");
  expect(await served()).toEqual([true, true]);
});

test("in every form, a change to one mode over a twentieth of the way is seen", async () => {
  const box = new Sandbox();
  const here = "at.radiusKm > 11.3 && at.radiusKm < 11.325";
  const forms = {
    quantumClosure: `moments: 1, energyDensity: (at) => ({ ...at.F, trace: 1.3 + (${here} && at.antineutrino && at.energyMeV > 40 ? k : 0) })`,
    fieldClosure: `moments: 1, energyDensity(at, E) { for (const part in E) E[part].set(at.F[part]); E.trace[7] += ${here} ? k : 0; }`,
    pressureClosure: `pressure({ E, F }) { const f = F.trace / E.trace; const chi = (1 - 2 * f + 4 * f * f) / 3 + (f > 0.735 && f < 0.736 ? k : 0);
      return { trace: chi * E.trace, x: chi * E.x, y: chi * E.y, z: chi * E.z }; }`,
  };
  const names = Object.entries(forms).map(([helper, body]) =>
    box.write(`${helper}.ts`, `const k = Number(process.env.K);\n${closureSource(body, helper, helper)}`),
  );
  vi.stubEnv("K", "0");
  const { served, warnings } = await solved(box, names, { moments: { tolerance: 1e-9 } });
  expect([await served(), warnings]).toEqual([[true, true, true], []]);
  vi.stubEnv("K", "1e-9");
  expect(await served()).toEqual([false, false, false]);
});

test("a sample stays small, and covers the quiet part of a solve as well as the lively one", () => {
  const sample = new CallSample();
  // All but a thousandth of the calls fall in the first hundredth of the way.
  for (let i = 0; i < 1e6; i++) {
    sample.position = 10 + (i < 999_000 ? i / 999_000 : 1 + (i - 999_000) * 0.099);
    if (sample.wants(2000)) sample.keep({ answer: [sample.position] });
  }
  const kept = sample.calls.map(({ answer }) => answer[0]).sort((a, b) => a - b);
  expect(kept.length).toBeLessThan(200);
  expect(kept.filter((position) => position < 11).length).toBeGreaterThan(30);
  expect(Math.max(...kept.slice(1).map((position, i) => position - kept[i]))).toBeLessThan(2);
});

test("a closure that does not repeat itself serves the run that waited for it, and no later one", async () => {
  const box = new Sandbox();
  box.write("mine.ts", closureSource("fluxFactor: (at) => at.bulbFluxFactor + 1e-9 * Math.random()"));
  const { keys, cache, served, warnings } = await solved(box, ["mine.ts"]);
  expect(cache.outcome(keys[0])).toHaveProperty("solution");
  expect([await served(), warnings]).toEqual([[false], [expect.stringMatching(/solved again in every run/)]]);
});

test("that a closure is not applicable is remembered, but not as a result", async () => {
  const { keys, later } = await solved(new Sandbox(), ["levermore"], {
    radii: { start_km: 10, end_km: 11, samples: 11 },
  });
  const cache = await later();
  expect(cache.outcome(keys[0])).toMatchObject({ failure: { cause: "not-applicable" } });
  expect(cache.read("result", keys[0])).toBeUndefined();
});

test("a closure that dies on the test inputs is still held to the answers of its own solve", async () => {
  const box = new Sandbox();
  box.write(
    "mine.ts",
    closureSource(
      "fluxFactor: (at) => (at.radiusKm > 100 ? process.exit(1) : at.bulbFluxFactor ** process.env.K)",
    ),
  );
  vi.stubEnv("K", "1");
  const { served } = await solved(box, ["mine.ts"]);
  expect(await served()).toEqual([true]);
  vi.stubEnv("K", "1.1");
  expect(await served()).toEqual([false]);
});
