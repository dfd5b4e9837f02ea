import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { supportPath } from "../closures/foreign/support-files.ts";
import { InputError } from "../errors.ts";
import { requireWritable, writeAtomically } from "../files.ts";
import { packagePath } from "../package-root.ts";

/** The ending of the example, and the interface that an editor or the author's own build needs beside it. */
const STARTERS = {
  typescript: [".ts"],
  python: [".py"],
  c: [".c", "bulbcheck.h"],
  cpp: [".cpp", "bulbcheck.h"],
  fortran: [".f90", "bulbcheck.f90"],
};
const STEMS = {
  closure: ["my-closure", "suite.yaml"],
  mixing: ["my-model", "late.yaml"],
  vectors: ["my-model-3d", "late-3d.yaml"],
  tensor: ["my-tensor", "tensor.yaml"],
};
const ALSO: Record<string, string> = { ts: "typescript", py: "python", "c++": "cpp", f90: "fortran" };

export interface InitOptions {
  /** `typescript`, the default, `python`, `c`, `cpp` or `fortran`. */
  language?: string;
  /** Write a mixing model, and a suite of late states. */
  mixing?: boolean;
  /** Write a mixing model with flux vectors and a rate, and a suite of late states on the sphere. */
  vectors?: boolean;
  /** Write a closure that gives the pressure tensor, and a suite with flux vectors. */
  tensor?: boolean;
  /** Write the files of an example: `fitting` or `own-code`. */
  example?: string;
}

type Contents = Record<string, string | Buffer>;

const EXAMPLES = ["fitting", "own-code"];

function exampleFiles(name: string): Contents {
  if (!EXAMPLES.includes(name))
    throw new InputError(`The example is "${name}". Choose ${EXAMPLES.join(" or ")}.`);
  const folder = packagePath("suites", "examples", name);
  const files = readdirSync(folder).filter((file) => /\.(py|yaml)$/.test(file));
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(folder, file))]));
}

function starterFiles({ language = "typescript", mixing, vectors, tensor }: InitOptions): Contents {
  if ((mixing || vectors) && tensor)
    throw new InputError(
      "A mixing model has no pressure tensor. Choose mixing or tensor. For a mixing model with flux vectors, choose vectors.",
    );
  const asked = language.toLowerCase();
  const starter = Object.entries(STARTERS).find(([name]) => name === asked || name === ALSO[asked]);
  if (!starter)
    throw new InputError(`The language is "${language}". Choose one of ${Object.keys(STARTERS).join(", ")}.`);
  const [ending, ...support] = starter[1];
  const kind = vectors ? "vectors" : mixing ? "mixing" : tensor ? "tensor" : "closure";
  const [stem, suite] = STEMS[kind];
  const read = (name: string): string => readFileSync(packagePath("suites", "starter", name), "utf8");
  return {
    // The mixing models and the tensor in C are good C++ too.
    [stem + ending]: read(kind !== "closure" && ending === ".cpp" ? `${stem}.c` : stem + ending),
    "suite.yaml": read(suite).replaceAll(`${stem}.ts`, stem + ending),
    "suite.schema.json": readFileSync(packagePath("dist", "suite.schema.json")),
    ...Object.fromEntries(support.map((name) => [name, readFileSync(supportPath(name))])),
  };
}

/** Writes an example closure, a suite that uses it, and the suite's schema, or a tutorial's files. Returns their paths. */
export function initProject(folder = ".", options: InitOptions = {}): string[] {
  const contents = options.example === undefined ? starterFiles(options) : exampleFiles(options.example);
  const paths = Object.keys(contents).map((name) => join(folder, name));
  const taken = paths.filter((path) => existsSync(path));
  if (taken.length)
    throw new InputError(
      taken.map((path) => `${path} already exists. Move it, or give init another folder.`),
    );
  requireWritable(folder, "Give init another folder.");
  for (const [i, content] of Object.values(contents).entries()) writeAtomically(paths[i], content);
  return paths;
}
