import { expect, test } from "vitest";
import { parse } from "yaml";
import { loadSuite } from "../../src/index.ts";
import { blocks } from "../pages.ts";
import { Sandbox } from "../sandbox.ts";
import { BOX, entropic, linear } from "./cases.ts";
import { absorbed, threeGroups } from "./group-cases.ts";

const box = new Sandbox();
function load(text, keys = {}) {
  box.write("groups.csv", text);
  return loadSuite(box.suite({ id: "a", evolve: false, groups: { file: "groups.csv", ...keys } }, BOX));
}
const groupsIn = async (...table) => (await load(...table)).cases[0].problem.groups;

test("a table gives the groups of a list, and is among the suite's sources", async () => {
  const { cases, origins } =
    await load(`energy_MeV,n_nue,n_nuebar,n_nux,absorption_nue [1/km],absorption_nuebar [1/km]
8,1.2e33,0.7e33,0.3e33,3840,368
16,1.3e33,1.2e33,0.4e33,15360,1472
32,0.5e33,0.6e33,0.3e33,61440,5888
`);
  const rounded = (groups) =>
    JSON.parse(JSON.stringify(groups), (_, value) =>
      typeof value === "number" ? Number(value.toPrecision(12)) || undefined : value,
    );
  expect(rounded(cases[0].problem.groups)).toEqual(rounded(threeGroups.groups));
  expect(cases[0].readings.join()).toMatch(
    /every species is isotropic.*no absorption of nux, nuxbar; no scattering/,
  );
  expect(origins.inputs.map(({ path }) => path)).toContain(box.path("groups.csv"));
});

const table = (names, values) => `E [MeV],n_nue,n_nuebar,${names}\n10,2e33,1e33,${values}\n`;

test.each([
  ["absorption_nue_per_cm,absorption_nuebar_per_m,scattering_per_km", "0.2,10,5000", {}],
  ["kappa_a_nue (cm^-1),kappa_a_anue (cm^-1),kappa_s (cm^-1)", "0.2,0.1,0.05", {}],
  ["kappa_nue,kappa_nuebar,kappa_s", "0.2,0.1,0.05", { units: { opacity: "1/cm" } }],
  ["abs_nue [1/s],abs_nuebar [1/s],scat [1/s]", "5.99584916e9,2.99792458e9,1.49896229e9", {}],
  [
    "A0,A1,S",
    "0.2,0.1,0.05",
    { columns: { absorption: "A{species}", species: [0, 1], scattering: "S" }, units: { opacity: "1/cm" } },
  ],
])("opacities may be headed %s", async (names, values, keys) => {
  expect(await groupsIn(table(names, values), keys)).toEqual([
    {
      energy_MeV: 10,
      scattering_per_cm: 0.05,
      species: { nue: absorbed(2e33, 0.2), nuebar: absorbed(1e33, 0.1) },
    },
  ]);
});

test("fluxes are read as in a table of states, and a species with no density is still absorbed", async () => {
  const vectors = "fx_nue,fy_nue,fz_nue,fx_nuebar,fy_nuebar,fz_nuebar,abs_nux [1/cm]";
  const [{ species }] = await groupsIn(table(vectors, "0.1,0,0,0,0.2,0,0.03"), { angular: "linear" });
  expect(species.nuebar.sphere).toEqual(linear([0, 0.2, 0]));
  expect(species.nuxbar).toMatchObject({ number_density_cm3: 0, absorption_per_cm: 0.03 });
  const [along] = await groupsIn(table("Fe,Fa", "1e33,-1e32"), { columns: { flux: ["Fe", "Fa"] } });
  expect([along.species.nue.angular, along.species.nuebar.angular]).toEqual([entropic(0.5), entropic(-0.1)]);
});

const absorbing = table("abs_nue [1/cm]", "0.1");
const many = Array.from({ length: 300 }, (_, g) => `${11 + g},1e33,1e33,0\n`).join("");

test.each([
  [
    `${absorbing}20,1e33,1e33,-0.1`,
    /groups.csv:3 {2}the absorption of nue is -0.1 per cm. An opacity cannot/,
  ],
  [`${absorbing}5,1e33,1e33,0.1`, /groups.csv:3 {2}the energy in MeV is 5, below the 10 of the group before/],
  [`${absorbing},1e33,1e33,0.1`, /groups.csv:3 {2}column 1 is empty/],
  [`${absorbing}20,-1e33,1e33,0.1`, /groups.csv:3 {2}n_nue is negative/],
  [absorbing + many, /has 301 rows, and the limit is 300 groups/],
  ["n_nue,n_nuebar\n1e33,1e33", /groups.columns.energy is needed/],
  [table("abs_nue", "0.1"), /groups.units.absorption_nue is needed/],
  [table("abs_nue [cm2/g]", "0.1"), /"cm2\/g", which is not known/],
  [table("kappa_total [1/cm]", "0.1"), /"kappa_total" of groups.csv looks like an opacity/],
  [table("kappa_s_nue [1/cm],kappa_s_nuebar [1/cm]", "0.1,0.2"), /in the box they all share one/],
  [table("H_e,H_a", "0.1,0.2"), /groups.angular is needed: groups.csv names no flux/],
  [table("f_nue", "0.1"), /has no column f_nuebar/],
])("bad table %# is refused", async (text, message) => {
  await expect(load(text)).rejects.toThrow(message);
});

test("kappa_anue is the antineutrinos', and not kappa_a of nue", async () => {
  const [{ species }] = await groupsIn(table("kappa_nue [1/cm],kappa_anue [1/cm]", "0.2,0.1"));
  expect([species.nue, species.nuebar]).toEqual([absorbed(2e33, 0.2), absorbed(1e33, 0.1)]);
});

test("the manual's examples have the groups that it says", async () => {
  const [whole, ...parts] = blocks("docs/reference/collisions.md", "yaml").map((text) => parse(text));
  box.write("groups.csv", blocks("docs/reference/collisions.md", "csv")[0]);
  const { cases } = await loadSuite(
    box.suite([...whole.cases, ...parts.map((keys, i) => ({ id: `part-${i}`, ...keys }))], BOX),
  );
  expect(cases.map(({ problem }) => problem.groups.length)).toEqual([1, 2, 2, 12]);
});
