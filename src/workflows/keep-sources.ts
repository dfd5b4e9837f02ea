// Copies a run's sources into memory before it is solved, so that an edit during the run cannot take their place.

import { readFileSync, statSync } from "node:fs";
import { basename, dirname, extname } from "node:path";
import { CLOSURE_EXTENSIONS } from "../closures/inspect.ts";
import { reasonOf, unlessThrown } from "../errors.ts";
import { formatBytes } from "../format.ts";
import { checksum } from "../hash.ts";
import { LIMITS } from "../limits.ts";
import { isProgram } from "../run/outside/named-files.ts";
import {
  isKeptPath,
  type KeptFile,
  type KeptSources,
  type NotKept,
  RESOLVED_SUITE,
  SOURCES,
} from "../store/kept-sources.ts";
import { encodeSuite, moveCase, RUN_FOLDER } from "../store/resolved-suite.ts";
import { commonFolder, isCode, isInside, placeUnder, relocate } from "../store/source-tree.ts";
import type { RunSummary } from "../store/summary.ts";
import type { Case, Suite } from "../suite/case.ts";
import { asItIs, closureKey } from "../suite/origins.ts";
import { type Source, SourceList } from "./list-sources.ts";

export interface KeepOptions {
  /** Whether the run folder keeps the closures' sources, the data files and the resolved suite. Defaults to true. */
  keepSources?: boolean;
}

/** A run's sources, ready to be written with it. */
export interface Snapshot {
  /** In the run folder. */
  paths: string[];
  /** The summary's entry, and the files by their paths in the run folder. */
  finish(summary: RunSummary): { sources: KeptSources | null; contents: Map<string, string | Uint8Array> };
}

const LEFT_OUT: Snapshot = { paths: [], finish: () => ({ sources: null, contents: new Map() }) };
const FILES = `${SOURCES}/files`;
const CHANGED = "it changed during the run";

/** The resolved suite holds what was read from these, so a repeat can do without them. */
const isResolved = ({ role }: Source): boolean => role === "suite" || role === "table";

const sizeOf = ({ path, from = path }: Source): number => unlessThrown(() => statSync(from).size, 0);

/** Each file's bytes, or else why they cannot be kept. Code has the first claim on the room, and then the smaller files. */
function readAll(sources: Source[]): Map<Source, Buffer | string> {
  const rank = (source: Source): number => (source.role === "closure" ? 0 : isResolved(source) ? 2 : 1);
  const sized = sources.map((source) => ({ source, size: sizeOf(source) }));
  let room: number = LIMITS.keptBytes;
  const read = ({ path, from = path, sha256 }: Source, size: number): Buffer | string => {
    if (size > room)
      return `its ${formatBytes(size)} would take the sources past the limit of ${formatBytes(LIMITS.keptBytes)}`;
    try {
      if (!statSync(from).isFile()) return "it is not a regular file";
      const bytes = readFileSync(from);
      if (sha256 && checksum(bytes) !== sha256) return CHANGED;
      room -= bytes.length;
      return bytes;
    } catch (error) {
      return `it cannot be read, as ${reasonOf(error)}`;
    }
  };
  sized.sort((a, b) => rank(a.source) - rank(b.source) || a.size - b.size);
  return new Map(sized.map(({ source, size }) => [source, read(source, size)]));
}

/** By its absolute path, the place in the run folder of each file, and of each folder above one. */
function placesOf(sources: Source[], others: string[], folders: string[]): Map<string, string> {
  const own = [...sources.filter(({ apart }) => !apart).map(({ path }) => path), ...others];
  const root = commonFolder([...own.map(dirname), ...folders]);
  const places = new Map<string, string>();
  for (const start of [...own, ...folders])
    for (let path = start; isInside(root, path) && !places.has(path); path = dirname(path))
      places.set(path, placeUnder(FILES, root, path));
  for (const { path, apart } of sources)
    if (apart) places.set(path, placeUnder(`${SOURCES}/${apart.name}`, apart.root, path));
    // An import may leave out the file's extension.
    else if (CLOSURE_EXTENSIONS.includes(extname(path))) {
      const [stem, place] = [path, places.get(path) as string].map((text) => text.replace(/\.\w+$/, ""));
      if (!places.has(stem)) places.set(stem, place);
    }
  return places;
}

