// Short forms for the pieces of a JSON Schema.
import {
  type Static,
  type TObject,
  type TOptional,
  type TProperties,
  type TSchema,
  type TUnsafe,
  Type,
} from "@sinclair/typebox";

export const optional = <T extends TSchema>(schema: T): TOptional<T> => Type.Optional(schema) as TOptional<T>;
export const object = <P extends TProperties>(properties: P, description?: string): TObject<P> =>
  Type.Object(properties, { additionalProperties: false, description });
export const choice = <const T extends string[]>(values: T, description: string): TUnsafe<T[number]> =>
  Type.Unsafe<T[number]>({ type: "string", enum: values, description });
export const mapOf = <T extends TSchema>(value: T, description: string): TUnsafe<Record<string, Static<T>>> =>
  Type.Unsafe({ type: "object", additionalProperties: value, description });
export const positive = (description: string, maximum?: number): TUnsafe<number> =>
  Type.Unsafe({ type: "number", exclusiveMinimum: 0, maximum, description });
export const between = (minimum: number, maximum: number | undefined, description: string): TUnsafe<number> =>
  Type.Unsafe({ type: "number", minimum, maximum, description });
export const count = (minimum: number, maximum: number, description: string): TUnsafe<number> =>
  Type.Unsafe({ type: "integer", minimum, maximum, description });
export const text = (description: string, maxLength = 4096): TUnsafe<string> =>
  Type.Unsafe({ type: "string", minLength: 1, maxLength, description });
/** A text that is short for one key of a mapping, or the mapping. */
export const textOr = <T extends TObject>(mapping: T): TUnsafe<string | Static<T>> =>
  Type.Unsafe({ ...mapping, type: ["string", "object"], minLength: 1 });

export const maxSteps = optional(count(1, 1e12, "The step budget of one solve"));

export const countOrAuto = (
  minimum: number,
  maximum: number,
  description: string,
): TOptional<TUnsafe<number | "auto">> =>
  optional(
    Type.Unsafe<number | "auto">({
      type: ["integer", "string"],
      minimum,
      maximum,
      pattern: "^auto$",
      description,
    }),
  );

export const column = optional(
  Type.Unsafe<string | number>({
    type: ["string", "integer"],
    minimum: 1,
    description: "A name in the header, or a position counted from 1",
  }),
);

export const lines = optional(
  object(
    {
      from: optional(count(1, 1e9, "The first row's line")),
      to: optional(count(1, 1e9, "The last row's line")),
    },
    "The lines of the file that are rows. Needed where that is not clear",
  ),
);
