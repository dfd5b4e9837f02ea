// What an author waits for, as ratios from one run: node test/bench/verify.mjs [cold] [factors] [matrices]
// [calls] [pressure]. It needs NumPy and SciPy. BEFORE may name another built checkout, for the last two to compare with.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { packagePath } from "../../dist/package-root.js";
import { printTable, scratch } from "./timing.mjs";

const FILES = {
  "kershaw.py": "def eddington_factor(f):\n    return (1 + 2 * f**2) / 3\n",
  "root.py": `import time
from scipy.optimize import brentq
def eddington_factor(f):
    end = time.perf_counter() + 1e-3
    while time.perf_counter() < end:
        pass
    return brentq(lambda chi: (3 * chi - 1 - 2 * f * f) * (1 + chi), 0, 2)\n`,
  "geometry.py": "def eddington_factor(bulb_eddington_factor):\n    return bulb_eddington_factor\n",
  "responsive.py": `def pressure(E, F):
    f = (F[:, :1, :1] + F[:, 1:, 1:]).real / (E[:, :1, :1] + E[:, 1:, 1:]).real
    return (1 + 2 * f * f) / 3 * E + 0.4 * f * (F - f * E)\n`,
  "responsive.ts": `import { add, pressureClosure, scale } from "bulbcheck";
export default pressureClosure({ name: "responsive", pressure({ E, F }) {
  const f = F.trace / E.trace;
  return add(scale((1 + 2 * f * f) / 3, E), scale(0.4 * f, add(F, scale(-f, E))));
} });\n`,
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(scratch, name), text);

const TWIN = packagePath("test/languages/twins/phase-mixing.py");
const CHECKOUTS = [packagePath(), ...(process.env.BEFORE ? [resolve(process.env.BEFORE)] : [])];

/** Runs a command on a copy of the cache `from`, or on an empty one. */
function run(args, { from, cache = join(scratch, "cache"), checkout = packagePath() } = {}) {
  rmSync(cache, { recursive: true, force: true });
  if (from) cpSync(from, cache, { recursive: true });
  const [began, env] = [performance.now(), { ...process.env, BULBCHECK_CACHE: cache }];
  const command = [join(checkout, "dist/cli/main.js"), ...args, "--threads", "2", "--json"];
  const { stdout, stderr } = spawnSync(process.execPath, command, { cwd: scratch, env, maxBuffer: 1e9 });
  if (!stdout.length) throw new Error(String(stderr));
  return { seconds: (performance.now() - began) / 1000, summary: JSON.parse(stdout) };
}

let references;
/** As after an edit: the references and the rivals are in the cache. */
function afterEdit(closure) {
  if (!references) {
    references = join(scratch, "references");
    run(["verify", "wilson"], { cache: references });
  }
  return run(["verify", closure], { from: references });
}

const sections = {
  cold() {
    const start = run(["run", "quick"]).seconds;
    const rows = [
      "kershaw",
      "./kershaw.py",
      "phase-mixing",
      "traced-entropy",
      "shared-beams",
      "multipole",
    ].map((closure) => {
      const { seconds } = run(["verify", closure]);
      return [closure, seconds, seconds / start];
    });
    printTable(
      `verify with an empty cache. npm start takes ${start.toFixed(1)} s`,
      ["closure", "s", "over npm start"],
      rows,
    );
  },

  factors() {
    // The twin of the geometry's factor is a rival, and so is in the cache. A copy in TypeScript stands for it.
    writeFileSync(
      join(scratch, "geometry.ts"),
      'import { scalarClosure } from "bulbcheck";\nexport default scalarClosure({ name: "geometry", eddingtonFactor: (at) => at.bulbEddingtonFactor });',
    );
    const pairs = [
      ["./kershaw.py", "kershaw"],
      ["./root.py", "kershaw"],
      ["./geometry.py", "./geometry.ts"],
    ];
    const rows = pairs.map((pair) => {
      const [own, twin] = pair.map((closure) => afterEdit(closure).seconds);
      return [pair[0], own, twin, own / twin];
    });
    printTable("verify after an edit", ["closure", "s", "twin, s", "ratio"], rows);
  },

  matrices() {
    const rows = [
      [TWIN, "phase-mixing"],
      ["./responsive.py", "./responsive.ts"],
    ].flatMap((pair) => {
      const [own, other] = pair.map(afterEdit);
      const { closure } = own.summary.verification;
      const time = ({ summary }, i) =>
        summary.cases[i].metrics.find((row) => row.solver === closure && row.metric === "time_s")?.value;
      return [
        ...own.summary.cases.flatMap(({ id }, i) =>
          time(own, i) ? [[closure, id, time(own, i), time(other, i)]] : [],
        ),
        [closure, "all of verify", own.seconds, other.seconds],
      ].map((row) => [...row, row[2] / row[3]]);
    });
    printTable("Python matrix closures", ["closure", "case", "s", "twin, s", "ratio"], rows);
  },

  calls() {
    const rows = [TWIN, join(scratch, "responsive.py")].flatMap((file) =>
      [30, 117].flatMap((energies) =>
        CHECKOUTS.map((checkout) => {
          const command = [packagePath("test/bench/python-call.mjs"), checkout, file, energies];
          const printed = execFileSync(process.execPath, command, { encoding: "utf8" });
          const [whole, own] = printed.split("\n").map(Number);
          return [basename(file), energies, checkout, own, whole - own, 1 - own / whole];
        }),
      ),
    );
    const header = ["closure", "energies", "checkout", "its own, µs", "ours, µs", "our share"];
    printTable("The median call of a Python closure in far-swap", header, rows);
  },

  pressure() {
    const seconds = CHECKOUTS.map((checkout) => run(["verify", "./responsive.py"], { checkout }).seconds);
    printTable(
      "verify of a pressure closure in Python, with an empty cache",
      ["checkout", "s", "over this checkout"],
      CHECKOUTS.map((checkout, i) => [checkout, seconds[i], seconds[i] / seconds[0]]),
    );
  },
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections)) sections[name]();
