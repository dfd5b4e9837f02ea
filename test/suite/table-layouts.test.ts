// Whatever a file's layout, the reader gives the numbers that were written into it, or refuses.
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseTable } from "../../src/tables/table.ts";
import { resolveMatter } from "../../src/testbeds/bulb/suite/resolve-matter.ts";
import { resolveSpecies } from "../../src/testbeds/bulb/suite/resolve-species.ts";

function resolveWith(text, step) {
  const [problems, readings] = [[], []];
  let table;
  const result = step({
    complain: (path, message) => problems.push(`${path.join(".")} ${message}`),
    relay: (problem) => problems.push(problem),
    note() {},
    reading: (line) => readings.push(line),
    table: Object.assign(() => (table ??= parseTable(text, "t")), { exists: () => false }),
  });
  expect(result === undefined).toBe(problems.length > 0);
  expect(problems.join()).not.toMatch(/sort/i);
  return { result, reading: readings.join() };
}

const TITLES = [
  "Model s15 of 2007",
  "# written by a script",
  "# R = 10 km, T = 4 MeV",
  "! run 12",
  "",
  "mass= 15.0",
  "# 1 2 3",
];
const unitOf = ({ unit }, around) => (unit ? around.replace("*", unit) : "");
const HEADERS = {
  brackets: (columns, separator) => [columns.map((c) => c.name + unitOf(c, "[*]")).join(separator)],
  commented: (columns, separator) => [`# ${columns.map((c) => c.name + unitOf(c, " (*)")).join(separator)}`],
  quoted: (columns, separator) => [columns.map((c) => `"${c.name}${unitOf(c, " [*]")}"`).join(separator)],
  commas: (columns) => [`# ${columns.map((c) => c.name + unitOf(c, " [*]")).join(", ")}`],
  numbered: (columns) => [`# ${columns.map((c, k) => `${k + 1}:${c.name}${unitOf(c, "[*]")}`).join(" ")}`],
  lineEach: (columns) => columns.map((c, k) => `# column ${k + 1}: ${c.name}${unitOf(c, " [*]")}`),
  lineEachFromZero: (columns) => columns.map((c, k) => `# [${k}] ${c.name}${unitOf(c, " in *")}`),
  unitRow: (columns, separator) => [
    columns.map((c) => c.name).join(separator),
    columns.map((c) => c.unit ?? "-").join(separator),
  ],
  unitRowWithGaps: (columns) => [
    `# ${columns.map((c) => c.name).join("  ")}`,
    `# ${columns.map((c) => c.unit ?? "").join("  ")}`,
  ],
  ruled: (columns, separator) => [
    columns.map((_, k) => k + 1).join(separator),
    ...HEADERS.brackets(columns, separator),
  ],
  oneShort: (columns, separator) =>
    HEADERS.brackets(
      columns.filter((c) => c.name !== "zone"),
      separator,
    ),
  remarked: (columns, separator) => [...HEADERS.commented(columns, separator), "# do not edit"],
  prose: (columns) => [
    `# This file has ${columns.map((c) => c.name + unitOf(c, " in *")).join(" and then ")}`,
  ],
};

const layouts = fc.record({
  separator: fc.constantFrom(" ", "    ", "\t", ",", ", ", ";"),
  header: fc.constantFrom(...Object.keys(HEADERS)),
  titles: fc.subarray(TITLES, { maxLength: 3 }),
  order: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
  extras: fc.integer({ min: 0, max: 2 }),
  placeholder: fc.constantFrom("---", "nan", "undefined", "#N/A", "*****"),
  placeholderRows: fc.integer({ min: 0, max: 3 }),
  index: fc.constantFrom(undefined, "", ":"),
  descending: fc.boolean(),
  snapshots: fc.constantFrom(1, 1, 3),
  stamp: fc.constantFrom('"Time = *', "# t = * s", "*", ""),
  trailer: fc.constantFrom("", "", "END", "# total 12.5", "sum of all 3 5"),
  damage: fc.option(fc.tuple(fc.nat(), fc.constantFrom("#N/A", "NaN", "", "1.2.3", "-")), { freq: 2 }),
  byPosition: fc.boolean(),
});

/** A file of some columns, each with the values of every snapshot, and where they ended up. */
function written(wanted, layout) {
  const { separator, snapshots, index } = layout;
  // Half a row of two, at the head of every block, is just how some files give their times.
  const damage =
    layout.damage?.[1] === "" && snapshots > 1 && !layout.stamp.includes("=") ? null : layout.damage;
  const rows = wanted[0].at(0).length;
  const extra = (name) => ({
    name,
    at: () =>
      Array.from({ length: rows }, (_, i) => (i < layout.placeholderRows ? layout.placeholder : 0.125 + i)),
  });
  const pool = [...wanted, ...[extra("xa"), extra("xb")].slice(0, layout.extras)];
  const columns = layout.order.flatMap((k) => pool[k] ?? []);
  if (index !== undefined) columns.unshift({ name: "zone" });
  const damaged = damage ? damage[0] % rows : undefined;
  const blocks = Array.from({ length: snapshots }, (_, s) => {
    const values = columns.map((column) => column.at?.(s));
    const order = [...Array(rows).keys()];
    const lines = (layout.descending ? order.reverse() : order).map((i, n) =>
      columns
        .map((column, k) =>
          i === damaged && column === wanted[damage[0] % 2]
            ? damage[1]
            : (values[k]?.[i] ?? `${n + 1}${index}`),
        )
        .join(separator),
    );
    return [...(snapshots > 1 ? [layout.stamp.replace("*", 0.25 * (s + 1))] : []), ...lines].join("\n");
  });
  const text = [
    ...layout.titles,
    ...HEADERS[layout.header](columns, separator),
    blocks.join("\n\n"),
    layout.trailer,
  ].join("\n");
  return {
    text,
    damaged,
    positions: wanted.map((column) => columns.indexOf(column) + 1),
    snapshot: snapshots > 1 ? 1 : 0,
  };
}

