// Tables in files that h5py writes, with NumPy as the judge of what an index means.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { withDatasets } from "../../src/tables/hdf5/table.ts";
import { tableSource } from "../../src/tables/source.ts";
import { BOX } from "../box/cases.ts";
import { Sandbox, smallCase, uncertified } from "../sandbox.ts";

const box = new Sandbox("bulbcheck it's ν-");
const python = (code) =>
  execFileSync(process.env.PYTHON || "python3", ["-c", `import h5py, json, numpy as np\n${code}`], {
    cwd: box.folder,
    encoding: "utf8",
  });

/** The values of each column. */
function read(file, columns) {
  const table = tableSource(box.folder)(file, {}, "records");
  try {
    const { rows } = withDatasets({ table, kind: [], keys: { columns: { ...columns } } }).table;
    return columns.map((_, k) => rows.map(({ values }) => values[k]));
  } catch (error) {
    throw error.errors?.[0] ?? error;
  }
}

const TYPES = ["<f4", ">f4", "<f8", ">f8", "i1", "u1", ">i2", "<u4", ">i4", "<i8", ">u8"];

beforeAll(() => {
  python(`
x = np.arange(1, 101)
for name, options in {"old.h5": {}, "new.h5": {"libver": "latest", "userblock_size": 2048}}.items():
    with h5py.File(name, "w", **options) as f:
        for t in ${JSON.stringify(TYPES)}:
            f["plain/" + t] = x.astype(t)
            f.create_dataset("packed/" + t, data=x.astype(t), chunks=(7,), compression="gzip", shuffle=True, fletcher32=True)
        f["soft"], f["via"] = h5py.SoftLink("/plain/<f8"), h5py.SoftLink("/packed")
        f["ν e (1|ccm)"] = x
        f.create_dataset("offset", data=x, scaleoffset=0)
        f["little"] = np.rec.fromarrays([x.astype("S3"), x, x / 1], dtype=[("name", "S3"), ("i", "<i2"), ("r [km]", "<f4")])
        f["big"] = np.rec.fromarrays([x, x.astype("S3"), x], dtype=[("i", ">i4"), ("name", "S3"), ("r", ">f8")])
with h5py.File("odd.h5", "w") as f:
    f["scalar"], f["text"], f["complex"], f["flags"] = 2.5, ["a", "b"], x * 1j, x > 1
    f["half"], f["none"], f["zero"] = x.astype("f2"), h5py.Empty("f"), x[:0]
    f["mixed"] = np.rec.fromarrays([x, x], dtype=[("a", ">f8"), ("b", "<i4")])
    f.create_dataset("lzf", data=x * 0, compression="lzf")
    f["outside"], f["lost"] = h5py.ExternalLink("old.h5", "/plain"), h5py.ExternalLink("no.h5", "/x")
    f["dangling"] = h5py.SoftLink("/nowhere")
    f["scaled"] = x
    f["scaled"].attrs["scale_factor"] = 0.1
    layout = h5py.VirtualLayout((100,), "f8")
    layout[:] = h5py.VirtualSource("no.h5", "x", (100,))
    f.create_virtual_dataset("virtual", layout)
    f.create_dataset("vast", (10**12,), "f8", chunks=(1000,))[-2:] = [3, 4]
`);
});

test.each(["old.h5", "new.h5"])("every type, layout and link of %s gives its numbers", (file) => {
  const columns = [
    ...TYPES.flatMap((type) => [`/plain/${type}`, `/packed/${type}`]),
    ...["soft", "offset", "via/>f4", "ν e (1|ccm)", "little/i", "little/r [km]", "big/i", "big/r[:]"],
  ];
  expect(read(file, columns)).toEqual(columns.map(() => Array.from({ length: 100 }, (_, i) => i + 1)));
});

test("an index takes what it takes in NumPy", () => {
  const indices = [
    "1, 2",
    "-1, :, 3",
    "::2, 0, -2",
    "..., 1",
    "1:, 1::3, :-2:4",
    "2, -99:99:5, 0",
    "0, 0, 0",
  ];
  const wanted = python(`
a = np.random.default_rng(1).normal(size=(5, 6, 7))
with h5py.File("cube.h5", "w") as f: f.create_dataset("a", data=a, chunks=(2, 4, 3), compression="gzip")
print(json.dumps([${indices.map((index) => `a[${index}].ravel().tolist()`)}]))`);
  expect(indices.map((index) => read("cube.h5", [`a[${index}]`])[0])).toEqual(JSON.parse(wanted));
});

