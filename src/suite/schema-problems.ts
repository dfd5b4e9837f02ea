import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { ErrorObject, SchemaObject, ValidateFunction } from "ajv";
import { packagePath } from "../package-root.ts";
import { closest, suggest } from "../suggest.ts";
import type { Path } from "./document.ts";

/** Takes one problem: the key, then the cause and the remedy. */
export type Complain = (path: Path, message: string) => void;

/** The top of a suite, or a part of it under the name of a testbed. */
type SchemaName = "top" | `${string}-${"defaults" | "case"}`;

/** The build has Ajv compile the schemas into these, which spares every start that work. */
const validators: Record<SchemaName, ValidateFunction> = createRequire(import.meta.url)(
  packagePath("dist", "suite", "validators.cjs"),
);

/** The JSON Schema that ships for editors. */
export function suiteJsonSchema(): SchemaObject {
  return JSON.parse(readFileSync(packagePath("dist", "suite.schema.json"), "utf8"));
}

const TYPES: Record<string, string> = {
  object: "a mapping of keys to values",
  array: "a list",
  integer: "a whole number",
  number: "a finite number",
  string: "text",
  boolean: "true or false",
};

function show(value: unknown): string {
  if (value === null || value === undefined) return "empty";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "a mapping";
  return typeof value === "string"
    ? JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}...` : value)
    : String(value);
}

function explain({ keyword, params, data, parentSchema, message }: ErrorObject): string {
  const is = `is ${show(data)}.`;
  // The only pattern is the one word that may stand for a count or a mapping.
  const orWord = `${is} It must be ${TYPES[parentSchema?.properties ? "object" : "integer"]} or ${parentSchema?.pattern?.slice(1, -1)}.`;
  switch (keyword) {
    case "type": {
      if (parentSchema?.pattern) return orWord;
      const types: string[] = [params.type].flat();
      const numeric = typeof data === "string" && /^\s*[-+\u2212]?[\d.,]/.test(data);
      const hint =
        numeric && !types.includes("string")
          ? " Write it like 2.5e-3: no quotes, unit or decimal comma."
          : "";
      const quote =
        typeof data === "number" && types.includes("string") && !types.includes("integer")
          ? " Put it in quotes."
          : "";
      return `${is} It must be ${types.map((type) => TYPES[type]).join(" or ")}.${hint}${quote}`;
    }
    case "enum":
      return `${is} ${typeof data === "string" ? suggest(data, params.allowedValues.map(String)) : `Use ${params.allowedValues.join(" or ")}.`}`;
    case "pattern":
      return orWord;
    case "minimum":
    case "exclusiveMinimum":
      return `${is} It must be ${keyword === "minimum" ? "at least" : "above"} ${params.limit}.`;
    case "maximum":
      return `${is} The limit is ${params.limit}.`;
    case "minItems":
    case "maxItems":
      return `has ${(data as unknown[]).length} entries. It needs ${keyword === "minItems" ? "at least" : "at most"} ${params.limit}.`;
    case "minLength":
      return "is empty. Give it a value.";
    case "maxLength":
      return `is too long. Keep it to ${params.limit} characters.`;
    case "uniqueItems":
      return "repeats a value. Give each once.";
    default:
      return `${is} It ${message}. ${parentSchema?.description ?? ""}`;
  }
}

/**
 * Complains of every way in which a value breaks a schema. Returns the top-level keys at fault.
 * `homes` says where some keys belong, for one that is found elsewhere.
 */
export function checkSchema(
  schema: SchemaName,
  value: unknown,
  complain: (path: Path, message: string, isTooLarge?: boolean) => void,
  homes?: Map<string, string>,
): Set<string> {
  const validate = validators[schema];
  const errors = validate(value) ? [] : (validate.errors ?? []);
  const faulty = new Set<string>();
  const found = errors.map((error) => {
    let parent: unknown = value;
    const path: Path = error.instancePath
      .split("/")
      .slice(1)
      .map((escaped) => {
        const key = escaped.replaceAll("~1", "/").replaceAll("~0", "~");
        const step = Array.isArray(parent) ? Number(key) : key;
        parent = (parent as Record<string, unknown>)[key];
        return step;
      });
    const known = Object.keys(error.parentSchema?.properties ?? {});
    const key: string | undefined = error.params.additionalProperty ?? error.params.missingProperty;
    faulty.add(String(path[0] ?? key));
    return { error, path: key === undefined ? path : [...path, key], key: key ?? "", known };
  });
  for (const { error, path, key, known } of found) {
    if (error.keyword === "additionalProperties")
      complain(
        path,
        homes?.has(key)
          ? `is in the wrong place. ${homes.get(key)}`
          : `is not a known key. ${suggest(key, known)}`,
      );
    else if (error.keyword !== "required") complain(path, explain(error), error.keyword === "maximum");
    else {
      // A misspelt key has already been reported, with this one as its remedy.
      const misspelt = found.some(
        (other) =>
          other.error.instancePath === error.instancePath &&
          other.error.keyword === "additionalProperties" &&
          closest(other.key, known) === key,
      );
      const description = error.parentSchema?.properties[key].description;
      if (!misspelt)
        complain(
          path,
          `is missing. Add it${description ? `: ${description[0].toLowerCase()}${description.slice(1)}` : ""}.`,
        );
    }
  }
  return faulty;
}
