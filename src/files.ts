import { randomBytes } from "node:crypto";
import {
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { codeOf, EnvironmentError, InputError, reasonOf } from "./errors.ts";
import { sha256 } from "./hash.ts";

/** Windows takes these for devices, in any case and before any extension. */
const DEVICE = /^(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)/i;

/** A name as one part of a path, on any system. Other characters are percent-encoded. */
export function folderName(name: string): string {
  const encode = (character: string): string =>
    [...Buffer.from(character)]
      .map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`)
      .join("");
  const safe = name.replace(/[^\p{L}\p{N} _.,=@+()-]|^[. ]|[. ]$/gu, encode);
  const short =
    Buffer.byteLength(safe) <= 200 ? safe : `${[...safe].slice(0, 40).join("")}~${sha256(name).slice(0, 16)}`;
  return DEVICE.test(short) ? short.replace(/^./, encode) : short;
}

/** A path of folder names as the first release wrote it, which left the names of devices as they were. */
export function formerPath(path: string): string {
  return path.replace(/(?<=^|\/)%[4-7][0-9A-F]/g, (code) => {
    const character = decodeURIComponent(code);
    return /[a-z]/i.test(character) ? character : code;
  });
}

/** The folder for a name: the one that the first release made, if that is there. */
export function namedFolder(parent: string, name: string): string {
  const [now, former] = [folderName(name), formerPath(folderName(name))].map((part) => join(parent, part));
  return !existsSync(now) && existsSync(former) && statSync(former).isDirectory() ? former : now;
}

/** Does something with a file's descriptor, and then closes it. */
export function whileOpen<T>(path: string, flags: "r" | "r+", use: (file: number) => T): T {
  const file = openSync(path, flags);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

export function cannotWrite(path: string, error: unknown): EnvironmentError {
  return new EnvironmentError(
    `Cannot write ${path}: ${reasonOf(error)}. What was there before is untouched.`,
  );
}

/** Writes under a temporary name and renames, so that a reader sees the old file or the new one. */
export function writeAtomically(path: string, content: string | Uint8Array, flush = true): void {
  const temporary = join(dirname(path), `.${basename(path)}.${randomBytes(6).toString("hex")}.tmp`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(temporary, content, { flush });
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw cannotWrite(path, error);
  }
}

/** Finds out before any solving whether a folder can be made and written to. It leaves no trace. */
export function requireWritable(folder: string, remedy: string): void {
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
  try {
    if (!statSync(existing).isDirectory()) throw new Error(`${existing} is a file`);
    const probe = join(existing, `.bulbcheck-probe-${randomBytes(6).toString("hex")}`);
    mkdirSync(probe);
    rmdirSync(probe);
  } catch (error) {
    throw new InputError(`Cannot write to ${folder}: ${reasonOf(error)}. ${remedy}`);
  }
}

/** Where a path leads once every symbolic link is followed, whether or not anything is there yet. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    if (codeOf(error) === "ELOOP") throw new InputError(`The symbolic links at ${path} lead in a circle.`);
    // Whatever opens the path says what else is wrong with it.
    if (codeOf(error) !== "ENOENT" || dirname(path) === path) return path;
  }
  const folder = realPath(dirname(path));
  const named = join(folder, basename(path));
  const isLink = lstatSync(named, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? realPath(resolve(folder, readlinkSync(named))) : named;
}

/**
 * Runs an update of a file while no other process does. The lock of a killed process lapses in seconds.
 * The lock and the update get the file's real path, so that all links to it share one lock, and stay links.
 */
export async function withLock<T>(named: string, update: (path: string) => T): Promise<T> {
  const { lock } = await import("proper-lockfile");
  const path = realPath(named);
  let release: () => Promise<void>;
  try {
    mkdirSync(dirname(path), { recursive: true });
    release = await lock(path, {
      realpath: false,
      stale: 10_000,
      retries: { retries: 60, factor: 1, minTimeout: 250 },
    });
  } catch (error) {
    throw cannotWrite(path, error);
  }
  try {
    // Under the lock, a temporary file can only be what a killed process left.
    const isLeftover = (name: string): boolean =>
      name.replace(/\.[0-9a-f]{12}\.tmp$/, "/") === `.${basename(path)}/`;
    for (const name of readdirSync(dirname(path)).filter(isLeftover)) rmSync(join(dirname(path), name));
    return update(path);
  } finally {
    await release();
  }
}
