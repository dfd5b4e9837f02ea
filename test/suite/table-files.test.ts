// What is refused or unpacked before any line is read as a row.
import { truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { LIMITS } from "../../src/limits.ts";
import { Sandbox, smallCase } from "../sandbox.ts";

const box = new Sandbox();
const suiteOf = (file, keys) =>
  box.suite(smallCase({ closures: [], matter: { kind: "table", file, ...keys } }));
async function matterOf(file, content, keys = {}) {
  box.write(file, content);
  return (await loadSuite(suiteOf(file, keys))).cases[0].problem.matter;
}
const PROFILE = "r[km] rho Ye\n5 8 0.3\n20 2 0.5\n";

test("a gzipped table gives its numbers, whatever its name", async () => {
  for (const name of ["t.dat.gz", "t.dat"])
    expect((await matterOf(name, gzipSync(PROFILE))).density_g_cm3).toEqual({
      radius_km: [5, 20],
      values: [8, 2],
    });
});

test("a gzipped file keeps the format that its name gives, and finds the file beside it", async () => {
  box.write("ye.xg.gz", gzipSync('"Time = 0\n5e5 0.3\n2e6 0.5\n'));
  const { ye } = await matterOf("rho.xg.gz", gzipSync('"Time = 0\n5e5 8\n2e6 2\n'));
  expect(ye).toEqual({ radius_km: [5, 20], values: [0.3, 0.5] });
});

const bytes = (text) => Buffer.from(text, "latin1");
const FITS = bytes(`SIMPLE  = ${"T".padStart(20)}`.padEnd(2880));

test.each([
  [/a FITS file.*astropy/, FITS],
  [/a FITS file/, gzipSync(FITS)],
  [/an HDF5 file/, bytes("\x89HDF\r\n\x1a\n\0\0")],
  [/a NumPy array/, bytes("\x93NUMPY\x01\0")],
  [/a zip archive/, bytes("PK\x03\x04\x14\0")],
  [/a tar archive/, gzipSync(bytes(`${"t.dat".padEnd(257, "\0")}ustar\x0000`))],
  [/bzip2/, bytes("BZh91AY&SY")],
  [/gzip data are damaged/, gzipSync(PROFILE).subarray(0, 20)],
  [/it is binary/, Buffer.from(Float64Array.of(1, 2, 3).buffer)],
])("a file that is no text is named: %s", async (message, content) => {
  await expect(matterOf("t.dat", content)).rejects.toThrow(message);
});

test("a file is refused by its size, packed or not, and by the length of a line", async () => {
  truncateSync(box.write("huge.dat", PROFILE), 3e9);
  await expect(loadSuite(suiteOf("huge.dat"))).rejects.toThrow(/has 3 GB, and the limit is 50 MB/);
  const packed = Buffer.concat(Array(4000).fill(gzipSync(Buffer.alloc(1e6, "1 2\n"))));
  await expect(matterOf("t.gz", packed)).rejects.toThrow(/unpacks to more than the limit of 50 MB/);
  await expect(matterOf("t.dat", "1 ".repeat(6e5))).rejects.toThrow(/t.dat:1 {2}has 1200000 characters/);
});

test("twelve million rows are refused within a heap of 200 MB, and a few of them can be chosen", async () => {
  box.write("long.dat", Buffer.concat([bytes(PROFILE), Buffer.alloc(48e6, "1 2\n")]));
  const { code, stderr } = await box.start(["validate", suiteOf("long.dat")], {
    NODE_OPTIONS: "--max-old-space-size=200",
  }).done;
  expect([code, stderr]).toEqual([2, expect.stringContaining(`the limit of ${LIMITS.tableRows}`)]);
  const { cases } = await loadSuite(suiteOf("long.dat", { lines: { to: 3 } }));
  expect(cases[0].problem.matter.ye.values).toEqual([0.3, 0.5]);
});

test.runIf(process.platform === "linux")(
  "a table that ulimit -v has no room for is refused, not a crash",
  async () => {
    box.write("wide.dat", Buffer.alloc(47_952_000, `${"1 ".repeat(23)}1\n`));
    const { code, stderr } = await box.limited(2_000_000, box.main, "validate", suiteOf("wide.dat")).done;
    expect([code, stderr]).toEqual([2, expect.stringMatching(/999000 rows, and ulimit -v allows 2.05 GB/)]);
  },
);
