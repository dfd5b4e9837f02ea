// The call of a Python function, worked out from its description.

import { type MatrixField, matrixAt } from "../../physics/flavour.ts";
import type { Values } from "../closure.ts";
import type { Ask, CallArray, CallDescription } from "../forms/call.ts";
import { Misbehaviour, NotHermitian, WrongAnswer } from "../misbehaviour.ts";
import { showMatrices } from "../property.ts";
import type { PythonProcess, Trouble } from "./python-process.ts";
import { bySize, copierOf, indicesOf, innerShape } from "./transfer.ts";

/** An argument that we supply: one of the form's inputs, or else a parameter. */
export interface Binding {
  name: string;
  input?: CallArray;
  positional: boolean;
}

/** Where an array lies, as Python is told it and as the solver copies it. */
interface Slot {
  forPython: object;
  copierIn(memory: ArrayBuffer): (source: unknown) => void;
}

const NUMPY_TYPES = {
  number: { dtype: "float64", View: Float64Array, length: 1 },
  weight: { dtype: "float64", View: Float64Array, length: 1 },
  flag: { dtype: "bool", View: Uint8Array, length: 1 },
  count: { dtype: "int32", View: Int32Array, length: 1 },
  matrix: { dtype: "complex128", View: Float64Array, length: 8 },
};

type Described = NonNullable<CallDescription["python"]>;

/** Places some of a call's arrays one after another. If it returns matrices, a number for each mode comes as (n, 1, 1). */
export function layOut(
  { returns }: Described,
  arrays: CallArray[],
  allModes: number,
  flavours: number,
): { slots: Slot[]; bytes: number } {
  const broadcasts = Object.values(returns).some(({ entry }) => entry === "matrix");
  let bytes = 0;
  const slots = arrays.map((array) => {
    const { entry } = array;
    const { dtype, View, length } = NUMPY_TYPES[entry];
    const [inner, hasModes, offset] = [innerShape(array, flavours), array.shape[0] === "n", bytes];
    const starts = indicesOf(inner).map((i) => i * length);
    const [stride, modes] = [starts.length * length, hasModes ? allModes : 1];
    const isColumn = broadcasts && !array.isResult && array.shape.length === 1 && entry !== "weight";
    const last = entry === "matrix" ? [2, 2] : isColumn ? [1, 1] : [];
    bytes += 16 * Math.ceil((modes * stride * View.BYTES_PER_ELEMENT) / 16);
    return {
      forPython: { entry, dtype, offset, shape: [...(hasModes ? [modes] : []), ...inner, ...last] },
      copierIn: (memory: ArrayBuffer) =>
        copierOf(array, { numbers: new View(memory, offset), starts, stride, modes, isComplex: true }),
    };
  });
  return { slots, bytes };
}

/** Python is told where the arrays lie once for each size of call and set of parameters. After that only numbers cross. */
export function pythonCall(
  python: PythonProcess,
  described: Described,
  bindings: Binding[],
): Ask<unknown, unknown> {
  const { name, returns, elementwise = false, mayDecline = false } = described;
  const inputs = bindings.flatMap(({ input }) => input ?? []);
  const results = Object.entries(returns);

  const planFor = (params: Values) =>
    bySize((modes, flavours) => {
      const arrays = [...inputs, ...results.map(([, array]) => array)];
      const { slots, bytes } = layOut(described, arrays, modes, flavours);
      let next = 0;
      const plan = {
        function: name,
        elementwise,
        may_decline: mayDecline,
        args: bindings.map(({ name, positional, input }) => ({
          name,
          positional,
          ...(input ? slots[next++].forPython : { value: params[name] }),
        })),
        results: results.map(([name, { optional }]) => ({ name, optional, ...slots[next++].forPython })),
      };
      const { tag, memory } = python.plan(plan, bytes);
      const copiers = slots.map(({ copierIn }) => copierIn(memory));
      return { tag, written: copiers.slice(0, inputs.length), read: copiers.slice(inputs.length) };
    });

  const matricesAt = (given: unknown, mode: number): string[] =>
    Object.entries(described.inputs)
      .filter(([, input]) => inputs.includes(input) && input.entry === "matrix" && input.shape.length > 0)
      .map(([name, { of }]) => {
        const fields = [of(given)].flat() as MatrixField[];
        return `${name} = ${showMatrices(fields.map((field) => matrixAt(field, mode)))}`;
      });

  let current: { params: Values; planned: ReturnType<typeof planFor> } | undefined;
  return (given, answer, params, modes, flavours = 0) => {
    if (params !== current?.params) current = { params, planned: planFor(params) };
    const { tag, written, read } = current.planned(modes, flavours);
    for (const write of written) write(given);
    const reply: number | Trouble = python.call(tag);
    if (typeof reply !== "number")
      throw reply.traceback ? new Misbehaviour(reply.error, reply.traceback) : new WrongAnswer(reply.error);
    try {
      for (let k = 0; k < reply; k++) read[k](answer);
    } catch (error) {
      const shown = error instanceof NotHermitian ? matricesAt(given, error.mode) : [];
      if (shown.length) (error as Error).message += `, for ${shown.join(" and ")}`;
      throw error;
    }
    return reply > 0;
  };
}
