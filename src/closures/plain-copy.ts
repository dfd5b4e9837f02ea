import { deserialize, serialize } from "node:v8";

/**
 * A deep copy of a closure's inputs. Their arrays are views of a solver's memory, or of a whole stored sample.
 * structuredClone would copy all of that for each call.
 */
export const plainCopy = <T>(inputs: T): T => deserialize(serialize(inputs));
