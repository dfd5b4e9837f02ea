import { accessSync, constants, readFileSync, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { sha256 } from "../../hash.ts";
import { buildC, buildTracer } from "./build-c.ts";
import { buildFortran } from "./build-fortran.ts";
import type { Language } from "./languages.ts";
import { supportPath } from "./support-files.ts";

export interface Prepared {
  /** The interpreter, or the library. */
  program: string;
  tracer?: string;
  /** Python's is known only once its imports have run. */
  sourceHash?: string;
}

/** Left out of the source hash, so that it is the same on every machine. */
const SYSTEM_HEADER = /^\/usr\/(include|lib)|\/(sysroot|lib\/gcc|lib\/clang)\/|\.sdk\//;

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function findPython(): string {
  const { PYTHON, PATH = "" } = process.env;
  const found = (PYTHON ? [PYTHON] : ["python3", "python"])
    .flatMap((name) => (name.includes("/") ? ["."] : PATH.split(delimiter)).map((at) => resolve(at, name)))
    .find(isProgram);
  if (found) return found;
  throw new Error(
    PYTHON
      ? `the Python interpreter "${PYTHON}", which PYTHON names, was not found.`
      : "no Python interpreter was found (tried python3, python). Install one, or name it in PYTHON.",
  );
}

async function programFor(file: string, language: Language): Promise<Prepared> {
  if (language === "python") return { program: findPython() };
  if (language === "library") return { program: file, sourceHash: sha256(readFileSync(file)) };
  const { library, inputs } = await (language === "fortran" ? buildFortran(file) : buildC(file, language));
  const own = inputs.filter(
    (path) => path === file || !(SYSTEM_HEADER.test(path) || path.startsWith(supportPath())),
  );
  return { program: library, sourceHash: sha256(...own.map((path) => readFileSync(path))) };
}

let tracing: Promise<string | undefined> | undefined;

/** Finds the interpreter, or builds the library. Rejects with what is missing, or with the compiler's message. */
export async function prepare(file: string, language: Language): Promise<Prepared> {
  if (process.platform === "win32")
    throw new Error("closures in other languages need Linux or macOS. Use WSL.");
  // The closures of one suite share a build, but a later suite may have another cache.
  tracing ??= buildTracer().finally(() => {
    tracing = undefined;
  });
  const [prepared, tracer] = await Promise.all([programFor(file, language), tracing]);
  return { ...prepared, tracer };
}
