// Reads the sources of a run folder, and lays out a copy in which they can run.

import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { FileFault, InputError, reasonOf } from "../errors.ts";
import { checksum } from "../hash.ts";
import { requireFormat } from "./format-version.ts";
import { isKeptPath, type KeptFile, type KeptSources, type NotKept, RESOLVED_SUITE } from "./kept-sources.ts";
import { RESOLVED_FORMAT, type ResolvedSuite } from "./resolved-suite.ts";
import { isCode, relocate } from "./source-tree.ts";

export interface OpenedSources {
  sources: KeptSources;
  /** By their paths in the run folder. */
  contents: Map<string, Buffer>;
  resolved: ResolvedSuite;
}

const MOST_PROBLEMS = 10;

function readKept(folder: string, { path, sha256 }: KeptFile): Buffer {
  const bytes = readFileSync(join(folder, path));
  if (checksum(bytes) === sha256) return bytes;
  // Git changes line ends on Windows. The checksum shows whether changing them back gives the file that was run.
  const mended = Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
  if (checksum(mended) === sha256) return mended;
  throw new FileFault("it has been changed since the run");
}

/** Throws unless every kept file is as it was run. None of them is run. */
export function openSources(folder: string, sources: KeptSources): OpenedSources {
  const requirePlaces = (
    where: string,
    paths: (string | undefined)[],
    isAllowed: (path: string) => boolean,
  ): void => {
    const stray = paths.find((path) => path !== undefined && !isAllowed(path));
    if (stray !== undefined)
      throw new InputError(
        `${join(folder, where)} is damaged: it names ${JSON.stringify(stray)}, which is not among the run's sources.`,
      );
  };
  requirePlaces(
    "summary.json",
    [...sources.files, ...sources.not_kept].map(({ path }) => path),
    isKeptPath,
  );
  const [contents, problems] = [new Map<string, Buffer>(), [] as string[]];
  for (const file of sources.files) {
    try {
      contents.set(file.path, readKept(folder, file));
    } catch (error) {
      problems.push(
        `${join(folder, file.path)} cannot be used: ${reasonOf(error)}. Copy the run folder again.`,
      );
    }
  }
  if (problems.length) throw new InputError(problems.slice(0, MOST_PROBLEMS));
  const text = contents.get(RESOLVED_SUITE)?.toString();
  if (!text)
    throw new InputError(`${join(folder, "summary.json")} is damaged: it does not list ${RESOLVED_SUITE}.`);
  const resolved: ResolvedSuite = JSON.parse(text);
  requireFormat(join(folder, RESOLVED_SUITE), RESOLVED_FORMAT, resolved);
  requirePlaces(RESOLVED_SUITE, [resolved.folder, resolved.working_folder, ...resolved.folders], (path) =>
    isKeptPath(`${path}/file`),
  );
  return { sources, contents, resolved };
}

/**
 * Writes the kept files under `copy`, with any absolute paths in their code turned to it. Files that were not kept
 * are taken from the run folder if someone has put them there. Returns those that are still missing.
 */
export function unpackSources(
  folder: string,
  { sources, contents, resolved }: OpenedSources,
  copy: string,
): NotKept[] {
  const { absolute } = resolved;
  const placeOf = (path: string): string | undefined =>
    Object.hasOwn(absolute, path) ? join(copy, absolute[path]) : undefined;
  for (const path of [resolved.folder, ...resolved.folders]) mkdirSync(join(copy, path), { recursive: true });
  for (const { path, role, executable } of sources.files) {
    const bytes = contents.get(path) as Buffer;
    mkdirSync(dirname(join(copy, path)), { recursive: true });
    writeFileSync(join(copy, path), isCode(role, bytes) ? relocate(bytes.toString(), placeOf) : bytes, {
      mode: executable ? 0o755 : 0o644,
    });
  }
  return sources.not_kept.filter(({ path }) => {
    if (!path || !existsSync(join(folder, path))) return Boolean(path);
    cpSync(join(folder, path), join(copy, path), { recursive: true, dereference: true });
    return false;
  });
}
