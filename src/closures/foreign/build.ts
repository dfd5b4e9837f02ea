import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { ClosureFiles } from "../used-files.ts";
import { type Build, cachedBuild } from "./build-store.ts";
import { FortranSources } from "./fortran-sources.ts";
import { type BuildSettings, isCompiled, languageOf } from "./languages.ts";
import { type CompiledSource, compileC, compileFortran } from "./objects.ts";
import { supportPath } from "./support-files.ts";
import { type CompiledLanguage, type Compiler, compile, findCompiler, wordsOf } from "./toolchain.ts";

const SEARCH_PATHS = ["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH"];
const SYSTEM_HEADER = /^\/usr\/(include|lib)|\/(sysroot|lib\/gcc|lib\/clang)\/|\.sdk\//;
/** They go to the linker alone, after the objects. */
const FOR_LINKER = /^-(l|L|Wl,)/;
/** The system's libraries have routines of these names, beyond standard C, and would stand in for a missing one. */
const TAKEN = /^((gamma|[jy][01n]|significand|scalb|drem|finite)[fl]?|step|advance|r?index)$/;

/** Whether a file that went into a build is the author's, and so the same on every machine. */
export function isOwn(path: string): boolean {
  return !SYSTEM_HEADER.test(path) && !path.startsWith(supportPath());
}

function sourceLanguage(path: string): CompiledLanguage | undefined {
  return isCompiled(path) ? (languageOf(path) as CompiledLanguage) : undefined;
}

/** The objects of one closure, in an empty folder. */
class Objects {
  readonly linked = new Set<CompiledSource>();
  readonly inputs = new Set<string>();
  /** Of files that were tried for a missing routine. They matter only if it stays missing. */
  readonly errors: unknown[] = [];
  private readonly compiled = new Map<string, Promise<CompiledSource>>();

  constructor(
    private readonly folder: string,
    private readonly flags: string[],
    private readonly fortran: FortranSources,
    private readonly compilerFor: (language: CompiledLanguage) => Promise<Compiler>,
  ) {}

  get missing(): string[] {
    const defined = new Set([...this.linked].flatMap(({ defines }) => defines));
    return [...this.linked].flatMap(({ needs }) => needs).filter((name) => !defined.has(name));
  }

  /** The sources that the author's headers may stand for, as fit.c for fit.h. */
  get besideHeaders(): string[] {
    return [...this.inputs]
      .filter((path) => isOwn(path) && /\.h(h|pp|xx)?$/i.test(path))
      .flatMap((header) => ["c", "cpp", "cc", "cxx"].map((end) => header.replace(/\w+$/, end)));
  }

  async add(source: string): Promise<void> {
    const { units, included } = await this.unitsOf(source);
    for (const unit of units) this.linked.add(unit);
    for (const path of [...units.flatMap(({ inputs }) => inputs), ...included]) this.inputs.add(path);
  }

  /** Adds each neighbouring file that defines a routine that is called, before a system library can supply its name. */
  async complete(): Promise<void> {
    for (;;) {
      const { missing } = this;
      const nearby = [
        ...this.besideHeaders.filter((path) => existsSync(path)),
        ...this.fortran.mayDefine(missing),
      ];
      const homes = new Map<string, string[]>();
      for (const source of new Set(nearby.filter((path) => !this.inputs.has(path)))) {
        const found = await this.unitsOf(source).catch((error) => void this.errors.push(error));
        for (const name of found?.units.at(-1)?.defines.filter((name) => missing.includes(name)) ?? [])
          homes.set(name, [...(homes.get(name) ?? []), source]);
      }
      const [name, sources] = [...homes].sort((a, b) => a[1].length - b[1].length)[0] ?? [];
      if (!sources) return;
      if (sources.length > 1)
        throw new Error(
          `${name.replace(/_$/, "")} is defined in ${sources.join(" and ")}. Name the right one in \`sources\`, or with --source.`,
        );
      await this.add(sources[0]);
    }
  }

  /** Refuses a routine that the author declares and defines nowhere, if the system has one of that name. */
  requireOwnRoutines(): void {
    for (const name of this.missing.filter((symbol) => TAKEN.test(symbol))) {
      const declaration = new RegExp(`\\b(double|float|int|void)\\s+${name}\\s*\\(`);
      const place = [...this.inputs].find(
        (path) => isOwn(path) && declaration.test(readFileSync(path, "latin1")),
      );
      if (place)
        throw new Error(
          `${place} declares ${name}, and no source defines it, so the system's own ${name} would be called. Name the file that defines it in \`sources\`, or with --source.`,
        );
    }
  }

  private async unitsOf(source: string): Promise<{ units: CompiledSource[]; included: string[] }> {
    const language = sourceLanguage(source) as CompiledLanguage;
    const { sources, included } =
      language === "fortran" ? this.fortran.orderFor(source) : { sources: [source], included: [] };
    const compiler = await this.compilerFor(language);
    const units: CompiledSource[] = [];
    for (const each of sources) {
      const object = join(this.folder, `${this.compiled.size}.o`);
      const unit =
        this.compiled.get(each) ??
        (language === "fortran"
          ? compileFortran(compiler, this.flags, each, object)
          : compileC(compiler, language === "c", this.flags, each, object));
      this.compiled.set(each, unit);
      units.push(await unit);
    }
    return { units, included };
  }
}

