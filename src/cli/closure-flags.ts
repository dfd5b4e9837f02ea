import { InvalidArgumentError } from "commander";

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
