import { randomUUID } from "node:crypto";
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { codeOf, InputError, unlessThrown } from "../errors.ts";
import { cannotWrite, requireWritable } from "../files.ts";
import { sha256 } from "../hash.ts";
import { headOf } from "../tables/text-file.ts";
import { isKeptPath, type KeptFile, RESOLVED_SUITE } from "./kept-sources.ts";

/** Lists the files in an output folder that bulbcheck wrote. It replaces and deletes no others. */
const MANIFEST = ".bulbcheck-files.json";
const STAGING = `.bulbcheck-staging-${sha256(hostname()).slice(0, 8)}-`;
/** All that a manifest may name besides kept sources, so that an edited one cannot reach further. */
const OURS =
  /^(index\.html|summary\.(json|md)|junit\.xml|(metrics|trend|states\/[^./\\][^/\\]*)\.arrow|cases\/[^./\\][^/\\]*\/[^./\\][^/\\]*\/[a-z-]+\.arrow)$/;

/** The first of a kept file's folders that is a file or a symbolic link, and so could lead elsewhere. */
function obstacleTo(folder: string, file: string): string | undefined {
  const parts = file.split("/").slice(0, -1);
  const folders = parts.map((_, i) => parts.slice(0, i + 1).join("/"));
  return folders.find(
    (path) => lstatSync(join(folder, path), { throwIfNoEntry: false })?.isDirectory() === false,
  );
}

/** Kept files bear no mark. In a folder that was copied without its manifest, the summary says which are ours. */
function listedFiles(folder: string): unknown[] {
  const read = (name: string) => JSON.parse(readFileSync(join(folder, name), "utf8"));
  if (existsSync(join(folder, MANIFEST)) || !existsSync(join(folder, RESOLVED_SUITE))) return read(MANIFEST);
  return read("summary.json").sources.files.map(({ path }: KeptFile) => path);
}

/** The files of a folder that bulbcheck wrote, by their paths in it. */
export function ownedFiles(folder: string): string[] {
  const isOurs = (file: string): boolean =>
    OURS.test(file) ||
    (isKeptPath(file) &&
      !obstacleTo(folder, file) &&
      !lstatSync(join(folder, file), { throwIfNoEntry: false })?.isDirectory());
  const isListed = (file: unknown): file is string => typeof file === "string" && isOurs(file);
  return unlessThrown(() => listedFiles(folder).filter(isListed), []);
}

/** A run folder may have been copied without its hidden manifest. Its files still say what they are. */
function bearsOurMark(path: string): boolean {
  if (!lstatSync(path).isFile()) return false;
  const start = headOf(path, 65_536).toString("latin1");
  return path.endsWith(".arrow")
    ? start.includes("bulbcheck-table")
    : /^.{0,200}("format": "bulbcheck-run"|written by bulbcheck)/s.test(start);
}

/** Those of the files that exist, and are someone else's. */
export function filesInTheWay(folder: string, files: string[]): string[] {
  const owned = new Set(ownedFiles(folder));
  return files.filter(
    (file) => !owned.has(file) && existsSync(join(folder, file)) && !bearsOurMark(join(folder, file)),
  );
}

/** Throws unless the folder is writable and none of the files would replace someone else's. */
export function requireRoomFor(folder: string, files: string[]): void {
  requireWritable(folder, "Choose another folder with --out.");
  const obstacle = files
    .filter(isKeptPath)
    .map((file) => obstacleTo(folder, file))
    .find(Boolean);
  if (obstacle)
    throw new InputError(
      `${join(folder, obstacle)} is a file or a link, where the run's sources need a folder. Move it, choose another folder with --out, or give --no-sources.`,
    );
  const foreign = filesInTheWay(folder, files);
  if (foreign.length) {
    throw new InputError(
      foreign.map(
        (file) =>
          `${join(folder, file)} was not written by bulbcheck, and is in the way. Move it, or choose another folder with --out.`,
      ),
    );
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

function removeWithEmptyFolders(folder: string, file: string): void {
  rmSync(join(folder, file), { force: true });
  for (
    let parent = dirname(file);
    parent !== "." && existsSync(join(folder, parent)) && !readdirSync(join(folder, parent)).length;
    parent = dirname(parent)
  ) {
    rmdirSync(join(folder, parent));
  }
}

/** Makes the folder in which this process writes files aside, and clears away those of processes that have died. */
function openStaging(folder: string): string {
  const staging = join(folder, STAGING + process.pid);
  mkdirSync(staging, { recursive: true });
  for (const left of readdirSync(folder)) {
    if (left.startsWith(STAGING) && !isRunning(Number(left.slice(STAGING.length))))
      rmSync(join(folder, left), { recursive: true, force: true });
  }
  return staging;
}

/**
 * Lets `act` write large files inside `folder`, from where they can be renamed into place. It gets a function that
 * names a new one. What it leaves of them is removed, and so is `folder` if it was made for them alone.
 */
export async function withStaging<T>(folder: string, act: (newFile: () => string) => Promise<T>): Promise<T> {
  const isNew = !existsSync(folder);
  let staging: string | undefined;
  try {
    return await act(() => {
      staging ??= openStaging(folder);
      return join(staging, randomUUID());
    });
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true });
    if (staging && isNew && !readdirSync(folder).length) rmdirSync(folder);
  }
}

/** A function that gives a file's bytes, or a file from `withStaging` that has them. */
export type Content = (() => string | Uint8Array) | { staged: string };

/**
 * Writes every file aside, and only then renames them into place, in order. So a full disk leaves the
 * earlier contents whole. With `replace`, files of ours that are not among the new ones are removed.
 */
export function publishFiles(folder: string, files: Map<string, Content>, replace: boolean): void {
  const names = [...files.keys()];
  requireRoomFor(folder, names);
  const before = ownedFiles(folder);
  const staging = join(folder, STAGING + process.pid);
  const stageManifest = (name: string, list: string[]): void =>
    writeFileSync(join(staging, name), JSON.stringify([...new Set(list)], null, 1));
  try {
    openStaging(folder);
    for (const [i, content] of [...files.values()].entries())
      if ("staged" in content) renameSync(content.staged, join(staging, String(i)));
      else writeFileSync(join(staging, String(i)), content());
    for (const name of names) mkdirSync(dirname(join(folder, name)), { recursive: true });
    // Until the stale files are gone, the manifest lists both the old and the new.
    stageManifest("during", [...before, ...names]);
    stageManifest("after", replace ? names : [...before, ...names]);
    renameSync(join(staging, "during"), join(folder, MANIFEST));
  } catch (error) {
    if (existsSync(staging)) rmSync(staging, { recursive: true });
    throw codeOf(error) ? cannotWrite(folder, error) : error;
  }
  // The stale go first: on a disk that ignores case, one may be a new file by another spelling.
  for (const stale of before.filter((file) => replace && !files.has(file)))
    removeWithEmptyFolders(folder, stale);
  for (const [i, name] of names.entries()) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    renameSync(join(staging, String(i)), join(folder, name));
  }
  renameSync(join(staging, "after"), join(folder, MANIFEST));
  rmdirSync(staging);
}