/** -Bsymbolic: a routine that the closure defines is the one that it calls. -z defs: a missing one is an error. */
const STRICT = process.platform === "linux" ? ["-Wl,-Bsymbolic", "-Wl,-z,defs"] : [];

/** What a build takes from this machine: its compilers with their flags and folders, and libraries. */
function surroundingsOf(
  compilers: Compiler[],
  libraries: string[],
): Pick<ClosureFiles, "searched" | "needs"> {
  const searched = [
    ...compilers.flatMap(({ flags }) =>
      flags.flatMap((flag, i) => (flags[i - 1] === "-I" ? flag : (/^-I(.+)/.exec(flag)?.[1] ?? []))),
    ),
    ...SEARCH_PATHS.flatMap((name) => process.env[name]?.split(":").filter(Boolean) ?? []),
  ];
  const described = compilers.map(({ version, flags }) => {
    const choices = flags.filter((flag) => !flag.includes("/"));
    return `the compiler ${version.split("\n")[0]}${choices.length ? `, with ${choices.join(" ")} from the environment` : ""}`;
  });
  const linked = libraries.filter((flag) => flag.startsWith("-l")).map((flag) => `the library ${flag}`);
  return { searched: searched.map((folder) => resolve(folder)), needs: [...described, ...linked] };
}

/** Builds a closure in C, C++ or Fortran with its listed sources, and with the neighbouring files that it needs. */
export async function build(
  file: string,
  settings: Required<BuildSettings>,
): Promise<Build & Pick<ClosureFiles, "searched" | "needs">> {
  const { include, flags } = settings;
  const sources = [...new Set([file, ...settings.sources])].filter(sourceLanguage);
  const prebuilt = settings.sources.filter((path) => !sourceLanguage(path));
  const compilers = new Map<CompiledLanguage, Compiler>();
  const compilerFor = async (language: CompiledLanguage): Promise<Compiler> => {
    compilers.set(language, compilers.get(language) ?? (await findCompiler(language)));
    return compilers.get(language) as Compiler;
  };
  for (const source of sources) await compilerFor(sourceLanguage(source) as CompiledLanguage);

  const listed = sources.filter((path) => sourceLanguage(path) === "fortran");
  // With code that comes built, a source under `include` may be one that is built already.
  const isAllSource =
    !prebuilt.length && ![...flags, ...wordsOf("FFLAGS", "LDLIBS")].some((flag) => /^-[Il]/.test(flag));
  const fortran = new FortranSources(file, listed, include, isAllSource ? include : []);
  const compiling = [
    ...include.map((folder) => `-I${folder}`),
    ...flags.filter((flag) => !FOR_LINKER.test(flag)),
  ];
  const libraries = [...flags.filter((flag) => FOR_LINKER.test(flag)), ...wordsOf("LDFLAGS", "LDLIBS")];
  // What a library holds, or a .mod file in a folder of the flags, cannot be watched.
  const modules = listed.length
    ? [...flags, ...wordsOf("FFLAGS")].filter((flag) => flag.startsWith("-I"))
    : [];
  const recipe = {
    file,
    settings,
    compilers: [...compilers],
    order: listed.map((source) => fortran.orderFor(source)),
    searched: [
      [...compilers.values()].some((own) => own.flags.length) && process.cwd(),
      ...SEARCH_PATHS.map((name) => process.env[name]),
    ],
  };

  const built = await cachedBuild(
    libraries.length || modules.length ? undefined : recipe,
    async (folder, library) => {
      const objects = new Objects(folder, compiling, fortran, compilerFor);
      for (const source of sources) await objects.add(source);
      await objects.complete();
      const units = [...objects.linked];
      const used = new Set(units.map(({ source }) => sourceLanguage(source)));
      const linker = await compilerFor((["fortran", "cpp"] as const).find((each) => used.has(each)) ?? "c");
      const shared = prebuilt.filter((path) => languageOf(path) === "library");
      try {
        if (!libraries.length && !prebuilt.length) objects.requireOwnRoutines();
        await compile(linker, [
          ...["-shared", "-fPIC", "-O2", ...STRICT, ...linker.flags, ...compiling],
          ...[...units.map(({ object }) => object), ...prebuilt, ...libraries],
          ...shared.map((path) => `-Wl,-rpath,${dirname(path)}`),
          ...(used.has("fortran") && used.has("cpp") ? ["-lstdc++"] : []),
          ...["-lm", "-o", library],
        ]);
      } catch (error) {
        throw objects.errors[0] ?? error;
      }
      return {
        inputs: [...objects.inputs, ...prebuilt],
        watched: [...objects.besideHeaders, ...fortran.mayDefine(units.flatMap(({ needs }) => needs))],
        warnings: [...new Set(units.flatMap(({ source, warnings }) => (isOwn(source) ? warnings : [])))],
      };
    },
  );
  return { ...built, ...surroundingsOf([...compilers.values()], libraries) };
}
