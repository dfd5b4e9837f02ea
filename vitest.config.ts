import { defineConfig } from "vitest/config";

// Solves take seconds, and far longer on a loaded machine. No test asserts on time.
const patience = { testTimeout: 600_000, hookTimeout: 600_000 };
const needMore = ["browser", "slurm", "install", "languages", "slow"];
// The quick tests share their imported modules, which saves a second for each file. These replace a module, so they cannot.
const mocking = ["test/suite/solver-tables.test.ts", "test/suite/table-hdf5.test.ts"];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...patience,
          name: "core",
          include: ["test/**/*.test.ts"],
          exclude: [...mocking, ...needMore.map((name) => `test/${name}/**`)],
          isolate: false,
        },
      },
      { test: { ...patience, name: "mocking", include: mocking } },
      ...needMore.map((name) => ({ test: { ...patience, name, include: [`test/${name}/*.test.ts`] } })),
    ],
  },
});
