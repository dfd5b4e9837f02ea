// A table of states that is read in parts must give what it gives when it is read whole.
import { gzipSync } from "node:zlib";
import { File } from "h5wasm/node";
import { expect, test } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { linesOf, linesOfBlocks } from "../../src/tables/split-lines.ts";
import { BOX } from "../box/cases.ts";
import { Sandbox } from "../sandbox.ts";

const box = new Sandbox();
const load = (states, keep, geometry) =>
  loadSuite(box.suite({ id: "s", states, keep, geometry, evolve: false, closures: [] }, BOX));

async function expectAlike(states, geometry) {
  const [whole, brief] = [await load(states, "all", geometry), await load(states, "summary", geometry)];
  const [table] = brief.cases;
  const text = (cases) =>
    cases.map(({ id, problem, notes }) => JSON.stringify([id, problem, notes])).join("\n");
  expect(text([...table.states.cases(table)]) === text(whole.cases)).toBe(true);
  expect([brief.notes, brief.leftOut]).toEqual([whole.notes, whole.leftOut]);
  return whole;
}

const HEADER = "n_nue [1/cm³],f_nue,n_nuebar,f_nuebar";
const rowsOf = (count) => Array.from({ length: count }, (_, i) => `2e33,${i / 1e5},1e33,0.1`);
const ROWS = rowsOf(5300).with(4999, "2e33,nan,1e33,0.1").with(5000, "# a remark").with(5250, "2e33,0.1");

test.each([
  ["gzip and Windows line ends", gzipSync([HEADER, ...ROWS].join("\r\n")), {}],
  ["UTF-16", Buffer.from(`\ufeff${[HEADER, ...ROWS].join("\n")}`, "utf16le"), {}],
  [
    "Windows-1252 and chosen lines",
    Buffer.from([HEADER, ...ROWS].join("\n"), "latin1"),
    { lines: { from: 40, to: 5280 } },
  ],
])("text with %s", async (_, bytes, keys) => {
  const { leftOut } = await expectAlike({ file: box.write("states.txt", bytes), ...keys });
  expect(leftOut).toHaveLength(2);
});

test("vectors are kept on the sphere, and on the axis what their projection dropped", async () => {
  const header = ["nue", "nuebar"].flatMap((name) =>
    ["n", "fx", "fy", "fz"].map((part) => `${part}_${name}`),
  );
  const rows = [
    "1e33,0.3,0,0,1e33,0,0.4,0",
    "1e33,0,0.3,0.4,2e33,0,0.3,0.4",
    "1e33,0.5,0,0.1,0.9e33,0.1,0.4,0",
  ];
  const states = { file: box.write("vectors.csv", [header, ...rows].join("\n")) };
  expect((await expectAlike(states)).cases[2].problem.species.nuebar.sphere.flux_factor).toEqual([
    0.1, 0.4, 0,
  ]);
  const { cases } = await expectAlike(states, "axis");
  expect(cases.some(({ problem }) => problem.crossing_change)).toBe(true);
});

test("HDF5, with parts that end inside a row of its grid", async () => {
  const file = new File(box.path("grid.h5"), "w");
  for (const [name, value] of Object.entries({ n_nue: 2e33, f_nue: 0.1, n_nuebar: 1e33, f_nuebar: 0.2 })) {
    const data = Float64Array.from({ length: 3 * 6700 }, (_, i) => value * (1 + i / 1e5));
    file.create_dataset({ name, data, shape: [3, 6700], dtype: "<d" });
  }
  file.close();
  expect((await expectAlike({ file: "grid.h5" })).cases).toHaveLength(3 * 6700);
});

test("a table whose later rows have other columns is refused", async () => {
  const rows = [...rowsOf(5000), ...rowsOf(1000).map((row) => row.replaceAll(",", ";"))];
  await expect(load({ file: box.write("two.csv", [HEADER, ...rows].join("\n")) }, "summary")).rejects.toThrow(
    /two\.csv/,
  );
});

test("only the first of very many bad rows are named, and the rest are counted", async () => {
  const file = box.write("empty.csv", [HEADER, ...rowsOf(3), ...Array(1200).fill("0,0,0,0")].join("\n"));
  const { leftOut, moreLeftOut } = await load({ file }, "summary");
  expect([leftOut.length, moreLeftOut]).toEqual([1000, 200]);
});

test("lines keep their numbers wherever a block ends", async () => {
  const text = "a\r\nb\r\r\n\nc\rd\r\re\n";
  for (let size = 1; size <= text.length; size++) {
    const lines = [];
    const blocks = text.match(new RegExp(`.{1,${size}}`, "gs"));
    for await (const some of linesOfBlocks(blocks, "text", {})) lines.push(...some);
    expect(lines).toEqual(linesOf(text, "text", {}));
  }
});
