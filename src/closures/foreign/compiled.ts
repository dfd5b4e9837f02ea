import { readFileSync } from "node:fs";
import { messageOf } from "../../errors.ts";
import { sha256 } from "../../hash.ts";
import { type Parameters, type PressureClosure, type Values, withDefaults } from "../closure.ts";
import { type Ask, arraysOf, type CallDescription, type Rule } from "../forms/call.ts";
import { CALLS } from "../forms/index.ts";
import { advice, pressureAtRest } from "../misnaming.ts";
import { SPHERE } from "../pressure-states.ts";
import { compiledCall, signatureOf } from "./compiled-call.ts";
import { isOverruled, koffi } from "./native.ts";
import { assemble, definedOf, type OpenedClosure } from "./opened.ts";
import { isStrayBits } from "./wrong-types.ts";

type Library = ReturnType<typeof koffi.load>;

/** The layout of bulbcheck_about, in bytes. */
const ABOUT = { name: 0, description: 128, moments: 384, count: 388, parameters: 392, most: 64 };
const PARAMETER = { name: 0, variable: 64, min: 72, max: 80, size: 88 };
/** These come after the parameters, where a library that was built without them does not look. */
const MIXING_AT = ABOUT.parameters + ABOUT.most * PARAMETER.size;

function has(library: Library, symbol: string): boolean {
  try {
    library.symbol(symbol);
    return true;
  } catch {
    return false;
  }
}

/** What describe_closure says. Each parameter is a variable of the author's, whose first value is its default. */
function describe(library: Library) {
  const about = Buffer.alloc(MIXING_AT + 8);
  if (has(library, "describe_closure")) library.func("void describe_closure(void *)")(about);
  const text = (at: number): string => about.toString("utf8", at, about.indexOf(0, at));
  const count = about.readInt32LE(ABOUT.count);
  if (count > ABOUT.most) throw new Error(`it has ${count} parameters. The most is ${ABOUT.most}.`);
  const parameters: Parameters = {};
  const variables = new Map<string, Float64Array>();
  for (let at = ABOUT.parameters, i = 0; i < count; i++, at += PARAMETER.size) {
    const name = text(at + PARAMETER.name);
    if (variables.has(name)) throw new Error(`it declares the parameter ${name} twice.`);
    const variable = new Float64Array(koffi.view(about.readBigUInt64LE(at + PARAMETER.variable), 8));
    if (isStrayBits(variable[0]))
      throw new Error(`its parameter ${name} is not a double. Declare it as one.`);
    const bounds = (["min", "max"] as const)
      .map((end) => [end, about.readDoubleLE(at + PARAMETER[end])] as const)
      .filter(([, bound]) => Math.abs(bound) < Number.MAX_VALUE);
    parameters[name] = { default: variable[0], ...Object.fromEntries(bounds) };
    variables.set(name, variable);
  }
  const declared = {
    name: text(ABOUT.name) || undefined,
    description: text(ABOUT.description) || undefined,
    moments: (about.readInt32LE(ABOUT.moments) as 1 | 2) || undefined,
    parameters,
    everywhere: about.readInt32LE(MIXING_AT) !== 0,
    fourSpecies: about.readInt32LE(MIXING_AT + 4) !== 0,
  };
  return { declared, variables };
}

/** Loads a shared library into this process, which must be an isolated one. */
export function openCompiled(file: string, path: string, calls: CallDescription[] = CALLS): OpenedClosure {
  let library: Library;
  try {
    library = koffi.load(path);
    // Deep binding makes a library's own `gamma` the one that it calls. It breaks C++ streams, so it is not the rule.
    if (path === file && isOverruled(path)) {
      library.unload();
      library = koffi.load(path, { deep: true });
    }
  } catch (error) {
    throw new Error(`${messageOf(error).replace(/^Failed to load shared library: /, "")}.`);
  }
  const { declared, variables } = describe(library);

  // The smallest form needs no extern "C" in a library built from C++.
  const symbolOf = (name: string): string | undefined =>
    [name, ...(name === "eddington_factor" ? ["_Z16eddington_factord"] : [])].find((s) => has(library, s));
  const names = definedOf(
    calls.flatMap(({ routines }) => Object.keys(routines)),
    (form) => symbolOf(form) !== undefined,
    "In Fortran it needs bind(c). In C and C++ it must not be static, nor in a namespace.",
  );
  let current: Values | undefined;
  const calledAs = (form: string, name = form): Rule => {
    const { routines, rule } = calls.find((each) => form in each.routines) as CallDescription;
    const routine = routines[form];
    const [result, ...args] = signatureOf(routine).map((type) => (type.endsWith("*") ? "void *" : type));
    const call = compiledCall(routine, library.func(symbolOf(name) as string, result, [...args, "void *"]));
    const ask: Ask<unknown, unknown> = (given, answer, params, modes, flavours) => {
      if (params !== current) for (const [key, variable] of variables) variable[0] = params[key];
      current = params;
      return call(given, answer, params, modes, flavours);
    };
    return rule(ask, new Set(Object.values(routine.takes).flatMap(arraysOf)), declared.moments);
  };
  const closure = assemble(
    file,
    declared,
    names.map((name) => calledAs(name)),
  );
  if (closure.form === "pressure" && !closure.tensor) {
    const [name, other] = [names[0], names[0].replace("pressure", "pressure_3d")];
    closure.misnamed = () => {
      const zz = pressureAtRest(
        calledAs(other, name) as PressureClosure,
        SPHERE,
        withDefaults(closure.parameters),
      );
      return Number.isNaN(zz) ? undefined : advice(name, other);
    };
  }
  return { closure, identity: sha256(readFileSync(path)) };
}
