/** Inputs closer than this are the same: derived values may differ in their last bits. */
const SAME = 1e-10;

/** The dotted keys at which two sets of resolved inputs differ, each with both values. */
export function inputChanges(before: unknown, after: unknown, path = ""): string[] {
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
  if (before === after) return [];
  const show = (value: unknown): string =>
    value === undefined ? "none" : typeof value === "object" ? "a mapping" : String(value);
  return [`${path}: ${show(before)} -> ${show(after)}`];
}
