import { existsSync, readdirSync, readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { builtInSuites, forecastSuite, loadSuite, suiteJsonSchema } from "../../src/index.ts";
import { packagePath } from "../../src/package-root.ts";
import { closureSource, Sandbox, smallCase } from "../sandbox.ts";

const box = new Sandbox();
const load = (cases, top, options) => loadSuite(box.suite(cases, top), options);

test("every key of the schema has a description, at every depth", () => {
  const keysOf = (schema, path: string): { path: string; description?: string }[] => [
    ...Object.entries<{ description?: string }>(schema.properties ?? {}).flatMap(([key, own]) => [
      { path: `${path}.${key}`, description: own.description },
      ...keysOf(own, `${path}.${key}`),
    ]),
    ...[schema.items, schema.additionalProperties].flatMap((inner) =>
      inner ? keysOf(inner, `${path}.*`) : [],
    ),
  ];
  const schema = suiteJsonSchema();
  const keys = Object.entries({ suite: schema, ...schema.definitions }).flatMap(([name, part]) =>
    keysOf(part, name),
  );
  expect(keys.map(({ path }) => path)).toEqual(
    expect.arrayContaining(["suite.defaults", "bulb.expect.*.*.min", "box.solvers.*.columns.t_ns"]),
  );
  expect(keys.filter(({ description }) => !description?.trim())).toEqual([]);
});

test("every shipped suite loads, and meets the shipped JSON Schema", async () => {
  const validate = new Ajv({ allowUnionTypes: true }).compile(suiteJsonSchema());
  const files = readdirSync(packagePath("suites"), { recursive: true }).filter((file) =>
    file.endsWith(".yaml"),
  );
  expect(builtInSuites()).toEqual([
    "closures",
    "collisions",
    "fast",
    "merger",
    "mixing-3d",
    "mixing",
    "moments",
    "nightly",
    "outer",
    "paper",
    "quick",
    "sphere-survey",
    "sphere",
    "survey",
  ]);
  for (const file of files.map((name) => packagePath("suites", name))) {
    expect(validate(parse(readFileSync(file, "utf8"))), file).toBe(true);
    expect((await loadSuite(file)).cases.length).toBeGreaterThan(0);
  }
  expect(validate({ version: 1, name: "x", cases: [{ radius: 1 }] })).toBe(false);
});

test("a bad suite gets every problem at once, each with file, line, key and remedy, and nothing is written", async () => {
  box.write(
    "bad.yaml",
    `version: 1
name: bad
defaults:
  mixing: { delta_m2_eV2: -2.7e-3, theta: 0.01 }
cases:
  - id: one
    bulb_radius_km: 10
    radii: { start_km: 8, end_km: 50, samples: 11 }
    energies: { min_MeV: 1, max_MeV: 60, points: 6.5 }
    matter: { kind: constant, ye: 0.5 }
    closures: [two-momnet]
`,
  );
  const { code, stdout, stderr } = await box.run("run", "bad.yaml", "--out", "out");
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr.trim().split("\n").sort()).toEqual([
    "bad.yaml:10  cases[0].matter.density_g_cm3 is missing. Matter of kind constant needs it.",
    'bad.yaml:11  cases[0].closures[0] is "two-momnet", which is neither a built-in closure nor a file. Did you mean two-moment?',
    "bad.yaml:4  defaults.mixing.theta is not a known key. Did you mean theta_rad?",
    "bad.yaml:6  cases[0].species is missing. Add it: the emission of nue, nuebar, nux and nuxbar. The last two are each one heavy flavour, not a sum over mu and tau.",
    "bad.yaml:8  cases[0].radii.start_km is 8, inside the bulb (bulb_radius_km is 10). Start at 10 or beyond.",
    "bad.yaml:9  cases[0].energies.points is 6.5. It must be a whole number or auto.",
  ]);
  expect([existsSync(box.path("out")), existsSync(box.path("cache"))]).toEqual([false, false]);
});

test.each([
  [{ radii: { start_km: 20, end_km: 20, samples: 5 } }, /end_km is 20, not beyond start_km/],
  [{ energies: { min_MeV: 5, max_MeV: 6, points: 1 } }, /one point has one energy/],
  [{ reference: { angles: 100, start_km: 16 } }, /reference.start_km is 16, outside the radii/],
  [{ reference: { angles: "lots" } }, /a whole number or auto/],
  [{ reference: { angles: "auto", certify: false } }, /needs the convergence checks/],
  [
    { reference: { angles: 900_000 }, energies: { min_MeV: 1, max_MeV: 60, points: 591 } },
    /900000 angles by 591 energies, which needs about [\d.]+ GB/,
  ],
  [
    { reference: { angles: 1e9 }, energies: { min_MeV: 1, max_MeV: 60, points: 100_000 } },
    /angles is 1000000000.*limit is 1000000.*about [\d.]+ PB/,
  ],
  [{ bulb_radius_km: "10,5" }, /no quotes, unit or decimal comma/],
  [{ bulb_radius_km: Number.NaN }, /bulb_radius_km is NaN/],
  [{ matter: { kind: "powerlaw" } }, /Did you mean power-law/],
  [
    { matter: { kind: "table", file: "gone.dat" } },
    /matter.file .*gone.dat cannot be read: there is no such file/,
  ],
  [{ closures: ["./gone.ts"] }, /closures\[0\] names .\/gone.ts, which cannot be loaded/],
  [{ closures: ["two-moment", "two-moment"] }, /is taken/],
  [{ closures: [{ use: "phase-mixing", params: { gama: 1 } }] }, /Did you mean gamma/],
  [{ closures: [{ use: "phase-mixing", params: { gamma: -1 } }] }, /must be at least 0/],
  [{ expect: { "two-moment": { onset_eror_km: { max: 1 } } } }, /Did you mean onset_error_km/],
  [{ expect: { "multi-angle": { onset_error_km: { max: 1 } } } }, /is not a metric of multi-angle/],
  [{ expect: { kershaw: { onset_error_km: { max: 1 } } } }, /is not a solver of this case/],
  [{ expect: { closures: { onset_error_km: {} } } }, /has no bound/],
  [{ sweep: { "radii.start_km": [12, 9] } }, /sweep.radii.start_km is 9, inside the bulb/],
  [{ sweep: { "mixing.theta": [0.1] } }, /Did you mean theta_rad/],
  [{ sweep: { "closures.phase-mixing.gamma": [1] } }, /names no closure of this case/],
  [{ id: "a\nb" }, /control character/],
])("%j is refused", async (change, message) => {
  await expect(load(smallCase(change))).rejects.toThrow(message);
});

