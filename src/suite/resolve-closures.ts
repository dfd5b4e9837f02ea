import { existsSync, statSync } from "node:fs";
import { extname, resolve } from "node:path";
import { type AnyClosureInfo, builtInInfos } from "../closures/built-in-info.ts";
import { parameterProblem, withDefaults } from "../closures/closure.ts";
import { type BuildSettings, fromFolder, isCompiled, languageOf } from "../closures/foreign/languages.ts";
import { formOf } from "../closures/forms/index.ts";
import { reasonOf } from "../errors.ts";
import { suggest } from "../suggest.ts";
import { ANALYTIC, type ClosureUse, EVERY_CLOSURE, REFERENCE, type Suite } from "./case.ts";
import type { Context } from "./context.ts";
import type { Path } from "./document.ts";
import { claimName } from "./names.ts";
import type { ClosureInput } from "./schema.ts";
import { closureParameter } from "./sweep.ts";

type ClosureContext = Pick<Context, "folder" | "complain" | "inspect">;

/** A closure as a suite or the command line gave it, with what its file declares. */
export interface FoundClosure {
  input: ClosureInput;
  use: string;
  info: AnyClosureInfo;
  /** With absolute paths. */
  build?: BuildSettings;
  data?: string[];
  path: Path;
}

const BUILD_KEYS = ["sources", "include", "flags"] as const;

/** Nothing if there is a complaint. */
function resolveBuild(
  input: ClosureInput,
  path: Path,
  { folder, complain }: ClosureContext,
): BuildSettings | undefined {
  const problems: [Path, string][] = [];
  const build: BuildSettings = {};
  for (const key of BUILD_KEYS) {
    const given = input[key] ?? [];
    if (!given.length) continue;
    if (!isCompiled(input.use))
      problems.push([[key], "is for a closure in C, C++ or Fortran source. Remove it."]);
    build[key] = key === "flags" ? fromFolder(folder, given) : given.map((name) => resolve(folder, name));
    for (const [i, name] of key === "flags" ? [] : given.entries()) {
      const stats = statSync(resolve(folder, name), { throwIfNoEntry: false });
      const isBuildable = isCompiled(name) || languageOf(name) === "library" || /\.[oa]$/.test(name);
      if (!(key === "include" ? stats?.isDirectory() : stats?.isFile()))
        problems.push([
          [key, i],
          `names ${name}, and there is no such ${key === "include" ? "folder" : "file"}.`,
        ]);
      else if (key === "sources" && !isBuildable)
        problems.push([
          [key, i],
          `names ${name}, which is no source, object or library. A header's folder goes in include.`,
        ]);
    }
  }
  for (const [place, message] of problems) complain([...path, ...place], message);
  return problems.length ? undefined : build;
}

export async function findClosure(
  entry: string | ClosureInput,
  path: Path,
  context: ClosureContext,
): Promise<FoundClosure | undefined> {
  const input = typeof entry === "string" ? { use: entry } : entry;
  const build = resolveBuild(input, path, context);
  if (!build) return undefined;
  const builtIn = builtInInfos().find(({ name }) => name === input.use);
  const data = input.data?.map((name) => resolve(context.folder, name));
  if (builtIn && data?.length)
    context.complain([...path, "data"], "is for a closure of your own. Remove it.");
  for (const [i, name] of (input.data ?? []).entries())
    if (!existsSync(resolve(context.folder, name)))
      context.complain([...path, "data", i], `names ${name}, and there is no such file or folder.`);
  if (builtIn) return { input, use: input.use, info: builtIn, path };
  if (!extname(input.use) && !/[\\/]/.test(input.use)) {
    const names = builtInInfos().map(({ name }) => name);
    context.complain(
      path,
      `is "${input.use}", which is neither a built-in closure nor a file. ${suggest(input.use, names)}`,
    );
    return undefined;
  }
  const use = resolve(context.folder, input.use);
  try {
    return { input, use, info: await context.inspect(use, build), build, data, path };
  } catch (error) {
    context.complain(path, `names ${input.use}, which cannot be loaded: ${reasonOf(error)}`);
    return undefined;
  }
}

function checkParameter(
  { name, form, parameters = {} }: AnyClosureInfo,
  key: string,
  value: number,
  path: Path,
  context: ClosureContext,
): void {
  const problem = Object.hasOwn(parameters, key)
    ? parameterProblem(parameters[key], value)
    : `is not a parameter of ${name}. ${suggest(key, Object.keys(parameters))}`;
  if (problem) context.complain(path, problem);
  else if (key === formOf({ form }).countedBy && !Number.isInteger(value))
    context.complain(path, `is ${value}. It must be a whole number.`);
}

/** Gives each closure its parameters, swept ones included, and a name of its own. */
export function nameClosures(
  found: FoundClosure[],
  swept: Record<string, number>,
  context: ClosureContext,
): ClosureUse[] {
  const uses = found.map(({ input, use, info, build, data, path }): ClosureUse => {
    const given = Object.entries(input.params ?? {});
    for (const [key, value] of given) checkParameter(info, key, value, [...path, "params", key], context);
    const shared = found.filter((other) => other.info.name === info.name && !other.input.name).length > 1;
    const suffix =
      shared && given.length ? `(${given.map(([key, value]) => `${key}=${value}`).join(",")})` : "";
    const { parameters: _, files: _files, ...described } = info;
    return {
      ...described,
      name: input.name ?? info.name + suffix,
      use,
      ...build,
      ...(data?.length && { data }),
      params: input.params ?? {},
      ...(input.tuned_on && { tuned_on: input.tuned_on }),
    };
  });

  const names = uses.map(({ name }) => name);
  const taken = new Set([REFERENCE, ANALYTIC, EVERY_CLOSURE]);
  for (const [i, name] of names.entries()) {
    const clash = claimName(taken, name, "closure");
    if (clash) context.complain(found[i].path, `has the name ${JSON.stringify(name)}, which ${clash}.`);
  }

  for (const [key, value] of Object.entries(swept)) {
    const target = closureParameter(key);
    if (!target) continue;
    const i = names.indexOf(target.closure);
    if (i < 0)
      context.complain(["sweep", key], `names no closure of this case. ${suggest(target.closure, names)}`);
    else {
      checkParameter(found[i].info, target.parameter, value, ["sweep", key], context);
      uses[i].params = { ...uses[i].params, [target.parameter]: value };
    }
  }
  return uses.map((use, i) => {
    const { completed, countedBy } = formOf(use);
    const params = completed?.(use.params) ?? withDefaults(found[i].info.parameters, use.params);
    return { ...use, params, ...(countedBy && { moments: params[countedBy] }) };
  });
}

/** What the compilers said of a suite's closures, each line once. */
export function closureWarnings({ cases }: Suite): string[] {
  const lines = cases.flatMap(({ closures }) =>
    closures.flatMap(({ name, runtime }) => runtime?.warnings?.map((line) => `${name}: ${line}`) ?? []),
  );
  return [...new Set(lines)].map((line) => line.replaceAll(`${process.cwd()}/`, ""));
}
