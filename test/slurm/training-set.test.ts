import { existsSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CELLS } from "../box/training-tables.ts";
import { Sandbox, until } from "../sandbox.ts";
import { startCluster } from "./cluster.ts";

let cluster;
beforeAll(async () => {
  cluster = await startCluster();
});
afterAll(() => cluster?.stop());

test("a training set is submitted, collected later, and the same as one that is made here", async () => {
  const box = new Sandbox();
  Object.assign(box.env, cluster.env);
  box.write("cells.csv", CELLS);
  const args = [
    "training-set",
    "cells.csv",
    "--flavours",
    "2",
    "--case-keys",
    "reference: { certify: false }",
  ];
  const detached = await box.run(...args, "--executor", "slurm", "--detach");
  expect([detached.code, existsSync(box.path("training-sets/cells/training-set.csv"))]).toEqual([4, false]);
  await until(async () => !(await cluster.command("squeue", "--noheader")), "the linear theory");

  const { code, stderr } = await box.run(...args, "--executor", "slurm");
  // Only the evolution is left to submit.
  expect([code, stderr.match(/Submitted array \d+ of \d+ task/g).length], stderr).toEqual([0, 1]);
  await box.run(...args, "--no-cache", "--out", "here");
  expect(box.read("training-sets/cells/training-set.csv")).toBe(box.read("here/training-set.csv"));
});
