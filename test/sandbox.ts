// A temporary folder in which the built command line runs as a user would run it.
import { spawn } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { stringify } from "yaml";
import { packagePath } from "../src/package-root.ts";

const species = (luminosity_erg_s, mean_energy_MeV, eta) => ({ luminosity_erg_s, mean_energy_MeV, eta });

/** The near case through its onset, on a grid that certifies in about a second. */
export const smallCase = (more = {}) => ({
  id: "small",
  mixing: { delta_m2_eV2: -2.7e-3, theta_rad: 0.01 },
  bulb_radius_km: 10,
  radii: { start_km: 11, end_km: 16, samples: 101 },
  energies: { min_MeV: 2, max_MeV: 50, points: 25 },
  species: {
    nue: species(2.05e49, 9.4, 3.9),
    nuebar: species(2.55e49, 13, 2.3),
    nux: species(1.698e49, 15.8, 2.1),
    nuxbar: species(1.698e49, 15.8, 2.1),
  },
  reference: { angles: 240 },
  closures: ["two-moment"],
  ...more,
});
export const msw = smallCase({
  id: "msw",
  self_interaction: false,
  matter: { kind: "constant", density_g_cm3: 10, ye: 0.5 },
  reference: { angles: 40, start_km: 12 },
});
export const uncertified = { reference: { angles: 60, certify: false } };

export const closureSource = (body, name = "mine", helper = "scalarClosure") =>
  `import { ${helper} } from "bulbcheck";\nexport default ${helper}({ name: ${JSON.stringify(name)}, ${body} });\n`;

export async function until(condition, what) {
  for (let waited = 0; !(await condition()); waited += 20) {
    if (waited > 240_000) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(20);
  }
}

export class Sandbox {
  constructor(prefix = "bulbcheck-test-") {
    this.folder = mkdtempSync(join(tmpdir(), prefix));
    this.main = packagePath("dist/cli/main.js");
    this.env = {
      BULBCHECK_CACHE: this.path("cache"),
      BULBCHECK_COMMIT: "",
      FORCE_COLOR: undefined,
      NO_COLOR: undefined,
    };
  }

  path(...parts) {
    return join(this.folder, ...parts);
  }

  write(name, content) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  read(name) {
    return readFileSync(this.path(name), "utf8");
  }

  suite(cases, top = {}, file = "suite.yaml") {
    return this.write(
      file,
      stringify(
        { version: 1, name: "test", ...top, cases: [cases].flat() },
        { aliasDuplicateObjects: false },
      ),
    );
  }

  /** Every file under a folder, with its bytes. */
  contents(name) {
    const files = readdirSync(this.path(name), { recursive: true }).filter((file) =>
      statSync(this.path(name, file)).isFile(),
    );
    return Object.fromEntries(
      files.sort().map((file) => [file, readFileSync(this.path(name, file), "base64")]),
    );
  }

  /** Starts any program. `done` resolves when it has ended. */
  spawn(program, args, env = {}) {
    const child = spawn(program, args, {
      cwd: this.folder,
      env: { ...process.env, ...this.env, ...env },
      stdio: ["ignore", "pipe", "pipe"],
    });
    const seen = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"]) {
      child[stream].setEncoding("utf8").on("data", (text) => {
        seen[stream] += text;
      });
    }
    const done = new Promise((resolve, reject) =>
      child.on("error", reject).on("close", (code) => resolve({ code, ...seen })),
    );
    return { child, seen, done };
  }

  start(args, env = {}) {
    return this.spawn(process.execPath, [this.main, ...args], env);
  }

  /** Runs Node with its addresses limited, as by `ulimit -v`. */
  limited(kilobytes, ...args) {
    return this.spawn("sh", ["-c", `ulimit -v ${kilobytes}; exec "$@"`, "sh", process.execPath, ...args]);
  }

  run(...args) {
    return this.start(args).done;
  }

  /** Runs with --json, and adds the parsed summary. */
  async json(...args) {
    const result = await this.run(...args, "--json");
    if (!result.stdout) throw new Error(`Exit ${result.code}: ${result.stderr}`);
    return { ...result, summary: JSON.parse(result.stdout) };
  }

  /** From now on, runs a copy of the package in which one piece of built code is changed. */
  mutate(file, pattern, replacement) {
    const copy = this.path("package");
    rmSync(copy, { recursive: true, force: true });
    for (const part of ["dist", "suites", "reference", "package.json"])
      cpSync(packagePath(part), join(copy, part), { recursive: true });
    symlinkSync(packagePath("node_modules"), join(copy, "node_modules"));
    const before = readFileSync(join(copy, "dist", file), "utf8");
    const after = before.replace(pattern, replacement);
    if (after === before) throw new Error(`${pattern} is not in ${file}.`);
    writeFileSync(join(copy, "dist", file), after);
    this.main = join(copy, "dist/cli/main.js");
  }
}

export const metricOf = (summary, solver, metric, index = 0) =>
  summary.cases[index].metrics.find((row) => row.solver === solver && row.metric === metric);

/** All of a summary's numbers but the times. */
export const numbersOf = (summary) =>
  summary.cases.map(({ metrics }) => metrics.filter(({ metric }) => metric !== "time_s"));
