// npm run bench [-- section ...]. Each ratio is of times from this one run. docs/validation.md explains them.
import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { builtInClosures } from "../../dist/closures/built-in/index.js";
import { withDefaults } from "../../dist/closures/closure.js";
import { loadClosure } from "../../dist/closures/load.js";
import { loadSuite, readRun, solverTable, solveSuite } from "../../dist/index.js";
import { packagePath } from "../../dist/package-root.js";
import { observe, spectralGap } from "../../dist/testbeds/bulb/metrics/observables.js";
import { solveMoments } from "../../dist/testbeds/bulb/moment/solve.js";
import { kernelBytes } from "../../dist/testbeds/bulb/multi-angle/kernel-memory.js";
import { PRIME, TASK } from "../../dist/testbeds/bulb/multi-angle/layout.js";
import { QuaternionEvolution } from "../../dist/testbeds/bulb/multi-angle/quaternion.js";
import { kernelShape, solveMultiAngle } from "../../dist/testbeds/bulb/multi-angle/solve.js";
import { buildModel } from "../../dist/testbeds/bulb/physics/model.js";
import { printTable, scratch, timed, wholeProcess, XFLAT_SUITE } from "./timing.mjs";

// The kernel's twin is not in the package, so it is compiled here.
const twin = buildSync({
  entryPoints: [packagePath("test/twins/plain-stage.ts")],
  bundle: true,
  format: "esm",
  write: false,
});
const { PlainStage } = await import(`data:text/javascript,${encodeURIComponent(twin.outputFiles[0].text)}`);

const farSuite = await loadSuite("quick", { cases: ["far"], closures: [] });
const [far] = farSuite.cases;
const farAt = (points) => ({ ...far.problem, energies: { ...far.problem.energies, points } });
const multiAngle = (problem, more) =>
  solveMultiAngle(problem, { ...far.reference, start_km: problem.radii.start_km, angles: 400, ...more });
const moments = (problem, closure, more) =>
  solveMoments(problem, closure, withDefaults(closure.parameters), { ...far.moments, ...more });
const [one, two] = ["one-moment", "two-moment"].map((name) => builtInClosures.get(name));

