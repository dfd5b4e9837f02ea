// What a closure file may import from "bulbcheck". The built-in closures use nothing else.
export type { Matrix, MatrixField, Vector } from "../physics/flavour.ts";
export { add, cross, dot, matrixAt, norm, scale, setMatrix } from "../physics/flavour.ts";
export type {
  AnyClosure,
  Closure,
  EddingtonInput,
  FieldInput,
  Geometry,
  Parameter,
  PressureClosure,
  PressureField,
  PressureInput,
  QuantumInput,
} from "./closure.ts";
export { fieldClosure, quantumClosure, scalarClosure } from "./closure.ts";

export { pressureClosure } from "./pressure.ts";
