// Every key that a message advises is taken from the message itself, pasted into the suite, and then accepted.
import { expect, test } from "vitest";
import { parse } from "yaml";
import { InputError } from "../../src/errors.ts";
import { suiteJsonSchema } from "../../src/index.ts";
import { mergeUnder } from "../../src/suite/merge.ts";
import { DIRECTIONS, PROFILE, SERIES, SPECTRUM } from "../../src/tables/quantities.ts";
import { loadTable } from "./table-kinds.ts";

const ZONES = "5 0.9 0.3\n12 0.8 0.4\n20 0.7 0.5\n";
const YE = "5 0.3\n12 0.4\n20 0.5\n";
const POINTS = "1 1\n20 3\n60 2\n";
const BINS = "1 5 1\n5 20 3\n20 60 2\n";
const SIGNAL = "0 3 10 3\n1 2 11 3\n";
const RAYS = "-1 1\n0 2\n1 3\n";
const GAUSS = "-0.861136 0.35\n-0.339981 0.65\n0.339981 0.65\n0.861136 0.35\n";
const twice = (stamp, rows, later = rows) => `${stamp(1)}\n${rows}${stamp(2)}\n${later}`;
const timed = (t) => `# t = ${t} s`;
const at = { time_s: 0.5 };

/** What is unclear, the file, and the keys that the suite starts with. The last species is the one that is asked. */
const UNCLEAR = {
  matter: [
    ["no header", ZONES],
    ["unknown names", `x[km] a b\n${ZONES}`],
    ["no Ye", "r[km] rho\n5 2\n20 1\n"],
    ["units", `# in SI\nr rho Ye\n${ZONES}`],
    ["a remark against a unit", `# radius in cm\nr[km] rho Ye\n${ZONES}`],
    ["logarithms", `logr[km] logrho logYe\n${ZONES}`],
    ["an explanation against a name", `# rho: electron number density\nr[km] rho Ye\n${ZONES}`],
    ["a stray line", `r[km] rho Ye\n1 2 at the centre\n\n${ZONES}`],
    ["times", `r[km] rho Ye\n${twice(timed, ZONES)}`],
    ["a time between two", `r[km] rho Ye\n${twice(timed, ZONES)}`, { time_s: 1.4 }],
    [
      "a time twice",
      `r[km] rho Ye\n${twice(() => timed(1), ZONES, ZONES.replace("0.9", "1"))}`,
      { time_s: 1 },
    ],
    ["blocks with no times", `r[km] rho Ye\n${twice(() => "", ZONES)}`, { time_s: 1 }],
    ["a bare second file", { t: `r[km] rho\n${YE}`, y: YE }, { ye_file: "y" }],
    ["a second file's radius", { t: `r[km] rho\n${YE}`, y: `logr[au] Ye\n${YE}` }, { ye_file: "y" }],
    [
      "a second file's stray line",
      { t: `r[km] rho\n${YE}`, y: `r[km] Ye\n1 0.2 at the centre\n\n${YE}` },
      { ye_file: "y" },
    ],
    [
      "times in one of two files",
      { t: `r[km] rho\n${twice(timed, YE)}`, y: `r[km] Ye\n${YE}` },
      { ye_file: "y" },
    ],
  ],
  spectrum: [
    ["unknown names", `x y\n${POINTS}`],
    ["a unit and logarithms", `logE[erg] logN\n${POINTS}`],
    ["a logarithm of luminosity", `E logL\n${POINTS}`],
    ["a title against dN/dE", `# the spectral luminosity\n${POINTS}`],
    ["a unit against dN/dE", `E N[erg/s/MeV]\n${POINTS}`],
    ["counts in uneven bins", `Emin Emax counts\n${BINS}`],
    ["edges", `logEmin[erg] logEmax[erg] dN/dE\n${BINS}`],
    ["one edge", `a b dN/dE\n${BINS}`, { columns: { energy_low: 1 } }],
    ["pandas' names", `0,1\n2,0.03\n5,0.2\n50,0.001\n`],
    ["times", twice(timed, POINTS)],
    ["blocks", twice(() => "", POINTS)],
    ["a spectrum in each row", "0.1 1 5 9 20 60 1 3 4 2 1\n0.2 1 5 9 20 60 2 3 5 2 1\n"],
    ["energies in the first row", "1 5 9 20 60\n1 3 4 2 1\n"],
  ],
  series: [
    ["no header", SIGNAL],
    ["logarithms", `logt[s] logL[foe/s] logE logalpha\n${SIGNAL}`, at],
    ["units", `t L E[K] alpha\n${SIGNAL}`, at],
    ["the unit and scale of <E^2>", "t[s] L[foe/s] E logE2[K]\n0 3 10 125\n1 2 10 125\n", at],
    ["the unit and scale of an rms", "t[s] L[foe/s] E logErms[K]\n0 3 10 11\n1 2 10 11\n", at],
    ["an rms in the title", "# with rms energies\nt[s] L[foe/s] E\n0 3 10\n1 2 11\n", at],
    ["a stray line", `t[s] L[foe/s] E alpha\n0 3 9 3 at bounce\n\n${SIGNAL}`, at],
    ["a sum", `# nux is the sum of four\nt[s] L[foe/s] E alpha\n${SIGNAL}`, at, ["nux"]],
    ["two species", "t[s] L[foe/s] P[foe/s] E[MeV] alpha\n0 3 4 10 3\n1 2 3 11 3\n", at, ["nue", "nuebar"]],
  ],
  angular: [
    ["unknown names", `x y\n${RAYS}`],
    ["logarithms", `logmu log_f\n${RAYS}`],
    ["degrees", "0 1\n90 2\n180 3\n"],
    ["an angle", "logtheta N\n0 1\n90 2\n180 3\n"],
    ["counts on Gauss's nodes", GAUSS],
    ["a stray line", `mu f\n-1 2 at the pole\n\n${RAYS.replace("-1", "-0.9")}`],
    ["an explanation against a name", `# mu: the angle in degrees\nmu f\n${RAYS}`],
    ["two species", "mu f h\n-1 1 2\n0 2 2\n1 3 2\n", {}, ["nue", "nuebar"]],
  ],
};