test("ids must differ, and a chosen case must exist", async () => {
  await expect(load([smallCase(), smallCase({ id: "Small" })])).rejects.toThrow(
    /cases\[1\].id is "Small", as is another/,
  );
  await expect(load(smallCase(), {}, { cases: ["smal"] })).rejects.toThrow("Did you mean small?");
});

describe("limits", () => {
  const laughs = Array.from(
    { length: 9 },
    (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`,
  ).join("\n");
  test.each([
    ["an alias bomb", `a0: &a0 [1]\n${laughs}`, /more than 100000 values once its aliases are expanded/],
    ["an alias inside itself", "a: &a [*a]", /inside what it refers to/],
    ["deep brackets", "[".repeat(200_000), /nests more than 20 levels/],
    ["deep dashes", "- ".repeat(100_000), /nests more than 20 levels/],
    ["a huge file", `# ${"x".repeat(2e6)}`, /the limit is 1 MB/],
    ["a repeated key", "version: 1\nname: a\nname: b", /:3 {2}repeats the key name/],
    ["broken YAML", "version: 1\ncases: [\nname: }", /:\d {2}is not valid YAML/],
    ["an empty file", "", /the suite is empty/],
    ["a later format", "version: 2\nname: a\ncases: [{}]", /version is 2/],
  ])("%s is refused", async (_, text, message) => {
    await expect(loadSuite(box.write("limit.yaml", text))).rejects.toThrow(message);
  });
});

test("a suite reads the same in any encoding, with any line ends, and as JSON", async () => {
  const { cases } = await load(smallCase({ description: "ν̄ₑ" }));
  const text = box.read("suite.yaml");
  const forms = [
    `\uFEFF${text}`,
    text.replaceAll("\n", "\r\n"),
    text.replaceAll("\n", "\r"),
    Buffer.from(`\uFEFF${text}`, "utf16le"),
    Buffer.from(text, "utf16le").swap16(),
    JSON.stringify(parse(text), null, "\t"),
  ];
  for (const form of forms) expect((await loadSuite(box.write("form.yaml", form))).cases).toEqual(cases);
});

test("defaults merge under each case, another kind inherits nothing, and null drops a key", async () => {
  const { id: _, ...defaults } = smallCase({ matter: { kind: "constant", density_g_cm3: 5, ye: 0.5 } });
  const own = {
    id: "b",
    radii: { end_km: 20 },
    matter: { kind: "none" },
    species: { nue: { eta: null, alpha: 3 } },
  };
  const [a, b] = (await load([{ id: "a" }, own], { defaults })).cases.map((item) => item.problem);
  expect(a.matter.density_g_cm3).toBe(5);
  expect(b).toMatchObject({ radii: { start_km: 11, end_km: 20 }, matter: { kind: "none" } });
  expect(b.species.nue.spectrum).toEqual({ kind: "pinched", mean_energy_MeV: 9.4, alpha: 3 });
});

test("a mean energy that is not the spectrum's own is reported, and used as given", async () => {
  const [{ notes, problem }] = (await loadSuite("quick", { cases: ["splits"] })).cases;
  expect(notes[0]).toMatch(/nue.* 12 MeV.* 9.27 MeV/);
  expect(problem.species.nue.mean_energy_MeV).toBe(12);
});

test("a sweep makes a case for each combination, of case values and closure parameters", async () => {
  box.write("mine.ts", closureSource("parameters: { k: { default: 1 } }, fluxFactor: () => 1"));
  const { cases } = await load(
    smallCase({
      closures: ["./mine.ts"],
      sweep: { "mixing.theta_rad": [0.1, 0.2], "closures.mine.k": [3, 4] },
    }),
  );
  expect(
    cases.map(({ id, problem, closures }) => [id, problem.mixing.theta_rad, closures[0].params.k]),
  ).toEqual([
    ["small@theta_rad=0.1,k=3", 0.1, 3],
    ["small@theta_rad=0.1,k=4", 0.1, 4],
    ["small@theta_rad=0.2,k=3", 0.2, 3],
    ["small@theta_rad=0.2,k=4", 0.2, 4],
  ]);
});

test("dense matter is averaged where that is valid, and otherwise forecast to take hours, with the reason", async () => {
  const dense = (more) =>
    load(
      smallCase({ bulb_radius_km: 1, matter: { kind: "constant", density_g_cm3: 1e11, ye: 0.5 }, ...more }),
    );
  const [averaged, resolved] = [await dense({}), await dense({ frame: "lab" })];
  expect(averaged.cases[0].problem.frame).toBe("co-rotating");
  expect(forecastSuite(averaged).cases[0].warning).toBeNull();
  expect(forecastSuite(resolved).cases[0].warning).toMatch(/will take about [\d.]+ hours.*from dense matter/);
});
