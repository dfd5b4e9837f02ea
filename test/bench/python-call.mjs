// Times a Python closure's calls in a solve of far-swap, from the solver and from within Python. verify.mjs runs it as
// node python-call.mjs CHECKOUT FILE ENERGIES. Each side prints its median call in µs, the solver first.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "./timing.mjs";

const [checkout, file, energies] = process.argv.slice(2);
const built = (path) => import(join(checkout, "dist", path));
const { loadSuite } = await built("index.js");
const { solveMoments } = await built("testbeds/bulb/moment/solve.js");
const { openPython } = await built("closures/foreign/python.js");

// The wrapper's own time counts as ours.
const timed = join(scratch, "timed.py");
writeFileSync(
  timed,
  `import atexit, functools, runpy, statistics
from time import perf_counter as now
module, times = runpy.run_path(${JSON.stringify(file)}), []
name = "pressure" if "pressure" in module else "energy_density"
function = module[name]
@functools.wraps(function)
def wrapper(*args):
    began = now()
    answer = function(*args)
    times.append(now() - began)
    return answer
globals()[name] = wrapper
atexit.register(lambda: print(1e6 * statistics.median(times)))\n`,
);

const [{ problem }] = (await loadSuite("outer", { cases: ["far-swap"] })).cases;
const { closure } = openPython(timed, process.env.PYTHON ?? "python3");
const params = Object.fromEntries(
  Object.entries(closure.parameters ?? {}).map(([name, own]) => [name, own.default]),
);
const times = [];
function rule(...args) {
  const began = performance.now();
  closure.rule(...args);
  times.push(performance.now() - began);
}
solveMoments(
  { ...problem, energies: { ...problem.energies, points: Number(energies) } },
  { ...closure, rule },
  params,
  { integrator: "auto", tolerance: 1e-6, step_rad: 0.02, max_steps: 1e6 },
);
console.log(1e3 * Float64Array.from(times).sort()[times.length >> 1]);
process.exit();
