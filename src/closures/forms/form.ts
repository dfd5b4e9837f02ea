import type { AnyClosure, Values } from "../closure.ts";
import type { PropertyResult } from "../property.ts";
import type { CallDescription } from "./call.ts";

/** One call of a closure as plain data, which can be stored and put to it again. */
export interface Call<Question = unknown> {
  question: Question;
  answer: ArrayLike<number>;
}

/** Decides which calls of a solve are kept. */
export interface CallKeeper<Question = unknown> {
  /** Asked before each call, with its count of numbers. */
  wants(size: number): boolean;
  keep(call: Call<Question>): void;
}

/** What can be found out about a closure without a solve. */
export interface Checks<C extends AnyClosure = AnyClosure> {
  /** `watch` gets the place at which it is being asked. */
  properties(closure: C, params: Values, watch: Float64Array): PropertyResult[];
  /** A hash of its answers on some fixed states, which tells a baseline that it has changed. */
  behaviour(closure: C): string;
}

/** What the harness does with a rule that an author wrote. */
export interface RuleForm<C extends AnyClosure = AnyClosure, Question = unknown> {
  /** The same closure, handing some of its calls to a keeper. A closure may spoil its inputs, so they are copied first. */
  recording(closure: C, keeper: CallKeeper<Question>): C;
  answerTo(question: Question, closure: C, params: Values): ArrayLike<number>;
  /** Its own checks, or the name of the testbed whose test states it needs. */
  checks: Checks<C> | string;
  /** Why no solve of it would mean anything, if so. */
  refusal?(closure: C, params: Values): string | undefined;
}

/** One kind of contestant. The harness asks this, and never a name. */
export interface Form<C extends AnyClosure = AnyClosure, Question = unknown> {
  /** The testbed that it is meant for, which `verify` takes first. */
  home: string;
  /** The built-in suite in which `verify` and `tune` try it, if the testbeds' own are not for it. */
  suite?(closure: { vectors?: boolean }): string;
  /** It gives the late state from the starting moments, and so can take no test of an evolution. */
  predicts?: true;
  /** Absent for a solver of its own, which has no rule that could be tested apart from it. */
  rule?: RuleForm<C, Question>;
  /** How it is called in Python, C and Fortran. */
  calls?: CallDescription[];
  /** The parameter that sets its count of moments. That is a whole number and a choice of cost, so it is not tuned. */
  countedBy?: string;
  /** Its parameters, where their defaults depend on those that are given. */
  completed?(given: Values): Values;
}
