import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readBaseline, readRun } from "../../src/index.ts";
import { packagePath } from "../../src/package-root.ts";
import { Sandbox } from "../sandbox.ts";

const FILES = {
  "baseline.json": ["baselines/version-1/baseline.json", readBaseline],
  "summary.json": ["run/summary.json", readRun],
};

/** Reads a copy of a version-1 file in which one value is replaced. */
function readWith(name, place, value) {
  const [source, read] = FILES[name];
  const content = JSON.parse(readFileSync(packagePath("test/fixtures/v1", source), "utf8"));
  const keys = place.split(/[.[\]]+/).filter(Boolean);
  const parent = keys.slice(0, -1).reduce((at, key) => at[key], content);
  parent[keys.at(-1)] = typeof value === "function" ? value(parent) : value;
  const box = new Sandbox();
  box.write(name, JSON.stringify(content));
  return read(box.folder);
}

test.each([
  [
    "baseline.json",
    "cases[0].solvers[0].scatter",
    "big",
    'is "big", but must be a number, zero or more, or null',
  ],
  [
    "baseline.json",
    "cases[0].solvers[2].status",
    "Converged",
    'is "Converged", but must be one of converged,',
  ],
  ["baseline.json", "cases[0].solvers[0].curves[1].x", 3, "is 3, but must be a list"],
  ["baseline.json", "cases[0].metrics[3].numerical", -1, "is -1, but"],
  ["baseline.json", "cases[0].inputs.problem.radii.end_km", "20", 'is "20", but must be a number'],
  ["baseline.json", "created", undefined, "is missing"],
  ["baseline.json", "cases", [], "is [], but must be a list with entries"],
  ["summary.json", "cases[0].metrics[0].value", "12.3", 'is "12.3", but must be a number, or null'],
  ["summary.json", "cases[0].solvers", {}, "is {}, but must be a list"],
  ["summary.json", "leaderboard", undefined, "is missing"],
  ["summary.json", "regression.passed", "false", 'is "false", but must be true or false'],
])("%s is refused by name when %s is %j", (name, place, value, fault) => {
  expect(() => readWith(name, place, value)).toThrow(`${name} is damaged: ${place} ${fault}`);
});

test("a line that a merge left twice is refused", () => {
  expect(() => readWith("baseline.json", "cases[0].metrics[1]", (rows) => rows[0])).toThrow(
    "the case msw has onset_radius_km of multi-angle twice",
  );
});

test("a key from a later release is let through", () => {
  expect(readWith("baseline.json", "cases[0].later", 1).cases[0].later).toBe(1);
});
