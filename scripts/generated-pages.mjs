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
const PLAIN_DEFAULT = / Defaults to (none|each key's own default)\.$/;

const keysOf = (schema) => Object.keys(schema.properties).map(code).join(", ");
const withAnySpecies = (list) => list.replace(/, `\w+_nu(ebar|x|xbar)`/g, "").replaceAll("_nue`", "_*`");

function rowsOf({ properties = {} }, prefix = "") {
  return Object.entries(properties).flatMap(([key, schema]) => {
    const path = prefix + key;
    const meaning = `${escaped(schema.description)}.`.replace(PLAIN_DEFAULT, " Optional.");
    const row = [path, valuesOf(schema), meaning];
    const entries = () => rowsOf(schema.items ?? {}, `${path}[].`);
    if (!schema.properties) return [row, ...entries()];
    if (OF_TABLES.includes(key)) return [[path, "mapping", `Keys: ${withAnySpecies(keysOf(schema))}`]];
    if (path === "groups[].species") return [[path, "As `species`", meaning]];
    if (path === "species")
      return [[path, keysOf(schema), meaning], ...rowsOf(schema.properties.nue, "species.*.")];
    if (Object.keys(schema.properties).join() === "from,to") return [[path, keysOf(schema), meaning]];
    return [row, ...entries(), ...rowsOf(schema, `${path}.`)];
  });
}

const table = (headings, rows) =>
  [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

/** A long meaning that an earlier row has is replaced by that row's key. */
function section(title, rows) {
  const cells = rows.map(([path, values, meaning]) => {
    const [first] = rows.find((row) => row[2] === meaning);
    return [code(path), values, first === path || meaning.length < 40 ? meaning : `See ${code(first)}`];
  });
  return `## ${title}\n\n${table(["Key", "Values", "Meaning"], cells)}`;
}

function suiteKeys() {
  const schema = suiteJsonSchema();
  const [bulb, box] = [schema.definitions.bulb, schema.definitions.box].map((own) => rowsOf(own));
  // The keys of the neutrinos stay whole under each testbed, even where a row is the same in both.
  const isShared = (row) =>
    !row[0].startsWith("species") &&
    [bulb, box].every((rows) => rows.some((own) => String(own) === String(row)));
  const ownRows = (rows) => rows.filter((row) => !isShared(row));
  return [
    "# Suite keys",
    NOTICE,
    "These are all the keys that a [suite](suites.md) may have. A dot stands for a level of nesting, `[]` for each entry of a\nlist, and `*` for any species. `columns`, `units`, `scales` and `lines` say\n[how to read a table](tables.md#how-columns-are-found), and overrule its header. Lines and columns count from 1.",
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

/** An option in the help, with the lines that continue it. */
const OPTION = /^ {2}-.*\n( {3,}.*\n)*/gm;
const flagAndMeaning = (option) => {
  const [flag, ...meaning] = option.trim().split(/\s{2,}/);
  return [code(flag), escaped(meaning.join(" "))];
};

/** The help of a command and of all below it. */
function helpsOf(command) {
  const help = helpOf(command);
  const listed = help.split(/^Commands:\n/m)[1]?.split("\n\n")[0] ?? "";
  const below = listed.match(/(?<=^ {2})(?!help)[\w-]+/gm) ?? [];
  return [
    { command, help: help.replace(`Commands:\n${listed}\n\n`, "").replace(/^ {2}-h, --help.*\n/m, "") },
    ...below.flatMap((name) => helpsOf(`${command} ${name}`.trim())),
  ];
}

function commands() {
  const helps = helpsOf("");
  const takers = new Map();
  const keyOf = (option) => flagAndMeaning(option).join(" | ");
  for (const { command, help } of helps)
    for (const key of (help.match(OPTION) ?? []).map(keyOf))
      takers.set(key, [...(takers.get(key) ?? []), command]);
  const shared = [...takers].filter(([, names]) => names.length > 1);
  const ownPart = (help) =>
    help
      .replace(OPTION, (option) => (takers.get(keyOf(option)).length > 1 ? "" : option))
      .replace(/\n\S.*:\n(?=\n|$)/g, "");
  return [
    "# Commands, flags and exit codes",
    NOTICE,
    "This is what `--help` prints for each command, with the [shared flags](#shared-flags) listed once. Ctrl-C ends any\ncommand with exit code 130.",
    ...helps.map(({ command, help }) => `## ${command || "bulbcheck"}\n\n\`\`\`text\n${ownPart(help)}\`\`\``),
    "## Shared flags",
    "`--source`, `--include` and `--flag` are for a closure in C, C++ or Fortran.",
    table(
      ["Flag", "Meaning", "Commands"],
      shared.map(([key, names]) => [key, names.join(", ")]),
    ),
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
