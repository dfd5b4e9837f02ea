export type Mapping = Record<string, unknown>;

export function isMapping(value: unknown): value is Mapping {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/**
 * A case over the defaults. Mappings merge key by key, and all else is replaced. A mapping of another
 * `kind` inherits nothing, and null drops an inherited key.
 */
export function mergeUnder(defaults: Mapping, own: Mapping): Mapping {
  if ("kind" in own && "kind" in defaults && own.kind !== defaults.kind) return own;
  const merged = new Map(Object.entries(defaults));
  for (const [key, value] of Object.entries(own)) {
    const inherited = merged.get(key);
    if (value === null && merged.has(key)) merged.delete(key);
    else merged.set(key, isMapping(inherited) && isMapping(value) ? mergeUnder(inherited, value) : value);
  }
  return Object.fromEntries(merged);
}
