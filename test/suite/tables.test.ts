import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/errors.ts";
import { loadSuite } from "../../src/index.ts";
import { readColumns } from "../../src/tables/rows.ts";
import { parseTable } from "../../src/tables/table.ts";
import { decodeText } from "../../src/tables/text-file.ts";
import { Sandbox, smallCase } from "../sandbox.ts";

const box = new Sandbox();

async function matterFrom(content, keys = {}) {
  box.write("profile.dat", content);
  const suite = await loadSuite(
    box.suite(smallCase({ matter: { kind: "table", file: "profile.dat", ...keys } })),
  );
  return suite.cases[0].problem.matter;
}

const radius_km = [5.5, 12, 20];
const expected = {
  kind: "table",
  density_g_cm3: { radius_km, values: [1.5e6, 2e5, 3e4] },
  ye: { radius_km, values: [0.3, 0.4, 0.5] },
};
const ROWS = "5.5 1.5e6 0.3\n12 2e5 0.4\n20 3e4 0.5\n";
const PLAIN = `r[km] rho[g/cm3] Ye\n${ROWS}`;

describe("a matter table reads the same", () => {
  test.each([
    [
      "with a commented header under a title",
      `# Model s15 at 100 ms\n#R [km] \t rho [g/cm^3] \t Ye \n${ROWS}\n\n`,
    ],
    [
      "with short names, and no final newline",
      "  R [km]  D [g/ccm]  T [mev]  Y\n 5.5 1.5E+06 1 0.3\n 12 2E+05 1 0.4\n 20 3E+04 1 0.5",
    ],
    ["with title and count lines", `Time from bounce= 9.99E-02\n\n3\n${PLAIN}`],
    ["with a count of rows and columns under the header", `r(km) rho Ye\n3 3\n${ROWS}`],
    ["with a row of units", `radius density ye\nkm g/cm3 -\n${ROWS}`],
    ["with units in the names", "radius_cm,density_kg_m3,Y_e\n5.5e5,1.5e9,0.3\n1.2e6,2e8,0.4\n2e6,3e7,0.5\n"],
    [
      "from a spreadsheet with decimal commas",
      'sep=;\r\n"r (km)";"rho";"Ye"\r\n5,5;1,5E+06;0,3\r\n;;\r\n12;200000;0,4\r\n20;30000;0,5\r\n',
    ],
    [
      "in descending order with D exponents",
      "r[km] rho Ye\n2.0D+01 3.0D+04 5.0D-01\n1.2d1 2d5 .4\n5.5 1.5D6 0.3\n",
    ],
    [
      "with text in unused columns",
      'zone,r [km],note,rho,Ye\na,5.5,"core, inner",1.5e6,0.3\nb,12,,2e5,0.4\nc,20,n/a,3e4,0.5\n',
    ],
    [
      "with remarks after the numbers",
      "r[km] rho Ye\n5.5 1.5e6 0.3\n12 2e5 0.4 behind the shock\n! aside\n20 3e4 0.5 # last\n",
    ],
  ])("%s", async (_, content) => {
    expect(await matterFrom(content)).toEqual(expected);
  });

  test("with columns and units from the suite", async () => {
    const keys = { columns: { radius: 2, density: 1, ye: 3 }, units: { radius: "m" } };
    expect(await matterFrom("1.5e6 5500 0.3\n2e5 12000 0.4\n3e4 20000 0.5\n", keys)).toEqual(expected);
    expect(
      await matterFrom(`x n f\n${ROWS}`, {
        columns: { radius: "x", density: "n", ye: "f" },
        units: { radius: "km" },
      }),
    ).toEqual(expected);
  });

  test("with a shock whose radii are equal by rounding, as a jump between its outer rows", async () => {
    const rows = ["5 9 0.3", "13 8 0.3", "13 6 0.4", "13 4 0.4", "13 2 0.5", "20 1 0.5"];
    for (const order of [rows, rows.toReversed()])
      expect((await matterFrom(`r[km] rho Ye\n${order.join("\n")}`)).density_g_cm3).toEqual({
        radius_km: [5, 13, 13, 20],
        values: [9, 8, 2, 1],
      });
  });

  test("from two files on different grids, with a row at r = 0 and a jump", async () => {
    box.write("ye.dat", "#R [cm] Ye\n0 0.3\n1e7 0.5\n");
    const matter = await matterFrom("#R [km] rho\n30 1\n13 2\n13 8\n0 9\n", { ye_file: "ye.dat" });
    expect(matter.density_g_cm3).toEqual({ radius_km: [0, 13, 13, 30], values: [9, 8, 2, 1] });
    expect(matter.ye).toEqual({ radius_km: [0, 100], values: [0.3, 0.5] });
  });
});

