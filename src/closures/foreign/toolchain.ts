import { runTool } from "./process-group.ts";

const TOOLS = {
  c: { title: "C", variable: "CC", flags: ["CPPFLAGS", "CFLAGS"], usual: ["cc", "gcc", "clang"] },
  cpp: { title: "C++", variable: "CXX", flags: ["CPPFLAGS", "CXXFLAGS"], usual: ["c++", "g++", "clang++"] },
  fortran: {
    title: "Fortran",
    variable: "FC",
    flags: ["FFLAGS"],
    usual: ["gfortran", "flang", "flang-new", "ifx"],
  },
};

export type CompiledLanguage = keyof typeof TOOLS;

export interface Compiler {
  command: string[];
  version: string;
  /** From the user's variables. */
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
    if (code !== 127) return { command, version: output, flags: wordsOf(...flags) };
  }
  throw new Error(
    named.length
      ? `the ${title} compiler "${named.join(" ")}", which ${variable} names, was not found.`
      : `no ${title} compiler was found (tried ${usual.join(", ")}). Install one, or name it in ${variable}.`,
  );
}

/** What the usual failures of a build call for. */
const REMEDIES: [RegExp, string][] = [
  [
    /Cannot open module file|\.mod' was not found|Cannot (read|parse) module file|Error in opening the compiled module/,
    "Name the module's source file in the closure's `sources`, or with --source. Or name a folder that holds it in `include`, or with --include.",
  ],
  [
    /No such file or directory|file not found|Can(no|')t open included file|was not found/,
    "Name the folder of an included file in the closure's `include`, or with --include.",
  ],
  [
    /undefined (reference|symbol)/i,
    "Name the file that defines it in the closure's `sources`, or with --source. For a library, add -lNAME to `flags`, or with --flag.",
  ],
];

/** Returns what the compiler printed. Throws with that, and with the key that would help. */
export async function compile({ command }: Compiler, args: string[], cwd?: string): Promise<string> {
  const { code, output } = await runTool([...command, ...args], cwd);
  if (code === 0) return output;
  const remedy = /cannot find -l/.test(output)
    ? "Name the library's folder as -LFOLDER in the closure's `flags`, or with --flag."
    : REMEDIES.find(([sign]) => sign.test(output))?.[1];
  throw new Error([`${command.join(" ")} failed:`, output, ...(remedy ? [remedy] : [])].join("\n"));
}

/** A compiler's warnings, each as one line with its place. gfortran prints the place some lines before. */
export function warningsIn(output: string): string[] {
  let place = "";
  return output.split("\n").flatMap((line) => {
    place = /^(\S.*?:\d+):[\d-]+:/.exec(line)?.[1] ?? place;
    const [, text] = /(?:^|: )[Ww]arning(?: #\d+)?: (.*)/.exec(line) ?? [];
    return text ? [`${place && `${place}: `}${text.replace(" at (1)", "")}`] : [];
  });
}

/** The names that an object file defines, and those that it needs from elsewhere. */
export async function symbolsOf(object: string): Promise<{ defines: string[]; needs: string[] }> {
  const { output } = await runTool(["nm", "-gP", object]);
  const rows = [...output.matchAll(process.platform === "darwin" ? /^_(\S+) (\w)/gm : /^(\S+) (\w)\b/gm)];
  const named = (kinds: RegExp): string[] => rows.filter((row) => kinds.test(row[2])).map((row) => row[1]);
  return { defines: named(/[^Uw]/), needs: named(/U/) };
}
