import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

// Solves take seconds, and far longer on a loaded machine. No test asserts on time.
const patience = { testTimeout: 600_000, hookTimeout: 600_000 };
// Node reads any extra certificates at every start, which takes longer than the rest of it. Only the installs need them.
const offline = { ...patience, env: { NODE_EXTRA_CA_CERTS: "" } };
const needMore = ["browser", "slurm", "install", "languages", "slow"];
// The quick and the slow tests share their imported modules, which saves a second for each file. These replace a module, so they cannot.
const mocking = ["test/suite/solver-tables.test.ts", "test/suite/table-hdf5.test.ts"];

// In a fresh checkout Vitest starts the largest files first, but the longest tests are in small ones. The mixing suite
// also has to end before the tutorials start, or both would solve its references in place of sharing them.
const longest = ["mixing", "calibration", "nothing-lost", "outside", "docs"];

class LongestFirst extends BaseSequencer {
  async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const first = longest.flatMap((name) =>
      files.filter(({ moduleId }) => moduleId.endsWith(`/test/slow/${name}.test.ts`)),
    );
    return [...new Set([...first, ...(await super.sort(files))])];
  }
}

export default defineConfig({
  test: {
    sequence: { sequencer: LongestFirst },
    maxWorkers: 2,
    globalSetup: "test/temporary-folder.ts",
    projects: [
      {
        test: {
          ...offline,
          name: "core",
          include: ["test/**/*.test.ts"],
          exclude: [...mocking, ...needMore.map((name) => `test/${name}/**`)],
          isolate: false,
        },
      },
      { test: { ...offline, name: "mocking", include: mocking } },
      ...needMore.map((name) => ({
        test: {
          ...(name === "install" ? patience : offline),
          name,
          include: [`test/${name}/*.test.ts`],
          isolate: name !== "slow",
        },
      })),
    ],
  },
});
