import { type Command, InvalidArgumentError } from "commander";
import { type BuildSettings, shellWord } from "../index.ts";
import { collect } from "./solving.ts";

export type Params = Record<string, number>;
export type Ranges = Record<string, [number, number]>;

export const CLOSURE_ARGUMENT: string =
  "a closure file (.ts, .js, .py, .c, .cpp, .f90 or .so), or a built-in closure's name";

/** Collects `--param name=value`. */
export function parameter(text: string, earlier: Params = {}): Params {
  const [, name, value] = /^([^=]+)=(\S+)$/.exec(text) ?? [];
  if (!Number.isFinite(Number(value))) throw new InvalidArgumentError("Give name=number, such as gamma=0.5.");
  return { ...earlier, [name]: Number(value) };
}

/** Collects `--range name=low:high`. */
export function range(text: string, earlier: Ranges = {}): Ranges {
  const [, name, low, high] = /^([^=]+)=([^\s:]+):([^\s:]+)$/.exec(text) ?? [];
  if (!Number.isFinite(Number(low) + Number(high)))
    throw new InvalidArgumentError("Give name=low:high, such as gamma=0:2.");
  return { ...earlier, [name]: [Number(low), Number(high)] };
}

export interface BuildFlags {
  source?: string[];
  include?: string[];
  flag?: string[];
}

export function addBuildFlags(command: Command): Command {
  return command
    .optionsGroup("For a closure in C, C++ or Fortran:")
    .option("--source <file>", "another source, object or library to build it with (repeatable)", collect)
    .option("--include <folder>", "a folder of its headers or modules (repeatable)", collect)
    .option("--flag <flag>", "a compiler or linker flag, such as -DMINERBO (repeatable)", collect);
}

export function buildOf({ source, include, flag }: BuildFlags): BuildSettings {
  return { sources: source, include, flags: flag };
}

/** Another command on the same closure and cases, ready to paste. */
export function commandLine(
  name: string,
  closure: string,
  flags: BuildFlags & { suite?: string; param?: string[] },
): string {
  const words = (["suite", "source", "include", "flag", "param"] as const).flatMap((key) =>
    [flags[key] ?? []].flat().flatMap((value) => [`--${key}`, value]),
  );
  return ["bulbcheck", name, closure, ...words].map(shellWord).join(" ");
}
