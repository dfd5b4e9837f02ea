import { runTool } from "./process-group.ts";

const TOOLS = {
  c: { title: "C", variable: "CC", flags: ["CPPFLAGS", "CFLAGS"], usual: ["cc", "gcc", "clang"] },
  cpp: { title: "C++", variable: "CXX", flags: ["CPPFLAGS", "CXXFLAGS"], usual: ["c++", "g++", "clang++"] },
  fortran: { title: "Fortran", variable: "FC", flags: ["FFLAGS"], usual: ["gfortran", "flang", "ifx"] },
};

export type CompiledLanguage = keyof typeof TOOLS;

export interface Compiler {
  command: string[];
  version: string;
  /** The user's own. */
  flags: string[];
}

/** The words of some variables. Quotes keep a word's spaces. */
export function wordsOf(...variables: string[]): string[] {
  return variables
    .flatMap((name) => process.env[name]?.match(/(?:[^\s"']|"[^"]*"|'[^']*')+/g) ?? [])
    .map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}

export async function findCompiler(language: CompiledLanguage): Promise<Compiler> {
  const { title, variable, flags, usual } = TOOLS[language];
  const named = wordsOf(variable);
  for (const command of named.length ? [named] : usual.map((name) => [name])) {
    const { code, output } = await runTool([...command, "--version"]);
    if (code !== 126 && code !== 127) return { command, version: output, flags: wordsOf(...flags) };
  }
  throw new Error(
    named.length
      ? `the ${title} compiler "${named.join(" ")}", which ${variable} names, was not found.`
      : `no ${title} compiler was found (tried ${usual.join(", ")}). Install one, or name it in ${variable}.`,
  );
}

export class CompileError extends Error {}

/** Throws with the compiler's own message. */
export async function compile({ command }: Compiler, args: string[], cwd?: string): Promise<void> {
  const { code, output } = await runTool([...command, ...args], cwd);
  if (code !== 0) throw new CompileError(`${command.join(" ")} failed:\n${output}`);
}

/** Links a shared library. */
export function link(compiler: Compiler, objects: string[], library: string): Promise<void> {
  // -Bsymbolic: a closure's `gamma` is its own, not libm's. -z defs: a missing routine is the linker's error.
  const strict = process.platform === "linux" ? ["-Wl,-Bsymbolic", "-Wl,-z,defs"] : [];
  const [before, after] = [[...compiler.flags, ...wordsOf("LDFLAGS")], wordsOf("LDLIBS")];
  const args = ["-shared", "-fPIC", "-O2", ...strict, ...before, ...objects, ...after, "-lm"];
  return compile(compiler, [...args, "-o", library]);
}