test.each([
  [
    "no unit",
    `r rho Ye\n${ROWS}`,
    {},
    /suite.yaml:\d+ {2}cases\[0\].matter.units.radius is needed.*`units: { radius: cm }`/,
  ],
  [
    "a unit against the header's",
    PLAIN,
    { units: { radius: "cm" } },
    /covers .* in cm \(by the suite, though the file suggests km\)/,
  ],
  ["an unknown unit", `r[au] rho Ye\n${ROWS}`, {}, /"au", which is not known/],
  ["no header", ROWS, { units: { radius: "km" } }, /columns.radius is needed.*\n.*columns.density is needed/],
  ["two candidates", "r[km] rho rho Ye\n5 1 1 0.3\n20 1 1 0.3\n", {}, /columns.density is needed/],
  ["a logarithm", `r[km] log_rho Ye\n${ROWS}`, { columns: { density: 2 } }, /looks like a logarithm/],
  [
    "too short a range",
    "r[km] rho Ye\n12 2 0.4\n20 1 0.5\n",
    {},
    /needs 11 to 16 km, but profile.dat covers 12 to 20 km/,
  ],
  ["a damaged cell", PLAIN.replace("2e5", "2e5x"), {}, /profile.dat:3 {2}column 2 is "2e5x"/],
  ["a damaged first row", `${PLAIN.replace("1.5e6", "*****")}30 1 0.5\n`, {}, /profile.dat:2 {2}column 2/],
  ["a lost cell", PLAIN.replace("2e5 ", ""), {}, /profile.dat:3 {2}has 2 cells where other rows have 3/],
  [
    "a row out of order",
    `${PLAIN}19 1 0.5\n25 1 0.5\n`,
    {},
    /profile.dat:5 {2}the radius 19 is out of order/,
  ],
  ["a misspelt unit", PLAIN, { units: { radius: "kms" } }, /units.radius is "kms".*Did you mean km/],
  ["no density", PLAIN.replace("2e5", "0"), {}, /profile.dat:3 {2}the density is 0/],
  ["Ye in percent", PLAIN.replace("0.4", "40"), {}, /profile.dat:3 {2}the Ye is 40/],
  ["mixed decimal marks", "r[km];rho;Ye\n5,5;1.500;0,3\n20;300;0,5\n", {}, /one decimal mark/],
  ["no Ye", "r[km] rho\n5 2\n20 1\n", {}, /matter.ye is missing/],
  ["nothing in it", "", {}, /at least two rows/],
])("a table with %s is refused, with its place", async (_, content, keys, message) => {
  await expect(matterFrom(content, keys)).rejects.toThrow(message);
});

test("a tabulated spectrum may be dN/dE or dL/dE, in any unit of energy", async () => {
  const energies = Array.from({ length: 201 }, (_, i) => i / 2);
  const number = (q) => q ** 3 * Math.exp(-q / 3);
  box.write("n.dat", energies.map((q) => `${q} ${number(q)}`).join("\n"));
  box.write("l.csv", `E [GeV],dL/dE\n${energies.map((q) => `${q / 1000},${q * number(q)}`).join("\n")}`);
  const { species } = smallCase();
  const tabulated = {
    nue: { luminosity_erg_s: 1e49, spectrum: "n.dat" },
    nux: { luminosity_erg_s: 1e49, spectrum: { file: "l.csv" } },
  };
  const [{ problem }] = (await loadSuite(box.suite(smallCase({ species: { ...species, ...tabulated } }))))
    .cases;
  for (const name of ["nue", "nux"]) expect(problem.species[name].mean_energy_MeV).toBeCloseTo(12, 3);
});

