import { beforeAll, expect, test } from "vitest";
import { describeMethods, readRun } from "../../src/index.ts";
import { numberPotentialPerCm } from "../../src/physics/constants.ts";
import { solverTable } from "../../src/store/run-folder.ts";
import { projectionAxis } from "../../src/testbeds/box/judging/projection-axis.ts";
import { projectedOn } from "../../src/testbeds/box/physics/sphere.ts";
import { entropic } from "../box/cases.ts";
import { Sandbox } from "../sandbox.ts";
import { figuresOf, textOf } from "./page-data.ts";
import { DENSITY, ninety, stable } from "./sphere-cases.ts";

const box = new Sandbox();
let run;
let html;

beforeAll(async () => {
  await box.json("run", box.suite([ninety, stable]), "--out", "run", "--threads", "1");
  [run, html] = [readRun(box.path("run")), box.read("run/index.html")];
});

const figure = (title, id = "ninety") =>
  figuresOf(html).find((own) => own.title === title && own.subject === id);
const panelsOf = (title, id) => figure(title, id).views[0].panels;
const column = ({ ys, values }, i) => values.slice(i * ys.length, (i + 1) * ys.length);

test("the map of G is the state's own, with the fastest wave on it", () => {
  const { longitude_deg, latitude_deg, lepton_per_cm } = solverTable(
    run,
    "ninety",
    "multi-angle",
    "lepton-map",
  ).columns;
  const errors = lepton_per_cm.map((lepton, row) => {
    const [turn, rise] = [longitude_deg[row], latitude_deg[row]].map((angle) => (Math.PI * angle) / 180);
    return Math.abs(
      lepton / numberPotentialPerCm(DENSITY) - Math.sin(rise) + Math.cos(rise) * Math.sin(turn),
    );
  });
  expect(Math.max(...errors)).toBeLessThan(1e-9);
  const [{ spots }] = panelsOf("Lepton number on the sphere");
  expect([spots[0].x, spots[0].y]).toEqual([expect.closeTo(-90, 1), expect.closeTo(45, 1)]);
  expect(figure("Lepton number against direction")).toBeUndefined();
});

test("one plane and one scale show the reference and a closure, with their fastest waves", () => {
  const [reference, minerbo, ...rest] = panelsOf("Growth over a plane of k");
  expect([reference.solver, minerbo.solver, rest]).toEqual(["multi-angle", "minerbo", []]);
  expect([minerbo.xs, minerbo.ys, minerbo.colour]).toEqual([reference.xs, reference.ys, reference.colour]);
  expect([reference, minerbo].map(({ values }) => Math.max(...values))).toEqual([45.9, 50.1]);
  expect(minerbo.spots.map(({ x }) => x / Math.SQRT2)).toEqual([
    expect.closeTo(1.425, 2),
    expect.closeTo(2.01, 1),
  ]);
  // G is symmetric about the line of the fastest wave.
  for (const i of reference.xs.keys())
    expect(column(reference, i)).toEqual(
      column(reference, i)
        .reverse()
        .map((rate) => expect.closeTo(rate, 0)),
    );
  expect(figure("Growth over a plane of k").x.label).toBe("k along (0, -0.71, 0.71) (1/cm)");
});

test("a false ridge is drawn at every wavelength, though the line of the fastest wave has none", () => {
  const [reference, minerbo] = panelsOf("Short waves in every direction");
  const far = [...minerbo.xs.keys()].filter((i) => minerbo.xs[i] > 300);
  expect(far.length).toBeGreaterThan(5);
  for (const i of far) {
    expect(Math.max(...column(minerbo, i)) / 44.04).toBeCloseTo(1, 1);
    expect(Math.max(...column(reference, i))).toBe(0);
  }
  expect(figure("Growth at short wavelengths")).toBeUndefined();
  expect(figure("Growth rate against wavenumber").caption).toContain(
    "only the waves along (0, -0.707, 0.707)",
  );
});

test("a closure that knows only z is marked, and the methods credit the state", () => {
  expect(panelsOf("Growth rate against wavenumber")[0].series.map(({ label }) => label)).toEqual([
    "multi-angle",
    "minerbo",
    "shared-beams, of the projection on (0, -0.71, 0.71)",
  ]);
  expect(run.summary.leaderboard.map(({ closure, projected }) => [closure, projected]).sort()).toEqual([
    ["minerbo", undefined],
    ["shared-beams", 2],
  ]);
  expect(textOf(html)).toContain("It got the projection on one axis in 2 cases");
  const methods = describeMethods(run.summary);
  expect(methods).toMatch(/of every wavevector.*ninety has the neutrinos of standard tests of the Emu code/);
  expect(methods).not.toContain("fluxes were projected");
});

test("a stable state says so, and shows a closure's false growth beside none", () => {
  expect(figure("Lepton number on the sphere", "stable").caption).toContain("There is no crossing");
  const [reference, minerbo] = panelsOf("Short waves in every direction", "stable");
  expect([reference, minerbo].map(({ values }) => values.some(Boolean))).toEqual([false, true]);
});

test("the axis of a projection is found again, either way round and with no lepton flux", () => {
  const state = (...fluxes) =>
    Object.fromEntries(
      ["nue", "nuebar"].map((name, i) => [name, { number_density_cm3: 1, sphere: entropic(fluxes[i]) }]),
    );
  for (const [species, axis] of [
    [state([0.3, 0, 0], [0, 0.4, 0]), [0.6, -0.8, 0]],
    [state([0.3, 0, 0], [0, 0.4, 0]), [-0.6, 0.8, 0]],
    [state([0, 0.3, 0.4], [0, 0.3, 0.4]), [0, 0.6, 0.8]],
  ])
    expect(projectionAxis(projectedOn(species, axis))).toEqual(axis.map((part) => expect.closeTo(part, 9)));
});

test("a survey's states get no maps, and its worst are given with their vectors", async () => {
  const rows = Array.from({ length: 21 }, (_, i) => `${i},2e33,0.1,0,0.2,${1 + i / 100}e33,0,0.1,0.2`);
  box.write(
    "states.csv",
    ["id,n_nue,fx_nue,fy_nue,fz_nue,n_nuebar,fx_nuebar,fy_nuebar,fz_nuebar", ...rows].join("\n"),
  );
  const { species: _, ...rest } = ninety;
  const suite = box.suite([{ ...rest, states: { file: "states.csv" } }]);
  const { summary } = await box.json("run", suite, "--out", "survey", "--threads", "1");
  expect(summary.timings.jobs).toBe(3);
  const text = textOf(box.read("survey/index.html"));
  expect(text).toContain("21 states on the sphere");
  expect(text).toContain("nue 2.00e+33, f = (0.1, 0, 0.2)");
  expect(text).toContain("shared-beams on the projection");
});
