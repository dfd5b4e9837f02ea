import type { AnyClosureInfo } from "../closures/built-in-info.ts";
import type { Case, CaseSettings, SolverKind } from "./case.ts";
import type { Context } from "./context.ts";
import type { Path } from "./document.ts";
import type { Mapping } from "./merge.ts";
import type { Packing } from "./packed-states.ts";
/** What loading a suite needs of a testbed. Its schema is compiled by the build, under its name. */
export interface Resolver<C extends Case = Case> {
  name: string;
  /** For a case that lists none. The problem is given once it is known. */
  defaultClosures(input: Mapping, problem?: C["problem"]): string[];
  /** The keys of the suite's defaults that a case does not inherit, because its own keys stand in their place. */
  replacedDefaults?(own: Mapping): string[];
  /** Where some keys belong, in a sentence for the user who puts one elsewhere. */
  homes?: Map<string, string>;
  /** Those beside which `verify` scores a closure: the defaults, with the best built-in of its own form among them. */
  rivalsOf?(closure: AnyClosureInfo, defaults: string[]): string[];
  metricNames(kind: SolverKind): string[];
  /** `faulty` holds the keys that broke the schema. The rest is still checked, so that all problems show at once. */
  resolve(input: Mapping, faulty: Set<string>, context: Context): Pick<C, keyof CaseSettings> | undefined;
  /** Complains of a whole case that is too large, and remarks on what looks mistaken. */
  review(item: C, context: Context): void;
  /** The cases that one stands for, if it names a table of states. With `keep: summary`, one case holds them all. */
  statesOf?(item: C, input: Mapping, context: Context): Promise<C[] | undefined>;
  packing?: Packing<C>;
  hasAnalytic?(problem: C["problem"]): boolean;
  /** What to add to the complaint that the value at `path` is above its maximum. */
  remarkOnExcess?(input: Mapping, path: Path): string;
  /** Why two cases cannot be twins, if they cannot. */
  twinProblem?(item: C, twin: C): string | undefined;
  fileSweeps?: FileSweeps;
}

/** For a testbed whose tables hold several snapshots, over which a case can be swept. */
export interface FileSweeps {
  /** The keys under which a case names such tables. */
  keys: string[];
  /** Every value that the files have for a swept key. */
  values(input: Mapping, key: string, context: Context): number[] | undefined;
  /** The case, with any table that holds the swept key written as a mapping. */
  spellOut(input: Mapping, key: string): Mapping;
}

/** The default comes first. */
export type Resolvers = [Resolver, ...Resolver[]];
