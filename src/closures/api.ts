// What a closure file may import from "bulbcheck". The built-in closures use nothing else.
export type { Matrix, MatrixField, Vector } from "../physics/flavour.ts";
export { add, cross, dot, matrixAt, norm, scale, setMatrix } from "../physics/flavour.ts";
export type {
  Closure,
  EddingtonInput,
  FieldInput,
  FlavourMoments,
  FlavourVectors,
  Geometry,
  Mixed,
  MixingModel,
  MomentClosure as AnyClosure,
  Parameter,
  Partner,
  PressureClosure,
  PressureField,
  PressureInput,
  QuantumInput,
  TensorField,
  TensorInput,
  Totals,
} from "./closure.ts";
export { fieldClosure } from "./forms/field.ts";
export { mixingModel } from "./forms/mixing-model.ts";
export { pressureClosure } from "./forms/pressure-closure.ts";
export { quantumClosure } from "./forms/quantum.ts";
export { scalarClosure } from "./forms/scalar.ts";
