// Opens a table by a suite's keys, and a species' with what the reader must know of the case's other species.
import { normalize } from "node:path";
import type { SpeciesName } from "../physics/species.ts";
import type { Reading, TableKeys } from "../tables/columns.ts";
import { withDatasets } from "../tables/hdf5/table.ts";
import type { Quantity } from "../tables/quantities.ts";
import type { When } from "../tables/snapshots.ts";
import type { Context } from "./context.ts";

type Source = TableKeys & When & { file?: string };

const rowsOf = ({ file = "", lines, snapshot, time_s }: Source): string =>
  JSON.stringify([normalize(file), lines?.from, lines?.to, snapshot, time_s]);

/** The tables that each case's species have opened so far. */
const opened = new WeakMap<Context, { kind: Quantity[]; species: SpeciesName; keys: Source }[]>();

export function speciesReading(
  kind: Quantity[],
  species: SpeciesName,
  keys: Source,
  context: Context,
): Reading {
  const earlier = opened.get(context) ?? [];
  opened.set(context, [...earlier, { kind, species, keys }]);
  const peers = earlier.filter((other) => other.kind === kind && rowsOf(other.keys) === rowsOf(keys));
  const table = context.table(keys.file ?? "", keys.lines);
  return { ...withDatasets({ table, kind, keys }), species, peers };
}
