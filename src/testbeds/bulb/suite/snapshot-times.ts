// The values that a sweep over "all" takes: the snapshots in a case's files.
import { SPECIES_NAMES } from "../../../physics/species.ts";
import { attempt, type Context } from "../../../suite/context.ts";
import type { Path } from "../../../suite/document.ts";
import type { Mapping } from "../../../suite/merge.ts";
import { isMapping, mergeUnder } from "../../../suite/merge.ts";
import { speciesReading } from "../../../suite/table-reading.ts";
import { pasted } from "../../../tables/key-needed.ts";
import { SERIES, SPECTRUM } from "../../../tables/quantities.ts";
import { type Snapshot, timesOf } from "../../../tables/snapshots.ts";
import { matterSnapshots } from "./resolve-profile.ts";
import { seriesTimes } from "./resolve-series.ts";
import { spectrumSnapshots } from "./resolve-spectrum.ts";
import type { CaseInput } from "./schema.ts";
import { withFile } from "./schema-sources.ts";

interface Source {
  path: Path;
  /** With a time or a snapshot of its own, it does not follow the case's. */
  keys: { time_s?: number; snapshot?: number };
  /** A series has values between its times, and snapshots have none. */
  read(): { snapshots?: Snapshot[][]; series?: number[] };
}

function sourcesOf({ matter, species }: CaseInput, context: Context): Source[] {
  const sources: Source[] = [];
  if (matter?.kind === "table")
    sources.push({
      path: ["matter"],
      keys: matter,
      read: () => ({ snapshots: matterSnapshots(matter, context) }),
    });
  for (const name of SPECIES_NAMES) {
    const [spectrum, series] = [withFile(species[name].spectrum), withFile(species[name].series)];
    if (spectrum) {
      const read = () => ({
        snapshots: [spectrumSnapshots(speciesReading(SPECTRUM, name, spectrum, context), spectrum)],
      });
      sources.push({ path: ["species", name, "spectrum"], keys: spectrum, read });
    }
    if (series) {
      const read = () => ({ series: seriesTimes(speciesReading(SERIES, name, series, context)) });
      sources.push({ path: ["species", name, "series"], keys: series, read });
    }
  }
  return sources;
}

/**
 * The values of a swept `time_s` or `snapshot`. The case's own time takes those of its first file of
 * snapshots, or else of its first series, within the span that all its files share.
 */
export function snapshotValues(input: CaseInput, key: string, context: Context): number[] | undefined {
  const [, owner = "", last] = /^(?:(.+)\.)?(time_s|snapshot)$/.exec(key) ?? [];
  const refuse = (message: string): undefined => {
    context.complain(["sweep", key], message);
  };
  if (!last || (!owner && last === "snapshot"))
    return refuse(
      "must be a list of numbers. Only time_s, and a table's own time_s or snapshot, take their values from files.",
    );
  const found = sourcesOf(input, context)
    .filter(({ path, keys }) =>
      owner ? path.join(".") === owner : (keys.time_s ?? keys.snapshot) === undefined,
    )
    .map(({ path, read }) => attempt(context, path, () => ({ path, ...read() })));
  if (found.includes(undefined)) return undefined;
  const files = found
    .flatMap((each) => each?.snapshots?.map((snapshots) => ({ snapshots, path: each.path })) ?? [])
    .filter(({ snapshots }) => snapshots.length > 1);
  if (last === "snapshot" && files.length) return files[0].snapshots.map((_, i) => i + 1);
  const untimed = files.find(({ snapshots }) => timesOf(snapshots).length < snapshots.length);
  if (untimed)
    return refuse(
      `needs times, and the snapshots of ${untimed.snapshots[0].table.shown} have none. In its place, give the case ${pasted({ sweep: { [`${untimed.path.join(".")}.snapshot`]: "all" } })}.`,
    );
  const lists = [
    ...files.map(({ snapshots }) => timesOf(snapshots)),
    ...found.flatMap((each) => (each?.series && last === "time_s" ? [each.series] : [])),
  ].map((times) => [...new Set(times)].sort((a, b) => a - b));
  if (!lists.length)
    return refuse(
      "finds no file of several times that follows it. Name one in matter or a species, with no time_s of its own.",
    );
  const shared = lists[0].filter((time) =>
    lists.every((times) => time >= times[0] && time <= times[times.length - 1]),
  );
  return shared.length
    ? shared
    : refuse(
        `finds no time that all the files cover: they span ${lists.map((times) => `${times[0]} to ${times.at(-1)}`).join(", ")} s.`,
      );
}

/** A swept key may lie within a table that is given by its file's name alone. */
export function withTablesSpeltOut(input: Mapping, key: string): Mapping {
  const [top, name, table, inner] = key.split(".");
  const owner = top === "species" && inner && isMapping(input.species) ? input.species[name] : undefined;
  if (!isMapping(owner) || typeof owner[table] !== "string") return input;
  return mergeUnder(input, { species: { [name]: { [table]: { file: owner[table] } } } });
}
