/** Inputs closer than this are the same: derived values may differ in their last bits. */
const SAME = 1e-10;

export interface InputChange {
  /** Dotted keys. */
  path: string;
  before: unknown;
  after: unknown;
}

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

export function describeInputChange({ path, before, after }: InputChange): string {
  const show = (value: unknown): string =>
    value === undefined ? "none" : value && typeof value === "object" ? "a mapping" : String(value);
  return `${path}: ${show(before)} -> ${show(after)}`;
}
