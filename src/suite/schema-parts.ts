// Short forms for the pieces of a JSON Schema.
import {
  type Static,
  type TBoolean,
  type TObject,
  type TOptional,
  type TProperties,
  type TSchema,
  type TUnsafe,
  Type,
} from "@sinclair/typebox";
import type { Triple } from "../physics/space.ts";
import type { Quantity } from "../tables/quantities.ts";
import type { LineRange } from "../tables/rows.ts";
import { defaultUnitOf, meaningOf } from "./schema-quantities.ts";

export const optional = <T extends TSchema>(schema: T): TOptional<T> => Type.Optional(schema) as TOptional<T>;
export const object = <P extends TProperties>(properties: P, description?: string): TObject<P> =>
  Type.Object(properties, { additionalProperties: false, description });
/** Makes each of some keys optional. */
export const allOptional = <P extends TProperties>(keys: P): { [K in keyof P]: TOptional<P[K]> } =>
  Type.Partial(Type.Object(keys)).properties as never;
/** A mapping that may be left out, as may each of its keys. */
export const settings = <P extends TProperties>(
  description: string,
  keys: P,
): TOptional<TObject<ReturnType<typeof allOptional<P>>>> => optional(object(allOptional(keys), description));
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
const TRIPLE = { minItems: 3, maxItems: 3, items: { type: "number" } };
export const triple = (description: string): TUnsafe<Triple> =>
  Type.Unsafe({ type: "array", ...TRIPLE, description });
export const numberOrTriple = (
  minimum: number,
  maximum: number,
  description: string,
): TUnsafe<number | Triple> =>
  Type.Unsafe({ type: ["number", "array"], minimum, maximum, ...TRIPLE, description });
export const number = (description: string): TUnsafe<number> => Type.Number({ description });
export const flag = (description: string): TBoolean => Type.Boolean({ description });
export const text = (description: string, maxLength = 4096): TUnsafe<string> =>
  Type.Unsafe({ type: "string", minLength: 1, maxLength, description });
/** A text that is short for one key of a mapping, or the mapping. */
export const textOr = <T extends TObject>(mapping: T): TUnsafe<string | Static<T>> =>
  Type.Unsafe({ ...mapping, type: ["string", "object"], minLength: 1 });

/** A mapping, or one word that stands in its place. */
export const wordOr = <Word extends string, T extends TObject>(
  word: Word,
  mapping: T,
): TUnsafe<Word | Static<T>> => Type.Unsafe({ ...mapping, type: ["string", "object"], pattern: `^${word}$` });

export const maxSteps = (usual: string): TOptional<TUnsafe<number>> =>
  optional(count(1, 1e12, `The most steps that one solve may take before it fails. Defaults to ${usual}`));

export const stallS: TOptional<TUnsafe<number>> = optional(
  positive("How long a closure may run without returning before its solve is stopped. Defaults to 10"),
);

export const certify: TOptional<TBoolean> = optional(
  flag(
    "Whether to run the convergence checks. With false there are no error bars, and the reference is unchecked. Defaults to true",
  ),
);

const countOr =
  <Word extends string>(word: Word) =>
  (minimum: number, maximum: number, description: string): TOptional<TUnsafe<number | Word>> =>
    optional(
      Type.Unsafe({ type: ["integer", "string"], minimum, maximum, pattern: `^${word}$`, description }),
    );
export const countOrAuto = countOr("auto");
export const countOrAll = countOr("all");

const column = (quantity: Quantity): TSchema =>
  Type.Unsafe({
    type: ["string", "integer"],
    minimum: 1,
    description: `The column of ${meaningOf(quantity)}: its name, its position from 1, or an HDF5 dataset's path. Defaults to the column that the header names, if any`,
  });

/** `file` is the key that names the table. */
export const linesOf = (file: string): Keyed<keyof LineRange, number> =>
  settings(`The lines of ${file} to read as rows. Defaults to all rows of numbers`, {
    from: count(
      1,
      1e9,
      "The line of the table's first row, counted from 1. Defaults to the first row of numbers",
    ),
    to: count(
      1,
      1e9,
      "The line of the table's last row, counted from 1. Defaults to the last row of numbers",
    ),
  });

const scale = (quantity: Quantity): TSchema =>
  choice(
    ["linear", "log10", "ln"],
    `Whether the table has the value or a logarithm of ${meaningOf(quantity)}. Defaults to what the header says, or else linear`,
  );

const unit = (quantity: Quantity): TSchema => ({
  ...text(
    `The unit of ${meaningOf(quantity)}${quantity.squared ? ", before it is squared" : ""}. A factor such as 1e3 may come first. ${defaultUnitOf(quantity)}`,
    80,
  ),
  examples: Object.keys(quantity.units ?? {}),
});

export type Keyed<Key extends string, T> = TOptional<TUnsafe<Partial<Record<Key, T>>>>;

/** The keys that every kind of table takes. They are made from its quantities, so the reader can ask for no other. */
export function tableKeys<Key extends string>(
  kind: Quantity<Key>[],
): {
  columns: Keyed<Key, string | number>;
  units: Keyed<string, string>;
  scales: Keyed<string, "linear" | "log10" | "ln">;
  lines: ReturnType<typeof linesOf>;
} {
  const keyed = <K extends string, T>(entries: [string, TSchema][], description: string): Keyed<K, T> =>
    optional(Type.Unsafe(settings(description, Object.fromEntries(entries))));
  const shared = kind.flatMap((quantity) =>
    quantity.sharedKey ? [{ ...quantity, key: quantity.sharedKey, label: quantity.sharedKey }] : [],
  );
  const all = [...shared, ...kind];
  return {
    columns: keyed(
      kind.map((each) => [each.key, column(each)]),
      "Which column of the table holds each quantity. It overrules the header. Defaults to what the header says",
    ),
    units: keyed(
      all.filter(({ units }) => units).map((each) => [each.key, unit(each)]),
      "The unit of each quantity in the table. It overrules the file. Defaults to what the file says",
    ),
    scales: keyed(
      all.map((each) => [each.key, scale(each)]),
      "Which columns of the table hold logarithms. It overrules the file. Defaults to what the file says",
    ),
    lines: linesOf("the file"),
  };
}