/** Every row is there with its value, but for a damaged one, whose absence is reported. */
function expectCurve([xs, ys], [trueXs, trueYs], damaged, reading) {
  const kept = (values) => values.filter((_, i) => i !== damaged || xs.length === trueXs.length);
  expect(xs).toHaveLength(kept(trueXs).length);
  if (xs.length < trueXs.length) expect(reading).toMatch(/flawed row|not read/);
  for (const [found, truth] of [
    [xs, kept(trueXs)],
    [ys, kept(trueYs)],
  ])
    expect(Math.max(...found.map((value, i) => Math.abs(value / truth[i] - 1)))).toBeLessThan(1e-9);
}

const isClear = ({ header, damage }) => !damage && !["prose", "unitRowWithGaps"].includes(header);

/** Runs a property that says whether its table was read. Refusing what is clear must not pass. */
function expectMostRead(forms, isRead, seed) {
  const clear = [];
  const property = fc.property(forms, layouts, (form, layout) => {
    const read = isRead(form, layout);
    if (isClear(layout) && !/1e10|lb\/|logRho/.test(JSON.stringify(form))) clear.push(read);
  });
  fc.assert(property, { seed, numRuns: Number(process.env.LAYOUT_RUNS ?? 300) });
  expect(clear.filter(Boolean).length / clear.length).toBeGreaterThan(0.9);
}

test("a profile in any layout is read right or refused", () => {
  const radii = [8.5, 9.25, 10.5, 12.75, 15.5, 18.25, 21.5, 30.5];
  const density = (s) => radii.map((r) => (3e9 * (s + 1)) / r ** 3);
  const ye = radii.map((r) => 0.3 + r / 200);
  const forms = fc.record({
    length: fc.constantFrom(["km", 1], ["cm", 1e5], ["m", 1e3], ["Rsun", 1 / 695700]),
    mass: fc.constantFrom(
      [undefined, 1],
      ["g/cm3", 1],
      ["kg/m3", 1e3],
      ["kg m^-3", 1e3],
      ["1e10 g/cm3", 1e-10],
      ["lb/ft3", 62.43],
    ),
    scale: fc.constantFrom(
      ["rho", Number],
      ["density", Number],
      ["ln_rho", Math.log],
      ["log10(rho)", Math.log10],
      ["logRho", Math.log],
    ),
  });
  expectMostRead(
    forms,
    ({ length, mass, scale }, layout) => {
      const { text, damaged, positions, snapshot } = written(
        [
          { name: "r", unit: length[0], at: () => radii.map((r) => r * length[1]) },
          { name: scale[0], unit: mass[0], at: (s) => density(s).map((rho) => scale[1](rho * mass[1])) },
          { name: "Ye", at: () => ye },
        ],
        layout,
      );
      const [radius, column, fraction] = positions;
      const keys = layout.byPosition && {
        columns: { radius, density: column, ye: fraction },
        units: { radius: length[0] },
      };
      const matter = { kind: "table", file: "t", ...keys, ...(snapshot && { snapshot: snapshot + 1 }) };
      const { result, reading } = resolveWith(text, (context) =>
        resolveMatter({ matter, radii: { start_km: 11, end_km: 16 } }, context),
      );
      if (!result) return false;
      expectCurve(
        [result.density_g_cm3.radius_km, result.density_g_cm3.values],
        [radii, density(snapshot)],
        damaged,
        reading,
      );
      expectCurve([result.ye.radius_km, result.ye.values], [radii, ye], damaged, reading);
      return true;
    },
    11,
  );
});

test("a spectrum in any layout is read right or refused", () => {
  const energies = [1, 2, 4, 7.5, 12, 20, 35, 60];
  const number = (s) => energies.map((q) => q ** 3 * Math.exp(-q / (3 + s)));
  const forms = fc.record({
    energy: fc.constantFrom([undefined, 1], ["MeV", 1], ["GeV", 1e-3], ["keV", 1e3]),
    weight: fc.constantFrom(["dN/dE", 0], ["dL/dE", 1], ["luminosity", 1]),
  });
  expectMostRead(
    forms,
    ({ energy, weight }, layout) => {
      const { text, damaged, positions, snapshot } = written(
        [
          { name: "E", unit: energy[0], at: () => energies.map((q) => q * energy[1]) },
          { name: weight[0], at: (s) => number(s).map((n, i) => n * energies[i] ** weight[1]) },
        ],
        layout,
      );
      const keys = layout.byPosition && {
        columns: { energy: positions[0], [weight[1] ? "luminosity" : "number"]: positions[1] },
      };
      const spectrum = { file: "t", ...keys, ...(snapshot && { snapshot: snapshot + 1 }) };
      const { result, reading } = resolveWith(text, (context) =>
        resolveSpecies(
          "nue",
          { luminosity_erg_s: 1e51, spectrum },
          { min_MeV: 5, max_MeV: 15, points: 3 },
          context,
        ),
      );
      if (!result) return false;
      // Rows so far apart are filled in. A new energy may chance on that of a row that was left out.
      const { energy_MeV, number: found } = result.spectrum;
      const lost = /\b7 rows/.test(reading) ? energies[damaged] : undefined;
      const isRow = (_, i) => energies.includes(energy_MeV[i]) && energy_MeV[i] !== lost;
      expectCurve(
        [energy_MeV.filter(isRow), found.filter(isRow)],
        [energies, number(snapshot)],
        damaged,
        reading,
      );
      return true;
    },
    12,
  );
});
