import type { MixingModel, Parameter, Parameters, PressureClosure } from "../closure.ts";
import type { CallArray, CallDescription } from "../forms/call.ts";
import { CALLS } from "../forms/index.ts";
import { misnaming } from "../misnaming.ts";
import { mixMisnaming } from "../mix-behaviour.ts";
import type { ClosureFiles } from "../used-files.ts";
import {
  assemble,
  type Declared,
  definedOf,
  isMixing,
  type OpenedClosure,
  type OpenOptions,
} from "./opened.ts";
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
    const isLikeParameter = arg.number !== null || Object.hasOwn(bounds, arg.name);
    if (Object.hasOwn(inputs, arg.name) && !(isLikeParameter && inputs[arg.name].mayBeParameter))
      bindings.push({ name: arg.name, input: inputs[arg.name], positional });
    else if (isLikeParameter) {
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
  return { parameters, bindings };
}

/** The parameters of a file's functions. Two functions share those of one name. */
function allParameters(names: string[], each: Parameters[], declared: Loaded["declared"]): Parameters {
  const parameters: Parameters = Object.assign({}, ...each);
  const stray = Object.keys(declared.parameters ?? {}).find((key) => !Object.hasOwn(parameters, key));
  if (stray) throw new Error(`CLOSURE has the parameter "${stray}", which ${names.at(-1)} does not take.`);
  const unlike = Object.keys(each[0]).find((key) => each[0][key].default !== parameters[key].default);
  if (unlike) throw new Error(`${names.join(" and ")} share the parameter "${unlike}". Give it one default.`);
  return parameters;
}

const OTHER_NAME: Record<string, string> = {
  pressure: "pressure_3d",
  pressure_3d: "pressure",
  mix: "mix_3d",
  mix_3d: "mix",
};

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
  const takesState = (form: string): boolean =>
    functions[form]?.some(({ name }) => name === "N" || name === "F");
  // Of a mix and a mix_3d, one that takes neither N nor F is the other's helper.
  const isHelper = (form: string): boolean =>
    isMixing(form) && !takesState(form) && takesState(OTHER_NAME[form]);
  const names = definedOf(
    forms,
    (form) => form in functions && !isHelper(form),
    "Define one as a function of the module.",
  );
  const calledAs = (form: string, name = form) => {
    const call = calls.find((each) => each.python?.name === form) as Required<CallDescription>;
    const { parameters, bindings } = bind(name, functions[name], call.python.inputs, declared);
    const taken = new Set(bindings.flatMap(({ input }) => input ?? []));
    const ask = pythonCall(python, { ...call.python, name }, bindings);
    return { parameters, rule: call.rule(ask, taken, declared.moments) };
  };
  const bound = names.map((name) => calledAs(name));
  const parameters = allParameters(
    names,
    bound.map((own) => own.parameters),
    declared,
  );
  const usedFiles = (): ClosureFiles | undefined => {
    const reply = python.ask<ClosureFiles | Trouble>("used_files");
    return "error" in reply ? undefined : reply;
  };
  const closure = assemble(
    file,
    { ...declared, parameters },
    bound.map(({ rule }) => rule),
  );
  if (names.length === 1) {
    const [name, other] = [names[0], OTHER_NAME[names[0]]];
    const renamed = () => assemble(file, { ...declared, parameters }, [calledAs(other, name).rule]);
    if (closure.form === "pressure")
      closure.misnamed = () => misnaming(closure, renamed() as PressureClosure, name, other);
    if (closure.form === "mix")
      closure.misnamed = () => mixMisnaming(closure, renamed() as MixingModel, name, other);
  }
  return { closure, identity, sourceHash, ...(isWatched && { usedFiles }) };
}