test("a scalar serves every row, and a part of a dataset of 8 TB is read", () => {
  expect(read("odd.h5", ["vast[-2:]", "scalar", "mixed/b[:2]"])).toEqual([
    [3, 4],
    [2.5, 2.5],
    [1, 2],
  ]);
});

test.each([
  ["text", /\/text holds text/],
  ["complex", /holds complex numbers/],
  ["flags", /holds no plain numbers/],
  ["half", /numbers of 16 bits/],
  ["none", /is empty/],
  ["zero", /is empty/],
  ["mixed", /Name a field, as in \/mixed\/a/],
  ["mixed/a", /big-endian, beside fields that are not/],
  ["lzf", /filter 32000 \(lzf\).*gzip/],
  ["outside/<f8", /link to \/plain in another file, old.h5/],
  ["lost", /link to \/x in another file, no.h5/],
  ["dangling", /link to \/nowhere, which is missing/],
  ["scaled", /scale_factor/],
  ["virtual", /virtual dataset/],
  ["vast", /has 1000000000000 rows in these columns, and the limit is 1000000/],
])("the dataset %s is refused with its cause", (column, message) => {
  expect(() => read("odd.h5", [column])).toThrow(message);
});

test("a file that is cut short or has a damaged chunk gives no numbers", () => {
  const bytes = readFileSync(box.path("old.h5"));
  box.write("short.h5", bytes.subarray(0, 5000));
  expect(() => read("short.h5", ["soft"])).toThrow(`cut short, at 5000 of ${bytes.length} bytes`);
  bytes[Number(python('print(h5py.File("old.h5")["packed/<f8"].id.get_chunk_info(3).byte_offset)')) + 4] ^= 1;
  box.write("flipped.h5", bytes);
  expect(() => read("flipped.h5", ["packed/<f8"])).toThrow(
    /flipped.h5 {2}is an HDF5 file that seems damaged/,
  );
});

test.each(["'earliest'", "('v108', 'v108')", "'latest'"])(
  "a file of format %s is refused until its writer has closed it",
  (libver) => {
    // A copy that is taken meanwhile has the same bytes as the open file, or as that of a job that was killed.
    python(`
import shutil
with h5py.File("closed.h5", "w", libver=${libver}, userblock_size=512) as f:
    ye = f.create_dataset("ye", (2,), "f8", chunks=(2,))
    f.flush()
    ye[:] = 0.45
    shutil.copy("closed.h5", "open.h5")`);
    expect(() => read("open.h5", ["ye"])).toThrow("that its writer has not closed");
    expect(read("closed.h5", ["ye"])).toEqual([[0.45, 0.45]]);
  },
);

test("a raw file is looked for beside its HDF5 file, and must be whole", () => {
  python(`
np.arange(1.0, 4.0).tofile("raw.bin")
with h5py.File("raw.h5", "w") as f:
    for name, raw, size in [("whole", "raw.bin", 3), ("short", "raw.bin", 4), ("lost", "lost.bin", 3)]:
        f.create_dataset(name, (size,), "f8", external=[(raw, 0, 8 * size)])`);
  expect(read("raw.h5", ["whole"])).toEqual([[1, 2, 3]]);
  expect(() => read("raw.h5", ["short"])).toThrow("raw.bin, which is cut short");
  expect(() => read("raw.h5", ["lost"])).toThrow(`${box.path("lost.bin")}, which cannot be opened`);
});

test("UTF-8 is kept in strings of any length and any declared encoding", () => {
  const ids = ["größe", "νₑ€", "plain"];
  python(`
ids = [name.encode() for name in ${JSON.stringify(ids)}]
with h5py.File("ids.h5", "w") as f:
    f["bytes"], f["records"] = np.array(ids), np.rec.fromarrays([ids], names="id")
    f["fixed"] = np.array(ids, dtype=h5py.string_dtype("utf-8", 12))
    f["varying"] = np.array(ids, dtype=h5py.string_dtype("ascii"))
    f["bytes"].attrs["units"] = np.bytes_("g/cm³".encode())`);
  const table = tableSource(box.folder)("ids.h5", {}, "records");
  const column = (id) => withDatasets({ table, kind: [], keys: { columns: { id } } }).table;
  for (const id of ["bytes", "records/id", "fixed", "varying"])
    expect(column(id).rows.map(({ cells }) => cells[0])).toEqual(ids);
  expect(column("bytes").header[0].unit).toBe("g/cm³");
});

