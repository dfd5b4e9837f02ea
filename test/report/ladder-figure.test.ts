import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-root.ts";
import { Sandbox, smallCase } from "../sandbox.ts";
import { figuresOf } from "./page-data.ts";

/** The solve that the convergence study draws as the reference, and the differences that it shows for that solve. */
function drawnAsReference(html) {
  const [{ panels }] = Object.values(figuresOf(html))
    .flat()
    .find(({ title }) => title === "Convergence study").views;
  const { label, y } = panels.at(-1).series.find(({ colour }) => colour === "currentColor");
  return { label, differences: [...new Set(y)] };
}

test("the convergence study is drawn against the reference, and not against its cross-check", async () => {
  const box = new Sandbox();
  const suite = box.suite(smallCase({ closures: [], reference: { method: "multipole" } }));
  const { summary } = await box.json("run", suite, "--out", "run");
  const { angles, rungs } = summary.cases[0].certificate;
  expect(rungs.at(-1).label).toMatch(/^\d+ angles$/);
  expect(drawnAsReference(box.read("run/index.html"))).toEqual({
    label: `${angles} moments`,
    differences: [0],
  });
});

test("that solve is also found in a released folder, which does not name it", async () => {
  const box = new Sandbox();
  cpSync(packagePath("test/fixtures/v1"), box.folder, { recursive: true });
  await box.run("report", "run", "--out", "redrawn");
  const { angles } = JSON.parse(box.read("run/summary.json")).cases[0].certificate;
  expect(drawnAsReference(box.read("redrawn/index.html"))).toEqual({
    label: `${angles} angles`,
    differences: [0],
  });
});
