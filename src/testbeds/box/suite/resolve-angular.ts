import { InputError } from "../../../errors.ts";
import { formatNumber } from "../../../format.ts";
import { LIMITS } from "../../../limits.ts";
import type { SpeciesName } from "../../../physics/species.ts";
import type { Context } from "../../../suite/context.ts";
import { attempt } from "../../../suite/context.ts";
import type { KindKeys } from "../../../suite/kinds.ts";
import { fitsKind } from "../../../suite/kinds.ts";
import { findAxis } from "../../../tables/columns.ts";
import { KeyNeeded } from "../../../tables/key-needed.ts";
import type { Quantity } from "../../../tables/quantities.ts";
import { readColumns, rowFaultsError, type Table } from "../../../tables/rows.ts";
import type { AngularShape } from "../problem.ts";
import { distributionOf, legendreMoments, shapeProblem } from "../shapes.ts";
import type { AngularInput } from "./schema.ts";

const KEYS: Record<AngularInput["kind"], KindKeys> = {
  isotropic: { needs: [] },
  linear: { needs: ["flux_factor"] },
  "max-entropy": { needs: ["flux_factor"] },
  gaussian: { needs: ["sigma"] },
  table: { needs: ["file"], allows: ["columns", "lines"] },
};

const COSINE: Quantity = { label: "cosine v", names: [/^(v|vz|mu|μ|cos\(?(theta|θ|th)\)?|cos|cosine)$/] };
/** The empty name is that of a column headed by its species alone. */
const NUMBER: Quantity = {
  label: "dN/dv",
  names: [/^(d[nN]\/?d(v|mu|μ)|number|n|g|f|distribution|value|)$/],
  words: "dN/dv|distribution",
};

/** A table may stop this many of its own spacings short of v = -1 or 1, as the centres of bins and Gauss's nodes do. */
const SHORT_OF_END = 1.001;

function readShape(
  table: Table,
  { columns = {} }: AngularInput,
  species: SpeciesName,
): { shape: AngularShape; described: string } {
  const bare = table.width === 2 && !table.header;
  const axes = [
    findAxis(table, COSINE, "v", { column: columns.v ?? (bare ? 1 : undefined) }),
    findAxis(table, NUMBER, "number", { column: columns.number ?? (bare ? 2 : undefined), species }),
  ];
  if (axes[0].column === axes[1].column)
    throw new KeyNeeded(["columns"], "names one column for both v and the number. Give two.");
  if (table.rows.length > LIMITS.angularRows)
    throw new InputError(
      `${table.shown}  has ${table.rows.length} rows. The limit is ${LIMITS.angularRows}: thin it.`,
    );
  const unclear = table.question ?? table.doubtful[0];
  if (unclear)
    throw new KeyNeeded(
      ["lines"],
      `is needed: line ${unclear.line} of ${table.shown} may or may not be a row. Give the first row's line as from.`,
    );
  const [v, values] = readColumns(
    table,
    axes.map(({ column }) => column),
  ).map((numbers, k) => numbers.map(axes[k].convert));
  const way = Math.sign(v[v.length - 1] - v[0]);
  const faults = table.rows.flatMap(({ line }, i) => {
    if (Math.abs(v[i]) > 1)
      return [{ line, what: `v is ${v[i]}`, remedy: "It is the cosine of the angle, from -1 to 1." }];
    if (i > 0 && !(way * (v[i] - v[i - 1]) > 0))
      return [
        { line, what: `v is ${v[i]}, after ${v[i - 1]}`, remedy: "Sort the rows, and give each v once." },
      ];
    return values[i] >= 0 && Number.isFinite(values[i])
      ? []
      : [
          {
            line,
            what: `the number is ${values[i]}`,
            remedy: "It cannot be negative: give each species, not their difference.",
          },
        ];
  });
  if (faults.length) throw rowFaultsError(table.shown, faults);
  if (way < 0) for (const numbers of [v, values]) numbers.reverse();
  const top = v.length - 1;
  if (v[0] + 1 > SHORT_OF_END * (v[1] - v[0]) || 1 - v[top] > SHORT_OF_END * (v[top] - v[top - 1]))
    throw new InputError(
      `${table.shown}  spans v from ${v[0]} to ${v[top]} only. Add rows out to -1 and 1, of zeros if nothing goes there.`,
    );
  const described = [...axes.map((axis) => axis.described), `${v.length} rows`, ...table.accounts].join("; ");
  return { shape: { kind: "table", v, values }, described };
}

export function resolveAngular(
  species: SpeciesName,
  input: AngularInput = { kind: "isotropic" },
  context: Context,
): AngularShape | undefined {
  const path = ["species", species, "angular"];
  if (!fitsKind(input, KEYS[input.kind], "A shape", path, context.complain)) return undefined;
  const { file } = input;
  const read =
    file === undefined
      ? undefined
      : attempt(context, path, () => readShape(context.table(file, input.lines), input, species));
  if (file !== undefined && !read) return undefined;
  const shape = read?.shape ?? (input as AngularShape);
  const wrong = shapeProblem(shape);
  if (wrong) {
    context.complain(path, `cannot be used: ${wrong}`);
    return undefined;
  }
  if (read) {
    const fluxFactor = legendreMoments(distributionOf(shape), 2)[1];
    context.reading(
      `${species}: ${file}: ${read.described}. Its flux factor is ${formatNumber(fluxFactor, 3)}.`,
    );
  }
  return shape;
}