/** `everyTestbed` is for a verification that leaves out the testbeds in which its closure cannot run. */
export function snapshotOf(suite: Suite | undefined, options: KeepOptions, everyTestbed = false): Snapshot {
  if (!suite || options.keepSources === false) return LEFT_OUT;
  const list = new SourceList(suite);
  const read = readAll([...list.files.values()]);
  const placed = [...read].filter(([source, bytes]) => typeof bytes !== "string" || !isResolved(source));
  const working = list.usesWorkingFolder ? process.cwd() : undefined;
  const folders = [...new Set([...list.folders, ...(working ? [working] : [])])];
  const lacking = [...list.refused, ...list.unlisted];
  const places = placesOf(
    placed.map(([source]) => source),
    lacking.map(([path]) => path),
    folders,
  );
  for (const [source] of placed)
    if (!isKeptPath(places.get(source.path) as string))
      read.set(source, "its name cannot be used on every system");
  const portable = (path: string): string | undefined =>
    places.has(path) ? `${RUN_FOLDER}/${places.get(path)}` : undefined;
  const missing = (path: string, why: string, isNeeded = true): NotKept => ({
    what: basename(path),
    why: isNeeded ? why : `${why}. The resolved suite has the values that were read from it`,
    ...(isNeeded && isKeptPath(places.get(path) ?? "") && { path: places.get(path) }),
  });

  const stored = (item: Case): Case => {
    const closures = item.closures.map((closure) => {
      const searched = suite.origins?.closures[closureKey(closure)]?.searched.filter((path) =>
        list.folders.has(path),
      );
      return searched?.length
        ? { ...closure, include: [...new Set([...(closure.include ?? []), ...searched])] }
        : closure;
    });
    return moveCase({ ...item, closures }, (text) => relocate(text, portable));
  };

  function finish(summary: RunSummary): ReturnType<Snapshot["finish"]> {
    const [files, contents] = [[] as KeptFile[], new Map<string, string | Uint8Array>()];
    const [notKept, absolute] = [[] as NotKept[], {} as Record<string, string>];
    const keep = (path: string, role: KeptFile["role"], bytes: Buffer, isExecutable = false): void => {
      contents.set(path, bytes);
      const file = { path, role, bytes: bytes.length, sha256: checksum(bytes) };
      files.push(isExecutable ? { ...file, executable: true } : file);
    };
    const noteAbsolute = (path: string): string | undefined => {
      if (places.has(path)) absolute[path] = places.get(path) as string;
      return places.get(path);
    };
    for (const [source, bytes] of read) {
      const { path, from = path, role, sha256 } = source;
      // A file with no checksum of its own was read while the run went on, at times that we do not know.
      if (typeof bytes === "string" || (!sha256 && asItIs(from).sha256 !== checksum(bytes)))
        notKept.push(missing(path, typeof bytes === "string" ? bytes : CHANGED, !isResolved(source)));
      else {
        keep(places.get(path) as string, role, bytes, isProgram(from));
        if (isCode(role, bytes)) relocate(bytes.toString(), noteAbsolute);
      }
    }
    files.sort((a, b) => (a.path < b.path ? -1 : 1));
    const { name, description, narrowed, notes, leftOut, moreLeftOut, cases, file, builtIn } = suite as Suite;
    const { verification } = summary;
    const head = {
      ...{ name, description, narrowed, notes, leftOut, moreLeftOut },
      verify: verification && { strict: verification.strict ?? true, every_testbed: everyTestbed },
      folder: places.get(builtIn ? process.cwd() : dirname(file)) ?? FILES,
      working_folder: working && places.get(working),
      folders: folders.map((folder) => places.get(folder) as string),
      absolute,
    };
    keep(RESOLVED_SUITE, "suite", Buffer.from(encodeSuite(head, cases, summary, stored)));
    const unkept = [...notKept, ...lacking.map(([path, why]) => missing(path, why)), ...list.notKept];
    return { sources: { files, not_kept: unkept }, contents };
  }

  const kept = [...read].filter(([, bytes]) => typeof bytes !== "string");
  return { paths: [RESOLVED_SUITE, ...kept.map(([{ path }]) => places.get(path) as string)], finish };
}
