import type { Parameter, Parameters } from "../closure.ts";
import type { CallArray, CallDescription } from "../forms/call.ts";
import { CALLS } from "../forms/index.ts";
import type { ClosureFiles } from "../used-files.ts";
import { assemble, type Declared, type OpenedClosure, type OpenOptions, soleForm } from "./opened.ts";
import { type Binding, pythonCall } from "./python-call.ts";
import { PythonProcess, type Trouble } from "./python-process.ts";

interface Argument {
  name: string;
  required: boolean;
  keywordOnly: boolean;
  /** Its default, if that is a number. */
  number: number | null;
}

interface Loaded {
  identity: string;
  sourceHash: string;
  /** The file's CLOSURE. */
  declared: Omit<Declared, "parameters"> & { parameters?: Record<string, Partial<Parameter>> };
  functions: Record<string, Argument[]>;
}

/** A lone argument of another name is f, unless it seems to mean something else. */
const NOT_F = /^(r|mu|chi)$|cos|theta|rad|bulb|energy/i;

/** Sorts a function's arguments into the form's inputs and the closure's parameters. */
function bind(
  name: string,
  args: Argument[],
  inputs: Record<string, CallArray>,
  declared: Loaded["declared"],
) {
  const parameters: Parameters = {};
  const bindings: Binding[] = [];
  const bounds = declared.parameters ?? {};
  const mayBeF = "f" in inputs && !args.some((arg) => arg.name === "f");
  for (const [i, arg] of args.entries()) {
    const positional = !arg.keywordOnly && bindings.length === i;
    if (Object.hasOwn(inputs, arg.name))
      bindings.push({ name: arg.name, input: inputs[arg.name], positional });
    else if (arg.number !== null || Object.hasOwn(bounds, arg.name)) {
      parameters[arg.name] = { default: arg.number as number, ...bounds[arg.name] };
      bindings.push({ name: arg.name, positional });
    } else if (arg.required && i === 0 && mayBeF && !NOT_F.test(arg.name))
      bindings.push({ name: arg.name, input: inputs.f, positional });
    else if (arg.required) {
      throw new Error(
        `${name} takes "${arg.name}", which is none of its inputs: ${Object.keys(inputs).join(", ")}. A parameter needs a number as its default.`,
      );
    }
  }
  const stray = Object.keys(bounds).find((key) => !Object.hasOwn(parameters, key));
  if (stray) throw new Error(`CLOSURE has the parameter "${stray}", which ${name} does not take.`);
  return { parameters, bindings };
}

/** Imports a Python file in an interpreter of its own. This process must be an isolated one. */
export function openPython(
  file: string,
  interpreter: string,
  { importPath = [], isWatched = false }: OpenOptions = {},
  calls: CallDescription[] = CALLS,
): OpenedClosure {
  const python = new PythonProcess(interpreter);
  const forms = calls.flatMap((call) => call.python?.name ?? []);
  const loaded = python.ask<Loaded | Trouble>("load", {
    file,
    forms,
    import_path: importPath,
    watched: isWatched,
  });
  if ("error" in loaded)
    throw new Error([`it ${loaded.error}.`, loaded.traceback].filter(Boolean).join("\n"));
  const { identity, sourceHash, declared, functions } = loaded;
  const name = soleForm(forms, (form) => form in functions, "Define one as a function of the module.");
  const call = calls.find((each) => each.python?.name === name) as Required<CallDescription>;
  const { parameters, bindings } = bind(name, functions[name], call.python.inputs, declared);
  const taken = new Set(bindings.flatMap(({ input }) => input ?? []));
  const rule = call.rule(pythonCall(python, call.python, bindings), taken, declared.moments);
  const usedFiles = (): ClosureFiles | undefined => {
    const reply = python.ask<ClosureFiles | Trouble>("used_files");
    return "error" in reply ? undefined : reply;
  };
  const closure = assemble(file, { ...declared, parameters }, rule);
  return { closure, identity, sourceHash, ...(isWatched && { usedFiles }) };
}
