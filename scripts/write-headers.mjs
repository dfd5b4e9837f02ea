// Fills in bulbcheck.h and bulbcheck.f90 from the description of each form's call.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { C_TYPES, MOST_FLAVOURS, typeOf } from "../dist/closures/foreign/compiled-call.js";
import { layOut } from "../dist/closures/foreign/python-call.js";
import { innerShape } from "../dist/closures/foreign/transfer.js";
import { arraysOf } from "../dist/closures/forms/call.js";
import { packagePath } from "../dist/package-root.js";

const FORTRAN_TYPES = {
  double: "real(c_double)",
  int: "integer(c_int)",
  bulbcheck_matrix: "type(bulbcheck_matrix)",
};

const linesOf = (about) => about.split("\n").map((line) => line.trim());
const commentInC = (about) => `/* ${linesOf(about).join("\n   ")} */`;
const membersOf = ({ members }) =>
  Object.entries(members).map(([name, array]) => [
    C_TYPES[array.entry].name,
    name,
    innerShape(array, MOST_FLAVOURS),
  ]);

function structureInC(structure) {
  const members = membersOf(structure).map(
    ([type, name, shape]) => `  ${type} ${name}${shape.map((length) => `[${length}]`).join("")};`,
  );
  return [commentInC(structure.about), "typedef struct {", ...members, `} bulbcheck_${structure.name};`].join(
    "\n",
  );
}

function structureInFortran(structure) {
  const members = membersOf(structure).map(
    ([type, name, shape]) =>
      `  ${FORTRAN_TYPES[type]} :: ${name}${shape.length ? `(${shape.toReversed().join(", ")})` : ""}`,
  );
  const comment = linesOf(structure.about).map((line) => `! ${line}`);
  return [...comment, `type, bind(c) :: bulbcheck_${structure.name}`, ...members, "end type"].join("\n  ");
}

function routineInC([name, { about, eachMode, takes, returns }]) {
  const args = Object.entries(takes).map(([key, argument]) => {
    const type = typeOf(argument);
    if (!type.endsWith("*")) return `${type} ${key}`;
    const lengths = (argument.shape ? innerShape(argument, MOST_FLAVOURS) : [])
      .map((length) => `[${length}]`)
      .join("");
    const declared = lengths ? `${type.slice(0, -1)}${key}${eachMode ? "" : "[]"}${lengths}` : type + key;
    return `${arraysOf(argument).some(({ isResult }) => isResult) ? "" : "const "}${declared}`;
  });
  return `${about ? `${commentInC(about)}\n` : ""}${returns ? "double" : "void"} ${name}(${args.join(", ")});`;
}

/** For the Python package: each form's inputs as NumPy gets them, for 64 modes in two flavours and in three. */
function formsInPython(calls) {
  const inputsOf = (python) =>
    [2, 3].map((flavours) => {
      const { slots } = layOut(python, Object.values(python.inputs), 64, flavours);
      return Object.fromEntries(Object.keys(python.inputs).map((name, i) => [name, slots[i].forPython]));
    });
  return Object.fromEntries(calls.flatMap(({ python }) => (python ? [[python.name, inputsOf(python)]] : [])));
}

export function writeHeaders(calls, folder) {
  const routines = calls.flatMap((call) => Object.entries(call.routines));
  const structures = routines
    .flatMap(([, { takes }]) => Object.values(takes))
    .filter((each, i, all) => each.members && all.findIndex(({ name }) => name === each.name) === i);
  writeFileSync(join(folder, "forms.json"), JSON.stringify(formsInPython(calls)));
  const template = (name) => readFileSync(packagePath("src", "closures", "foreign", "support", name), "utf8");
  writeFileSync(
    join(folder, "bulbcheck.h"),
    template("bulbcheck.h")
      .replace("/* @structures */", structures.map(structureInC).join("\n\n"))
      .replace("/* @routines */", routines.map(routineInC).join("\n")),
  );
  writeFileSync(
    join(folder, "bulbcheck.f90"),
    template("bulbcheck.f90").replace("! @structures", structures.map(structureInFortran).join("\n\n  ")),
  );
}