describe("properties of the reader", () => {
  const value = fc
    .tuple(fc.integer({ min: -99999, max: 99999 }), fc.integer({ min: -30, max: 30 }))
    .map(([digits, power]) => Number(`${digits}e${power}`));
  const rows = fc
    .integer({ min: 2, max: 5 })
    .chain((width) =>
      fc.array(fc.array(value, { minLength: width, maxLength: width }), { minLength: 3, maxLength: 12 }),
    );
  const dialect = fc.record({
    cells: fc.constantFrom(
      [" ", "."],
      ["   ", "."],
      ["\t", "."],
      [",", "."],
      [", ", "."],
      [";", ","],
      [";", "."],
      ["\t", ","],
    ),
    exponent: fc.constantFrom("e", "E", "D", "d"),
    end: fc.constantFrom("\n", "\r\n", "\r"),
    encoding: fc.constantFrom("utf8", "utf8-bom", "utf16le", "utf16le-bom", "utf16be-bom"),
    above: fc.subarray(["A model of 15 solar masses", "# ρ in cgs", "count", ""]),
    gaps: fc.boolean(),
    label: fc.boolean(),
  });

  function written(table, { cells: [separator, mark], exponent, end, encoding, above, gaps, label }) {
    const cell = (number) => number.toExponential(4).replace(".", mark).replace("e", exponent);
    const body = table.flatMap((row) => [
      [...row.map(cell), ...(label ? ["zone"] : [])].join(separator),
      ...(gaps ? [""] : []),
    ]);
    const text =
      (encoding.endsWith("bom") ? "\uFEFF" : "") +
      ["Title", ...above.map((line) => (line === "count" ? table.length : line)), ...body].join(end);
    const bytes = Buffer.from(text, encoding.startsWith("utf8") ? "utf8" : "utf16le");
    return encoding.startsWith("utf16be") ? bytes.swap16() : bytes;
  }
  const read = (bytes, width) => readColumns(parseTable(decodeText(bytes), "t"), [...Array(width).keys()]);

  test("any table gives its own numbers in any dialect", () => {
    const property = fc.property(rows, dialect, (table, style) => {
      expect(read(written(table, style), table[0].length)).toEqual(
        table[0].map((_, k) => table.map((row) => row[k])),
      );
    });
    fc.assert(property, { seed: 2, numRuns: 400 });
  });

  test("a damaged cell is always an error that gives its line", () => {
    const property = fc.property(
      rows,
      fc.nat(),
      fc.nat(),
      fc.constantFrom("NaN", "1.2.3", "****", "1e", "12x", "1e999", "n/a"),
      (table, i, k, junk) => {
        const cells = [...table, ...table].map((row) => row.map((number) => number.toExponential()));
        cells[i % cells.length][k % cells[0].length] = junk;
        const text = Buffer.from(cells.map((row) => row.join(" ")).join("\n"));
        expect(() => read(text, cells[0].length)).toThrow(`t:${(i % cells.length) + 1} `);
      },
    );
    fc.assert(property, { seed: 3, numRuns: 400 });
  });

  test("arbitrary text is read or refused, and never crashes the reader", () => {
    const property = fc.property(
      fc.string({ unit: fc.constantFrom(...'0123456789 \t\n\n\r,;.eD-#"[r]'), maxLength: 80 }),
      (text) => {
        try {
          expect(read(Buffer.from(text), 2).flat().every(Number.isFinite)).toBe(true);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      },
    );
    fc.assert(property, { seed: 4, numRuns: 1000 });
  });
});