/** Keys as dotted paths, down to the entries of columns, units and scales. */
const pathsOf = (keys) =>
  Object.entries(keys).flatMap(([key, inner]) =>
    ["columns", "units", "scales"].includes(key) ? Object.keys(inner).map((part) => `${key}.${part}`) : [key],
  );

/** Follows every piece of advice one step, and some of it until the table is read. Adds its keys to `advised`. */
async function follow(kind, files, start, names, advised) {
  const problemsWith = async ({ sweep, ...keys }) => {
    const readers = Object.fromEntries(names.map((name) => [name, name === names.at(-1) ? keys : start]));
    try {
      await loadTable(kind, files, readers, sweep && { sweep });
      return [];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return error.problems.map((problem) => problem.replace(/^\S*suite.yaml:\d+/, ""));
    }
  };
  const tried = new Set();
  async function isSolved(keys, problems) {
    const answers = [];
    for (const problem of problems)
      for (const [, text] of problem.matchAll(/`(.*?)`/g)) {
        const advice = parse(`{ ${text} }`);
        const base = /In place of time_s/.test(problem) ? { ...keys, time_s: undefined } : keys;
        const paths = pathsOf(advice);
        const refusal = new RegExp(
          `\\.(${paths.join("|")}) |not a known key|does not go with|gives both|changes nothing`,
        );
        const pastes = / N }/.test(text)
          ? [1, 2, 3, 4].map((n) => parse(`{ ${text.replace(" N }", ` ${n} }`)} }`))
          : [advice];
        answers.push(...pastes.map((paste) => mergeUnder(base, paste)));
        if (tried.has(text)) continue;
        tried.add(text);
        for (const path of paths) advised.add(path);
        const after = await problemsWith(mergeUnder(base, pastes[0]));
        expect(
          after.filter((next) => refusal.test(next) || next === problem),
          `after ${text}`,
        ).toEqual([]);
      }

    const first = problems.find((problem) => problem.includes("`"));
    const free = answers.filter(
      ({ columns = {} }) => new Set(Object.values(columns)).size === Object.keys(columns).length,
    );
    for (const next of first
      ? free.filter((each) => !tried.has(JSON.stringify(each))).sort((a, b) => plainness(b) - plainness(a))
      : []) {
      tried.add(JSON.stringify(next));
      if (await isSolved(next, await problemsWith(next))) return true;
    }
    return !problems.length;
  }
  const problems = await problemsWith(start);
  expect(problems).not.toEqual([]);
  expect(await isSolved(start, problems), problems.join("\n")).toBe(true);
}

/** The files are in plain units, so the search for a suite that reads them tries those first. */
const plainness = (keys) => JSON.stringify(keys).match(/"(linear|km|MeV|foe\/s|s|deg)"/g)?.length ?? 0;

const { bulb, box } = suiteJsonSchema().definitions;
const ofSpecies = (testbed) => testbed.properties.species.properties.nue.properties;

test.each([
  ["matter", PROFILE, bulb.properties.matter],
  ["spectrum", SPECTRUM, ofSpecies(bulb).spectrum],
  ["series", SERIES, ofSpecies(bulb).series],
  ["angular", DIRECTIONS, ofSpecies(box).angular],
])(
  "every key that is advised for a table of kind %s is accepted, and leads to a reading",
  async (kind, quantities, schema) => {
    const advised = new Set();
    for (const [what, files, keys = {}, names = [kind === "matter" ? kind : "nue"]] of UNCLEAR[kind])
      await follow(kind, files, keys, names, advised).catch((error) => {
        throw new Error(`With ${what}: ${error.message}`, { cause: error });
      });
    // The files above must raise every question that there is. Only the times of snapshots are never asked for.
    const asked = quantities.filter(({ key }) => key !== "time" || kind === "series");
    const expected = [
      ...asked.flatMap(({ key, units, relative }) => [
        `scales.${key}`,
        ...(units && !relative ? [`units.${key}`] : []),
      ]),
      ...asked.filter(({ key }) => key !== "energy_low").map(({ key }) => `columns.${key}`),
      ...["lines", "ye_lines", "per", "across", "snapshot", "time_s", "flavours"].filter(
        (key) => key in schema.properties,
      ),
    ];
    expect(expected.filter((path) => !advised.has(path))).toEqual([]);
  },
);

test("the sweep that is advised for a long series is within the limit on cases", async () => {
  const file = `t[s] L[foe/s] E alpha\n${Array.from({ length: 501 }, (_, i) => `${i} 3 10 3`).join("\n")}`;
  await expect(loadTable("series", file, { nue: {} })).rejects.toThrow("`sweep: { time_s: { every: 2 } }`");
});
