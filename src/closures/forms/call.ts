// How a form describes its call. The calls into Python, C and Fortran all follow from this description, and so do
// the declarations in bulbcheck.h and bulbcheck.f90.

import type { MatrixField, Vector } from "../../physics/flavour.ts";
import type { AnyClosure, Values } from "../closure.ts";

/**
 * What one entry of an array is. A matrix is Hermitian and 2 x 2. Python gets an array of weights as a function,
 * which sums the modes' matrices with those weights and drops the trace.
 */
export type Entry = "number" | "flag" | "count" | "matrix" | "weight";

/** "n" is the count of modes, and comes first if it comes at all. C leaves room for three "flavours". */
export type Shape = ("n" | "flavours" | number)[];

/** One entry for each mode. */
export type Column = ArrayLike<number> | MatrixField;

/** An array that is passed to a closure or returned by it. */
export interface CallArray<Source = unknown> {
  entry: Entry;
  shape: Shape;
  /** Finds its numbers: one value if it has no shape, a column for ["n"], and otherwise a list of columns in C's order. */
  of(source: Source): number | Vector | Column | Column[];
  isResult?: true;
  /** Python may leave out a last result that is optional. Its column is then left as it was. */
  optional?: true;
  /** A Python argument of this name is a parameter if it is written as one, as it was before there was such an input. */
  mayBeParameter?: true;
}

export function input<Given>(entry: Entry, shape: Shape, of: CallArray<Given>["of"]): CallArray<Given> {
  return { entry, shape, of };
}

/** A result has an entry for each mode. `of` finds the columns into which it is read. */
export function result<Answer>(
  entry: Entry,
  shape: ["n", ...Shape],
  of: (answer: Answer) => Column | Column[],
): CallArray<Answer> {
  return { entry, shape, of, isResult: true };
}

/** The C structure bulbcheck_<name>. If its members differ from mode to mode, there is one for each mode. */
export interface Structure {
  name: string;
  /** The comment above its declaration. */
  about: string;
  members: Record<string, CallArray>;
}

/** A routine that an author may define in C or Fortran. */
export interface Routine {
  /** The comment above its declaration, which also covers the routines that follow without one. */
  about?: string;
  /** Whether it is called once for each mode, rather than once for all. */
  eachMode?: true;
  /** Numbers are passed by value, and the rest by address. A result of an input's structure starts as a copy of it. */
  takes: Record<string, CallArray | Structure>;
  returns?: CallArray;
}

/** Calls the author's code, and writes its results into `answer`. Returns false if Python returned None instead. */
export type Ask<Given, Answer> = (
  given: Given,
  answer: Answer,
  params: Values,
  modes: number,
  flavours?: number,
) => boolean;

/** A closure without the name, description and parameters that its author gives it. */
export type Rule<Each = AnyClosure> = Each extends AnyClosure
  ? Omit<Each, "name" | "description" | "parameters">
  : never;

export interface CallDescription<Given = unknown, Answer = unknown> {
  python?: {
    name: string;
    /** The function takes any of these, by name. */
    inputs: Record<string, CallArray<Given>>;
    /** In order. Several are returned as a tuple. */
    returns: Record<string, CallArray<Answer>>;
    /** The function may be written for single numbers, and is then called once for each. */
    elementwise?: true;
    /** The function may return None, for a state that it is not meant for. */
    mayDecline?: true;
  };
  routines: Record<string, Routine>;
  /** Makes the closure. `taken` holds the arrays that the author's code takes, and `moments` is what it declares. */
  rule(ask: Ask<Given, Answer>, taken: Set<CallArray>, moments?: 1 | 2): Rule;
}

export function arraysOf(argument: CallArray | Structure): CallArray[] {
  return "members" in argument ? Object.values(argument.members) : [argument];
}