const states = async (keys) =>
  (await loadSuite(box.suite({ id: "s", states: keys, evolve: false, closures: [] }, BOX))).cases;
const SPECIES = { nue: [0, 0], nuebar: [1, 0], nux: [0, 1], nuxbar: [1, 1] };
const columnsOf = (make) =>
  Object.assign({}, ...Object.entries(SPECIES).map(([name, place]) => make(name, ...place)));

test("four-fluxes in the layout of Rhea's training sets are the states that their flux factors give", async () => {
  python(`
rng = np.random.default_rng(2)
n, f = rng.uniform(1e32, 1e33, (6, 1, 2, 3)), rng.uniform(-0.5, 0.5, (6, 3, 2, 3))
with h5py.File("rhea.h5", "w") as out:
    out["F4_initial(1|ccm)"], out["nf"] = np.concatenate([n * f, n], axis=1), 3
    out["names"] = np.array(list("abcdef"), dtype=object)
species = ${JSON.stringify(SPECIES)}
head = [f"{part}_{name}" for name in species for part in ("fx", "fy", "fz", "n")]
both = np.concatenate([f, n], axis=1)
np.savetxt("rhea.txt", np.hstack([both[:, :, bar, k] for bar, k in species.values()]), header=" ".join(head))`);
  const columns = {
    n: "F4_initial(1|ccm)[:, 3, {species}]",
    flux: "F4_initial(1|ccm)[:, {axis}, {species}]",
    species: Object.values(SPECIES).map(String),
    axes: [0, 1, 2],
  };
  const got = await states({ file: "rhea.h5", columns: { ...columns, id: "names" } });
  const wanted = await states({ file: "rhea.txt" });
  expect(got.map(({ id }) => id)).toEqual([..."abcdef"].map((name) => `s@${name}`));
  for (const [i, { problem }] of wanted.entries())
    for (const [name, { number_density_cm3, sphere }] of Object.entries(problem.species))
      expect(got[i].problem.species[name]).toMatchObject({
        number_density_cm3,
        sphere: { flux_factor: sphere.flux_factor.map((part) => expect.closeTo(part, 12)) },
      });
});

test("the layout of Emu's reduced0D gives a state for each step", async () => {
  python(`
with h5py.File("reduced0D.h5", "w") as f:
    def grown(name, values): f.create_dataset(name, data=values, maxshape=(None,), chunks=(1,))
    grown("step", np.array([0, 10], "i4"))
    grown("time(s)", [0, 1e-10])
    for k, tag in enumerate(["00", "00bar", "11", "11bar"]):
        grown(f"N{tag}(1|ccm)", [4e32, (k + 1) * 1e32])
        grown(f"Fz{tag}(1|ccm)", [1e32, -0.5e32])`);
  const columns = columnsOf((name, bar, k) => {
    const tag = `${k}${k}${bar ? "bar" : ""}(1|ccm)`;
    return { [`n_${name}`]: `N${tag}`, [`flux_${name}`]: `Fz${tag}` };
  });
  const [, last] = await states({ file: "reduced0D.h5", columns: { ...columns, id: "step" } });
  expect([last.id, last.problem.species.nuebar]).toEqual([
    "s@10",
    { number_density_cm3: 2e32, angular: { kind: "max-entropy", flux_factor: -0.25 } },
  ]);
});

test("the cache follows the numbers that are read, and nothing else in the file", async () => {
  const columns = { radius: "r", density: "rho[1]" };
  const matter = { kind: "table", file: "star.h5", columns, ye: 0.5 };
  const suite = box.suite(smallCase({ ...uncertified, closures: [], matter }));
  const cachedAfter = async (rho) => {
    python(`
with h5py.File("star.h5", "w") as f:
    f["r"], f["rho"] = [5e5, 2e6], ${rho}
    f["r"].attrs["units"] = np.bytes_("cm")`);
    await box.json("run", suite);
    return Object.keys(box.contents("cache")).length;
  };
  const first = await cachedAfter("[[1, 1], [9, 8]]");
  expect(await cachedAfter("[[2, 2], [9, 8]]")).toBe(first);
  expect(await cachedAfter("[[2, 2], [9, 7]]")).toBeGreaterThan(first);
});
