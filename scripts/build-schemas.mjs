import { writeFileSync } from "node:fs";
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";

const when = (condition, consequence, otherwise) => ({
  if: condition,
  // biome-ignore lint/suspicious/noThenProperty: it is a keyword of JSON Schema
  then: consequence,
  else: otherwise,
});

/** A schema chosen by the key `testbed`, or `fallback` without one. */
function byTestbed(names, schemaOf, fallback) {
  const named = (name) => ({
    type: "object",
    properties: { testbed: { const: name } },
    required: ["testbed"],
  });
  return names
    .filter((name) => name !== fallback)
    .reduce((otherwise, name) => when(named(name), schemaOf(name), otherwise), schemaOf(fallback));
}

/** A key's schema is compiled once, however many places have it, if its JSON is at least this long. */
const WORTH_SHARING = 400;

/**
 * Adds a schema to Ajv, with its long keys as references. Every species has the same keys, for one, and without this the
 * validators would be over half of the code that each start loads.
 */
function addShared(ajv, names, schema, name) {
  const share = (value) => {
    const text = JSON.stringify(value);
    if (text.length < WORTH_SHARING) return value;
    if (!names.has(text)) {
      names.set(text, `shared-${names.size}`);
      addShared(ajv, names, value, names.get(text));
    }
    // The complaint of a missing key quotes its description.
    return { $ref: names.get(text), description: value.description };
  };
  const withReferences = (key, value) =>
    key === "properties"
      ? Object.fromEntries(Object.entries(value).map(([key, own]) => [key, share(own)]))
      : value;
  ajv.addSchema(JSON.parse(JSON.stringify(schema, withReferences)), name);
}

/** Compiles the validators that loading a suite uses, and writes the JSON Schema for editors. */
export async function buildSchemas() {
  const { partial, suiteSchema } = await import("../dist/suite/schema.js");
  const { CASE_SCHEMAS } = await import("../dist/testbeds/schemas.js");
  const names = Object.keys(CASE_SCHEMAS);
  const top = suiteSchema(names, { type: "object" });
  const definitions = Object.fromEntries(names.map((name) => [name, partial(CASE_SCHEMAS[name])]));

  const schemas = [
    ["top", top],
    ...names.flatMap((name) => [
      [`${name}-defaults`, definitions[name]],
      [`${name}-case`, CASE_SCHEMAS[name]],
    ]),
  ];
  const ajv = new Ajv({
    allErrors: true,
    verbose: true,
    allowUnionTypes: true,
    inlineRefs: false,
    code: { source: true },
  });
  const shared = new Map();
  for (const [key, schema] of schemas) addShared(ajv, shared, schema, key);
  writeFileSync(
    "dist/suite/validators.cjs",
    standalone(ajv, Object.fromEntries(schemas.map(([key]) => [key, key]))),
  );

  const keysOf = (name) => ({ $ref: `#/definitions/${name}` });
  const suiteOf = (name) => ({
    type: "object",
    properties: { defaults: keysOf(name), cases: { type: "array", items: byTestbed(names, keysOf, name) } },
  });
  const shipped = {
    $schema: "http://json-schema.org/draft-07/schema#",
    ...top,
    allOf: [byTestbed(names, suiteOf, names[0])],
    definitions,
  };
  writeFileSync("dist/suite.schema.json", `${JSON.stringify(shipped, null, 2)}\n`);
}
