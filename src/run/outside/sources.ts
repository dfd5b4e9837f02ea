// All that a command's result depends on, as far as it can be known, for the key under which it is cached.

import { createHash } from "node:crypto";
import { readdirSync, readSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError, reasonOf } from "../../errors.ts";
import { whileOpen } from "../../files.ts";
import { sha256 } from "../../hash.ts";
import type { CommandWork } from "../job.ts";
import { readerHash } from "../versions.ts";
import { isProgram, namedFiles } from "./named-files.ts";
import { SCRATCH_PREFIX } from "./scratch.ts";

type Sources = CommandWork["sources"];

/** Some file systems give one time to all changes within this span. */
const CLOCK_GRAIN_MS = 2000;
/** Hashes are remembered by each file's stamp, so that a large program is read once however many cases run it. */
const knownHashes = new Map<string, string>();

/** A stamp differs after any change to the file, even one that left its contents alone. */
function stampOf(path: string): string {
  const { dev, ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
  return [dev, ino, size, mtimeNs, ctimeNs].join();
}

function hashOfFile(path: string): string {
  const stamp = stampOf(path);
  const known = knownHashes.get(stamp);
  if (known) return known;
  const isSettled = Date.now() - statSync(path).ctimeMs > CLOCK_GRAIN_MS;
  const [hash, chunk] = [createHash("sha256"), Buffer.allocUnsafe(1 << 20)];
  whileOpen(path, "r", (file) => {
    for (let size = readSync(file, chunk); size; size = readSync(file, chunk))
      hash.update(chunk.subarray(0, size));
  });
  const digest = hash.update(isProgram(path) ? "x" : "-").digest("hex");
  if (isSettled) knownHashes.set(stamp, digest);
  return digest;
}

/** A folder counts with all that is under it. */
function hashOfListed(path: string): string {
  try {
    const stats = statSync(path);
    if (!stats.isDirectory()) return stats.isFile() ? hashOfFile(path) : "";
    const names = readdirSync(path).filter(
      (name) => !/^(\.git|__pycache__)$/.test(name) && !name.startsWith(SCRATCH_PREFIX),
    );
    return sha256(...names.sort().flatMap((name) => [name, hashOfListed(join(path, name))]));
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`${path}, on which a solver depends, cannot be read: ${reasonOf(error)}.`);
  }
}

/** A licensed program may be run and not read. Its size and time of change then stand in for its hash. */
function hashOfNamed(path: string): string {
  try {
    return hashOfFile(path);
  } catch {
    const stats = statSync(path, { throwIfNoEntry: false });
    return `${stats?.size},${stats?.ctimeMs}`;
  }
}

/** The hash of each thing that a command's result depends on. Without `depends` that is unknown, and nothing is cached. */
export function sourcesOf({
  command,
  folder,
  depends,
}: Pick<CommandWork, "command" | "folder" | "depends">): Sources {
  if (!depends) return undefined;
  return Object.fromEntries([
    ["bulbcheck's table reader", readerHash()],
    ...namedFiles(command, folder).map((path) => [path, hashOfNamed(path)]),
    ...depends.map((file) => resolve(folder, file)).map((path) => [path, hashOfListed(path)]),
  ]);
}

/** The names of the sources that have changed, appeared or disappeared. */
export function changedSources(then: Sources = {}, now: Sources = {}): string[] {
  return Object.keys({ ...then, ...now }).filter((name) => then[name] !== now[name]);
}
