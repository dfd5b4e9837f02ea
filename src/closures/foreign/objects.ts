import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { requireRightNames } from "../misnaming.ts";
import { checkPrototypes } from "./fortran-prototypes.ts";
import { fromFolder } from "./languages.ts";
import { runTool } from "./process-group.ts";
import { supportPath } from "./support-files.ts";
import { type Compiler, compile, symbolsOf, warningsIn } from "./toolchain.ts";

/** One source, compiled. */
export interface CompiledSource {
  source: string;
  object: string;
  /** The source, and the headers that the compiler says it read. */
  inputs: string[];
  defines: string[];
  needs: string[];
  warnings: string[];
}

/** Those of -Wall that can mean a wrong number. */
const WARNINGS = {
  c: ["-Wall", "-Wno-unused", "-Wno-unknown-pragmas", "-Wno-comment", "-Wno-sign-compare", "-Wno-reorder"],
  gfortran: ["-Wall", "-Wno-unused", "-Wno-unused-dummy-argument", "-Wno-tabs", "-Wno-c-binding-type"],
};

/** The prerequisites in a rule that a compiler wrote for make. */
function prerequisites(rule: string): string[] {
  const [first] = rule.replaceAll("\\\n", " ").split("\n");
  const words = first.slice(first.indexOf(": ") + 2).match(/(?:\\[ #]|\S)+/g) ?? [];
  return words.map((word) => word.replace(/\\([ #])/g, "$1").replaceAll("$$", "$"));
}

/** `flags` are the author's. The header comes first, so that a wrong signature is the compiler's error. */
export async function compileC(
  compiler: Compiler,
  isC: boolean,
  flags: string[],
  source: string,
  object: string,
): Promise<CompiledSource> {
  requireRightNames(readFileSync(source, "latin1"));
  const rule = `${object}.d`;
  const output = await compile(compiler, [
    ...["-O2", "-fPIC", "-include", supportPath("bulbcheck.h"), `-I${supportPath()}`],
    ...WARNINGS.c.filter((flag) => !isC || flag !== "-Wno-reorder"),
    ...(isC ? ["-Werror=implicit-function-declaration"] : []),
    ...[...compiler.flags, ...flags, "-MD", "-MF", rule, "-MT", "object", "-c", source, "-o", object],
  ]);
  const inputs = [source, ...prerequisites(readFileSync(rule, "utf8"))].map((path) => resolve(path));
  return { source, object, inputs, ...(await symbolsOf(object)), warnings: warningsIn(output) };
}

/** The compiler runs in the object's empty folder, where it looks first, so that no old .mod file is taken for a new one. */
export async function compileFortran(
  compiler: Compiler,
  flags: string[],
  source: string,
  object: string,
): Promise<CompiledSource> {
  const folder = join(object, "..");
  const gnu = compiler.version.includes("GNU Fortran");
  const own = gnu ? ["-ffree-line-length-none", `-fdebug-prefix-map=${folder}=.`, ...WARNINGS.gfortran] : [];
  const args = ["-O2", "-fPIC", ...own, ...fromFolder(".", compiler.flags), ...flags, source];
  const output = await compile(compiler, [...args, "-c", "-o", object], folder);
  if (gnu && /bind\s*\(/i.test(readFileSync(source, "latin1")) && source !== supportPath("bulbcheck.f90"))
    checkPrototypes(
      (await runTool([...compiler.command, ...args, "-fsyntax-only", "-fc-prototypes"], folder)).output,
    );
  return { source, object, inputs: [source], ...(await symbolsOf(object)), warnings: warningsIn(output) };
}