const sections = {
  async xflat() {
    const theirs = readFileSync(packagePath("reference/xflat/spectra.csv"), "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .map((row) => row.split(",").map(Number));
    const peerS = Number(process.env.XFLAT_SECONDS);
    const rows = [];
    for (const [method, tolerance] of [
      ["windowed", 1e-4],
      ["windowed", 5e-6],
      ["windowed", 1e-6],
      ["windowed", 1e-7],
      ["every-angle", 1e-6],
      ["direct", 1e-6],
    ]) {
      const file = join(scratch, "xflat.yaml");
      writeFileSync(
        file,
        XFLAT_SUITE.replace("certify: false", `certify: false, method: ${method}, tolerance: ${tolerance}`),
      );
      const { seconds } = await timed(() => wholeProcess("run", file), method === "direct" ? 2 : 5);
      const { p_nu, p_nubar } = solverTable(
        readRun(join(scratch, "out")),
        "xflat",
        "multi-angle",
        "spectra",
      ).columns;
      const error =
        theirs.reduce(
          (sum, [, nu, nubar], i) => sum + Math.abs(nu - p_nu[i]) + Math.abs(nubar - p_nubar[i]),
          0,
        ) /
        (2 * theirs.length);
      rows.push([method, tolerance, error, seconds, peerS ? peerS / seconds : "set XFLAT_SECONDS"]);
    }
    printTable(
      "XFLAT's problem: the whole process on two threads",
      ["method", "tolerance", "mean abs dP from XFLAT", "seconds", "times faster"],
      rows,
    );
  },

  async kernel() {
    class Plain extends QuaternionEvolution {
      twin = new PlainStage(this.memory.ints, this.memory.numbers);
      run(task) {
        if (task >= PRIME) return super.run(task);
        this.memory.setInt(TASK, task);
        this.twin.run(8);
      }
    }
    const model = buildModel(farAt(12));
    const perMode = [];
    for (const Kind of [QuaternionEvolution, Plain]) {
      const evolution = new Kind(
        model,
        { angles: 64, modes: model.modes, windowed: false, threads: 1 },
        1e-6,
        100,
      );
      evolution.openLeg({ position: 100, step: 1 }, 101);
      const steps = () => Array.from({ length: 300 }, () => evolution.attempt(100, 0.005));
      perMode.push((1e9 * (await timed(steps, 30)).seconds) / (300 * 6 * 64 * model.modes));
    }
    printTable(
      "One stage of one mode, in cache",
      ["SIMD, ns", "plain TypeScript, ns", "ratio"],
      [[...perMode, perMode[1] / perMode[0]]],
    );
  },

  async threads() {
    const rows = [];
    for (const [method, points, angles] of [
      ["windowed", 60, 400],
      ["windowed", 591, 800],
      ["windowed", 591, 3200],
      ["every-angle", 60, 400],
      ["every-angle", 591, 800],
    ]) {
      const problem = {
        ...farAt(points),
        radii: { start_km: 100, end_km: angles > 800 ? 150 : 400, samples: 301 },
      };
      const suite = {
        ...farSuite,
        cases: [{ ...far, problem, reference: { ...far.reference, method, angles, certify: false } }],
      };
      const best = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
      // In turns, so that both see the same spells of a shared machine.
      for (let turn = 0; turn < 6; turn++) {
        const [{ seconds }] = (
          await solveSuite(suite, { threads: 1 + (turn % 2), cache: false })
        ).outcomes.values();
        best[turn % 2] = Math.min(best[turn % 2], seconds);
      }
      rows.push([method, points, angles, problem.radii.end_km, ...best, best[0] / best[1]]);
    }
    printTable(
      "One solve of far",
      ["method", "energies", "angles", "to km", "one thread, s", "two threads, s", "ratio"],
      rows,
    );
  },

  async moments() {
    const rows = [];
    const truths = new Map(
      [one, two].map((closure) => [closure, moments(far.problem, closure, { tolerance: 1e-11 })]),
    );
    const digested = (solution) => observe(far.problem, solution, 0, [1, 60]);
    for (const closure of [one, two]) {
      for (const tolerance of [1e-5, 1e-6, 1e-7, 1e-8, 1e-9]) {
        const { seconds, value } = await timed(() => moments(far.problem, closure, { tolerance }));
        rows.push([
          closure.name,
          tolerance,
          spectralGap(digested(value), digested(truths.get(closure))),
          value.steps,
          seconds,
        ]);
      }
    }
    printTable(
      "Moment solvers on far, against their own result at 1e-11",
      ["closure", "tolerance", "mean abs dP", "steps", "seconds"],
      rows,
    );

    const fine = farAt(591);
    const twoS = (await timed(() => moments(fine, two))).seconds;
    const others = [
      ["one-moment", () => moments(fine, one), 3],
      ["multi-angle, windowed", () => multiAngle(fine), 2],
    ];
    const against = [["two-moment", twoS, 1]];
    for (const [name, solve, repeats] of others) {
      const { seconds } = await timed(solve, repeats);
      against.push([name, seconds, twoS / seconds]);
    }
    printTable(
      "far at 591 energies and 400 angles, on one thread",
      ["solver", "seconds", "two-moment's time over this"],
      against,
    );
  },

  async closures() {
    const forms = {
      "flux factor": [one, "scalarClosure({ name: 'x', fluxFactor: ({ cosThetaMax: mu }) => (1 + mu) / 2 })"],
      "chi of geometry": [
        two,
        "scalarClosure({ name: 'x', eddingtonFactor: ({ cosThetaMax: mu }) => (1 + mu + mu * mu) / 3 })",
      ],
      "chi of f": [
        two,
        "scalarClosure({ name: 'x', eddingtonFactor: ({ fluxFactor: f }) => (1 - 2 * f + 4 * f * f) / 3 })",
      ],
      quantum: [
        one,
        "quantumClosure({ name: 'x', moments: 1, energyDensity: ({ F, bulbFluxFactor: f }) => scale(1 / f, F) })",
      ],
    };
    const rows = [];
    for (const [form, [builtIn, source]] of Object.entries(forms)) {
      const file = join(scratch, `${form}.ts`);
      writeFileSync(
        file,
        `import { quantumClosure, scalarClosure, scale } from "bulbcheck";\nexport default ${source};\n`,
      );
      const { closure } = await loadClosure(file);
      const [own, theirs] = [
        await timed(() => moments(far.problem, closure)),
        await timed(() => moments(far.problem, builtIn)),
      ];
      rows.push([form, builtIn.name, own.seconds / theirs.seconds]);
    }
    printTable(
      "A user's file against the built-in that it equals, on far",
      ["form", "built-in", "time ratio"],
      rows,
    );
  },

  async scaling() {
    const rows = [];
    for (const method of ["windowed", "every-angle", "direct"]) {
      let base;
      for (const [points, angles] of [
        [60, 400],
        [60, 4000],
        [600, 400],
      ]) {
        const problem = {
          ...farAt(points),
          radii: { start_km: 100, end_km: method === "direct" ? 103 : 130, samples: 2 },
        };
        const { seconds, value } = await timed(
          () => multiAngle(problem, { angles, method }),
          method === "direct" ? 1 : 2,
        );
        const bytes = kernelBytes(kernelShape(buildModel(problem), { angles, method }, 1));
        const now = [seconds / value.steps, bytes];
        base ??= now;
        rows.push([
          method,
          points,
          angles,
          1000 * now[0],
          now[0] / base[0],
          bytes / 1e6,
          bytes / base[1],
          bytes / (2 * points * angles),
        ]);
      }
    }
    printTable(
      "Ten times the angles, or the energies",
      ["method", "energies", "angles", "ms a step", "growth", "MB", "growth", "bytes a mode"],
      rows,
    );
  },

  async suites() {
    const rows = [];
    for (const name of ["quick", "fast", "collisions", "mixing", "mixing-3d", "nightly", "paper"]) {
      const { seconds, value } = await timed(() => wholeProcess("run", name), 1);
      rows.push([name, seconds, Math.round(value)]);
    }
    printTable("Certified suites with no cache, on two threads", ["suite", "seconds", "peak MB"], rows);
  },
};

const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !Object.hasOwn(sections, name));
if (unknown.length) throw new Error(`No section ${unknown}. There are: ${Object.keys(sections).join(", ")}.`);
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const name of asked.length ? asked : Object.keys(sections).filter((section) => section !== "suites"))
  await sections[name]();
