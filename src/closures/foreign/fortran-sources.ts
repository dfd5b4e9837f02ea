// What a Fortran source needs, read from its text.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { languageOf } from "./languages.ts";
import { supportPath } from "./support-files.ts";

const USE =
  /(?:^|;)[ \t]*(?:use\b[ \t]*(?:,\s*non_intrinsic\s*)?(?:::)?[\s&]*|submodule[ \t]*\([ \t]*)(\w+)/gim;
const MODULE = /^[ \t]*module[ \t]+(\w+)[ \t\r]*(?:[!;].*)?$/gim;
const INCLUDE = /^[ \t]*#?[ \t]*include[ \t]*["'<]([^"'>\n]+)/gim;
const PROCEDURE = /^[^!\n]*\b(?:subroutine|function|entry)[ \t]+(\w+)/gim;

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
const named = (file: string, pattern: RegExp): string[] =>
  isFile(file) ? [...readFileSync(file, "latin1").matchAll(pattern)].map(([, name]) => name) : [];
const namesIn = (file: string, pattern: RegExp): string[] =>
  named(file, pattern).map((name) => name.toLowerCase());

/** The compiler brings these. */
const INTRINSIC = /^(iso_|ieee_|omp_lib|openacc$)/;

/** The Fortran files that a closure may draw on: those that it lists, those in its own folder, and those under `trees`. */
export class FortranSources {
  private readonly beside: string[];
  private readonly modules: Map<string, string[]>;
  private inTrees?: string[];

  constructor(
    private readonly file: string,
    private readonly listed: string[],
    private readonly includeFolders: string[],
    private readonly trees: string[] = [],
  ) {
    const all = readdirSync(dirname(file)).map((name) => join(dirname(file), name));
    this.beside = all.filter((path) => languageOf(path) === "fortran" && isFile(path));
    this.modules = new Map([...this.beside, ...listed].map((path) => [path, namesIn(path, MODULE)]));
  }

  /** The sources to compile for one, each after the modules that it uses, and the other files that they read. */
  orderFor(source: string): { sources: string[]; included: string[] } {
    const [sources, included, seen] = [[] as string[], [] as string[], new Set<string>()];
    const folders = [dirname(this.file), ...this.includeFolders];
    const visit = (path: string, unit: string): void => {
      if (seen.has(path)) return;
      seen.add(path);
      for (const name of named(path, INCLUDE))
        for (const from of [dirname(path), ...folders]) visit(resolve(from, name), unit);
      for (const module of namesIn(path, USE)) {
        if (this.modules.get(unit)?.includes(module)) continue;
        const home = this.homeOf(module);
        if (home) visit(home, home);
        else included.push(...folders.map((folder) => join(folder, `${module}.mod`)));
      }
      (path === unit ? sources : included).push(path);
    };
    visit(source, source);
    return { sources, included: included.filter((path) => existsSync(path)) };
  }

  /** The files beside the closure that name a procedure with one of these linker's symbols. */
  mayDefine(symbols: string[]): string[] {
    const wanted = new Set(symbols.map((symbol) => symbol.toLowerCase().replace(/_$/, "")));
    return this.beside.filter((path) => namesIn(path, PROCEDURE).some((name) => wanted.has(name)));
  }

  /** The files under the trees that define a module, unless it comes built. They are read when first needed. */
  private homesInTrees(module: string): string[] {
    const isBuilt = [dirname(this.file), ...this.includeFolders].some((folder) =>
      isFile(join(folder, `${module}.mod`)),
    );
    if (isBuilt || module === "bulbcheck" || INTRINSIC.test(module)) return [];
    if (!this.inTrees) {
      const under = (tree: string): string[] =>
        readdirSync(tree, { recursive: true, encoding: "utf8" }).map((name) => join(tree, name));
      this.inTrees = [...new Set(this.trees.filter(existsSync).flatMap(under))]
        .filter((path) => languageOf(path) === "fortran")
        .sort();
      for (const path of this.inTrees) this.modules.set(path, namesIn(path, MODULE));
    }
    return this.inTrees.filter((path) => this.modules.get(path)?.includes(module));
  }

  private homeOf(module: string): string | undefined {
    const homes =
      [[this.file], this.listed, this.beside]
        .map((files) => files.filter((path) => this.modules.get(path)?.includes(module)))
        .find((found) => found.length) ?? this.homesInTrees(module);
    if (homes.length > 1)
      throw new Error(
        `the module ${module} is defined in ${homes.join(" and ")}. Name the right one alone in \`sources\`, or with --source.`,
      );
    return homes[0] ?? (module === "bulbcheck" ? supportPath("bulbcheck.f90") : undefined);
  }
}
