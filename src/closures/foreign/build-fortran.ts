import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type Build, cachedBuild } from "./build-store.ts";
import { SIGNATURES } from "./compiled-forms.ts";
import { languageOf } from "./languages.ts";
import { runTool } from "./process-group.ts";
import { supportPath } from "./support-files.ts";
import { compile, findCompiler, link, wordsOf } from "./toolchain.ts";

const USE = /(?:^|;)[ \t]*use\b[ \t]*(?:,\s*non_intrinsic\s*)?(?:::)?[\s&]*(\w+)/gim;
const MODULE = /^[ \t]*module[ \t]+(\w+)[ \t\r]*(?:[!;].*)?$/gim;
const INCLUDE = /^[ \t]*#?[ \t]*include[ \t]*["'<]([^"'>\n]+)/gim;

const named = (file: string, pattern: RegExp): string[] =>
  [...readFileSync(file, "latin1").matchAll(pattern)].map(([, name]) => name);
const modulesOf = (file: string, pattern: RegExp): string[] =>
  named(file, pattern).map((name) => name.toLowerCase());
const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

/** The sources to compile, each after the modules that it uses, and the other files that they read. */
export function fortranSources(file: string): { sources: string[]; included: string[] } {
  const folder = dirname(file);
  const beside = readdirSync(folder).map((name) => join(folder, name));
  const candidates = beside.filter((path) => languageOf(path) === "fortran" && isFile(path));
  const defined = new Map(candidates.map((path) => [path, modulesOf(path, MODULE)]));
  const [sources, included, seen] = [[] as string[], [] as string[], new Set<string>()];

  function visit(path: string, unit: string): void {
    if (seen.has(path)) return;
    seen.add(path);
    for (const name of isFile(path) ? named(path, INCLUDE) : [])
      for (const from of [dirname(path), folder]) visit(resolve(from, name), unit);
    for (const module of isFile(path) ? modulesOf(path, USE) : []) {
      if ([unit, file].some((own) => defined.get(own)?.includes(module))) continue;
      const homes = candidates.filter((other) => defined.get(other)?.includes(module));
      if (homes.length > 1)
        throw new Error(`the module ${module} is defined in ${homes.join(" and ")}. Move all but one away.`);
      const home = homes[0] ?? (module === "bulbcheck" ? supportPath("bulbcheck.f90") : undefined);
      if (home) visit(home, home);
      else included.push(join(folder, `${module}.mod`));
    }
    (path === unit ? sources : included).push(path);
  }
  visit(file, file);
  return { sources, included: included.filter((path) => existsSync(path)) };
}

/** Nothing else stops a routine that takes f by reference, or in single precision, from being called. */
function checkPrototypes(prototypes: string): void {
  const plain = prototypes.replace(/\/\*.*?\*\//gs, "");
  for (const [, result, name, list] of plain.matchAll(/^(\w[\w ]*?) +(\w+) +\((.*)\) *;/gm)) {
    const wanted = SIGNATURES.get(name);
    const args = list.split(",").map((arg) => (arg.includes("*") ? "void *" : arg.trim().split(" ")[0]));
    if (!wanted || [result, ...args].join() === wanted.join()) continue;
    throw new Error(
      `${name} is declared as "${result} ${name}(${list.trim()})" in C's terms, which is not its form in bulbcheck.h. ` +
        (wanted.includes("int")
          ? "The count is an integer(c_int) with the value attribute."
          : "Numbers are real(c_double), and f has the value attribute."),
    );
  }
}

/** Builds a Fortran closure, with the modules beside it that it uses. */
export async function buildFortran(file: string): Promise<Build> {
  const compiler = await findCompiler("fortran");
  const { sources, included } = fortranSources(file);
  const inputs = [...sources, ...included];
  // The compiler runs in an empty folder, where it looks first, so that no old .mod file is taken for a new one.
  const flags = compiler.flags.map((flag, i, all) =>
    all[i - 1] === "-I" ? resolve(flag) : flag.replace(/(?<=^-I).+/, (path) => resolve(path)),
  );
  const open = wordsOf("LDFLAGS", "LDLIBS").length || flags.some((flag) => flag.startsWith("-I"));
  const gnu = compiler.version.includes("GNU Fortran");

  return cachedBuild(open ? undefined : { inputs, compiler }, async (folder, library) => {
    const own = gnu ? ["-ffree-line-length-none", `-fdebug-prefix-map=${folder}=.`] : [];
    const objects = sources.map((_, i) => join(folder, `${i}.o`));
    for (const [i, source] of sources.entries()) {
      const args = ["-O2", "-fPIC", ...own, ...flags, source];
      await compile(compiler, [...args, "-c", "-o", objects[i]], folder);
      if (!gnu || source === supportPath("bulbcheck.f90")) continue;
      checkPrototypes(
        (await runTool([...compiler.command, ...args, "-fsyntax-only", "-fc-prototypes"], folder)).output,
      );
    }
    await link(compiler, objects, library);
    return inputs;
  });
}
