// The moment solver's figures in docs/validation.md: `node test/bench/moments.mjs [windows] [matrix]`.
import * as api from "../../dist/closures/api.js";
import { builtInClosures } from "../../dist/closures/built-in/index.js";
import { withDefaults } from "../../dist/closures/closure.js";
import { loadSuite } from "../../dist/index.js";
import { solveMoments } from "../../dist/testbeds/bulb/moment/solve.js";
import { solveMultiAngle } from "../../dist/testbeds/bulb/multi-angle/solve.js";
import { correctedClosures } from "../solvers/corrected-closures.mjs";
import { printTable } from "./timing.mjs";

const far = (await loadSuite("quick", { cases: ["far"] })).cases[0];
const onGrid = (points) => ({ ...far.problem, energies: { min_MeV: 1, max_MeV: 60, points } });

/** In processor time, which other processes disturb less. */
function measured(solve) {
  const before = process.cpuUsage();
  const { steps, track } = solve();
  const { user, system } = process.cpuUsage(before);
  return { steps, final: track.lumNu.at(-1), seconds: (user + system) / 1e6 };
}

function moments(problem, closure, more = {}) {
  const rule = builtInClosures.get(closure) ?? closure;
  return measured(() =>
    solveMoments(problem, rule, withDefaults(rule.parameters), { ...far.moments, ...more }),
  );
}

const parts = {
  windows() {
    const problem = onGrid(591);
    const references = ["windowed", "every-angle"].map(
      (method) => measured(() => solveMultiAngle(problem, { ...far.reference, angles: 400, method })).seconds,
    );
    const rows = ["one-moment", "two-moment"].flatMap((closure) =>
      ["direct", "windowed"].map((method) => {
        const { steps, final, seconds } = moments(problem, closure, { method });
        return [closure, method, steps, final.toFixed(5), seconds, ...references.map((own) => seconds / own)];
      }),
    );
    const [windowed, everyAngle] = references.map((seconds) => seconds.toFixed(1));
    const title = `far at 591 energies, where 400 angles take ${windowed} s, and ${everyAngle} s as every-angle`;
    const header = [
      "Closure",
      "Method",
      "Steps",
      "Final ratio",
      "Seconds",
      "Over multi-angle",
      "Over every-angle",
    ];
    printTable(title, header, rows);
  },
  matrix() {
    const problem = onGrid(60);
    // The first solve compiles the stepper.
    const [, scalar] = [0, 1].map(() => moments(problem, "two-moment"));
    const rows = Object.values(correctedClosures(api)).map((closure) => {
      const { steps, seconds } = moments(problem, closure);
      return [closure.name, steps / scalar.steps, seconds / scalar.seconds];
    });
    const title = `far at 60 energies, over two-moment's ${scalar.steps} steps and ${scalar.seconds.toFixed(2)} s`;
    printTable(title, ["Closure", "Steps", "Time"], rows);
  },
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) parts[name]();
