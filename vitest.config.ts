import { defineConfig } from "vitest/config";

// Solves take seconds, and far longer on a loaded machine. No test asserts on time.
const patience = { testTimeout: 600_000, hookTimeout: 600_000 };
const needMore = ["browser", "slurm", "install", "languages", "slow"];

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...patience,
          name: "core",
          include: ["test/**/*.test.ts"],
          exclude: needMore.map((name) => `test/${name}/**`),
        },
      },
      ...needMore.map((name) => ({ test: { ...patience, name, include: [`test/${name}/*.test.ts`] } })),
    ],
  },
});
