// What is assumed of a state is said, and a key mends it.
import { expect, test } from "vitest";
import { loadSuite } from "../../src/index.ts";
import { Sandbox } from "../sandbox.ts";
import { BOX } from "./cases.ts";

const box = new Sandbox();
const load = (item) => loadSuite(box.suite({ id: "s", evolve: false, closures: [], ...item }, BOX));
const table = (header, row, keys = {}) =>
  load({ states: { file: box.write("s.csv", `n_nue,f_nue,n_nuebar,f_nuebar${header}\n${row}\n`), ...keys } });
const ROW = "2e33,0.1,1e33,-0.4";
const heavy = ({
  cases: [
    {
      problem: { species },
    },
  ],
}) => [species.nux, species.nuxbar].flatMap((own) => [own.number_density_cm3, own.angular.flux_factor]);

test("nux is said to be one flavour, and densities to be numbers", async () => {
  const suite = await table(",n_nux,f_nux", `${ROW},8e33,0.25`);
  expect(heavy(suite)).toEqual([8e33, 0.25, 8e33, 0.25]);
  expect(suite.notes[0]).toMatch(/numbers of neutrinos per cm3; nux is taken as one flavour .*flavours: 4/);
});

test.each([
  [",n_nux,f_nux", "8e33,0.25", { flavours: 4 }, [2e33, 0.25, 2e33, 0.25]],
  [",n_nux,F", "8e33,2e33", { flavours: 4, columns: { flux_nux: "F" } }, [2e33, 0.25, 2e33, 0.25]],
  [",n_nux,f_nux,n_nuxbar,f_nuxbar", "8e33,0.25,4e33,0.5", { flavours: 2 }, [4e33, 0.25, 2e33, 0.5]],
])(
  "flavours divides the heavy densities of %s, and not their flux factors",
  async (header, row, keys, wanted) => {
    const suite = await table(header, `${ROW},${row}`, keys);
    expect(heavy(suite)).toEqual(wanted);
    expect(suite.cases[0].problem.species.nue.number_density_cm3).toBe(2e33);
    expect(suite.notes[0]).toContain(`1/${keys.flavours} of the file's`);
  },
);

test.each([
  ["", "", 4, /has no nux/],
  [",n_nux,f_nux", ",1e33,0", 3, /move it out of states/],
  [",n_nux,f_nux,n_nuxbar,f_nuxbar", ",1e33,0,1e33,0", 4, /has nuxbar apart from nux/],
])(
  "with the heavy columns %j and values %j, flavours: %i is refused",
  async (header, row, flavours, message) => {
    await expect(table(header, ROW + row, { flavours })).rejects.toThrow(message);
  },
);

test.each([
  [1, true],
  [2e33, false],
  [2e39, true],
])("a density of %d per cm3 is doubted (%s), typed or read", async (n, isDoubted) => {
  const own = { number_density_cm3: n };
  const { cases } = await load({ species: { nue: own, nuebar: own } });
  const { notes } = await table("", `${n},0.1,${n},0.3`);
  for (const said of [cases[0].readings ?? [], notes])
    expect(/check its unit/.test(said.join())).toBe(isDoubted);
});
