import type { CaseInputs } from "../suite/case.ts";
import type { Comparator, InputChange } from "./comparator.ts";
import type { CaseRecord } from "./records.ts";

/** Inputs closer than this are the same: derived values may differ in their last bits. */
const SAME = 1e-10;

/** Where two sets of resolved inputs differ. */
export function inputChanges(before: unknown, after: unknown, path = ""): InputChange[] {
  if (
    typeof before === "number" &&
    typeof after === "number" &&
    Math.abs(before - after) <= SAME * Math.abs(before)
  )
    return [];
  if (before && after && typeof before === "object" && typeof after === "object") {
    const [a, b] = [before, after] as Record<string, unknown>[];
    const keys = [...new Set([...Object.keys(a), ...Object.keys(b)])];
    return keys.flatMap((key) => inputChanges(a[key], b[key], path ? `${path}.${key}` : key));
  }
  return before === after ? [] : [{ path, before, after }];
}

/** A list as short as a vector is spelt out. */
function show(value: unknown): string {
  if (Array.isArray(value)) return value.length > 3 ? "a list" : `[${value.map(show).join(", ")}]`;
  return value === undefined ? "none" : value && typeof value === "object" ? "a mapping" : String(value);
}

export function describeInputChange({ path, before, after, remedy }: InputChange): string {
  return `${path}: ${show(before)} -> ${show(after)}${remedy ? `. ${remedy}` : ""}`;
}

type Inputs = Pick<CaseRecord, "inputs">;

/** How a case is solved. Budgets of steps and time are left out, since they change no result. */
function settingsOf(inputs: CaseInputs): Record<"reference" | "moments", object> {
  const { max_steps: _steps, ...reference } = inputs.reference;
  const { max_steps: _budget, stall_s: _stall, ...moments } = inputs.moments;
  return { reference, moments };
}

/** The inputs that bear on one solver. A closure's source is not among them: a change to it is what is checked. */
function inputsFor(inputs: CaseInputs, solver: string): unknown {
  const { reference, moments } = settingsOf(inputs);
  const { agreement: _limits, published: _shown, ...compare } = inputs.compare;
  const closure = inputs.closures.find(({ name }) => name === solver);
  return {
    ...inputs.problem,
    testbed: inputs.testbed,
    reference,
    compare,
    ...(closure && { moments, params: closure.params }),
  };
}

export function differingInputs(old: Inputs, now: Inputs, solver: string): InputChange[] {
  return inputChanges(inputsFor(old.inputs, solver), inputsFor(now.inputs, solver));
}

const asWritten = (
  comparator: Comparator,
  changes: InputChange[],
  before: CaseInputs,
  after: CaseInputs,
): InputChange[] => comparator.asWritten?.(changes, before.problem, after.problem) ?? changes;

/** An input that the earlier record predates is no change. If it matters, the results move. */
export function changedInputs(comparator: Comparator, old: Inputs, now: Inputs, solver: string): string[] {
  const isNewerDefault = ({ path, before, after }: InputChange): boolean =>
    before === undefined && !path.startsWith("params.") && !comparator.isChosen?.(path, after);
  const changes = differingInputs(old, now, solver).filter((change) => !isNewerDefault(change));
  return asWritten(comparator, changes, old.inputs, now.inputs).map(describeInputChange);
}

/**
 * Where two runs' inputs for one case differ: in the problem or the limits of its verdicts, and in how it is solved.
 * Between releases, a key that only one of them writes out is no difference unless a user chose it.
 */
export function caseDifferences(
  comparator: Comparator,
  before: CaseInputs,
  after: CaseInputs,
  isOneRelease: boolean,
): Record<"posed" | "solved", InputChange[]> {
  const counts = ({ path, before, after }: InputChange): boolean =>
    isOneRelease ||
    (before !== undefined && after !== undefined) ||
    Boolean(comparator.isChosen?.(path, before ?? after));
  const posed = ({ problem, compare: { published: _, ...compare } }: CaseInputs): object => ({
    ...problem,
    compare,
  });
  if (before.testbed !== after.testbed)
    return { posed: [{ path: "testbed", before: before.testbed, after: after.testbed }], solved: [] };
  return {
    posed: asWritten(comparator, inputChanges(posed(before), posed(after)).filter(counts), before, after),
    solved: inputChanges(settingsOf(before), settingsOf(after)).filter(counts),
  };
}

/** Whether a solver is another code, or a user's closure that is no longer what it was. Only such a one can have been improved. */
export function wasEdited(old: Inputs, now: Inputs, solver: string): boolean {
  if (now.inputs.solvers?.some(({ name }) => name === solver)) return true;
  const [before, after] = [old, now].map(({ inputs }) => inputs.closures.find(({ name }) => name === solver));
  if (!before || !after) return false;
  if (!before.sourceHash && !after.sourceHash) return before.use !== after.use;
  return before.sourceHash !== after.sourceHash || before.behaviourHash !== after.behaviourHash;
}
