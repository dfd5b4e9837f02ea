// The call of a routine in C or Fortran, worked out from its description.

import { type Ask, arraysOf, type CallArray, type Routine, type Structure } from "../forms/call.ts";
import { bySize, copierOf, indicesOf, innerShape, type Place } from "./transfer.ts";

export const MOST_FLAVOURS: number = 3;

export const C_TYPES = {
  number: { name: "double", bytes: 8 },
  weight: { name: "double", bytes: 8 },
  flag: { name: "int", bytes: 4 },
  count: { name: "int", bytes: 4 },
  matrix: { name: "bulbcheck_matrix", bytes: 32 },
};

/** An argument's type in C, as in "double" or "bulbcheck_mode *". */
export function typeOf(argument: CallArray | Structure): string {
  if ("members" in argument) return `bulbcheck_${argument.name} *`;
  const { name } = C_TYPES[argument.entry];
  return argument.entry === "matrix" || argument.isResult || argument.shape.length > 1 ? `${name} *` : name;
}

/** The result's type, and then the arguments'. */
export function signatureOf({ takes, returns }: Routine): string[] {
  return [returns ? "double" : "void", ...Object.values(takes).map(typeOf)];
}

/** Makes the memory of one argument, laid out as a C compiler lays out a structure, or an array of structures. */
function allocate(arrays: CallArray[], allModes: number, flavours: number) {
  const align = (at: number, to: number): number => to * Math.ceil(at / to);
  let end = 0;
  const members = arrays.map((array) => {
    const [{ bytes }, room] = [C_TYPES[array.entry], innerShape(array, MOST_FLAVOURS)];
    const start = align(end, Math.min(bytes, 8));
    end = start + bytes * indicesOf(room).length;
    return { array, starts: indicesOf(innerShape(array, flavours), room).map((i) => start + bytes * i) };
  });
  const size = align(end, arrays.some(({ entry }) => C_TYPES[entry].bytes > 4) ? 8 : 4);
  const modes = arrays.some(({ shape }) => shape[0] === "n") ? allModes : 1;
  const doubles = new Float64Array(Math.ceil((size * modes) / 8));
  const places = members.map(({ array, starts }): [CallArray, Place] => {
    const numbers = C_TYPES[array.entry].name === "int" ? new Int32Array(doubles.buffer) : doubles;
    const unit = numbers.BYTES_PER_ELEMENT;
    return [
      array,
      { numbers, starts: starts.map((at) => at / unit), stride: size / unit, modes, isComplex: false },
    ];
  });
  const addressOf = (mode: number): Uint8Array => new Uint8Array(doubles.buffer, modes > 1 ? mode * size : 0);
  return { doubles, places, addressOf };
}

/** `call` is the routine itself. The parameters are the caller's to set. */
export function compiledCall(routine: Routine, call: (...args: unknown[]) => number): Ask<unknown, unknown> {
  const { takes, returns, eachMode } = routine;
  const types = signatureOf(routine).slice(1);
  const copiersOf = ({ places }: { places: [CallArray, Place][] }) => places.map((each) => copierOf(...each));
  const prepared = bySize((modes, flavours) => {
    const args = Object.values(takes).map((argument, i) => ({
      ...allocate(arraysOf(argument), modes, flavours),
      type: types[i],
      structure: "members" in argument && argument.name,
      isResult: arraysOf(argument).some((array) => array.isResult),
    }));
    const [inputs, outputs] = [args.filter((arg) => !arg.isResult), args.filter((arg) => arg.isResult)];
    const returned = returns && allocate([returns], modes, flavours);
    return {
      written: inputs.flatMap(copiersOf),
      read: [...outputs, ...(returned ? [returned] : [])].flatMap(copiersOf),
      outputs: outputs.map(({ doubles, structure }) => ({
        doubles,
        original: inputs.find((input) => structure && input.structure === structure)?.doubles,
      })),
      byValue: args.flatMap(({ type, places }, i) => (type.endsWith("*") ? [] : [{ i, ...places[0][1] }])),
      // A routine that wrongly takes f by reference looks for it in the next pointer. That is null, so it crashes.
      calls: Array.from({ length: eachMode ? modes : 1 }, (_, m): unknown[] => [
        ...args.map(({ addressOf }) => addressOf(m)),
        null,
      ]),
      returned: returned?.doubles,
    };
  });

  return (given, answer, _, modes, flavours = 0) => {
    const { written, read, outputs, byValue, calls, returned } = prepared(modes, flavours);
    for (const write of written) write(given);
    for (const { doubles, original } of outputs) {
      if (original) doubles.set(original);
      else doubles.fill(Number.NaN);
    }
    for (let m = 0; m < calls.length; m++) {
      for (const { i, numbers, modes } of byValue) calls[m][i] = numbers[m % modes];
      const value = call(...calls[m]);
      if (returned) returned[m] = value;
    }
    for (const take of read) take(answer);
    return true;
  };
}
