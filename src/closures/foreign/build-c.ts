import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Build, cachedBuild } from "./build-store.ts";
import { languageOf } from "./languages.ts";
import { supportPath } from "./support-files.ts";
import { CompileError, compile, findCompiler, link, wordsOf } from "./toolchain.ts";

const SEARCH_PATHS = ["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH"];

/** The prerequisites in a rule that a compiler wrote for make. */
export function prerequisites(rule: string): string[] {
  const [first] = rule.replaceAll("\\\n", " ").split("\n");
  const words = first.slice(first.indexOf(": ") + 2).match(/(?:\\[ #]|\S)+/g) ?? [];
  return words.map((word) => word.replace(/\\([ #])/g, "$1").replaceAll("$$", "$"));
}

/** Builds a C or C++ closure. If routines are missing, the sources beside its headers are built with it. */
export async function buildC(file: string, language: "c" | "cpp"): Promise<Build> {
  const compiler = await findCompiler(language);
  // The header comes first, so that a wrong signature is the compiler's error, and C++ names get C linkage.
  const flags = ["-O2", "-fPIC", "-include", supportPath("bulbcheck.h"), `-I${supportPath()}`];
  if (language === "c") flags.push("-Werror=implicit-function-declaration");
  const linking = wordsOf("LDFLAGS", "LDLIBS");
  const searched = [
    compiler.flags.length ? process.cwd() : "",
    ...SEARCH_PATHS.map((name) => process.env[name]),
  ];

  return cachedBuild(
    linking.length ? undefined : { file, compiler, flags, searched },
    async (folder, library) => {
      const [inputs, objects] = [new Set<string>(), [] as string[]];
      const add = async (source: string): Promise<void> => {
        const [object, rule] = [join(folder, `${objects.length}.o`), join(folder, "rule.d")];
        const listing = ["-MD", "-MF", rule, "-MT", "object"];
        await compile(compiler, [...flags, ...compiler.flags, ...listing, "-c", source, "-o", object]);
        objects.push(object);
        for (const input of [source, ...prerequisites(readFileSync(rule, "utf8"))])
          inputs.add(resolve(input));
      };
      const besideHeaders = (): string | undefined =>
        [...inputs]
          .flatMap((input) =>
            ["c", "cpp", "cc", "cxx"].map((end) => input.replace(/\.h(h|pp|xx)?$/i, `.${end}`)),
          )
          .find((source) => !inputs.has(source) && languageOf(source) === language && existsSync(source));

      for (let next: string | undefined = file; next; ) {
        await add(next);
        next = await link(compiler, objects, library).then(
          () => undefined,
          (error) => (error instanceof CompileError && besideHeaders()) || Promise.reject(error),
        );
      }
      return [...inputs];
    },
  );
}

/** The library that notes what native code reads. It needs Linux and a C compiler. */
export async function buildTracer(): Promise<string | undefined> {
  if (process.platform !== "linux") return undefined;
  try {
    const [compiler, source] = [await findCompiler("c"), supportPath("tracer.c")];
    const build = await cachedBuild({ source, version: compiler.version }, async (_, library) => {
      await compile(compiler, ["-O1", "-fPIC", "-shared", source, "-ldl", "-o", library]);
      return [source];
    });
    return build.library;
  } catch {
    // Without it, a closure whose native code may read something is solved in every run.
    return undefined;
  }
}
