// The two pages of the manual that come from the built program. `npm run docs` writes them.
import { execFileSync } from "node:child_process";
import { suiteJsonSchema } from "../dist/index.js";
import { packagePath } from "../dist/package-root.js";

const NOTICE = "<!-- Written by `npm run docs`. Edit the source, not this page. -->";
const escaped = (text) => text.replace(/[|<*]/g, "\\$&");
const code = (text) => `\`${text}\``;

function short(value) {
  const plain = Number.isInteger(value) ? String(value) : String(Number(value.toPrecision(5)));
  return /0000/.test(plain) && /^-?\de/.test(value.toExponential())
    ? value.toExponential().replace("+", "")
    : plain.replace("+", "");
}

function rangeOf({ minimum, exclusiveMinimum, maximum, exclusiveMaximum }) {
  if (minimum !== undefined && maximum !== undefined) return `${short(minimum)} to ${short(maximum)}`;
  return Object.entries({ "≥": minimum, ">": exclusiveMinimum, "≤": maximum, "<": exclusiveMaximum })
    .filter(([, bound]) => bound !== undefined)
    .map(([sign, bound]) => `${sign} ${short(bound)}`)
    .join(", ");
}

const TYPES = { string: "text", boolean: "true or false", array: "list", object: "mapping" };

function valuesOf(schema) {
  if (schema.enum) return schema.enum.map(code).join(", ");
  const word = /^\^(\w+)\$$/.exec(schema.pattern)?.[1];
  const ofType = (type) => {
    if (type === "string" && word) return code(word);
    return TYPES[type] ?? escaped(`${type} ${rangeOf(schema)}`.trim());
  };
  return [schema.type ?? []].flat().map(ofType).join(", or ");
}

/** The keys under these are a table's quantities, which one row can list. */
const OF_TABLES = ["columns", "units", "scales"];

function rowsOf({ properties = {} }, prefix = "") {
  return Object.entries(properties).flatMap(([key, schema]) => {
    const meaning = `${escaped(schema.description)}.`;
    const path = prefix + key;
    if (path === "groups[].species") return [[path, "mapping", meaning]];
    if (path === "species") {
      const row = [path, Object.keys(schema.properties).map(code).join(", "), meaning];
      return [row, ...rowsOf(schema.properties.nue, "species.*.")];
    }
    if (OF_TABLES.includes(key) && schema.properties)
      return [
        [path, "mapping", `${meaning} Its keys: ${Object.keys(schema.properties).map(code).join(", ")}.`],
      ];
    return [
      [path, valuesOf(schema), meaning],
      ...rowsOf(schema.items ?? {}, `${path}[].`),
      ...rowsOf(schema, `${path}.`),
    ];
  });
}

function section(title, rows) {
  const lines = rows.map(([path, values, meaning]) => `| ${code(path)} | ${values} | ${meaning} |`);
  return [`## ${title}`, "", "| Key | Values | Meaning |", "| --- | --- | --- |", ...lines].join("\n");
}

function suiteKeys() {
  const schema = suiteJsonSchema();
  const [bulb, box] = [schema.definitions.bulb, schema.definitions.box].map((own) => rowsOf(own));
  // These groups of keys stay whole under each testbed, even where a row is the same in both.
  const isShared = (row) =>
    !/^(species|reference|moments|compare)/.test(row[0]) &&
    [bulb, box].every((rows) => rows.some((own) => String(own) === String(row)));
  const ownRows = (rows) => rows.filter((row) => !isShared(row));
  return [
    "# Suite keys",
    NOTICE,
    "These are all the keys that a [suite](suites.md) may have. A dot stands for a level of nesting, `[]` for each entry of a\nlist, and `*` for any species.",
    section("At the top of the file", rowsOf(schema)),
    section("In any case", bulb.filter(isShared)),
    section("In a case of the bulb", ownRows(bulb)),
    section("In a case of the box", ownRows(box)),
  ];
}

const helpOf = (command) =>
  execFileSync(
    process.execPath,
    [packagePath("dist/cli/main.js"), ...command.split(" ").filter(Boolean), "--help"],
    {
      encoding: "utf8",
    },
  );

function commandSections(command) {
  const help = helpOf(command);
  const listed = help.split(/^Commands:\n/m)[1]?.split("\n\n")[0] ?? "";
  const below = listed.match(/(?<=^ {2})(?!help)[\w-]+/gm) ?? [];
  return [
    `## ${command || "bulbcheck"}\n\n\`\`\`text\n${help}\`\`\``,
    ...below.flatMap((name) => commandSections(`${command} ${name}`.trim())),
  ];
}

function commands() {
  return [
    "# Commands, flags and exit codes",
    NOTICE,
    "This is what `--help` prints for each command. Ctrl-C ends any of them with exit code 130.",
    ...commandSections(""),
  ];
}

/** The text of each page, by its path. */
export function generatedPages() {
  const pages = { "suite-keys": suiteKeys(), commands: commands() };
  return Object.entries(pages).map(([name, parts]) => [
    `docs/reference/${name}.md`,
    `${parts.join("\n\n")}\n`,
  ]);
}
