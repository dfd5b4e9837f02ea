/**
 * A deep copy of a closure's inputs, which are numbers, typed arrays, and lists and records of those. The arrays
 * are views of a solver's memory, or of a whole stored sample. structuredClone would copy all of that for each call.
 */
export function plainCopy<T>(inputs: T): T {
  if (typeof inputs !== "object" || inputs === null) return inputs;
  if (inputs instanceof Float64Array || inputs instanceof Uint8Array) return inputs.slice() as T;
  if (Array.isArray(inputs)) return inputs.map(plainCopy) as T;
  return Object.fromEntries(Object.entries(inputs).map(([key, value]) => [key, plainCopy(value)])) as T;
}
